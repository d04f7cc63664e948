#include "hw/sim/socket.h"

#include "bench/rig/pull_down.h"
#include "hw/common/route.h"

enum { NO_SIGNAL = -1 };

struct sim_socket {
    const struct rig *rig;
    struct sim_board *board;
    uint8_t state[SIM_PINS];
    bool in_wiring[SIM_PINS]; /* for any protocol */
    bool steers[SIM_PINS];
    bool kept_high; /* what the keeper on AD0 holds */

    /* Of the wiring in force. */
    const struct wiring *wiring;
    int8_t signal_of[SIM_PINS];
    signals wired;
    signals high, outputs; /* tied lines count as outputs */
    bool changed;

    bool toward_module;
    lines levels, driven; /* as last given to the board */
    const char *misuse;
};

static struct wire wire_of(const struct wiring *wiring, int signal)
{
    if (signal < LINE_COUNT)
        return wiring->line[signal];
    return signal == SIGNAL_DIRECTION ? wiring->data_direction : wiring->data_enable;
}

static bool on_pin(struct wire wire)
{
    return wire.kind == WIRE_PIN && wire.pin < SIM_PINS;
}

static bool straps_choose(const struct sim_socket *socket, enum protocol protocol)
{
    for (int line = LINE_PS; line <= LINE_C86; line++) {
        struct wire wire = socket->rig->wiring[protocol].line[line];
        bool wanted = route_straps(protocol) & LINE_BIT(line);

        if (on_pin(wire) && ((socket->state[wire.pin] != PIN_LOW) != wire.inverted) != wanted)
            return false;
    }
    return true;
}

static const struct wiring *chosen_wiring(const struct sim_socket *socket)
{
    const struct wiring *chosen = socket->wiring;

    for (int protocol = PROTOCOL_COUNT - 1; protocol >= 0; protocol--)
        if (socket->rig->wiring[protocol].present && (!chosen || straps_choose(socket, protocol)))
            chosen = &socket->rig->wiring[protocol];
    return chosen != NULL ? chosen : &socket->rig->wiring[0];
}

static void follow_pin(struct sim_socket *socket, int pin)
{
    int signal = (int)socket->signal_of[pin];
    enum pin_state state = socket->state[pin];
    signals bit = SIGNAL_BIT(signal);

    /* A keeper that holds a line high is not counted as feeding it: the pull-up does the same. */
    if (state == PIN_RELEASED && pin == FTDI_PIN_AD0 && socket->rig->clock_keeper &&
        (!socket->kept_high || (socket->outputs & socket->wired & ~bit & ~LINES_STRAPS)))
        state = socket->kept_high ? PIN_HIGH : PIN_LOW;
    socket->high &= ~bit;
    socket->outputs &= ~bit;
    if ((state != PIN_LOW) != wire_of(socket->wiring, signal).inverted)
        socket->high |= bit;
    if (state != PIN_RELEASED)
        socket->outputs |= bit;
    socket->changed = true;
}

static void rewire(struct sim_socket *socket)
{
    socket->wiring = chosen_wiring(socket);
    socket->wired = socket->high = socket->outputs = 0;
    memset(socket->signal_of, NO_SIGNAL, sizeof socket->signal_of);
    for (int signal = 0; signal < SIGNAL_WIRES; signal++) {
        struct wire wire = wire_of(socket->wiring, signal);

        if (on_pin(wire)) {
            socket->wired |= SIGNAL_BIT(signal);
            socket->signal_of[wire.pin] = (int8_t)signal;
            follow_pin(socket, wire.pin);
        } else if (wire.kind == WIRE_TIED_LOW && signal < LINE_COUNT) {
            /* A line tied high rises with the supply, just as one that is pulled up. */
            socket->outputs |= SIGNAL_BIT(signal);
        }
    }
    socket->changed = true;
}

struct sim_socket *sim_socket_new(const struct rig *rig, struct sim_board *board)
{
    struct sim_socket *socket = g_new0(struct sim_socket, 1);

    socket->rig = rig;
    socket->board = board;
    socket->kept_high = true;
    sim_module_use_real_wires(sim_board_module(board));
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
        for (int signal = 0; signal < SIGNAL_WIRES; signal++) {
            struct wire wire = wire_of(&rig->wiring[protocol], signal);

            if (!on_pin(wire))
                continue;
            socket->in_wiring[wire.pin] = true;
            socket->steers[wire.pin] |= (SIGNAL_BIT(signal) & LINES_STRAPS) != 0;
        }
    rewire(socket);
    sim_socket_commit(socket);
    return socket;
}

void sim_socket_free(struct sim_socket *socket)
{
    g_free(socket);
}

void sim_socket_set(struct sim_socket *socket, int pin, enum pin_state state)
{
    if (socket->state[pin] == state)
        return;
    socket->state[pin] = state;
    if (pin == FTDI_PIN_AD0 && state != PIN_RELEASED)
        socket->kept_high = state == PIN_HIGH;
    if (!socket->in_wiring[pin])
        sim_board_set_pin(socket->board, pin, state != PIN_LOW);
    else if (socket->steers[pin])
        rewire(socket);
    else if (socket->signal_of[pin] != NO_SIGNAL)
        follow_pin(socket, pin);
}

/* An unwired control is taken to be whatever lets the data through. */
static bool gate_is(const struct sim_socket *socket, int signal, bool on)
{
    return !(socket->wired & SIGNAL_BIT(signal)) ||
           ((socket->high & SIGNAL_BIT(signal)) != 0) == on;
}

static void check_transceiver(struct sim_socket *socket)
{
    bool toward_module = gate_is(socket, SIGNAL_DIRECTION, true);
    bool enabled = gate_is(socket, SIGNAL_ENABLE, true);

    if (socket->misuse == NULL && enabled) {
        if (!toward_module && (socket->outputs & socket->wired & LINES_DATA))
            socket->misuse = "the adapter and the data transceiver drove against each other";
        else if (toward_module != socket->toward_module &&
                 (socket->wired & SIGNAL_BIT(SIGNAL_ENABLE)))
            socket->misuse = "the data transceiver was turned round while enabled";
    }
    socket->toward_module = toward_module;
}

void sim_socket_commit(struct sim_socket *socket)
{
    if (!socket->changed)
        return;
    if (socket->rig->clock_keeper && socket->signal_of[FTDI_PIN_AD0] != NO_SIGNAL &&
        socket->state[FTDI_PIN_AD0] == PIN_RELEASED)
        follow_pin(socket, FTDI_PIN_AD0);
    socket->changed = false;
    check_transceiver(socket);

    lines driven = (lines)socket->outputs;
    if (!socket->toward_module || !gate_is(socket, SIGNAL_ENABLE, true))
        driven &= ~(socket->wired & LINES_DATA);
    lines levels = socket->high & driven;
    if (levels != socket->levels || driven != socket->driven)
        sim_board_drive(socket->board, levels, driven);
    socket->levels = levels;
    socket->driven = driven;
}

static bool input_level(const struct sim_socket *socket, int pin, lines seen)
{
    int signal = (int)socket->signal_of[pin];

    if (signal != NO_SIGNAL) {
        bool passes =
            gate_is(socket, SIGNAL_ENABLE, true) && gate_is(socket, SIGNAL_DIRECTION, false);

        if (rig_pulls_down(socket->rig, pin) && sim_board_data_floats(socket->board))
            return false;
        seen |= sim_module_rig_opens(sim_board_module(socket->board));
        if (signal <= LINE_D7 && passes)
            return ((seen & LINE_BIT(signal)) != 0) != socket->wiring->line[signal].inverted;
        return pin != FTDI_PIN_AD0 || !socket->rig->clock_keeper || socket->kept_high;
    }
    for (int line = 0; line < LINE_COUNT; line++) {
        struct wire wire = socket->rig->sense[line];

        if (wire.kind == WIRE_PIN && wire.pin == pin)
            return ((seen & LINE_BIT(line)) != 0) != wire.inverted;
    }
    return true;
}

uint32_t sim_socket_get(struct sim_socket *socket, const unsigned *pins, size_t count)
{
    lines seen = sim_board_sense(socket->board);
    uint32_t levels = 0;

    for (size_t i = 0; i < count; i++) {
        enum pin_state state = socket->state[pins[i]];

        if (state == PIN_RELEASED ? input_level(socket, (int)pins[i], seen) : state == PIN_HIGH)
            levels |= 1U << i;
    }
    return levels;
}

const char *sim_socket_misuse(const struct sim_socket *socket)
{
    return socket->misuse;
}
