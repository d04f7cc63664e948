/* What a profile's untested rows need: from their table and kind, or as the profile says. */
#include "bench/profile/needs.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

static const char *const graphic = "fixtures/modules/bg12864c.yaml";

static const struct row *row_of(const struct profile *profile, const char *id)
{
    for (size_t i = 0; i < profile->row_count; i++)
        if (strcmp(profile->rows[i].id, id) == 0)
            return &profile->rows[i];
    ck_abort_msg("there is no row %s", id);
}

static const struct {
    const char *module, *id, *needs;
} kinds[] = {
    {"bg12864c", "absolute.VDD", NEEDS_NOTHING},
    {"bg12864c", "absolute.TOP", NEEDS_TYPE_TEST},
    {"bg12864c", "supply.VIH", NEEDS_LEVELS},
    {"bg12864c", "supply.VOL", NEEDS_LEVELS},
    {"bg12864c", "timing.8bit.tr", NEEDS_LEVELS},
    {"bg12864c", "timing.8bit.twhE", NULL},
    {"bg12864c", "backlight.green-array.Vf", NULL},
    {"bg12864c", "backlight.green-array.Vr", NEEDS_NOTHING},
    {"bg12864c", "backlight.el.Vmax", NEEDS_TYPE_TEST},
    {"bg12864c", "backlight.el.life", NEEDS_TYPE_TEST},
    {"bg12864c", "optical.Trise.stn", NEEDS_TYPE_TEST},
    {"bg12864c", "cosmetic.bubbles", NEEDS_CAMERA},
    {"bthq128064avd", "absolute.vibration", NEEDS_TYPE_TEST},
    {"bthq128064avd", "backlight.x", NEEDS_TYPE_TEST},
    {"bthq128064avd", "backlight.Pd", NEEDS_NOTHING},
};

START_TEST(a_rows_need_follows_from_its_table_and_kind)
{
    struct profile *profile = loaded_profile(kinds[_i].module);

    ck_assert_pstr_eq(row_of(profile, kinds[_i].id)->needs, kinds[_i].needs);
    profile_free(profile);
}
END_TEST

/* Excusing a row in words must not also excuse it from --strict. */
static const struct {
    const char *from, *to, *id, *needs;
} edits[] = {
    {"min: 450 ns", "min: 450 ns, untested: too short", "timing.8bit.twhE", NEEDS_FINER_TIMING},
    {"typ: 13.0 mA", "typ: 13.0 mA, untested: no shunt", "supply.IDD", NEEDS_METER},
    {"typ: 9.3 V", "max: 9.3 V", "supply.VLCD.cold", NEEDS_TYPE_TEST},
    {"min: 2.4 V", "min: 2.4 V, needs: nothing", "supply.VOH", NEEDS_NOTHING},
    {"min: 450 ns", "min: 450 ns, needs: wiring", "timing.8bit.twhE", NEEDS_WIRING},
    {"source: section 11", "source: section 11\n  needs: type-test", "cosmetic.bubbles",
     NEEDS_TYPE_TEST},
};

START_TEST(a_profile_can_leave_a_row_untested_and_say_what_it_needs)
{
    struct profile *profile = loaded_profile(edited_file(graphic, edits[_i].from, edits[_i].to));

    ck_assert_pstr_eq(row_of(profile, edits[_i].id)->needs, edits[_i].needs);
    ck_assert_ptr_nonnull(row_of(profile, edits[_i].id)->untested);
    profile_free(profile);
}
END_TEST

START_TEST(a_misspelt_need_is_refused_with_its_place)
{
    const char *path = edited_file(graphic, "min: 2.4 V", "min: 2.4 V, needs: typetest");
    g_autofree char *place = place_of(path, "typetest");
    struct error error = {0};

    ck_assert_ptr_null(profile_load(path, &error));
    assert_contains(error.message, place);
    assert_contains(error.message, "did you mean type-test?");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rows_need_follows_from_its_table_and_kind, 0, G_N_ELEMENTS(kinds));
    tcase_add_loop_test(tests, a_profile_can_leave_a_row_untested_and_say_what_it_needs, 0,
                        G_N_ELEMENTS(edits));
    tcase_add_test(tests, a_misspelt_need_is_refused_with_its_place);
}
