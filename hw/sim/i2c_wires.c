#include "hw/sim/i2c_wires.h"

enum { ACK_CLOCK = 9 };

/* The I2C specification's least times in fast mode. */
#define HIGH_TIME (600 * NANOSECOND) /* also the set-up and hold of START and STOP */
#define LOW_TIME (1300 * NANOSECOND) /* also the free time between STOP and START */

struct i2c_wires i2c_wires_idle(struct sim_board *board)
{
    return (struct i2c_wires){
        .board = board,
        .scl = true,
        .master_sda = true,
        .device_sda = true,
        .scl_changed = -SECOND,
        .started = -SECOND,
        .stopped = -SECOND,
    };
}

static void require(struct i2c_wires *wires, picos since, picos least, const char *misuse)
{
    if (wires->misuse == NULL && sim_board_now(wires->board) - since < least)
        wires->misuse = misuse;
}

static void on_start(struct i2c_wires *wires)
{
    require(wires, wires->stopped, LOW_TIME, "an I2C START came too soon after a STOP");
    wires->started = sim_board_now(wires->board);
    wires->phase = I2C_ADDRESS;
    wires->clocks = 0;
}

static void on_stop(struct i2c_wires *wires)
{
    wires->stopped = sim_board_now(wires->board);
    wires->phase = I2C_IDLE;
    sim_board_i2c_stop(wires->board);
}

static void on_rise(struct i2c_wires *wires)
{
    if (++wires->clocks == ACK_CLOCK)
        wires->acknowledged = !i2c_wires_sda(wires);
    else if (wires->phase != I2C_READING)
        wires->byte = (uint8_t)(wires->byte << 1 | i2c_wires_sda(wires));
}

static void next_byte(struct i2c_wires *wires)
{
    wires->clocks = 0;
    if (!wires->acknowledged)
        wires->phase = I2C_IDLE;
    else if (wires->phase == I2C_ADDRESS)
        wires->phase = wires->byte & I2C_READ_BIT ? I2C_READING : I2C_WRITING;
    if (wires->phase == I2C_READING)
        wires->byte = sim_board_i2c_read(wires->board);
}

static void on_fall(struct i2c_wires *wires)
{
    wires->device_sda = true;
    if (wires->clocks == ACK_CLOCK)
        next_byte(wires);
    if (wires->phase == I2C_READING && wires->clocks < 8)
        wires->device_sda = wires->byte & (0x80 >> wires->clocks);
    else if (wires->phase == I2C_ADDRESS && wires->clocks == 8)
        wires->device_sda = !sim_board_i2c_start(wires->board, wires->byte);
    else if (wires->phase == I2C_WRITING && wires->clocks == 8)
        wires->device_sda = !sim_board_i2c_write(wires->board, wires->byte);
}

static void set_scl(struct i2c_wires *wires, bool high, bool timed)
{
    if (high == wires->scl)
        return;
    if (timed)
        require(wires, MAX(wires->scl_changed, wires->started), high ? LOW_TIME : HIGH_TIME,
                "an I2C clock phase, or the hold of a START, was too short");
    wires->scl = high;
    wires->scl_changed = sim_board_now(wires->board);
    if (wires->phase != I2C_IDLE)
        (high ? on_rise : on_fall)(wires);
}

/* A master that lets go of SCL has been reset, and is held to no times. */
void i2c_wires_set(struct i2c_wires *wires, enum pin_state scl, enum pin_state sda)
{
    bool timed = scl != PIN_RELEASED;

    set_scl(wires, scl != PIN_LOW, timed);

    bool before = i2c_wires_sda(wires);
    wires->master_sda = sda != PIN_LOW;
    if (!wires->scl || i2c_wires_sda(wires) == before)
        return;
    if (timed)
        require(wires, wires->scl_changed, HIGH_TIME, "an I2C START or STOP had too little set-up");
    (before ? on_start : on_stop)(wires);
}
