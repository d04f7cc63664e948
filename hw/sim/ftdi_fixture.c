#include "hw/sim/ftdi_fixture.h"

enum { I2C_PINS = MPSSE_CLOCK | MPSSE_OUT | MPSSE_IN };

static enum pin_state state_of(uint8_t value, uint8_t direction, unsigned bit)
{
    if (!(direction & bit))
        return PIN_RELEASED;
    return value & bit ? PIN_HIGH : PIN_LOW;
}

static void set_pins(struct sim_pins *pins, picos at, int first, uint8_t value, uint8_t direction)
{
    struct ftdi_fixture *self = (struct ftdi_fixture *)pins;
    int byte = first / 8;
    unsigned changed =
        ((value ^ self->value[byte]) & direction) | (direction ^ self->direction[byte]);

    self->value[byte] = value;
    self->direction[byte] = direction;
    if (changed == 0)
        return;
    sim_board_advance(self->board, at);
    if (first == self->i2c_pin) {
        i2c_wires_set(&self->i2c, state_of(value, direction, MPSSE_CLOCK),
                      state_of(value, direction, MPSSE_OUT));
        changed &= ~I2C_PINS;
    }
    /* From the top down, so that a switch which qualifies another has moved before it does. */
    for (int bit = 7; changed != 0; changed &= ~(1U << bit--))
        if (changed & 1U << bit)
            sim_socket_set(self->socket, first + bit, state_of(value, direction, 1U << bit));
    sim_socket_commit(self->socket);
}

static uint8_t get_pins(struct sim_pins *pins, picos at, int first)
{
    struct ftdi_fixture *self = (struct ftdi_fixture *)pins;
    unsigned numbers[8];

    sim_board_advance(self->board, at);
    for (int bit = 0; bit < 8; bit++)
        numbers[bit] = (unsigned)(first + bit);
    uint8_t levels = (uint8_t)sim_socket_get(self->socket, numbers, 8);
    if (first != self->i2c_pin)
        return levels;
    return (levels & ~I2C_PINS) | (self->i2c.scl ? MPSSE_CLOCK : 0) |
           (i2c_wires_sda(&self->i2c) ? MPSSE_OUT | MPSSE_IN : 0);
}

struct ftdi_fixture *ftdi_fixture_new(const struct rig *rig, struct sim_board *board)
{
    struct ftdi_fixture *self = g_new0(struct ftdi_fixture, 1);

    self->pins = (struct sim_pins){.set = set_pins, .get = get_pins};
    self->board = board;
    self->socket = sim_socket_new(rig, board);
    self->i2c_pin = rig->i2c_rate > 0 ? rig_i2c_pin(rig) : -1;
    self->i2c = i2c_wires_idle(rig, board);
    return self;
}

void ftdi_fixture_free(struct ftdi_fixture *fixture)
{
    sim_socket_free(fixture->socket);
    g_free(fixture);
}

const char *ftdi_fixture_misuse(const struct ftdi_fixture *fixture)
{
    return fixture->i2c.misuse != NULL ? fixture->i2c.misuse : sim_socket_misuse(fixture->socket);
}
