#include "hw/ftdi/ftdi_port.h"

#include "hw/ftdi/encoder.h"
#include "hw/ftdi/i2c.h"

struct ftdi_port {
    struct port port;
    const struct rig *rig;
    struct ftdi_link *link;
    struct ftdi_channel *channels[CHANNEL_COUNT]; /* an FT232H has no B */
    struct encoder encoder;
    bool attached;
    uint16_t straps; /* their pins on channel B, while they are driven */
};

static struct ftdi_port *port_of(struct port *port)
{
    return (struct ftdi_port *)port;
}

static struct ftdi_channel *ready_channel(struct ftdi_port *self, int index, struct error *error)
{
    struct ftdi_channel *channel = index < CHANNEL_COUNT ? self->channels[index] : NULL;

    if (channel == NULL) {
        error_set(error, ERROR_RIG, "%s has no channel B; correct %s", self->port.identity,
                  self->rig->path);
        return NULL;
    }
    if (index == CHANNEL_A && channel->state != CHANNEL_RUNNING)
        self->attached = false;
    return channel_ready(channel, error) ? channel : NULL;
}

static uint16_t pin_bit(struct wire wire)
{
    return (uint16_t)(1U << (wire.pin % PINS_PER_CHANNEL));
}

static bool release_lines(struct ftdi_port *self, struct error *error)
{
    struct ftdi_channel *channel = ready_channel(self, CHANNEL_A, error);

    if (channel == NULL)
        return false;
    if (self->attached)
        encoder_release(&self->encoder);
    self->attached = false;
    return channel_flush(channel, error);
}

static bool set_straps(struct ftdi_port *self, uint16_t pins, uint16_t values, struct error *error)
{
    if (pins == 0 && self->straps == 0)
        return true;
    struct ftdi_channel *channel = ready_channel(self, CHANNEL_B, error);
    if (channel == NULL)
        return false;
    channel_release(channel, self->straps & ~pins);
    channel_drive(channel, pins, values);
    self->straps = pins;
    return channel_flush(channel, error);
}

/* Sets the route's pins on channel B, which has no common clock with A and so can move no line. */
static bool steer(struct ftdi_port *self, const struct route *route, struct error *error)
{
    uint16_t pins = 0, values = 0;

    for (int signal = 0; signal < SIGNAL_WIRES; signal++) {
        struct wire wire = route->wire[signal];

        if (wire.kind != WIRE_PIN || wire.pin < FTDI_PIN_BD0)
            continue;
        if (!(SIGNAL_BIT(signal) & LINES_STRAPS))
            return error_set(error, ERROR_RIG, "%s: bus lines must be on channel A (AD and AC)",
                             self->rig->path);
        pins |= pin_bit(wire);
        if (route_pin_high(route, route->fixed_high, signal))
            values |= pin_bit(wire);
    }
    return set_straps(self, pins, values, error);
}

static bool attach(struct port *port, const struct bus_spec *bus, lines levels, struct error *error)
{
    struct ftdi_port *self = port_of(port);
    struct route route;

    if (!route_init(&route, self->rig, bus, levels, error) || !release_lines(self, error) ||
        !steer(self, &route, error))
        return false;
    encoder_attach(&self->encoder, &route, levels);
    self->attached = true;
    return channel_flush(self->channels[CHANNEL_A], error);
}

static bool release(struct port *port, struct error *error)
{
    bool released = release_lines(port_of(port), error);

    return set_straps(port_of(port), 0, 0, error) && released;
}

static bool run(struct port *port, const struct program *program, uint8_t *samples,
                struct trace *trace, struct error *error)
{
    struct ftdi_port *self = port_of(port);

    if (ready_channel(self, CHANNEL_A, error) == NULL)
        return false;
    if (!self->attached)
        return error_set(error, ERROR_RIG, "%s is not attached to a bus", port->identity);
    return encoder_run(&self->encoder, program, samples, trace, error);
}

static bool sense_channel(struct ftdi_port *self, int index, lines *levels, lines *known,
                          struct error *error)
{
    const struct wire *wires = self->rig->sense;
    lines here = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        if (wires[line].kind == WIRE_PIN && wires[line].pin / PINS_PER_CHANNEL == index)
            here |= LINE_BIT(line);
    if (here == 0)
        return true;
    struct ftdi_channel *channel = ready_channel(self, index, error);
    if (channel == NULL)
        return false;
    channel_get(channel, BYTE_LOW);
    channel_get(channel, BYTE_HIGH);
    if (!channel_flush(channel, error))
        return false;

    unsigned pins = channel->replies->data[BYTE_LOW] | channel->replies->data[BYTE_HIGH] << 8;
    for (int line = 0; line < LINE_COUNT; line++)
        if ((here & LINE_BIT(line)) && ((pins & pin_bit(wires[line])) != 0) != wires[line].inverted)
            *levels |= LINE_BIT(line);
    *known |= here;
    return true;
}

static bool sense(struct port *port, lines *levels, lines *known, struct error *error)
{
    *levels = *known = 0;
    return sense_channel(port_of(port), CHANNEL_A, levels, known, error) &&
           sense_channel(port_of(port), CHANNEL_B, levels, known, error);
}

static bool set_switch(struct port *port, struct wire wire, bool on, struct error *error)
{
    if (wire.kind != WIRE_PIN)
        return true;
    struct ftdi_channel *channel = ready_channel(port_of(port), wire.pin / PINS_PER_CHANNEL, error);
    if (channel == NULL)
        return false;
    channel_drive(channel, pin_bit(wire), on != wire.inverted ? UINT16_MAX : 0);
    return channel_flush(channel, error);
}

static bool i2c(struct port *port, const struct i2c_transfer *transfers, size_t count,
                struct error *error)
{
    const struct rig *rig = port_of(port)->rig;
    struct ftdi_channel *channel =
        ready_channel(port_of(port), rig_i2c_pin(rig) / PINS_PER_CHANNEL, error);

    return channel != NULL && mpsse_i2c_run(channel, rig, transfers, count, error);
}

static picos now(struct port *port)
{
    return port_of(port)->link->ops->now(port_of(port)->link);
}

static void sleep_for(struct port *port, picos time)
{
    port_of(port)->link->ops->sleep(port_of(port)->link, time);
}

static void port_free(struct ftdi_port *self)
{
    for (int index = 0; index < CHANNEL_COUNT; index++)
        channel_free(self->channels[index]);
    self->link->ops->free(self->link);
    g_free(self);
}

/* The chip stays in MPSSE mode with every pin an input: as a UART it would drive some. */
static void close_port(struct port *port)
{
    struct ftdi_port *self = port_of(port);
    struct error ignored = {0};

    release(port, &ignored);
    for (int index = 0; index < CHANNEL_COUNT; index++) {
        struct ftdi_channel *channel = ready_channel(self, index, &ignored);

        if (channel == NULL)
            continue;
        channel_release(channel, UINT16_MAX);
        if (!channel_flush(channel, &ignored))
            channel_ready(channel, &ignored);
    }
    port_free(self);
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

struct port *ftdi_port_open(const struct rig *rig, struct ftdi_link *link, struct error *error)
{
    struct ftdi_model model = ftdi_model_of(rig->adapter);
    struct ftdi_port *self = g_new0(struct ftdi_port, 1);
    bool ready = true;

    self->port.ops = &ops;
    self->rig = rig;
    self->link = link;
    g_strlcpy(self->port.identity, link->identity, sizeof self->port.identity);
    /* B is started even if A cannot be, as that is what turns the switches off. */
    for (int index = 0; index < model.channels; index++) {
        self->channels[index] = channel_new(link, index, model.fifo, &self->port.round_trips);
        ready = channel_ready(self->channels[index], error) && ready;
    }
    /* An earlier program's setting outlasts a restart. */
    mpsse_i2c_set_outputs(self->channels[CHANNEL_A], rig);
    if (!ready || !channel_flush(self->channels[CHANNEL_A], error)) {
        port_free(self);
        return NULL;
    }
    self->encoder.stream = (struct stream){.channel = self->channels[CHANNEL_A], .rig = rig};
    return &self->port;
}
