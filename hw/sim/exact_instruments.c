#include "hw/sim/exact_instruments.h"

#include "bench/rig/analogue.h"

struct exact {
    struct instruments base;
    struct sim_module *module;
    const picos *clock;
};

/* Each meter's standard is one volt or one ampere. */
static bool is_sound(const struct exact *exact, enum meter meter, struct error *error)
{
    double seen = sim_module_meter_gain(exact->module, meter);

    return seen == 1 || meter_blame(meter_names[meter], meter_dimension(meter), seen, 1, error);
}

static bool set_contrast(struct instruments *self, double volts, struct error *error G_GNUC_UNUSED)
{
    struct exact *exact = (struct exact *)self;

    sim_module_set_contrast(exact->module, *exact->clock, volts);
    return true;
}

static bool set_supply(struct instruments *self, double volts, struct error *error)
{
    struct exact *exact = (struct exact *)self;

    if (volts == 0)
        set_contrast(self, NAN, error);
    sim_module_set_supply(exact->module, *exact->clock, volts);
    return true;
}

static bool set_led(struct instruments *self, struct led_drive drive,
                    struct error *error G_GNUC_UNUSED)
{
    struct exact *exact = (struct exact *)self;

    sim_module_set_led(exact->module, *exact->clock, drive);
    return true;
}

static bool select_led(struct instruments *self, const char *colour,
                       struct error *error G_GNUC_UNUSED)
{
    sim_module_move_lead(((struct exact *)self)->module, colour);
    return true;
}

static bool read_meters(struct instruments *self, const enum meter *meters, size_t count,
                        struct reading *readings, struct error *error G_GNUC_UNUSED)
{
    struct exact *exact = (struct exact *)self;

    for (size_t i = 0; i < count; i++)
        readings[i] =
            (struct reading){.value = sim_module_probe(exact->module, *exact->clock, meters[i]) *
                                      sim_module_meter_gain(exact->module, meters[i])};
    return true;
}

static bool read_data_lines(struct instruments *self, lines *levels, lines *known,
                            struct error *error G_GNUC_UNUSED)
{
    struct exact *exact = (struct exact *)self;

    *known = LINES_DATA;
    *levels = sim_module_sense(exact->module, *exact->clock) & LINES_DATA;
    return true;
}

static bool check_meter(struct instruments *self, enum meter meter, bool *checked,
                        struct error *error)
{
    *checked = true;
    return is_sound((struct exact *)self, meter, error);
}

static bool all_off(struct instruments *self, struct error *error)
{
    return set_led(self, (struct led_drive){0}, error) && set_supply(self, 0, error);
}

static void free_exact(struct instruments *self)
{
    g_free(self);
}

static const struct instruments_ops ops = {.set_supply = set_supply,
                                           .set_contrast = set_contrast,
                                           .set_led = set_led,
                                           .select_led = select_led,
                                           .read = read_meters,
                                           .read_data_lines = read_data_lines,
                                           .check_meter = check_meter,
                                           .all_off = all_off,
                                           .free = free_exact};

struct instruments *exact_instruments_new(struct sim_module *module, const picos *clock)
{
    struct exact *exact = g_new(struct exact, 1);

    *exact = (struct exact){{&ops}, module, clock};
    return &exact->base;
}
