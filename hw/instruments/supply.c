/* The module's supply, and the LCD drive that hangs from it. */
#include "hw/instruments/sources.h"

static bool within_range(const struct rig *rig, enum source source, double volts,
                         struct error *error)
{
    struct source_range range = rig_source(rig, source);

    if (volts >= range.min && volts <= range.max)
        return true;
    return error_set(error, ERROR_RIG, "the rig cannot set %s to %s; it reaches from %s to %s",
                     source_names[source], quantity_text(volts, DIMENSION_VOLTAGE).text,
                     quantity_text(range.min, DIMENSION_VOLTAGE).text,
                     quantity_text(range.max, DIMENSION_VOLTAGE).text);
}

bool sources_set_contrast(struct sources *sources, double volts, struct error *error)
{
    const struct rig *rig = sources->meters.rig;
    const struct rig_source *circuit = &rig->sources[SOURCE_V0];
    struct knob *knob = &sources->contrast;

    if (isnan(volts))
        return sources_turn_off(sources, SOURCE_V0, &knob, 1, error);
    if (!sources->on[SOURCE_VDD])
        return error_set(error, ERROR_RIG, "LCD drive was asked for while the supply is off");
    if (!sources_vouch(sources, SOURCE_V0, false, error))
        return false;
    sources->v0 = volts;
    if (!circuit->range.adjustable)
        return sources_apply(sources, SOURCE_V0, error);
    if (!within_range(rig, SOURCE_V0, volts, error))
        return false;

    struct trim trim = {.source = SOURCE_V0,
                        .knob = knob,
                        .meter = METER_V0,
                        .load = METER_I0,
                        .origin = sources->vdd,
                        .origin_error = rig_supply_error(rig, sources->vdd),
                        .sign = -1,
                        .target = fmin(volts, sources->vdd)};
    knob_approach(sources, knob, &circuit->control, sources->vdd - trim.target);
    return sources_trim(sources, &trim, error);
}

static bool turn_supply_off(struct sources *sources, struct error *error)
{
    struct knob *knob = &sources->supply;
    bool undriven = sources_set_contrast(sources, NAN, error);

    return sources_turn_off(sources, SOURCE_VDD, &knob, 1, error) && undriven;
}

static bool turn_supply_to(struct sources *sources, double volts, struct error *error)
{
    const struct rig *rig = sources->meters.rig;
    const struct rig_source *circuit = &rig->sources[SOURCE_VDD];
    struct trim trim = {.source = SOURCE_VDD,
                        .knob = &sources->supply,
                        .meter = METER_VDD,
                        .load = METER_IDD,
                        .sign = 1,
                        .target = volts};

    if (!circuit->range.adjustable) {
        sources->vdd = circuit->range.by_hand ? volts : circuit->volts;
        return sources_apply(sources, SOURCE_VDD, error);
    }
    if (!within_range(rig, SOURCE_VDD, volts, error))
        return false;
    sources->vdd = volts;
    knob_approach(sources, trim.knob, &circuit->control, volts);
    /* V0 is set from VDD down, so it has moved too. */
    return sources_trim(sources, &trim, error) &&
           (!sources->on[SOURCE_V0] || sources_set_contrast(sources, sources->v0, error));
}

bool sources_set_supply(struct sources *sources, double volts, struct error *error)
{
    if (volts == 0)
        return turn_supply_off(sources, error);
    return sources_vouch(sources, SOURCE_VDD, false, error) &&
           turn_supply_to(sources, volts, error) && sources_vouch(sources, SOURCE_VDD, true, error);
}
