/*
 * Loopback through the socket. Only one line ever leaves its resting level, so a module that has
 * selects sees no transfer, even if it was left in.
 */
#include "bench/app/commands/doctor/doctor.h"
#include "bench/rig/pull_down.h"

static const picos LINE_SETTLES = 20 * MICROSECOND;

struct loopback {
    struct doctor *doctor;
    const struct rig *rig;
    struct port *port;
    struct instruments *instruments;
    struct bus_spec bus;
    bool senses;
    lines wired;
    lines reported; /* over all buses */
};

static const char *line_name(const struct loopback *loop, enum line line)
{
    if (loop->bus.protocol == PROTOCOL_SERIAL && (line == LINE_SCL || line == LINE_SI))
        return line == LINE_SCL ? "SCL" : "SI";
    if (loop->bus.protocol == PROTOCOL_8080 && (line == LINE_WR || line == LINE_RD))
        return line == LINE_WR ? "WR" : "RD";
    return line_names[line];
}

static struct short_text pin_of(const struct loopback *loop, enum line line)
{
    return rig_wire_text(loop->rig, loop->rig->wiring[loop->bus.protocol].line[line]);
}

static struct short_text read_back_of(const struct loopback *loop, enum line line)
{
    if (loop->rig->sense[line].kind != WIRE_PIN)
        return (struct short_text){"the port expander"};
    return rig_wire_text(loop->rig, loop->rig->sense[line]);
}

/* Where the adapter and the port expander both read a line, a wrong level from either shows. */
static bool read_back(struct loopback *loop, lines expected, lines *seen, lines *known,
                      struct error *error)
{
    lines data, data_known;

    if (!loop->port->ops->sense(loop->port, seen, known, error) ||
        !loop->instruments->ops->read_data_lines(loop->instruments, &data, &data_known, error))
        return false;
    *seen = expected ^ (((*seen ^ expected) & *known) | ((data ^ expected) & data_known));
    *known |= data_known;
    return true;
}

/* `moved` is the line that has left its resting level, or -1. */
static void report(struct loopback *loop, enum line line, bool high, int moved)
{
    const char *level = high ? "high" : "low";

    if (loop->reported & LINE_BIT(line))
        return;
    loop->reported |= LINE_BIT(line);
    if (moved < 0 || moved == (int)line)
        doctor_say(loop->doctor, FINDING_PROBLEM,
                   "%s bus: %s stays %s at the socket; follow it from %s through its buffer and "
                   "back to %s, and look for a short to a neighbour or a supply",
                   loop->bus.name, line_name(loop, line), level, pin_of(loop, line).text,
                   read_back_of(loop, line).text);
    else
        doctor_say(loop->doctor, FINDING_PROBLEM,
                   "%s bus: %s goes %s when %s moves; they are shorted, or %s and %s are swapped",
                   loop->bus.name, line_name(loop, line), level, line_name(loop, moved),
                   pin_of(loop, line).text, pin_of(loop, moved).text);
}

static bool drive_and_compare(struct loopback *loop, int moved, lines *compared,
                              struct error *error)
{
    lines levels = bus_spec_idle(&loop->bus) ^ (moved < 0 ? 0 : LINE_BIT(moved)), seen, known;
    /* These would make a module that was left in drive the data lines. */
    bool reading = loop->bus.protocol != PROTOCOL_SERIAL && (moved == LINE_RW || moved == LINE_E);
    struct program program = {0};

    program_set(&program, levels, !reading, LINE_SETTLES);
    bool ran = loop->port->ops->run(loop->port, &program, NULL, NULL, error) &&
               read_back(loop, levels, &seen, &known, error);
    program_free(&program);
    if (!ran)
        return false;

    known &= loop->wired & ~(reading ? LINES_DATA : 0);
    *compared |= known;
    for (int line = 0; line < LINE_COUNT; line++)
        if ((seen ^ levels) & known & LINE_BIT(line))
            report(loop, line, seen & LINE_BIT(line), moved);
    return true;
}

static bool check_pull_ups(struct loopback *loop, struct error *error)
{
    struct program program = {0};
    uint8_t data = 0;

    program_set(&program, bus_spec_idle(&loop->bus), false, loop->rig->bus_release);
    program_sample(&program, 0);
    bool ran = loop->port->ops->run(loop->port, &program, &data, NULL, error);
    program_free(&program);

    for (int line = LINE_D0; ran && line <= LINE_D7; line++) {
        if (!(loop->wired & ~loop->reported & ~data & LINE_BIT(line)))
            continue;
        loop->reported |= LINE_BIT(line);
        doctor_say(loop->doctor, FINDING_PROBLEM,
                   "%s bus: %s (%s) reads low when nothing drives it; %s", loop->bus.name,
                   line_names[line], pin_of(loop, line).text,
                   rig_pulls_down(loop->rig, loop->rig->wiring[loop->bus.protocol].line[line].pin)
                       ? "an FT232H pulls that pin down, so " RIG_PULL_DOWN_CURE
                       : "check its pull-up, and look for a short to ground");
    }
    return ran;
}

static void summarise(const struct loopback *loop, lines compared, bool pulled_up)
{
    g_autoptr(GString) names = g_string_new("");

    for (int line = 0; line < LINE_COUNT; line++)
        if (compared & LINE_BIT(line))
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", line_name(loop, line));
    if (pulled_up)
        doctor_say(loop->doctor, FINDING_OK, "%s bus: released data lines read high",
                   loop->bus.name);
    if (compared != 0)
        doctor_say(loop->doctor, FINDING_OK, "%s bus: %s reach the socket", loop->bus.name,
                   names->str);
}

static bool examine_bus(struct loopback *loop, struct error *error)
{
    bool readable = loop->bus.protocol != PROTOCOL_SERIAL &&
                    rig_drives(loop->rig, &loop->bus, LINE_RW) &&
                    rig_drives(loop->rig, &loop->bus, LINE_E);
    lines compared = 0;

    loop->wired = 0;
    for (int line = 0; line < LINE_COUNT; line++)
        if (rig_drives(loop->rig, &loop->bus, line))
            loop->wired |= LINE_BIT(line) & bus_spec_lines(&loop->bus) & ~LINES_STRAPS;
    if (!loop->port->ops->attach(loop->port, &loop->bus, bus_spec_idle(&loop->bus), error) ||
        (loop->senses && !drive_and_compare(loop, -1, &compared, error)))
        return false;
    for (int line = 0; line < LINE_COUNT && loop->senses; line++)
        if ((loop->wired & LINE_BIT(line)) && !(drive_and_compare(loop, line, &compared, error) &&
                                                drive_and_compare(loop, -1, &compared, error)))
            return false;
    if (readable && !check_pull_ups(loop, error))
        return false;
    if (!(loop->reported & loop->wired))
        summarise(loop, compared, readable);
    return loop->port->ops->release(loop->port, error);
}

bool doctor_examine_lines(struct doctor *doctor, const struct rig *rig, struct hardware *hardware,
                          struct error *error)
{
    struct loopback loop = {
        .doctor = doctor, .rig = rig, .port = hardware->port, .instruments = hardware->instruments};
    lines levels, known;

    if (!loop.instruments->ops->read_data_lines(loop.instruments, &levels, &known, error))
        return false;
    loop.senses = known != 0;
    for (int line = 0; line < LINE_COUNT; line++)
        loop.senses |= rig->sense[line].kind == WIRE_PIN;
    if (!loop.senses)
        doctor_say(doctor, FINDING_NOTE,
                   "the rig cannot read its lines back; check them against 'lcdbench wiring'");
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
        loop.bus = empty_rig_bus(protocol);
        if (rig->wiring[protocol].present && !examine_bus(&loop, error))
            return false;
    }
    return true;
}
