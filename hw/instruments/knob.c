/* What every source is made of: a DAC output, a switch, and a trim by read-back. */
#include "hw/instruments/mcp4728.h"
#include "hw/instruments/sources.h"

/* The MCP4728 strays up to 13 codes from a straight line, so two settings differ by twice that. */
static const double NONLINEARITY_OF_SPAN = 26.0 / CONTROL_CODES;
/* A current limit is only typical; a load above this much of it may be holding a source back. */
static const double OVERLOAD_OF_LIMIT = 0.5;

void knob_turn(struct sources *sources, struct knob *knob, double setting)
{
    const struct control *control = knob->control;
    const struct converter *dac =
        &sources->meters.converters[control->chip - sources->meters.rig->chips];
    double codes = round((setting - control->zero) / control->span * CONTROL_CODES);
    int code = (int)CLAMP(codes, 0, CONTROL_CODES - 1);

    knob->setting = control->zero + control->span * code / CONTROL_CODES;
    knob->measured = NAN;
    mcp4728_set(dac->address, control->output, code, &sources->writes);
}

void knob_approach(struct sources *sources, struct knob *knob, const struct control *control,
                   double target)
{
    double setting = target - accuracy_at(control->accuracy, target - control->zero);

    /* A working module must not dip by the DAC's whole error when its supply moves a little. */
    if (knob->control == control && !isnan(knob->measured)) {
        double step = target - knob->measured;

        setting = fmax(setting, knob->setting + step - control->accuracy.gain * fabs(step) -
                                    NONLINEARITY_OF_SPAN * control->span);
    }
    knob->control = control;
    knob_turn(sources, knob, setting);
}

bool knob_explains(const struct knob *knob, double value, double uncertainty)
{
    double error = accuracy_at(knob->control->accuracy, knob->setting - knob->control->zero);

    return fabs(value - fmax(knob->setting, 0)) <= error + uncertainty;
}

bool sources_switch(struct sources *sources, struct wire wire, bool on, struct error *error)
{
    struct port *port = sources->meters.port;

    return wire.kind != WIRE_PIN || port->ops->set_switch(port, wire, on, error);
}

bool sources_apply(struct sources *sources, enum source source, struct error *error)
{
    const struct rig_source *circuit = &sources->meters.rig->sources[source];
    struct port *port = sources->meters.port;
    bool was_on = sources->on[source];

    sources->on[source] = true;
    if (!i2c_batch_run(&sources->writes, port, error) ||
        (!was_on && !sources_switch(sources, circuit->enable, true, error)))
        return false;
    if (circuit->range.adjustable || (circuit->range.switchable && !was_on))
        port->ops->sleep(port, circuit->settle);
    return true;
}

bool sources_turn_off(struct sources *sources, enum source source, struct knob *const *knobs,
                      size_t knob_count, struct error *error)
{
    const struct rig_source *circuit = &sources->meters.rig->sources[source];
    struct port *port = sources->meters.port;

    if (!sources->on[source])
        return true;
    bool switched = sources_switch(sources, circuit->enable, false, error);
    for (size_t i = 0; i < knob_count; i++)
        if (knobs[i]->control != NULL)
            knob_turn(sources, knobs[i], knobs[i]->control->zero);
    if (!i2c_batch_run(&sources->writes, port, error) || !switched)
        return false;

    for (size_t i = 0; i < knob_count; i++)
        knobs[i]->control = NULL;
    sources->on[source] = false;
    if (circuit->range.switchable)
        port->ops->sleep(port, circuit->settle);
    return true;
}

bool sources_blame(enum source source, double measured, double wanted, enum dimension dimension,
                   struct error *error)
{
    return error_set(error, ERROR_RIG,
                     "the rig's %s source gives %s when set to %s; check the fixture's power, then "
                     "run 'lcdbench doctor' with an empty socket",
                     source_names[source], quantity_text(measured, dimension).text,
                     quantity_text(wanted, dimension).text);
}

static bool overloaded(const struct rig_source *circuit, struct reading load)
{
    return load.clipped || fabs(load.value) >= OVERLOAD_OF_LIMIT * circuit->current_limit;
}

bool sources_trim(struct sources *sources, const struct trim *trim, struct error *error)
{
    const struct rig *rig = sources->meters.rig;
    struct knob *knob = trim->knob;
    double wanted = trim->sign * (trim->target - trim->origin);
    struct reading seen = {0}, load;

    /* Within its offset error of zero, a DAC may not follow at all. */
    if (!rig_measures(rig, trim->meter) || wanted < knob->control->accuracy.offset) {
        knob_turn(sources, knob, wanted);
        return sources_apply(sources, trim->source, error);
    }
    for (int i = 0; i < MAX_TRIMS; i++) {
        if (!sources_apply(sources, trim->source, error) ||
            !meters_read(&sources->meters, &trim->meter, 1, &seen, error))
            return false;

        double output = trim->sign * (seen.value - trim->origin);
        double shortfall = trim->sign * (trim->target - seen.value);
        if (seen.clipped || !knob_explains(knob, output, seen.uncertainty + trim->origin_error))
            break;
        knob->measured = output;
        if (fabs(shortfall) <= control_tolerance(knob->control, seen.uncertainty))
            return true;
        knob_turn(sources, knob, knob->setting + shortfall);
    }
    knob->measured = NAN;
    sources->writes.count = 0;
    if (!meters_read(&sources->meters, &trim->load, 1, &load, error))
        return false;
    return overloaded(&rig->sources[trim->source], load) ||
           sources_blame(trim->source, seen.value, trim->target, DIMENSION_VOLTAGE, error);
}
