/* The controller models, as followers of a recording. */
#include "bench/controller/family.h"
#include "bench/controller/model.h"
#include "tests/support/harness.h"

#include <stdlib.h>

struct followed {
    GString *meanings; /* "a|b|", with each finding's id as "!id" and a read's answer as "=XX/XX" */
    char *glass;
};

static void describe(GString *text, const struct profile *profile, const struct transfer *transfer)
{
    g_string_append(text, transfer_meaning(transfer).text);
    if (transfer->read)
        g_string_append_printf(text, "=%02X/%02X", transfer->expected & transfer->known,
                               transfer->known);
    for (int finding = 0; finding < FINDING_COUNT; finding++)
        if (transfer->findings & FINDING_BIT(finding))
            g_string_append_printf(text, "!%s",
                                   finding_kind(profile->family->findings, finding)->id);
    g_string_append_c(text, '|');
}

/*
 * Each word is a cycle: i, d, s or r (instruction, data, status, read) and its byte. Or it is +N,
 * for N us between cycles from there on; cN, to select chips N; or R, for a reset pulse.
 */
static struct followed follow(struct profile *profile, const char *bus, const char *script)
{
    struct model *model = model_new_follower(profile, profile_bus(profile, bus, NULL));
    struct followed followed = {g_string_new(NULL), NULL};
    g_auto(GStrv) words = g_strsplit(script, " ", 0);
    struct cycle cycle = {.chips = 1};
    picos gap = 5 * MILLISECOND;
    struct transfer transfer;
    struct screen *screen;

    for (char **word = words; *word; word++) {
        char kind = **word;
        long number = strtol(*word + 1, NULL, kind == '+' ? 10 : 16);

        if (kind == '+') {
            gap = number * MICROSECOND;
        } else if (kind == 'c') {
            cycle.chips = (unsigned)number;
        } else if (kind == 'R') {
            model_set_reset(model, cycle.end, true);
            model_set_reset(model, cycle.end, false);
        } else {
            cycle.start = cycle.end += gap;
            cycle.rs = kind == 'd' || kind == 'r';
            cycle.read = kind == 's' || kind == 'r';
            cycle.data = (uint8_t)number;
            if (model_cycle(model, &cycle, &transfer))
                describe(followed.meanings, profile, &transfer);
        }
    }
    screen = model_screen(model);
    followed.glass = screen_to_text(screen);
    screen_free(screen);
    model_free(model);
    return followed;
}

#define HD8 "bthq21603", "8bit"
#define HD4 "bthq21603", "4bit"
#define KS "bg12864c", "8bit"
#define EPSON "bthq128064avd", "8080"
#define SITRONIX "bt45231", "serial"

static const struct {
    const char *module, *bus, *script, *ending;
} stories[] = {
    {HD4, "i30 i30 i30 i20 i20 i80 d40 d80",
     "function 4-bit|function 4-bit 2 lines|write 'H'!address-unknown|"},
    {HD4, "i20 i30 i30 i30 i20 i00 i10",
     "function 8-bit 1 line|function 8-bit|function 4-bit|clear|"},
    {HD4, "i30 +1000 i30 i30", "function 8-bit|function 8-bit!init-wait|"},
    {HD4, "i30 i30 i30 i20 i80 d00", "!nibble-phase!address-unknown|"},
    {HD4, "d80 i80 i50 s00 s50", "DDRAM address 0x05|status 0x05=05/FF|"},
    {HD8, "iA8 s40", "DDRAM address 0x28!address-range|status 0x40=40/FF|"},
    {HD8, "iA7 d41 s40 iE7 d41 s00", "=40/FF|DDRAM address 0x67|write 'A'|status 0x00=00/FF|"},
    {HD8, "i04 i80 d41 s67 i7F i06 d01 s00",
     "=67/FF|CGRAM address 0x3F|entry increment|write CGRAM 0x01|status 0x00=00/FF|"},
    {HD8, "i01 +1000 d41", "write 'A'!busy|"},
    {HD8, "i01 +2000 d41", "write 'A'!maybe-busy|"},
    {HD8, "i01 +500 s80 s00 d41", "status busy 0x80=00/00|status 0x00=00/00|write 'A'|"},
    {HD8, "i80 d41 r41", "read 'A'=00/00!stale-read|"},
    {HD8, "i80 r58 i80 r58", "read 'X'=00/00|DDRAM address 0x00|read 'X'=58/FF|"},
    {KS, "s00 R s20 i3F s00", "=00/CF|status 0x20=20/EF|display on|status 0x00=00/EF|"},
    {KS, "iB9 i7F d11 d22 i7F r00 r11 r22", "dummy read=00/00|read 0x11=11/FF|read 0x22=22/FF|"},
    {KS, "iB8 i40 r00 s00 d01", "write 0x01!dummy-read|"},
    {KS, "c3 s00 i80", "=00/00!both-read|no instruction!unknown-opcode|"},
    {KS, "i3F +5 iC3", "start line 3!busy|"},
    {EPSON, "R s60 iAF iA1 s00", "=60/EF|display on|ADC reversed|status 0x00=00/EF|"},
    {EPSON, "R d11 d22 i00 iE0 r00 r11 d33 iEE r00 r33 r22", "read 0x33=33/FF|read 0x22=22/FF|"},
    {EPSON, "R i18 i03 d01 d02", "write 0x01|write 0x02!past-end|"},
    {EPSON, "R iB9 d01 i7F", "write 0x01!address-range|start line 63|"},
    {EPSON, "R d5A iA1 i18 i03 r00 r5A", "read 0x5A=5A/FF|"},
    {EPSON, "R iE0 i11", "column high 1!column-locked|"},
    {EPSON, "iF8 iAD i01", "test opcode!test-opcode|indicator on|indicator mode 1|"},
    {SITRONIX, "iF8 i00 i81 iF0", "booster ratio 0x00|volume follows|volume 0x30|"},
    {SITRONIX, "R i81 d20", "write 0x20!operand-missing|"},
};

START_TEST(test_meanings_and_findings)
{
    struct profile *profile = profile_load(stories[_i].module, &(struct error){0});
    struct followed followed = follow(profile, stories[_i].bus, stories[_i].script);

    ck_assert_msg(g_str_has_suffix(followed.meanings->str, stories[_i].ending), "%s gives %s",
                  stories[_i].script, followed.meanings->str);
    g_string_free(followed.meanings, TRUE);
    g_free(followed.glass);
    profile_free(profile);
}
END_TEST

static const struct {
    const char *module, *bus, *script;
    int width, height; /* of another glass on the same controller, or 0 */
    int x, y;          /* the one cell that is not blank; -1 for none */
} pictures[] = {
    {HD8, "iC3 d41", 0, 0, 3, 1},
    {HD8, "iC3 d41 i18", 0, 0, 2, 1},
    {HD8, "iA7 d41 i1C", 0, 0, 0, 0},
    {HD8, "i07 i85 d41", 0, 0, 4, 0},
    {HD8, "i80 d41 i08", 0, 0, -1, -1},
    {HD8, "iC0 d41 i30", 0, 0, -1, -1},
    {HD8, "i94 d41", 20, 4, 0, 2},
    {HD8, "iE7 d41", 20, 4, 19, 3},
    {HD8, "i38 iC1 d41", 16, 1, 9, 0},
    {HD8, "i30 i89 d41", 16, 1, 9, 0},
    {KS, "c2 iB9 i45 d04", 0, 0, 69, 10},
    {KS, "iB8 i40 d01 iC1", 0, 0, 0, 63},
    {SITRONIX, "R c3 iAF iA1 c2 i01 d02", 0, 0, 121, 1},
    {SITRONIX, "R iAF i10 i0C d01", 0, 0, 119, 0},
    {SITRONIX, "R iAF iA1 iC8 i42 d04", 0, 0, 0, 63},
    {SITRONIX, "R c2 iAF iA1 d01 c1 iA5", 0, 0, -1, -1},
};

START_TEST(test_where_a_byte_shows)
{
    struct profile *loaded = profile_load(pictures[_i].module, &(struct error){0});
    struct profile profile = *loaded;
    struct followed followed;
    size_t blanks;

    if (pictures[_i].width) {
        profile.width = pictures[_i].width;
        profile.height = pictures[_i].height;
    }
    followed = follow(&profile, pictures[_i].bus, pictures[_i].script);
    blanks = strspn(followed.glass, " .\n");
    if (pictures[_i].x >= 0) {
        ck_assert_int_eq(blanks, pictures[_i].y * (profile.width + 1) + pictures[_i].x);
        blanks += 1 + strspn(followed.glass + blanks + 1, " .\n");
    }
    ck_assert_int_eq(blanks, strlen(followed.glass));
    g_string_free(followed.meanings, TRUE);
    g_free(followed.glass);
    profile_free(loaded);
}
END_TEST

START_TEST(test_every_ascii_glyph_is_distinct)
{
    struct screen screen = {.cgram = {[9] = 0xF5}};
    uint8_t glyphs[0x80][GLYPH_HEIGHT];

    for (int code = ' '; code <= 0x7F; code++) {
        for (int row = 0; row < GLYPH_HEIGHT; row++)
            glyphs[code][row] = screen_glyph_row(&screen, (uint8_t)code, row);
        for (int other = ' '; other < code; other++)
            if (memcmp(glyphs[code], glyphs[other], GLYPH_HEIGHT) == 0)
                ck_abort_msg("%c looks like %c", code, other);
    }
    ck_assert_int_eq(screen_glyph_row(&screen, 0x01, 1), 0x15);
    ck_assert_int_eq(screen_glyph_row(&screen, 0x09, 1), 0x15);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, test_meanings_and_findings, 0, G_N_ELEMENTS(stories));
    tcase_add_loop_test(tests, test_where_a_byte_shows, 0, G_N_ELEMENTS(pictures));
    tcase_add_test(tests, test_every_ascii_glyph_is_distinct);
}
