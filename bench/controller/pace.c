/* Fits the waits between transfers to the module's own busy flag. */
#include "bench/controller/driver.h"

enum {
    POLLS = 16, /* status reads in one trial */
    TRIALS = 3, /* the rig may stall in one, and so make the module look quick */
};

static void make_busy(struct lcd *lcd, int chip, enum wait_class kind)
{
    bus_write(lcd->bus, 1U << chip, kind == WAIT_DATA ? REG_DATA : REG_INSTRUCTION,
              lcd->driver->harmless[kind]);
}

/* From the end of the trace's write to the first sample of that poll. Whatever is ever busy strobes
 * E. */
static struct span time_to_poll(const struct lcd *lcd, const struct trace *trace, int poll)
{
    int samples_before = bus_get_spec(lcd->bus)->width == 4 ? 2 * poll : poll;
    const struct trace_event *written = &trace->events[0];

    for (size_t i = 1; i < trace->count; i++) {
        const struct trace_event *event = &trace->events[i], *before = event - 1;
        bool was_writing = !(before->levels & LINE_BIT(LINE_RW));

        if (was_writing &&
            (before->levels & ~event->levels & bus_spec_strobes(bus_get_spec(lcd->bus))))
            written = event;
        if (event->sample && samples_before-- == 0)
            return trace_span(written, event);
    }
    return (struct span){0, UNBOUNDED, UNBOUNDED};
}

/* From the end of a write: when the flag was last seen set, and when it was first seen clear. */
struct busy_time {
    picos at_least; /* 0 if the transfer was over, or ignored, by the first poll */
    picos at_most;  /* UNBOUNDED if it outlasted the polls */
};

/* Polls as fast as the bus allows, or spread over `span`, starting `late`. */
static struct busy_time trial(struct lcd *lcd, int chip, enum wait_class kind, picos span,
                              picos late)
{
    uint8_t status[POLLS] = {0};
    struct trace trace = {0};
    struct busy_time busy = {.at_most = UNBOUNDED};
    picos gap = span / (POLLS - 1) - bus_relaxed_cycle(lcd->bus);
    int ready = POLLS;

    make_busy(lcd, chip, kind);
    for (int poll = 0; poll < POLLS; poll++) {
        bus_wait(lcd->bus, poll == 0 ? late : MAX(gap, 0));
        lcd_status(lcd, chip, &status[poll]);
    }
    if (bus_flush_traced(lcd->bus, &trace)) {
        while (ready > 0 && !(status[ready - 1] & STATUS_BUSY))
            ready--;
        if (ready > 0)
            busy.at_least = time_to_poll(lcd, &trace, ready - 1).nominal;
        if (ready < POLLS)
            busy.at_most = time_to_poll(lcd, &trace, ready).nominal;
    }
    trace_free(&trace);
    return busy;
}

static bool is_slow(enum wait_class kind)
{
    return kind == WAIT_CLEAR || kind == WAIT_HOME;
}

/* The longest of several trials on every chip, each polled at other moments. */
static struct busy_time measure(struct lcd *lcd, enum wait_class kind)
{
    int trials = is_slow(kind) ? 1 : TRIALS;
    picos span = lcd_rated_busy(lcd, kind);
    struct busy_time longest = {0}, busy;

    for (int i = 0; i < trials * lcd->profile->chips; i++) {
        picos late = span / POLLS * (i % trials) / trials;

        while ((busy = trial(lcd, i / trials, kind, span, late)).at_most == UNBOUNDED) {
            bus_wait(lcd->bus, lcd->wait[kind]);
            if (!bus_flush(lcd->bus) || span >= lcd_rated_busy(lcd, kind) * LCD_SLOWEST)
                return busy;
            span *= 2;
        }
        longest.at_least = MAX(longest.at_least, busy.at_least);
        longest.at_most = MAX(longest.at_most, busy.at_most);
    }
    return longest;
}

/*
 * The polls' times are nominal, and a slow USB link stretches them. So a time shorter than the
 * rated one is tried once more, in a burst too short to be split. Returns the most that it can be.
 */
static picos confirm(struct lcd *lcd, enum wait_class kind, picos busy)
{
    picos rated = lcd_with_margin(lcd_rated_busy(lcd, kind)), proven = UNBOUNDED;
    struct trace trace = {0};
    uint8_t status = 0;

    if (lcd_with_margin(busy) >= rated)
        return busy;
    make_busy(lcd, 0, kind);
    bus_wait(lcd->bus, busy);
    lcd_status(lcd, 0, &status);
    if (bus_flush_traced(lcd->bus, &trace) && !(status & STATUS_BUSY))
        proven = time_to_poll(lcd, &trace, 0).high;
    trace_free(&trace);
    if (status & STATUS_BUSY)
        bus_wait(lcd->bus, lcd->wait[kind]);
    return MIN(proven, rated);
}

static void adopt(struct lcd *lcd, const struct busy_time *busy)
{
    /* An instruction that was ignored says nothing of its class, which takes after this one. */
    static const enum wait_class alike[] = {[WAIT_COMMAND] = WAIT_DATA,
                                            [WAIT_DATA] = WAIT_COMMAND,
                                            [WAIT_CLEAR] = WAIT_HOME,
                                            [WAIT_HOME] = WAIT_CLEAR};
    int clocks = lcd->profile->family->busy_clocks;

    for (int kind = 0; kind < WAIT_CLASS_COUNT; kind++) {
        const struct busy_time *own = &busy[kind], *seen = own->at_least ? own : &busy[alike[kind]];
        picos longest = MAX(own->at_most, seen->at_most), rated = lcd_rated_busy(lcd, kind), least;

        /* The slow ones are rare, and tried only once: their waits never shrink. */
        if (is_slow(kind))
            least = rated;
        else if (seen->at_least == 0) /* it is very quick, or its flag does not work */
            least = lcd->wary ? rated * LCD_SLOW : lcd_with_margin(rated);
        else /* every trial may have taken one clock, where another takes the most */
            least = MAX(confirm(lcd, kind, longest), clocks * longest);
        lcd->wait[kind] = MAX(lcd_with_margin(longest), least);
        lcd->flag_seen[kind] = own->at_least;
    }
    lcd->paced = true;
}

static void await_chip(struct lcd *lcd, int chip)
{
    enum { LOOKS = 4 };
    uint8_t first = 0, second = 0;

    /* Two strobes, for a module that has kept its 4-bit mode; in reset both show the flag. */
    for (int look = 0; look < LOOKS * LCD_SLOWEST / 2; look++) {
        bus_read_cycle(lcd->bus, 1U << chip, REG_INSTRUCTION, &first);
        bus_read_cycle(lcd->bus, 1U << chip, REG_INSTRUCTION, &second);
        if (!bus_flush(lcd->bus) || !(first & second & STATUS_BUSY))
            return;
        bus_wait(lcd->bus, lcd->profile->power_on_wait / LOOKS);
    }
}

void lcd_await_power_on(struct lcd *lcd)
{
    for (int chip = 0; lcd->profile->text && bus_can_read(lcd->bus) && chip < lcd->profile->chips;
         chip++)
        await_chip(lcd, chip);
}

static void wait_blindly(struct lcd *lcd, int times_rated)
{
    for (int kind = 0; kind < WAIT_CLASS_COUNT; kind++)
        lcd->wait[kind] = times_rated * lcd_rated_busy(lcd, kind);
}

void lcd_learn_pace(struct lcd *lcd)
{
    struct busy_time busy[WAIT_CLASS_COUNT] = {0};

    if (lcd->paced)
        return;
    lcd_await_power_on(lcd);
    wait_blindly(lcd, LCD_SLOWEST);
    lcd_resync(lcd);
    bus_flush(lcd->bus);
    for (int kind = 0; kind < WAIT_CLASS_COUNT; kind++) {
        if (lcd->driver->default_busy[kind] > 0)
            busy[kind] = measure(lcd, kind);
        if (busy[kind].at_most == UNBOUNDED) {
            wait_blindly(lcd, LCD_SLOW);
            return;
        }
    }
    adopt(lcd, busy);
}

picos lcd_flag_seen(const struct lcd *lcd, enum wait_class kind)
{
    return lcd->flag_seen[kind];
}
