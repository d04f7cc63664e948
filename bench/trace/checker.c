#include "bench/trace/checker.h"

#include <glib.h>

/* An edge that an interval may later be measured from. */
struct mark {
    bool set;
    enum line line;
    struct trace_event event;
};

struct checker {
    struct bus_spec bus;
    int interface;
    struct checker *next; /* for the next interface, whose strobe has times of its own */
    measurement_sink *sink;
    void *context;
    lines bus_lines;
    lines address_lines, data_lines, select_lines, other_strobes;

    bool started;
    lines levels, unknown;
    bool active;              /* a selected chip sees its strobe active */
    enum direction direction; /* of the present transfer, or the last */
    int bits;                 /* clocks so far in a serial byte */

    struct mark leading, trailing;
    struct mark address, data, select; /* their last changes */
    struct mark address_while_active, data_while_reading;
    struct mark address_held, data_held, output_held; /* edges whose hold times still run */
    struct mark reset_asserted, reset_released;
};

static struct mark mark_at(const struct trace_event *event, enum line line)
{
    return (struct mark){.set = true, .line = line, .event = *event};
}

static enum line first_line(lines set)
{
    return (enum line)g_bit_nth_lsf(set, -1);
}

static struct measurement between(const struct checker *checker, enum interval interval,
                                  const struct trace_event *from, const struct trace_event *to,
                                  enum line line)
{
    return (struct measurement){
        .interval = interval,
        .direction = checker->direction,
        .line = line,
        .start = from->time,
        .end = to->time,
        .span = trace_span(from, to),
        .to_sample = to->sample,
    };
}

static void measure(const struct checker *checker, enum interval interval, const struct mark *from,
                    const struct trace_event *to, enum line line)
{
    if (!from->set)
        return;
    struct measurement measurement = between(checker, interval, &from->event, to, line);
    checker->sink(checker->context, &measurement);
}

static void end_hold(const struct checker *checker, enum interval interval, struct mark *held,
                     const struct trace_event *event, enum line line)
{
    measure(checker, interval, held, event, line);
    held->set = false;
}

/* An address line that moved under the strobe came too late or left too early: the nearer edge. */
static void measure_overlap(const struct checker *checker, const struct trace_event *trailing)
{
    const struct mark *moved = &checker->address_while_active;
    const struct trace_event *leading = &checker->leading.event;
    bool late = moved->event.time - leading->time <= trailing->time - moved->event.time;
    struct measurement overlap =
        late ? between(checker, INTERVAL_ADDRESS_SETUP, leading, &moved->event, moved->line)
             : between(checker, INTERVAL_ADDRESS_HOLD, &moved->event, trailing, moved->line);

    overlap.span = (struct span){-overlap.span.high, -overlap.span.nominal, -overlap.span.low};
    checker->sink(checker->context, &overlap);
}

static void note_changes(struct checker *checker, const struct trace_event *event, lines changed)
{
    if (changed & checker->address_lines) {
        enum line line = first_line(changed & checker->address_lines);

        end_hold(checker, INTERVAL_ADDRESS_HOLD, &checker->address_held, event, line);
        checker->address = mark_at(event, line);
        if (checker->active)
            checker->address_while_active = checker->address;
    }
    if (changed & checker->data_lines) {
        enum line line = first_line(changed & checker->data_lines);

        end_hold(checker, INTERVAL_DATA_HOLD, &checker->data_held, event, line);
        checker->data = mark_at(event, line);
        if (checker->active && checker->direction == DIRECTION_READ)
            checker->data_while_reading = checker->data;
        /* The rig taking the bus back says nothing of when the module let go. */
        if (checker->unknown & checker->data_lines)
            checker->output_held.set = false;
        end_hold(checker, INTERVAL_OUTPUT_HOLD, &checker->output_held, event, line);
    }
}

static void note_leading(struct checker *checker, const struct trace_event *event)
{
    enum line strobe = bus_spec_chip_strobe(&checker->bus, checker->interface, checker->direction);

    measure(checker, INTERVAL_CYCLE, &checker->leading, event, strobe);
    measure(checker, INTERVAL_IDLE, &checker->trailing, event, strobe);
    end_hold(checker, INTERVAL_RESET_READY, &checker->reset_released, event, LINE_RESET);
    checker->leading = mark_at(event, strobe);
    checker->active = true;
}

static void note_trailing(struct checker *checker, const struct trace_event *event)
{
    enum line strobe = bus_spec_chip_strobe(&checker->bus, checker->interface, checker->direction);

    checker->active = false;
    measure(checker, INTERVAL_ACTIVE, &checker->leading, event, strobe);
    measure(checker, INTERVAL_CYCLE_TRAILING, &checker->trailing, event, strobe);
    checker->trailing = mark_at(event, strobe);
}

static void end_parallel_transfer(struct checker *checker, const struct trace_event *event)
{
    note_trailing(checker, event);
    if (!checker->leading.set)
        return;

    if (checker->address_while_active.set)
        measure_overlap(checker, event);
    checker->address_held = checker->trailing;
    if (checker->direction == DIRECTION_WRITE) {
        if ((checker->unknown & checker->data_lines) == 0)
            measure(checker, INTERVAL_DATA_SETUP, &checker->data, event, checker->data.line);
        checker->data_held = checker->trailing;
    } else {
        if (checker->data_while_reading.set)
            measure(checker, INTERVAL_ACCESS, &checker->leading, &checker->data_while_reading.event,
                    checker->data_while_reading.line);
        checker->output_held = checker->trailing;
    }
}

static bool is_selected(const struct checker *checker, lines levels)
{
    return bus_spec_selected(&checker->bus, levels) != 0;
}

static bool parallel_strobed(const struct checker *checker, lines levels, enum direction *direction)
{
    bool e_high =
        levels & LINE_BIT(bus_spec_chip_strobe(&checker->bus, checker->interface, DIRECTION_READ));
    bool rw_high = levels & LINE_BIT(LINE_RW);
    bool strobed = checker->bus.protocol == PROTOCOL_6800 ? e_high : !(e_high && rw_high);

    *direction = rw_high ? DIRECTION_READ : DIRECTION_WRITE;
    return strobed && is_selected(checker, levels);
}

static void feed_parallel(struct checker *checker, const struct trace_event *event, lines levels,
                          lines changed)
{
    enum direction direction;
    bool strobed = parallel_strobed(checker, levels, &direction);

    if (checker->active && !strobed)
        end_parallel_transfer(checker, event);
    /* What the data lines do under another chip's strobe says nothing of this one's output. */
    if (levels & checker->other_strobes)
        checker->output_held.set = false;
    note_changes(checker, event, changed);
    if (checker->active || !strobed)
        return;

    checker->direction = direction;
    note_leading(checker, event);
    measure(checker, INTERVAL_ADDRESS_SETUP, &checker->address, event, checker->address.line);
    checker->address_while_active.set = checker->data_while_reading.set = false;
    checker->address_held.set = checker->data_held.set = checker->output_held.set = false;
}

static void clock_serial_bit(struct checker *checker, const struct trace_event *event)
{
    note_leading(checker, event);
    end_hold(checker, INTERVAL_SELECT_SETUP, &checker->select, event, checker->select.line);
    measure(checker, INTERVAL_DATA_SETUP, &checker->data, event, LINE_SI);
    checker->data_held = checker->leading;
    if (++checker->bits < BYTE_BITS)
        return;
    checker->bits = 0;
    measure(checker, INTERVAL_ADDRESS_SETUP, &checker->address, event, LINE_RS);
    checker->address_held = checker->leading;
}

static void feed_serial(struct checker *checker, const struct trace_event *event, lines levels,
                        lines changed)
{
    bool clocked = (levels ^ checker->levels) & LINE_BIT(LINE_SCL);
    bool high = levels & LINE_BIT(LINE_SCL);
    lines selects_moved = (levels ^ checker->levels) & checker->select_lines;

    if (clocked && !high && is_selected(checker, checker->levels))
        note_trailing(checker, event);
    if (selects_moved) {
        measure(checker, INTERVAL_SELECT_HOLD, &checker->leading, event, first_line(selects_moved));
        checker->select = mark_at(event, first_line(selects_moved));
        checker->leading.set = checker->trailing.set = false;
        checker->bits = 0;
    }
    note_changes(checker, event, changed);
    if (clocked && high && is_selected(checker, levels))
        clock_serial_bit(checker, event);
}

static void feed_reset(struct checker *checker, const struct trace_event *event, lines levels)
{
    if (!checker->bus.has_reset || ((levels ^ checker->levels) & LINE_BIT(LINE_RESET)) == 0)
        return;
    if (levels & LINE_BIT(LINE_RESET)) {
        end_hold(checker, INTERVAL_RESET_PULSE, &checker->reset_asserted, event, LINE_RESET);
        checker->reset_released = mark_at(event, LINE_RESET);
    } else {
        checker->reset_asserted = mark_at(event, LINE_RESET);
        checker->reset_released.set = false;
        checker->bits = 0;
    }
}

static void feed_sample(struct checker *checker, const struct trace_event *event)
{
    enum line line = first_line(checker->data_lines);

    if (checker->active && checker->direction == DIRECTION_READ)
        measure(checker, INTERVAL_ACCESS, &checker->leading, event, line);
    else
        measure(checker, INTERVAL_OUTPUT_HOLD, &checker->output_held, event, line);
}

static void feed(struct checker *checker, const struct trace_event *event)
{
    /* An unknown line keeps its level, so that x or z on a strobe is not an edge. */
    lines unknown = event->unknown & checker->bus_lines;
    lines known = checker->bus_lines & ~unknown;
    lines levels = (event->levels & known) | (checker->levels & ~known);
    lines changed = (levels ^ checker->levels) | (unknown ^ checker->unknown);

    if (!checker->started) {
        checker->started = true;
        checker->active = checker->bus.protocol != PROTOCOL_SERIAL &&
                          parallel_strobed(checker, levels, &checker->direction);
    } else if (event->sample) {
        feed_sample(checker, event);
    } else {
        feed_reset(checker, event, levels);
        if (checker->bus.protocol == PROTOCOL_SERIAL)
            feed_serial(checker, event, levels, changed);
        else
            feed_parallel(checker, event, levels, changed);
    }
    checker->levels = levels;
    checker->unknown = unknown;
}

void checker_feed(struct checker *checker, const struct trace_event *event)
{
    for (; checker != NULL; checker = checker->next)
        feed(checker, event);
}

struct checker *checker_new(const struct bus_spec *bus, measurement_sink *sink, void *context)
{
    struct checker *checker = g_new0(struct checker, 1);

    checker->bus = *bus;
    checker->sink = sink;
    checker->context = context;
    checker->bus_lines = bus_spec_lines(bus);
    checker->address_lines = bus_spec_address_lines(bus);
    checker->data_lines = bus_spec_data_lines(bus);
    checker->select_lines = bus_spec_select_lines(bus);
    checker->levels = bus_spec_idle(bus);
    if (bus_spec_interfaces(bus) > 1) {
        checker->next = g_memdup2(checker, sizeof *checker);
        checker->next->interface = 1;
        checker->other_strobes = bus_spec_chip_lines(bus, 1);
        checker->next->other_strobes = bus_spec_chip_lines(bus, 0);
    }
    return checker;
}

void checker_free(struct checker *checker)
{
    if (checker != NULL)
        g_free(checker->next);
    g_free(checker);
}

void checker_run(const struct bus_spec *bus, const struct trace *trace, measurement_sink *sink,
                 void *context)
{
    struct checker *checker = checker_new(bus, sink, context);

    for (size_t i = 0; i < trace->count; i++)
        checker_feed(checker, &trace->events[i]);
    checker_free(checker);
}
