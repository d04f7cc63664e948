#include "suites/analogue/screens.h"

#include <string.h>

/* The usual font masks have a yen sign for the backslash, and arrows after the closing brace. */
enum { FIRST_CODE = '!', LAST_CODE = '}', SKIPPED_CODE = '\\', CODES = LAST_CODE - FIRST_CODE };
enum { CELL_WIDTH = GLYPH_WIDTH + 1 };

static uint8_t nth_code(int n)
{
    int code = FIRST_CODE + n % CODES;

    return code < SKIPPED_CODE ? code : code + 1;
}

static bool glyph_dot(uint8_t code, int x, int y)
{
    return x >= 0 && x < GLYPH_WIDTH && y < GLYPH_HEIGHT &&
           font_row(code, y) >> (GLYPH_WIDTH - 1 - x) & 1;
}

static bool chip_mark_dot(int chips, int width, int height, int x, int y)
{
    int share = width / chips;
    int scale = MAX(1, height / GLYPH_HEIGHT);
    int left = x % share - (share - scale * GLYPH_WIDTH) / 2;

    return left >= 0 && glyph_dot('1' + x / share, left / scale, y / scale);
}

static bool picture_dot(enum picture picture, int chips, int width, int height, int x, int y)
{
    switch (picture) {
    case PICTURE_CHECKERBOARD:
        return (x + y) % 2 == 0;
    case PICTURE_INVERSE_CHECKERBOARD:
        return (x + y) % 2 == 1;
    case PICTURE_BORDER:
        return x == 0 || y == 0 || x == width - 1 || y == height - 1;
    case PICTURE_CHIP_MARKS:
        return chip_mark_dot(chips, width, height, x, y);
    default:
        return picture == PICTURE_ALL_ON;
    }
}

struct screen *screens_picture(const struct profile *profile, enum picture picture)
{
    struct screen *screen = screen_new(profile);
    int width = screen->text ? GLYPH_WIDTH : screen->width;
    int height = screen->text ? GLYPH_HEIGHT : screen->height;

    /* A character module shows it as user character 0, in every cell. */
    memset(screen->cells, 0, (size_t)screen->width * screen->height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            bool on = picture_dot(picture, profile->chips, width, height, x, y);

            if (screen->text)
                screen->cgram[y] |= on << (GLYPH_WIDTH - 1 - x);
            else
                screen->cells[y * width + x] = on;
        }
    }
    return screen;
}

static int text_columns(const struct profile *profile)
{
    return profile->text ? profile->width : (profile->width + CELL_WIDTH - 1) / CELL_WIDTH;
}

static int text_cells(const struct profile *profile)
{
    int rows =
        profile->text ? profile->height : (profile->height + GLYPH_HEIGHT - 1) / GLYPH_HEIGHT;

    return rows * text_columns(profile);
}

int screens_text_pages(const struct profile *profile)
{
    return (CODES + text_cells(profile) - 1) / text_cells(profile);
}

struct screen *screens_text(const struct profile *profile, int page)
{
    struct screen *screen = screen_new(profile);
    int first = page * text_cells(profile);

    for (int i = 0; i < screen->width * screen->height; i++) {
        int x = i % screen->width, y = i / screen->width;
        int cell = y / GLYPH_HEIGHT * text_columns(profile) + x / CELL_WIDTH;

        screen->cells[i] =
            screen->text ? nth_code(first + i)
                         : glyph_dot(nth_code(first + cell), x % CELL_WIDTH, y % GLYPH_HEIGHT);
    }
    return screen;
}
