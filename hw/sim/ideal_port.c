#include "hw/sim/ideal_port.h"

#include "hw/sim/gpio_lines.h"

struct ideal_port {
    struct port port;
    struct sim_board *board;
    double i2c_rate;
    lines control_lines, data_lines; /* of the attached bus */
    lines levels, driven;
};

static struct ideal_port *ideal_of(struct port *port)
{
    return (struct ideal_port *)port;
}

static picos ideal_now(struct port *self)
{
    return sim_board_now(ideal_of(self)->board);
}

static void ideal_sleep(struct port *self, picos time)
{
    picos whole = (time + NANOSECOND - 1) / NANOSECOND * NANOSECOND;

    sim_board_advance(ideal_of(self)->board, ideal_now(self) + whole);
}

/* Returns whether anything moved. */
static bool apply(struct ideal_port *ideal, lines levels, lines driven)
{
    if ((levels & driven) == ideal->levels && driven == ideal->driven)
        return false;
    ideal->levels = levels & driven;
    ideal->driven = driven;
    sim_board_drive(ideal->board, ideal->levels, driven);
    return true;
}

static bool ideal_attach(struct port *self, const struct bus_spec *bus, lines levels,
                         struct error *error)
{
    struct ideal_port *ideal = ideal_of(self);
    lines used = bus_spec_lines(bus);

    (void)error;
    ideal->control_lines = used & ~LINES_DATA;
    ideal->data_lines = bus->protocol == PROTOCOL_SERIAL ? used & LINES_DATA : LINES_DATA;
    apply(ideal, levels, ideal->control_lines);
    return true;
}

static bool ideal_release(struct port *self, struct error *error)
{
    struct ideal_port *ideal = ideal_of(self);

    (void)error;
    ideal->control_lines = ideal->data_lines = 0;
    apply(ideal, 0, 0);
    return true;
}

static void record_event(struct ideal_port *ideal, struct trace *trace, const uint8_t *sample)
{
    picos now = ideal_now(&ideal->port);
    struct trace_event event = {
        .time = now,
        .fastest = now,
        .slowest = now,
        .levels = sample ? (ideal->levels & ~LINES_DATA) | *sample : ideal->levels,
        .unknown = (lines)~ideal->driven,
        .sample = sample != NULL,
    };

    trace_append(trace, &event);
}

static bool ideal_run(struct port *self, const struct program *program, uint8_t *samples,
                      struct trace *trace, struct error *error)
{
    struct ideal_port *ideal = ideal_of(self);

    (void)error;
    self->round_trips++;
    if (trace)
        record_event(ideal, trace, NULL);
    for (size_t i = 0; i < program->count; i++) {
        const struct step *step = &program->steps[i];
        lines driven = ideal->control_lines | (step->drive ? ideal->data_lines : 0);

        if (step->sample) {
            *samples = (uint8_t)sim_board_sense(ideal->board);
            if (trace)
                record_event(ideal, trace, samples);
            samples++;
        } else if (apply(ideal, step->levels, driven) && trace) {
            record_event(ideal, trace, NULL);
        }
        ideal_sleep(self, step->hold);
    }
    return true;
}

static bool ideal_sense(struct port *self, lines *levels, lines *known, struct error *error)
{
    (void)error;
    self->round_trips++;
    *levels = sim_board_sense(ideal_of(self)->board);
    *known = UINT16_MAX;
    return true;
}

static bool ideal_set_switch(struct port *self, struct wire wire, bool on, struct error *error)
{
    (void)error;
    if (wire.kind == WIRE_PIN)
        sim_board_set_pin(ideal_of(self)->board, wire.pin, on != wire.inverted);
    return true;
}

static bool ideal_i2c(struct port *self, const struct i2c_transfer *transfers, size_t count,
                      struct error *error)
{
    self->round_trips++;
    for (size_t i = 0; i < count; i++)
        if (!sim_i2c_transfer(ideal_of(self)->board, ideal_of(self)->i2c_rate, &transfers[i]))
            return error_set(error, ERROR_RIG, PORT_NO_ANSWER, transfers[i].address);
    return true;
}

static void ideal_close(struct port *self)
{
    ideal_release(self, NULL);
    g_free(self);
}

struct port *sim_ideal_port_open(const struct rig *rig, struct sim_board *board)
{
    static const struct port_ops ops = {
        .attach = ideal_attach,
        .release = ideal_release,
        .run = ideal_run,
        .sense = ideal_sense,
        .set_switch = ideal_set_switch,
        .i2c = ideal_i2c,
        .now = ideal_now,
        .sleep = ideal_sleep,
        .close = ideal_close,
    };
    struct ideal_port *ideal = g_new0(struct ideal_port, 1);

    ideal->port.ops = &ops;
    ideal->board = board;
    ideal->i2c_rate = rig_i2c_rate(rig);
    g_snprintf(ideal->port.identity, sizeof ideal->port.identity, "simulated adapter of rig %s",
               rig->name);
    return &ideal->port;
}
