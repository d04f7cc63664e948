/* lcdbench wiring: where each of a module's pins goes on a rig. */
#include "bench/app/commands/commands.h"
#include "reports/wiring_terminal.h"

static bool can_wire(const struct rig *rig, const struct profile *profile,
                     const struct bus_spec *only, struct error *error)
{
    if (rig->adapter == ADAPTER_IDEAL)
        return error_set(error, ERROR_INPUT, "rig %s exists only in simulation, and has no wires",
                         rig->name);
    if (!rig_fits(rig, profile, error))
        return false;
    for (size_t i = 0; i < profile->bus_count; i++)
        if ((only == NULL || only == &profile->buses[i]) && rig_wires(rig, &profile->buses[i]))
            return rig_suits(rig, profile, error);

    const struct bus_spec *bus = only != NULL ? only : &profile->buses[0];
    enum line line = rig_missing_line(rig, bus);

    if (line == LINE_CS3 && bus->selects == MAX_CHIPS)
        return error_at(
            error, rig->path, 0,
            "the third select of %s goes to the socket's PS line, which this rig cannot "
            "move with the bus; give PS a pin beside the other selects, or choose "
            "another rig",
            profile->name);
    return error_at(error, rig->path, 0, "the %s bus of %s needs %s; give it a pin under 'wiring'",
                    bus->name, profile->name, line_names[line]);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *bus_name = arguments_text(arguments, "bus");
    struct profile *profile = profile_load(arguments_operands(arguments)[0], error);
    if (profile == NULL)
        return EXIT_USAGE;

    const struct bus_spec *bus = bus_name != NULL ? profile_bus(profile, bus_name, error) : NULL;
    struct rig *rig =
        error_is_set(error) ? NULL : rig_load(arguments_text(arguments, "rig"), error);
    if (rig != NULL && can_wire(rig_as_designed(rig), profile, bus, error))
        wiring_terminal_print(stdout, rig, profile, bus);
    rig_free(rig);
    profile_free(profile);
    return EXIT_PASS;
}

const struct command command_wiring = {
    .name = "wiring",
    .summary = "Print where each of a module's pins goes on a rig",
    .operands = "MODULE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Also checks a rig file of your own: a mistake in it, or a rig that would harm "
                   "the module, is reported with its line, and the exit status is 2.",
    .example = "lcdbench wiring bthq21603 --rig ft232h",
    .options =
        (const struct option_spec[]){
            {.name = "rig", .value = "RIG", .help = "the rig's name or file", .required = true},
            {.name = "bus", .value = "BUS", .help = "only what this bus needs"},
            {0},
        },
    .run = run,
};
