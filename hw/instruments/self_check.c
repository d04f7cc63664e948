#include "hw/instruments/self_check.h"

#include "hw/instruments/pca9555.h"

/* For the switches, and the filter before each converter. */
static const picos STANDARD_SETTLES = 300 * MICROSECOND;
/* A current that ripples by 30 % has its crest this much of its trough above it: 1.3 / 0.7 - 1. */
static const double MODULE_SWING = 0.86;
static const double ERROR_TO_CATCH = 0.1;

bool self_check_lines(struct meters *meters, lines *levels, lines *known, struct error *error)
{
    const struct rig *rig = meters->rig;

    *levels = *known = 0;
    for (const struct rig_chip *chip = rig->chips; chip < rig->chips + rig->chip_count; chip++) {
        uint16_t pins;

        if (chip->type != CHIP_PCA9555)
            continue;
        if (!pca9555_read(chip, meters->port, &pins, error))
            return false;
        for (int line = 0; line < LINE_COUNT; line++) {
            struct wire wire = chip->sense[line];

            if (wire.kind != WIRE_PIN)
                continue;
            *known |= LINE_BIT(line);
            *levels = lines_with(*levels, line, (pins >> wire.pin & 1) != wire.inverted);
        }
    }
    return true;
}

/* A switch that stayed on would have its standard taken for the module, so each is read back. */
static bool switch_standards(struct meters *meters, const struct channel *const *ranges,
                             size_t count, bool on, struct error *error)
{
    const struct rig *rig = meters->rig;

    for (const struct rig_chip *chip = rig->chips; chip < rig->chips + rig->chip_count; chip++) {
        uint16_t pins = 0, levels;

        for (size_t i = 0; i < count; i++)
            if (ranges[i]->standard.chip == chip)
                pins |= 1U << ranges[i]->standard.pin;
        if (pins == 0)
            continue;
        if (!pca9555_pull(chip, meters->port, on ? pins : 0, &levels, error))
            return false;

        int stuck = g_bit_nth_lsf((on ? levels : ~levels) & pins, -1);
        if (stuck >= 0)
            return error_set(error, ERROR_RIG,
                             "P%d%d of %s stays %s; check its pull-up, and look for a short",
                             stuck / BYTE_BITS, stuck % BYTE_BITS, chip->name, on ? "high" : "low");
    }
    meters->port->ops->sleep(meters->port, STANDARD_SETTLES);
    return true;
}

static bool read_standards(struct meters *meters, const struct channel *const *ranges, size_t count,
                           struct reading *seen, struct error *error)
{
    bool read = switch_standards(meters, ranges, count, true, error) &&
                meters_read_ranges(meters, ranges, count, seen, error);

    return switch_standards(meters, ranges, count, false, error) && read;
}

bool self_check_by_values(struct meters *meters, const enum meter *which, size_t count,
                          struct error *error)
{
    const struct channel *ranges[MAX_CONVERSIONS];
    enum dimension dimensions[MAX_CONVERSIONS];
    struct reading seen[MAX_CONVERSIONS];
    size_t shown = 0;

    for (size_t i = 0; i < count; i++) {
        const struct rig_meter *meter = &meters->rig->meters[which[i]];

        for (const struct channel *range = meter->ranges;
             range < meter->ranges + meter->range_count; range++) {
            if (range->standard.chip == NULL || range->standard.load > 0)
                continue;
            dimensions[shown] = meter_dimension(which[i]);
            ranges[shown++] = range;
        }
    }
    if (shown > 0 && !read_standards(meters, ranges, shown, seen, error))
        return false;
    for (size_t i = 0; i < shown; i++) {
        const struct standard *standard = &ranges[i]->standard;
        double allowed = seen[i].uncertainty + standard->tolerance * fabs(standard->value);

        if (seen[i].clipped || fabs(seen[i].value - standard->value) > allowed)
            return meter_blame(ranges[i]->name, dimensions[i], seen[i].value, standard->value,
                               error);
    }
    return true;
}

/* The module is read before and after, so that a current which is still settling is bracketed. */
static bool load_range(struct meters *meters, const struct channel *range, struct reading volts,
                       bool *checked, struct error *error)
{
    double known = volts.value / range->standard.load;
    struct reading before, loaded, after;

    if (!meters_read_ranges(meters, &range, 1, &before, error))
        return false;
    /* A supply that is near its limit would give way under the load. */
    if (before.clipped || fabs(before.value) > known)
        return true;
    if (!read_standards(meters, &range, 1, &loaded, error) ||
        !meters_read_ranges(meters, &range, 1, &after, error))
        return false;

    double step = loaded.value - (before.value + after.value) / 2;
    double allowed = range->standard.tolerance * known + volts.uncertainty / range->standard.load +
                     range->accuracy.gain * known + 2 * range->noise +
                     MODULE_SWING * fmax(fabs(before.value), fabs(after.value)) +
                     fabs(before.value - after.value) / 2;
    /* A clipped reading still shows the least that the step was. */
    if (!after.clipped && (step > known + allowed || (step < known - allowed && !loaded.clipped)))
        return meter_blame(range->name, DIMENSION_CURRENT, step, known, error);
    *checked = !loaded.clipped && !after.clipped && allowed < ERROR_TO_CATCH * known;
    return true;
}

bool self_check_by_load(struct meters *meters, struct reading volts, bool *checked,
                        struct error *error)
{
    const struct rig_meter *meter = &meters->rig->meters[METER_IDD];

    *checked = true;
    for (const struct channel *range = meter->ranges; range < meter->ranges + meter->range_count;
         range++) {
        bool told = range->standard.load == 0;

        if (!told && volts.value > 0 && !load_range(meters, range, volts, &told, error))
            return false;
        *checked &= told;
    }
    return true;
}
