#include "bench/app/hardware/empty_rig.h"

#include "bench/base/catalog.h"

static const double GENTLE_SUPPLY = 3;
/* An uncalibrated meter may be a few times outside its stated accuracy. */
static const double UNCERTAINTIES_OF_A_LOAD = 3;

/* The simulator knows no socket without a module, so this is any module, left out. */
static bool simulate(struct empty_rig *empty, int64_t seed, struct error *error)
{
    g_auto(GStrv) modules = catalog_names(CATALOG_MODULE);
    struct sim_unit nothing = {.seed = -1, .faults = (const char *const[]){"absent", NULL}};

    for (char **name = modules; *name != NULL && empty->profile == NULL; name++)
        empty->profile = profile_load(*name, &(struct error){0});
    if (empty->profile == NULL)
        return error_set(error, ERROR_INPUT, "no module profile is installed; reinstall lcdbench");
    empty->rig = rig_as_designed(empty->rig);
    empty->socket = sim_module_new(empty->profile, NULL, &nothing, error);
    if (empty->socket != NULL)
        empty->hardware = hardware_simulate_port(empty->rig, empty->socket, seed, error);
    return empty->hardware != NULL;
}

bool empty_rig_open(struct empty_rig *empty, const struct rig *rig,
                    const struct arguments *arguments, struct error *error)
{
    int64_t seed = arguments_integer(arguments, "seed", 0, INT64_MAX, -1, error);

    *empty = (struct empty_rig){.rig = rig};
    if (error_is_set(error))
        return false;
    if (arguments_flag(arguments, "simulate"))
        return simulate(empty, seed, error);
    if (seed >= 0)
        return error_set(error, ERROR_INPUT, "--seed is for a simulated rig; add --simulate");
    empty->hardware = hardware_open_port(rig, false, &(struct observer){0}, error);
    return empty->hardware != NULL;
}

void empty_rig_close(struct empty_rig *empty)
{
    hardware_close(empty->hardware);
    g_clear_pointer(&empty->socket, sim_module_free);
    g_clear_pointer(&empty->profile, profile_free);
}

struct bus_spec empty_rig_bus(enum protocol protocol)
{
    return (struct bus_spec){.name = protocol_names[protocol],
                             .protocol = protocol,
                             .width = protocol == PROTOCOL_SERIAL ? 1 : 8,
                             .selects = 2,
                             .has_reset = true,
                             .has_straps = true};
}

double empty_rig_gentle_supply(const struct rig *rig)
{
    struct source_range supply = rig_source(rig, SOURCE_VDD);

    return supply.by_hand ? GENTLE_SUPPLY : CLAMP(GENTLE_SUPPLY, supply.min, supply.max);
}

bool empty_rig_power(struct empty_rig *empty, double *drawn, struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    struct reading current;

    if (!instruments->ops->set_supply(instruments, empty_rig_gentle_supply(empty->rig), error) ||
        !instruments->ops->read(instruments, &(enum meter){METER_IDD}, 1, &current, error))
        return false;
    *drawn =
        fabs(current.value) > UNCERTAINTIES_OF_A_LOAD * current.uncertainty ? current.value : 0;
    return true;
}
