/* Holds a rig against a module's ratings, before anything is energised. */
#include "bench/rig/pull_down.h"
#include "bench/rig/rig.h"

#include <string.h>

/* A CMOS input's protection diode starts to conduct this far above VDD. */
static const double INPUT_HEADROOM = 0.3;
static const double ROUNDING = 1e-9;
/* Where a datasheet gives no least forward voltage, this much of the usual one is assumed. */
static const double LEAST_FORWARD_FRACTION = 0.85;

static struct short_text volts(double value)
{
    return quantity_text(value, DIMENSION_VOLTAGE);
}

static struct short_text amperes(double value)
{
    return quantity_text(value, DIMENSION_CURRENT);
}

static bool supply_suits(const struct rig *rig, const struct profile *profile, struct error *error)
{
    double supply = rig_supply(rig, profile);
    double highest = supply + rig_supply_error(rig, supply);
    long line = rig->sources[SOURCE_VDD].line;

    if (highest > profile->vdd_absolute + ROUNDING)
        return error_at(error, rig->path, line,
                        "the supply can reach %s, above the absolute maximum of %s for %s; use a "
                        "%s supply",
                        volts(highest).text, volts(profile->vdd_absolute).text, profile->name,
                        volts(profile->vdd_typ).text);
    if (supply < profile->vdd_min - ROUNDING || supply > profile->vdd_max + ROUNDING)
        return error_at(error, rig->path, line,
                        "the supply gives %s, and %s is specified from %s to %s, so a failure "
                        "would prove nothing; use a %s supply",
                        volts(supply).text, profile->name, volts(profile->vdd_min).text,
                        volts(profile->vdd_max).text, volts(profile->vdd_typ).text);
    return true;
}

static bool reads_any_bus(const struct rig *rig, const struct profile *profile)
{
    for (size_t i = 0; i < profile->bus_count; i++)
        if (rig_reads(rig, &profile->buses[i]))
            return true;
    return false;
}

static bool logic_suits(const struct rig *rig, const struct profile *profile, struct error *error)
{
    double supply = rig_supply(rig, profile);
    double lowest = rig_source(rig, SOURCE_VDD).adjustable ? profile->vdd_min : supply;

    if (rig->backpack && supply > rig->logic_tolerates)
        return error_at(error, rig->path, rig->logic_line,
                        "the backpack pulls SDA and SCL up to %s, and the adapter's pins tolerate "
                        "%s; fit an I2C level shifter, and write 'shifter: true'",
                        volts(supply).text, volts(rig->logic_tolerates).text);
    if (rig->logic_high > lowest + INPUT_HEADROOM + ROUNDING)
        return error_at(error, rig->path, rig->logic_line,
                        "%s logic is above the absolute maximum of %s for the inputs of %s at a "
                        "supply of %s; fit level shifters fed from VDD, and write 'high: VDD'",
                        volts(rig->logic_high).text, volts(lowest + INPUT_HEADROOM).text,
                        profile->name, volts(lowest).text);
    if (supply > rig->logic_tolerates && reads_any_bus(rig, profile))
        return error_at(error, rig->path, rig->logic_line,
                        "%s answers a read with %s, and the adapter's pins tolerate %s; fit level "
                        "shifters, or tie R/W low and write 'RW: low'",
                        profile->name, volts(supply).text, volts(rig->logic_tolerates).text);
    return true;
}

static bool contrast_suits(const struct rig *rig, const struct profile *profile,
                           struct error *error)
{
    const struct rig_source *contrast = &rig->sources[SOURCE_V0];
    double drive = rig_supply(rig, profile) - contrast->volts;

    if (!contrast->range.present || contrast->range.adjustable || profile->lcd.internal ||
        !(drive > profile->lcd.absolute_max))
        return true;
    return error_at(error, rig->path, contrast->line,
                    "V0 puts %s across the glass, above the absolute maximum of %s for %s; set V0 "
                    "to %s",
                    volts(drive).text, volts(profile->lcd.absolute_max).text, profile->name,
                    volts(rig_supply(rig, profile) - profile->lcd.typical).text);
}

static double least_forward_voltage(const struct profile *profile,
                                    const struct backlight *backlight)
{
    const struct row *forward = profile_backlight_row(profile, backlight, "Vf");

    if (forward != NULL && !isnan(forward->min))
        return forward->min;
    double usual = forward != NULL && !isnan(forward->typ) ? forward->typ : backlight->test_voltage;
    return isnan(usual) ? 0 : LEAST_FORWARD_FRACTION * usual;
}

static bool has_led_resistor(const struct rig *rig)
{
    return rig->sources[SOURCE_LED].resistor > 0;
}

static bool resistor_suits(const struct rig *rig, const struct profile *profile,
                           const struct backlight *backlight, struct error *error)
{
    const struct rig_source *led = &rig->sources[SOURCE_LED];

    if (backlight->electroluminescent)
        return led->range.switchable ||
               error_at(error, rig->path, led->line,
                        "the LED supply cannot be switched off, and an EL lamp must not get it; "
                        "disconnect it and remove LED from the sources");
    if (backlight->led_count > 1) {
        for (size_t i = 0; i < backlight->led_count; i++)
            if (!resistor_suits(rig, profile, &backlight->leds[i], error))
                return false;
        return true;
    }

    double drop = led->volts * (1 + led->tolerance) - least_forward_voltage(profile, backlight);
    double allowed = backlight_working_current(backlight, rig->ambient);
    if (drop / led->resistor <= allowed)
        return true;
    return error_at(error, rig->path, led->line,
                    "%s can pass %s through the backlight of %s, which may carry %s for long; fit "
                    "%.0f ohm or more",
                    quantity_text(led->resistor, DIMENSION_RESISTANCE).text,
                    amperes(drop / led->resistor).text, profile->name, amperes(allowed).text,
                    ceil(drop / allowed));
}

bool rig_suits_backlight(const struct rig *rig, const struct profile *profile,
                         const struct backlight *backlight, struct error *error)
{
    if (!has_led_resistor(rig))
        return true;
    if (backlight != NULL)
        return resistor_suits(rig, profile, backlight, error);
    for (size_t i = 0; i < profile->backlight_count && !rig_source(rig, SOURCE_LED).switchable; i++)
        if (!resistor_suits(rig, profile, &profile->backlights[i], error))
            return false;
    return true;
}

bool rig_fits(const struct rig *rig, const struct profile *profile, struct error *error)
{
    if (rig->backpack && !profile_backpack(profile))
        return error_at(error, rig->path, 0,
                        "the rig has only I2C, and the profile of %s has no backpack; choose a rig "
                        "that wires its pins, or start a profile from char1602-i2c",
                        profile->name);
    if (profile_backpack(profile) && !rig_wires(rig, &profile->buses[0]))
        return error_at(error, rig->path, 0,
                        "%s is behind an I2C backpack; choose a rig with 'wiring: backpack', such "
                        "as ft232h-i2c or rpi-i2c",
                        profile->name);
    return true;
}

bool rig_suits(const struct rig *rig, const struct profile *profile, struct error *error)
{
    if (rig->calibration_problem != NULL)
        return error_set(error, ERROR_INPUT, "%s", rig->calibration_problem);
    return supply_suits(rig, profile, error) && logic_suits(rig, profile, error) &&
           contrast_suits(rig, profile, error) && rig_pull_down_suits(rig, profile, error) &&
           (profile->backlight_count != 1 || !has_led_resistor(rig) ||
            resistor_suits(rig, profile, &profile->backlights[0], error));
}

/* Datasheets list the bus's input level first, and then those of other pins. */
static double least_input_high(const struct profile *profile)
{
    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++)
        if (row->table == TABLE_ELECTRICAL && g_str_has_prefix(row->symbol, "VIH"))
            return row->min;
    return NAN;
}

static void caution_logic(GPtrArray *cautions, const struct rig *rig, const struct profile *profile)
{
    double supply = rig_supply(rig, profile);

    if (rig->logic_high < least_input_high(profile))
        g_ptr_array_add(
            cautions, g_strdup_printf("The rig drives %s, and %s is only sure to take %s as high: "
                                      "confirm any failure on a rig with level shifters.",
                                      volts(rig->logic_high).text, profile->name,
                                      volts(least_input_high(profile)).text));
    if (rig->logic_high > supply - rig_supply_error(rig, supply) + INPUT_HEADROOM)
        g_ptr_array_add(cautions,
                        g_strdup_printf("The rig's %s logic is at the absolute maximum of the "
                                        "inputs of %s: keep VDD at %s or a little above.",
                                        volts(rig->logic_high).text, profile->name,
                                        volts(supply).text));
}

char **rig_cautions(const struct rig *rig, const struct profile *profile)
{
    GPtrArray *cautions = g_ptr_array_new();
    struct source_range supply = rig_source(rig, SOURCE_VDD);

    caution_logic(cautions, rig, profile);
    if (supply.by_hand && !rig_measures(rig, METER_VDD))
        g_ptr_array_add(cautions,
                        g_strdup_printf("The supply is set by hand and not measured: it is taken "
                                        "to be %s.",
                                        volts(profile->vdd_typ).text));
    if (!supply.switchable && profile->buses[0].choice == CHOICE_STROBES)
        g_ptr_array_add(cautions,
                        g_strdup("Fit 10 kohm from each E pin to VSS: between runs the "
                                 "lines float, and both chips would drive the data lines."));
    if (!supply.switchable)
        g_ptr_array_add(cautions, g_strdup("The rig cannot switch the supply: turn it off before "
                                           "taking the module out."));
    g_ptr_array_add(cautions, NULL);
    return (char **)g_ptr_array_free(cautions, FALSE);
}
