#include "bench/rig/pull_down.h"

enum { PIN_AC7 = FTDI_PIN_AC0 + 7 };

bool rig_pulls_down(const struct rig *rig, int pin)
{
    return rig->adapter == ADAPTER_FT232H && pin == PIN_AC7 &&
           rig->sources[SOURCE_VDD].ac7_pull_up == 0;
}

bool rig_pull_down_suits(const struct rig *rig, const struct profile *profile, struct error *error)
{
    /* A character module's controller has pull-ups of its own, and they are the stronger. */
    if (profile->text)
        return true;
    for (const struct bus_spec *bus = profile->buses; bus < profile->buses + profile->bus_count;
         bus++) {
        for (int line = LINE_D0; line <= LINE_D7 && rig_reads(rig, bus); line++) {
            struct wire wire = rig->wiring[bus->protocol].line[line];

            if (wire.kind == WIRE_PIN && rig_pulls_down(rig, wire.pin))
                return error_at(error, rig->path, rig->sources[SOURCE_VDD].line,
                                "%s is on AC7, which an FT232H pulls down, so a good %s would seem "
                                "to have it stuck low; " RIG_PULL_DOWN_CURE,
                                line_names[line], profile->name);
        }
    }
    return true;
}
