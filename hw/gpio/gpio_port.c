#include "hw/gpio/gpio_port.h"

#include "hw/gpio/gpio_bus.h"

struct gpio_port {
    struct port port;
    const struct rig *rig;
    struct gpio_lines *lines;
    struct gpio_bus bus;
    struct gpio_group switches[RIG_MAX_SWITCHES]; /* one line each, as the rig lists them */
    struct gpio_group sense;
};

static struct gpio_port *port_of(struct port *port)
{
    return (struct gpio_port *)port;
}

static bool release(struct port *port, struct error *error)
{
    return gpio_bus_release(&port_of(port)->bus, error);
}

static bool attach(struct port *port, const struct bus_spec *bus, lines levels, struct error *error)
{
    struct route route;

    return route_init(&route, port_of(port)->rig, bus, levels, error) && release(port, error) &&
           gpio_bus_attach(&port_of(port)->bus, &route, levels, error);
}

static bool run(struct port *port, const struct program *program, uint8_t *samples,
                struct trace *trace, struct error *error)
{
    if (!port_of(port)->bus.attached)
        return error_set(error, ERROR_RIG, "%s is not attached to a bus", port->identity);
    return gpio_bus_run(&port_of(port)->bus, program, samples, trace, error);
}

static bool sense(struct port *port, lines *levels, lines *known, struct error *error)
{
    struct gpio_port *self = port_of(port);
    uint32_t values = 0;

    *levels = *known = 0;
    if (self->sense.count > 0 && !self->lines->ops->get(self->lines, &self->sense, &values, error))
        return false;
    for (int line = 0; line < LINE_COUNT; line++) {
        struct wire wire = self->rig->sense[line];

        if (wire.kind != WIRE_PIN)
            continue;
        *known |= LINE_BIT(line);
        if ((values & 1) != wire.inverted)
            *levels |= LINE_BIT(line);
        values >>= 1;
    }
    return true;
}

static bool drive_switch(struct gpio_port *self, size_t index, bool on, struct error *error)
{
    struct wire wire = self->rig->switches[index];
    struct gpio_group *group = &self->switches[index];
    const struct gpio_lines_ops *ops = self->lines->ops;

    group->count = 1;
    group->offsets[0] = (unsigned)wire.pin;
    group->output = true;
    group->values = on != wire.inverted;
    self->port.round_trips++;
    return group->claim != NULL ? ops->set(self->lines, group, error)
                                : ops->claim(self->lines, group, error);
}

static bool set_switch(struct port *port, struct wire wire, bool on, struct error *error)
{
    const struct rig *rig = port_of(port)->rig;

    if (wire.kind != WIRE_PIN)
        return true;
    for (size_t i = 0; i < rig->switch_count; i++)
        if (rig->switches[i].pin == wire.pin)
            return drive_switch(port_of(port), i, on, error);
    return error_set(error, ERROR_RIG, "GPIO%d is not a switch of rig %s", wire.pin, rig->name);
}

static bool switch_all_off(struct gpio_port *self, struct error *error)
{
    bool ok = true;

    for (size_t i = 0; i < self->rig->switch_count; i++)
        ok = drive_switch(self, i, false, error) && ok;
    return ok;
}

static bool i2c(struct port *port, const struct i2c_transfer *transfers, size_t count,
                struct error *error)
{
    struct gpio_lines *gpio = port_of(port)->lines;

    for (size_t i = 0; i < count; i++) {
        port->round_trips++;
        if (!gpio->ops->i2c(gpio, &transfers[i], error))
            return false;
    }
    return true;
}

static picos now(struct port *port)
{
    return port_of(port)->lines->ops->now(port_of(port)->lines);
}

static void sleep_for(struct port *port, picos time)
{
    port_of(port)->lines->ops->sleep(port_of(port)->lines, time);
}

static void unclaim(struct gpio_port *self, struct gpio_group *group)
{
    if (group->claim != NULL)
        self->lines->ops->unclaim(self->lines, group);
}

/* The switches are left driven off. A kernel that releases them leaves that to their pull-ups. */
static void close_port(struct port *port)
{
    struct gpio_port *self = port_of(port);
    struct error ignored = {0};

    release(port, &ignored);
    switch_all_off(self, &ignored);
    for (size_t i = 0; i < RIG_MAX_SWITCHES; i++)
        unclaim(self, &self->switches[i]);
    unclaim(self, &self->sense);
    self->lines->ops->free(self->lines);
    g_free(self);
}

static const struct port_ops ops = {
    .attach = attach,
    .release = release,
    .run = run,
    .sense = sense,
    .set_switch = set_switch,
    .i2c = i2c,
    .now = now,
    .sleep = sleep_for,
    .close = close_port,
};

static bool release_wire(struct gpio_port *self, struct wire wire, struct error *error)
{
    struct gpio_group group = {.count = 1, .offsets = {(unsigned)wire.pin}};

    if (wire.kind != WIRE_PIN)
        return true;
    if (!self->lines->ops->claim(self->lines, &group, error))
        return false;
    unclaim(self, &group);
    return true;
}

/* A killed program may have left any of them driven. The transceiver is disabled first. */
static bool release_every_wire(struct gpio_port *self, struct error *error)
{
    bool ok = true;

    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
        ok = release_wire(self, self->rig->wiring[protocol].data_enable, error) && ok;
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
        const struct wiring *wiring = &self->rig->wiring[protocol];

        for (int line = 0; line < LINE_COUNT; line++)
            ok = release_wire(self, wiring->line[line], error) && ok;
        ok = release_wire(self, wiring->data_direction, error) && ok;
    }
    return ok;
}

static bool claim_sense(struct gpio_port *self, struct error *error)
{
    for (int line = 0; line < LINE_COUNT; line++)
        if (self->rig->sense[line].kind == WIRE_PIN)
            self->sense.offsets[self->sense.count++] = (unsigned)self->rig->sense[line].pin;
    return self->sense.count == 0 || self->lines->ops->claim(self->lines, &self->sense, error);
}

struct port *gpio_port_open(const struct rig *rig, struct gpio_lines *gpio, struct error *error)
{
    struct gpio_port *self = g_new0(struct gpio_port, 1);

    self->port.ops = &ops;
    g_strlcpy(self->port.identity, gpio->identity, sizeof self->port.identity);
    self->rig = rig;
    self->lines = gpio;
    self->bus = (struct gpio_bus){.lines = gpio, .skew = rig->skew};
    self->bus.calls = &self->port.round_trips;

    bool released = release_every_wire(self, error);
    if (switch_all_off(self, error) && released && claim_sense(self, error))
        return &self->port;
    close_port(&self->port);
    return NULL;
}
