#include "suites/analogue/bias.h"

#include "suites/analogue/conditions.h"

enum { LEVELS = 4 };
static const char *const names[LEVELS] = {"V1", "V2", "V3", "V4"};

/* The datasheets give no tolerance. This one tells 1/7 bias from 1/9, which is 3.2 % away. */
static const double ratio_tolerance = 0.02;

/* Of the way from the rail (VSS, or VDD for a negative supply) to VLCD. */
static double nominal_share(const struct lcd_supply *lcd, int level)
{
    const int steps[LEVELS] = {1, 2, lcd->bias - 2, lcd->bias - 1};

    return (double)steps[lcd->negative ? level : LEVELS - 1 - level] / lcd->bias;
}

static struct reading share_of(const struct lcd_supply *lcd, struct reading level,
                               struct reading vdd, struct reading vlcd)
{
    double volts = lcd->negative ? vdd.value - level.value : level.value;
    double doubt = level.uncertainty + (lcd->negative ? vdd.uncertainty : 0);
    double share = volts / vlcd.value;

    return (struct reading){share, (doubt + fabs(share) * vlcd.uncertainty) / vlcd.value, false};
}

static void check_ratio(struct unit *unit, int level, struct reading share)
{
    double nominal = nominal_share(&unit->profile->lcd, level);
    const struct row row = {
        .id = record_printf(unit->record, "supply.%s", names[level]),
        .symbol = names[level],
        .name = record_printf(unit->record, "Bias level %s as a share of VLCD", names[level]),
        .source = record_printf(unit->record, "1/%d bias; the tolerance is the bench's",
                                unit->profile->lcd.bias),
        .unit = "%",
        .min = nominal - ratio_tolerance,
        .typ = nominal,
        .max = nominal + ratio_tolerance,
    };
    struct check *check = unit_judge(unit, &row, share);

    check->datasheet_row = false;
    if (check->status == STATUS_INCONCLUSIVE)
        check->reason =
            record_printf(unit->record,
                          "%s is %.1f %% of VLCD, give or take %.1f, so this rig cannot tell "
                          "whether it is from %.1f to %.1f %%",
                          names[level], check->value, check->uncertainty, check->min, check->max);
    if (check->status != STATUS_FAIL)
        return;
    check->pins = CONDITION_PINS(unit, names[level]);
    check->reason = record_printf(unit->record,
                                  "%s is %.1f %% of VLCD and should be %.1f %%: its pin is open or "
                                  "shorted, or the bias is not 1/%d",
                                  names[level], check->value, check->typ, unit->profile->lcd.bias);
}

/* The ratings ask that each level lie between its neighbours. */
static void check_order(struct unit *unit, const struct reading *shares)
{
    const char *id = "supply.bias-order", *name = "V1 to V4 lie in order";
    const struct lcd_supply *lcd = &unit->profile->lcd;
    double sign = lcd->negative ? 1 : -1;
    bool resolved = true;

    for (int i = 0; i + 1 < LEVELS; i++) {
        double step = sign * (shares[i + 1].value - shares[i].value);
        double doubt = shares[i].uncertainty + shares[i + 1].uncertainty;
        double nominal = fabs(nominal_share(lcd, i + 1) - nominal_share(lcd, i));

        if (isnan(step)) {
            unit_untested(unit, NEEDS_METER, id, name, "needs a rig that measures V1 to V4");
            return;
        }
        /* Levels that cannot be told apart are a fault only if sound ones could have been. */
        if (step <= doubt && step + doubt < nominal) {
            unit_expect(unit, id, name, false, "%s is not above %s", names[i], names[i + 1])->pins =
                CONDITION_PINS(unit, names[i], names[i + 1]);
            return;
        }
        resolved &= step > doubt;
    }
    if (resolved)
        unit_expect(unit, id, name, true, "in order");
    else
        unit_untested(unit, NEEDS_METER, id, name, "needs meters that can tell V1 to V4 apart");
}

void bias_check(struct unit *unit, struct reading vlcd)
{
    static const enum meter meters[] = {METER_V1, METER_V2, METER_V3, METER_V4, METER_VDD};
    const struct lcd_supply *lcd = &unit->profile->lcd;
    struct reading readings[G_N_ELEMENTS(meters)], shares[LEVELS];

    for (int i = 0; i < LEVELS; i++)
        if (!profile_pin_with_role(unit->profile, names[i]))
            return;
    unit_read_many(unit, meters, LEVELS + lcd->negative, readings);
    for (int i = 0; i < LEVELS; i++) {
        readings[i].uncertainty += unit->lcd_supply.ripple;
        shares[i] = share_of(lcd, readings[i], lcd->negative ? readings[LEVELS] : vlcd, vlcd);
        check_ratio(unit, i, shares[i]);
    }
    check_order(unit, shares);
}
