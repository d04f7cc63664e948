#include "bench/capture/lcd_voltage.h"

#include "bench/controller/family.h"
#include "bench/record/verdict.h"

static const struct row *limit_row(const struct profile *profile)
{
    return profile->lcd.internal ? profile_row(profile, TABLE_ELECTRICAL, "VLCD") : NULL;
}

/* Negative inside the limits. */
static double excess(const struct row *row, double volts)
{
    return fmax(row->min - volts, volts - row->max);
}

static void keep_if_worst(struct voltage_watch *watch)
{
    const struct row *row = limit_row(watch->profile);

    if (row != NULL && watch->present.in_force &&
        (!watch->worst.in_force ||
         excess(row, watch->present.drive.volts) > excess(row, watch->worst.drive.volts)))
        watch->worst = watch->present;
}

void voltage_watch_update(struct voltage_watch *watch, const struct model *model, picos now)
{
    struct lcd_drive drive = model_lcd_drive(model, 0);
    bool in_force = !isnan(drive.volts) && drive.power & SUPPLY_REGULATOR && !drive.asleep;
    const struct voltage_setting *present = &watch->present;

    if (in_force == present->in_force && (!in_force || drive.volts == present->drive.volts))
        return;
    if (!in_force || now - present->since >= watch->profile->lcd.settle)
        keep_if_worst(watch);
    watch->present = (struct voltage_setting){in_force, drive, now};
}

static void judge_setting(const struct voltage_watch *watch, const struct row *row,
                          struct check *check, struct record *record)
{
    const struct lcd_drive *drive = &watch->worst.drive;
    const struct lcd_supply *lcd = &watch->profile->lcd;
    const struct regulator *regulator = watch->profile->family->regulator;
    double spread = drive->volts * regulator->tolerance;

    /* The spread is the module's to answer for, so a setting whose nominal is inside passes. */
    check->status = verdict_of_range(drive->volts, drive->volts, row->min, row->max);
    check->value = row_to_unit(row, drive->volts);
    if (check->status != STATUS_FAIL)
        return;
    check->status =
        verdict_of_range(drive->volts - spread, drive->volts + spread, row->min, row->max);
    check->uncertainty = row_to_unit(row, spread);
    check->reason = record_printf(
        record,
        "Ratio 0x%02X with volume 0x%02X, set at %s, gives an LCD voltage of %s by the "
        "controller's formula, outside the module's limit; 0x%02X with 0x%02X is inside it",
        regulator->ratio_opcode + drive->ratio, drive->volume,
        capture_time_text(watch->worst.since).text,
        quantity_text(drive->volts, DIMENSION_VOLTAGE).text, regulator->ratio_opcode + lcd->ratio,
        lcd->volume);
    /* The negative-supply parts come in two grades, and the formula is that of one. */
    if (lcd->negative) {
        check->status = STATUS_UNTESTED;
        check->reason = record_printf(
            record, "%s. The formula is not verified for the %s, so measure the voltage",
            check->reason, watch->profile->controller);
        record_warn(record, "%s", check->reason);
    }
}

void voltage_watch_report(struct voltage_watch *watch, bool trusted, struct record *record)
{
    const struct row *row = limit_row(watch->profile);
    if (row == NULL)
        return;

    struct check check = check_from_row(row);
    check.id = "protocol.lcd-voltage";
    check.name = "LCD voltage setting, by formula";
    check.datasheet_row = false;
    keep_if_worst(watch);
    if (!watch->worst.in_force)
        check.reason = "The capture does not show both ratio and volume with the regulator on";
    else if (!trusted)
        check.reason = "The decoded bytes cannot be trusted";
    else
        judge_setting(watch, row, &check, record);
    record_add(record, &check);
}
