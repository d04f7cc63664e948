#include "hw/backpack/backpack_port.h"

#include "hw/backpack/expander.h"

enum {
    CLOCKS_PER_BYTE = 9,
    /* Linux sets the rate whatever the rig file says, so waits must hold on a fast-mode bus. */
    LINUX_FASTEST_HZ = 400000,
};

struct backpack_port {
    struct port port;
    struct expander expander;
    const struct backpack *backpack; /* NULL unless attached */
    uint8_t strobe, data;            /* their port bits */

    /* Of the program that is running. */
    uint8_t *samples;
    struct trace *trace;
    uint32_t stalls;
};

static struct backpack_port *port_of(struct port *port)
{
    return (struct backpack_port *)port;
}

static struct port *host_of(struct port *port)
{
    return port_of(port)->expander.host;
}

static bool counted(struct port *port, bool ok)
{
    port->round_trips = host_of(port)->round_trips;
    return ok;
}

/* The expander only ever pulls a pin low, so a released line is one that is written high. */
static uint8_t latch_for(const struct backpack_port *self, lines levels, bool drive, bool lit)
{
    const struct backpack *backpack = self->backpack;
    uint8_t low = backpack_bits(backpack, ~levels) & ~(drive ? 0 : self->data);

    return ~(low | (lit == backpack->backlight_low ? backpack->backlight : 0));
}

/* The pins of one byte move in no known order, so each edge of the strobe has a byte to itself. */
static void move_to(struct backpack_port *self, uint8_t latch, struct error *error)
{
    struct expander *expander = &self->expander;

    expander_set(expander, expander->latch & (latch | ~self->strobe), error);
    expander_set(expander, latch & (expander->latch | ~self->strobe), error);
    expander_set(expander, latch, error);
}

/* The master may pause before any byte, so no interval has an upper bound. */
static void note_event(void *context, const struct expander_event *made)
{
    struct backpack_port *self = context;
    const struct backpack *backpack = self->backpack;
    lines known = backpack_lines(backpack, UINT8_MAX);
    lines levels = backpack_lines(backpack, made->latch);

    if (made->sample || ((levels & LINE_BIT(LINE_RW)) && !(self->data & ~made->latch)))
        known &= ~LINES_DATA;
    levels &= known;
    if (made->sample) {
        *self->samples = backpack_lines(backpack, made->found & self->data) |
                         (LINES_DATA & ~backpack_lines(backpack, self->data));
        levels |= *self->samples++;
    }
    if (self->trace)
        trace_append(self->trace, &(struct trace_event){.time = made->time,
                                                        .fastest = made->least,
                                                        .slowest = made->least,
                                                        .window = EXPANDER_OUTPUT_DELAY,
                                                        .stalls = ++self->stalls,
                                                        .levels = levels,
                                                        .unknown = (lines)~known,
                                                        .sample = made->sample});
}

/*
 * At power-up every pin is high, so the module is in the middle of a read, and a run that was
 * killed may have left any state. The strobe ends first, with the other pins as they are found.
 */
static bool attach(struct port *port, const struct bus_spec *bus, lines levels, struct error *error)
{
    struct backpack_port *self = port_of(port);
    struct expander *expander = &self->expander;

    self->backpack = NULL;
    if (!bus->backpack)
        return error_set(error, ERROR_RIG, "bus %s has no backpack, and this rig has only I2C",
                         bus->name);
    if (!expander_find(expander, bus->backpack, error))
        return counted(port, false);
    self->backpack = bus->backpack;
    self->strobe = backpack_bits(bus->backpack, bus_spec_strobes(bus));
    self->data = backpack_bits(bus->backpack, LINES_DATA);

    uint8_t found = expander->latch | self->data, rs = bus->backpack->bit_of[LINE_RS];

    /* The pins do not show the latch, so the first byte is sent even if it seems to move none. */
    expander->latch = found | self->strobe;
    expander->streams = false;
    expander_set(expander, found & ~self->strobe, error);
    expander_set(expander, expander->latch | rs, error);
    if (expander_flush(expander, error) && expander_try_streaming(expander, rs, error))
        move_to(self, latch_for(self, levels, false, true), error);
    return counted(port, expander_flush(expander, error));
}

/* A high strobe would start a transfer, so it alone stays low. The backlight goes off. */
static bool release(struct port *port, struct error *error)
{
    struct backpack_port *self = port_of(port);
    struct error problem = {0};

    if (self->backpack) {
        move_to(self, latch_for(self, UINT16_MAX, false, false) & ~self->strobe, &problem);
        expander_flush(&self->expander, &problem);
    }
    self->backpack = NULL;
    if (error_is_set(&problem))
        error_set(error, problem.kind, "%s", problem.message);
    return counted(port, host_of(port)->ops->release(host_of(port), error)) &&
           !error_is_set(&problem);
}

static bool is_attached(struct port *port, struct error *error)
{
    return port_of(port)->backpack ||
           error_set(error, ERROR_RIG, "%s is not attached to a bus", port->identity);
}

static picos now(struct port *port)
{
    return host_of(port)->ops->now(host_of(port));
}

static bool run(struct port *port, const struct program *program, uint8_t *samples,
                struct trace *trace, struct error *error)
{
    struct backpack_port *self = port_of(port);
    struct expander *expander = &self->expander;

    if (!is_attached(port, error))
        return false;
    self->samples = samples;
    self->trace = trace;
    note_event(self, &(struct expander_event){
                         .latch = expander->latch, .time = now(port), .least = expander->least});
    expander->report = note_event;
    for (size_t i = 0; i < program->count && !error_is_set(error); i++) {
        const struct step *step = &program->steps[i];

        if (step->sample)
            expander_sample(expander, error);
        else
            move_to(self, latch_for(self, step->levels, step->drive, true), error);
        expander_wait(expander, step->hold);
    }
    /* After an error the latch is not known; the worst is that the strobe is high. */
    if (!expander_flush(expander, error))
        expander->latch |= self->strobe;
    expander->report = NULL;
    return counted(port, !error_is_set(error));
}

/* The expander reads its own pins, which is every line as the module is given it. */
static bool sense(struct port *port, lines *levels, lines *known, struct error *error)
{
    struct backpack_port *self = port_of(port);
    uint8_t found = 0;

    *levels = *known = 0;
    if (!is_attached(port, error) || !counted(port, expander_read(&self->expander, &found, error)))
        return false;
    *levels = backpack_lines(self->backpack, found);
    *known = backpack_lines(self->backpack, UINT8_MAX);
    return true;
}

static bool set_switch(struct port *port, struct wire wire, bool on, struct error *error)
{
    return counted(port, host_of(port)->ops->set_switch(host_of(port), wire, on, error));
}

static bool i2c(struct port *port, const struct i2c_transfer *transfers, size_t count,
                struct error *error)
{
    return counted(port, host_of(port)->ops->i2c(host_of(port), transfers, count, error));
}

static void sleep_for(struct port *port, picos time)
{
    host_of(port)->ops->sleep(host_of(port), time);
}

static void close_port(struct port *port)
{
    release(port, &(struct error){0});
    host_of(port)->ops->close(host_of(port));
    g_free(port);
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

struct port *backpack_port_open(const struct rig *rig, struct port *host)
{
    struct backpack_port *self = g_new0(struct backpack_port, 1);
    double rate = rig->adapter == ADAPTER_GPIO ? LINUX_FASTEST_HZ : rig_i2c_rate(rig);

    self->port = *host;
    self->port.ops = &ops;
    self->expander.host = host;
    self->expander.byte_time = picos_from_seconds(CLOCKS_PER_BYTE / rate);
    self->expander.context = self;
    return &self->port;
}
