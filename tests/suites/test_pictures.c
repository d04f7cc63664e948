/* The test pictures themselves: an operator can only compare the glass with them. */
#include "bench/screen/font.h"
#include "suites/analogue/screens.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

static bool dot(const struct screen *screen, int x, int y)
{
    if (!screen->text)
        return screen->cells[y * screen->width + x];
    return screen_glyph_row(screen, screen->cells[screen->width * screen->height - 1], y) >>
               (GLYPH_WIDTH - 1 - x) &
           1;
}

START_TEST(each_pattern_is_what_its_question_says)
{
    struct profile *profile = loaded_profile(shipped_modules[_i]);
    int width = profile->text ? GLYPH_WIDTH : profile->width;
    int height = profile->text ? GLYPH_HEIGHT : profile->height;

    for (enum picture picture = 0; picture <= PICTURE_BORDER; picture++) {
        struct screen *screen = screens_picture(profile, picture);
        int wrong = 0;

        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                const bool lit[] = {[PICTURE_ALL_ON] = true,
                                    [PICTURE_CHECKERBOARD] = !((x ^ y) & 1),
                                    [PICTURE_INVERSE_CHECKERBOARD] = (x ^ y) & 1,
                                    [PICTURE_BORDER] = !(x % (width - 1) && y % (height - 1))};

                wrong += dot(screen, x, y) != lit[picture];
            }
        }
        ck_assert_msg(wrong == 0, "picture %d has %d wrong dots", picture, wrong);
        screen_free(screen);
    }
    profile_free(profile);
}
END_TEST

/* On 128 x 64 dots each digit is 8 times its size, and so 12 dots in from the edges of its half. */
START_TEST(each_chip_shows_its_number_in_the_middle_of_its_half)
{
    struct profile *profile = loaded_profile("bg12864c");
    struct screen *screen = screens_picture(profile, PICTURE_CHIP_MARKS);
    int wrong = 0;

    for (int y = 0; y < 64; y++) {
        for (int x = 0; x < 128; x++) {
            int in = x % 64 - 12;
            bool lit = in >= 0 && in < 40 && font_row(x < 64 ? '1' : '2', y / 8) & 0x10 >> in / 8;

            wrong += dot(screen, x, y) != lit;
        }
    }
    ck_assert_int_eq(wrong, 0);
    screen_free(screen);
    profile_free(profile);
}
END_TEST

START_TEST(the_text_pages_show_every_character_that_all_fonts_share)
{
    struct profile *profile = loaded_profile("bthq21603");
    g_autoptr(GString) shown = g_string_new(NULL);

    for (int page = 0; page < screens_text_pages(profile); page++) {
        struct screen *screen = screens_text(profile, page);

        g_string_append_len(shown, (char *)screen->cells, (gssize)screen->width * screen->height);
        screen_free(screen);
    }
    ck_assert_str_eq(shown->str, "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`"
                                 "abcdefghijklmnopqrstuvwxyz{|}!\"#$");
    profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_pattern_is_what_its_question_says, 0, SHIPPED_MODULES);
    tcase_add_test(tests, each_chip_shows_its_number_in_the_middle_of_its_half);
    tcase_add_test(tests, the_text_pages_show_every_character_that_all_fonts_share);
}
