#include "hw/sim/gpio_lines.h"

#include "hw/sim/socket.h"

enum { PREEMPTIONS = 5000 /* one call in so many */, CLOCKS_PER_BYTE = 9 };

#define LONGEST_PREEMPTION (200 * MICROSECOND)
#define LINE_TO_LINE (40 * NANOSECOND)
#define I2C_CALL (30 * MICROSECOND)

struct sim_lines {
    struct gpio_lines lines;
    const struct rig *rig;
    struct sim_board *board;
    struct sim_socket *socket;
    GRand *random;
};

static struct sim_lines *lines_of(struct gpio_lines *gpio)
{
    return (struct sim_lines *)gpio;
}

static void pass(struct sim_board *board, picos time)
{
    sim_board_advance(board, sim_board_now(board) + MAX(time, 0));
}

/* The way into the kernel, or out of it. */
static void half_a_call(struct sim_lines *self)
{
    const struct rig *rig = self->rig;
    guint32 luck = g_rand_int(self->random);
    picos spread = MIN(rig->step - rig->step_min, rig->step_max - rig->step);

    pass(self->board, (rig->step - spread + (picos)(luck >> 16) * 2 * spread / 0x10000) / 2);
    if (luck % (2 * PREEMPTIONS) == 0)
        pass(self->board, (picos)(g_rand_double(self->random) * LONGEST_PREEMPTION));
}

/* The lines move one by one. */
static bool apply(struct gpio_lines *gpio, const struct gpio_group *group, struct error *error)
{
    struct sim_lines *self = lines_of(gpio);

    half_a_call(self);
    for (size_t i = 0; i < group->count; i++) {
        enum pin_state level = group->values >> i & 1 ? PIN_HIGH : PIN_LOW;

        pass(self->board, LINE_TO_LINE);
        sim_socket_set(self->socket, (int)group->offsets[i], group->output ? level : PIN_RELEASED);
        sim_socket_commit(self->socket);
    }
    half_a_call(self);

    const char *misuse = sim_socket_misuse(self->socket);
    return misuse == NULL || error_set(error, ERROR_RIG, "%s: %s", gpio->identity, misuse);
}

static bool claim(struct gpio_lines *gpio, struct gpio_group *group, struct error *error)
{
    for (size_t i = 0; i < group->count; i++)
        if (group->offsets[i] >= SIM_PINS)
            return error_set(error, ERROR_RIG, "%s has no GPIO%u, only %d lines; correct the rig",
                             gpio->identity, group->offsets[i], SIM_PINS);
    group->claim = gpio;
    return apply(gpio, group, error);
}

static bool get(struct gpio_lines *gpio, const struct gpio_group *group, uint32_t *values,
                struct error *error G_GNUC_UNUSED)
{
    half_a_call(lines_of(gpio));
    *values = sim_socket_get(lines_of(gpio)->socket, group->offsets, group->count);
    half_a_call(lines_of(gpio));
    return true;
}

static void unclaim(struct gpio_lines *gpio G_GNUC_UNUSED, struct gpio_group *group)
{
    group->claim = NULL;
}

bool sim_i2c_transfer(struct sim_board *board, double rate, const struct i2c_transfer *transfer)
{
    picos byte_time = picos_from_seconds(CLOCKS_PER_BYTE / rate);
    uint8_t address = (uint8_t)(transfer->address << 1);
    bool answered = true;

    if (transfer->write_count > 0 || transfer->read_count == 0) {
        pass(board, byte_time);
        answered = sim_board_i2c_start(board, address);
    }
    for (size_t i = 0; answered && i < transfer->write_count; i++) {
        pass(board, byte_time);
        answered = sim_board_i2c_write(board, transfer->write[i]);
    }
    if (answered && transfer->read_count > 0) {
        pass(board, byte_time);
        answered = sim_board_i2c_start(board, address | I2C_READ_BIT);
    }
    for (size_t i = 0; answered && i < transfer->read_count; i++) {
        transfer->read[i] = sim_board_i2c_read(board);
        pass(board, byte_time);
    }
    sim_board_i2c_stop(board);
    return answered;
}

static bool i2c(struct gpio_lines *gpio, const struct i2c_transfer *transfer, struct error *error)
{
    struct sim_lines *self = lines_of(gpio);

    if (self->rig->i2c_rate <= 0)
        return error_set(error, ERROR_RIG, "the rig names no I2C device");
    pass(self->board, I2C_CALL);
    return sim_i2c_transfer(self->board, self->rig->i2c_rate, transfer) ||
           error_set(error, ERROR_RIG, PORT_NO_ANSWER, transfer->address);
}

static void hurry(struct gpio_lines *gpio G_GNUC_UNUSED, bool on G_GNUC_UNUSED)
{
}

static picos now(struct gpio_lines *gpio)
{
    return sim_board_now(lines_of(gpio)->board);
}

static void sleep_for(struct gpio_lines *gpio, picos time)
{
    pass(lines_of(gpio)->board, time);
}

static void free_lines(struct gpio_lines *gpio)
{
    sim_socket_free(lines_of(gpio)->socket);
    g_rand_free(lines_of(gpio)->random);
    g_free(gpio);
}

static const struct gpio_lines_ops ops = {
    .claim = claim,
    .turn = apply,
    .set = apply,
    .get = get,
    .unclaim = unclaim,
    .i2c = i2c,
    .hurry = hurry,
    .now = now,
    .sleep = sleep_for,
    .free = free_lines,
};

struct gpio_lines *sim_gpio_lines_new(const struct rig *rig, struct sim_board *board, int64_t seed)
{
    struct sim_lines *self = g_new(struct sim_lines, 1);

    *self = (struct sim_lines){
        .lines = {.ops = &ops, .identity = "simulated GPIO chip"},
        .rig = rig,
        .board = board,
        .socket = sim_socket_new(rig, board),
        .random = g_rand_new_with_seed((guint32)seed),
    };
    return &self->lines;
}
