#include "suites/st7565/procedures.h"

#include "bench/unit/level.h"
#include "suites/analogue/conditions.h"

static uint8_t status_of(const struct intent *intent)
{
    return (intent->display_on ? 0 : ST7565_STATUS_OFF) |
           (intent->mirrored ? 0 : ST7565_STATUS_ADC_NORMAL);
}

static void set_plain_addresses(struct unit *unit, bool plain)
{
    const struct profile *profile = unit->profile;

    for (int chip = 0; chip < profile->chips; chip++) {
        bool reverse =
            !plain && intent_of(profile, profile_init(profile, unit->spec), chip).mirrored;

        lcd_command(unit->lcd, 1U << chip, reverse ? ST7565_ADC_REVERSE : ST7565_ADC_NORMAL);
    }
}

/* No datasheet here limits the sleep current, but without oscillator and booster it is tiny. */
static void check_power_save(struct unit *unit, struct reading awake)
{
    const struct row *own = profile_row(unit->profile, TABLE_ELECTRICAL, "IDD.power-save");
    const struct row row = {
        .id = "supply.power-save",
        .symbol = "Isave",
        .name = "Supply current in power save",
        .source = "the bench's test: half the current when showing text",
        .dimension = DIMENSION_CURRENT,
        .unit = "uA",
        .min = NAN,
        .typ = NAN,
        .max = awake.value / 2,
    };

    if (!(awake.value > 5 * awake.uncertainty)) {
        unit_untested(unit, NEEDS_METER, row.id, row.name,
                      "needs a meter that resolves the unit's IDD");
        return;
    }
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), ST7565_DISPLAY_OFF);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), ST7565_ALL_POINTS_ON);
    struct reading asleep = level_settled(unit, METER_IDD, 0).reading;

    if (own)
        condition_judge(unit, own, asleep, (struct standing){0}, CONDITION_PINS(unit, "VDD"));
    struct check *check = unit_judge(unit, &row, asleep);

    check->datasheet_row = false;
    if (check->status == STATUS_FAIL)
        check->reason = record_printf(unit->record,
                                      "IDD falls only from %s to %s: a chip does not enter power "
                                      "save, or the supply leaks",
                                      quantity_text(awake.value, DIMENSION_CURRENT).text,
                                      quantity_text(asleep.value, DIMENSION_CURRENT).text);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), ST7565_ALL_POINTS_OFF);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), ST7565_DISPLAY_ON);
}

const struct procedures st7565_procedures = {
    .family = &st7565_family,
    .instructions = &st7565_instructions,
    .starts_supply = st7565_starts_supply,
    .test_blind = st7565_test_blind,
    .status_of = status_of,
    .set_plain_addresses = set_plain_addresses,
    .leave_reset_state = st7565_leave_reset_state,
    .after_reset_line = st7565_after_reset_line,
    .test_resets = st7565_test_resets,
    .test_power_save = check_power_save,
};
