#include "hw/sim/i2c_wires.h"

enum { ACK_CLOCK = 9 };

/* The I2C specification's least times in fast mode. */
#define HIGH_TIME (600 * NANOSECOND) /* also the set-up and hold of START and STOP */
#define LOW_TIME (1300 * NANOSECOND) /* also the free time between STOP and START */
/* A backpack has standard mode, where the longest of them is this; and a line takes time to rise.
 */
#define STANDARD_TIME (4700 * NANOSECOND)
#define STANDARD_RISE MICROSECOND

struct i2c_wires i2c_wires_idle(const struct rig *rig, struct sim_board *board)
{
    return (struct i2c_wires){
        .board = board,
        .high_time = rig->backpack ? STANDARD_TIME + STANDARD_RISE : HIGH_TIME,
        .low_time = rig->backpack ? STANDARD_TIME : LOW_TIME,
        .open_drain = rig->adapter == ADAPTER_FT232H,
        .needs_5_volts = rig->backpack && !rig->i2c_shifter,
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
    require(wires, wires->stopped, wires->low_time, "an I2C START came too soon after a STOP");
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
        require(wires, MAX(wires->scl_changed, wires->started),
                high ? wires->low_time : wires->high_time,
                "an I2C clock phase, or the hold of a START, was too short");
    wires->scl = high;
    wires->scl_changed = sim_board_now(wires->board);
    if (wires->phase != I2C_IDLE)
        (high ? on_rise : on_fall)(wires);
}

/* A push-pull master that lets go of SCL has been reset, and is held to no times. */
void i2c_wires_set(struct i2c_wires *wires, enum pin_state scl, enum pin_state sda)
{
    bool timed = wires->open_drain || scl != PIN_RELEASED;

    if (wires->misuse == NULL && wires->needs_5_volts && (scl == PIN_HIGH || sda == PIN_HIGH))
        wires->misuse = "an I2C line was driven to 3.3 V, below the 0.7 VDD that a backpack needs";
    set_scl(wires, scl != PIN_LOW, timed);

    bool before = i2c_wires_sda(wires);
    wires->master_sda = sda != PIN_LOW;
    if (!wires->scl || i2c_wires_sda(wires) == before)
        return;
    if (timed)
        require(wires, wires->scl_changed, wires->high_time,
                "an I2C START or STOP had too little set-up");
    (before ? on_start : on_stop)(wires);
}
