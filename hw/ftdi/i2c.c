#include "hw/ftdi/i2c.h"

enum {
    SCL = MPSSE_CLOCK,
    SDA = MPSSE_OUT,
    PHASES = 3, /* a bit: data settles, SCL is high, data is held */
    NAK = 0x80,
    /* Any faster is beyond fast mode; any slower, and a padded START overfills a batch. */
    FASTEST_HZ = 400000,
    SLOWEST_HZ = 10000,
};

/* Standard mode wants 4.7 us for the set-up of a START, and a line may take 1 us to rise. */
#define STANDARD_MODE_PHASE (5700 * NANOSECOND)

struct master {
    struct ftdi_channel *channel;
    picos half;
    int padding; /* pin commands in a half period */
    picos queued;
    struct error *error;
    bool failed;
};

/* An FT2232H has no open-drain outputs: a released line is one made an input. */
static void set_lines(struct master *master, unsigned high, unsigned driven, int repeats)
{
    struct ftdi_channel *channel = master->channel;

    channel->value = (channel->value & ~(SCL | SDA)) | high;
    channel->direction = (channel->direction & ~(SCL | SDA)) | driven;
    for (int i = 0; i < repeats; i++)
        channel_set(channel, BYTE_LOW);
}

static void shift_out(struct master *master, uint8_t byte, int bits)
{
    set_lines(master, byte & 0x80 ? SDA : 0, SCL | SDA, 1);
    channel_put(master->channel, SHIFT_WRITE | SHIFT_BITS | SHIFT_WRITE_ON_FALL);
    channel_put(master->channel, (uint8_t)(bits - 1));
    channel_put(master->channel, byte);
}

static void shift_in(struct master *master, int bits)
{
    set_lines(master, 0, SCL, 1);
    channel_put(master->channel, SHIFT_READ | SHIFT_BITS);
    channel_put(master->channel, (uint8_t)(bits - 1));
    master->channel->reply_count++;
}

/* A pause between bytes is harmless, as the master holds the clock. */
static void make_room(struct master *master)
{
    master->queued += 9 * PHASES * master->half;
    if (!channel_full(master->channel) && master->queued < LINK_LONGEST_BATCH)
        return;
    master->queued = 0;
    if (master->failed)
        master->channel->count = master->channel->reply_count = 0;
    else
        master->failed = !channel_flush(master->channel, master->error);
}

/* Its reply is the state of the bus just before. */
static void start(struct master *master, bool repeated)
{
    if (repeated)
        set_lines(master, 0, SCL, master->padding);
    set_lines(master, SCL, SCL, 2 * master->padding);
    channel_get(master->channel, BYTE_LOW);
    set_lines(master, SCL, SCL | SDA, master->padding);
    set_lines(master, 0, SCL | SDA, master->padding);
}

static void stop(struct master *master)
{
    set_lines(master, 0, SCL | SDA, master->padding);
    set_lines(master, SCL, SCL | SDA, master->padding);
    set_lines(master, SCL, SCL, 1);
}

static void write_byte(struct master *master, uint8_t byte)
{
    shift_out(master, byte, 8);
    shift_in(master, 1);
    make_room(master);
}

static bool has_write_part(const struct i2c_transfer *transfer)
{
    return transfer->write_count > 0 || transfer->read_count == 0;
}

static void queue_transfer(struct master *master, const struct i2c_transfer *transfer)
{
    uint8_t address = (uint8_t)(transfer->address << 1);

    if (has_write_part(transfer)) {
        start(master, false);
        write_byte(master, address);
        for (size_t i = 0; i < transfer->write_count; i++)
            write_byte(master, transfer->write[i]);
    }
    if (transfer->read_count > 0) {
        start(master, has_write_part(transfer));
        write_byte(master, address | I2C_READ_BIT);
        for (size_t i = 0; i < transfer->read_count; i++) {
            shift_in(master, 8);
            shift_out(master, i + 1 == transfer->read_count ? NAK : 0, 1);
            make_room(master);
        }
    }
    stop(master);
}

void mpsse_i2c_set_outputs(struct ftdi_channel *channel, const struct rig *rig)
{
    if (rig->adapter != ADAPTER_FT232H)
        return;
    channel_put(channel, OP_OPEN_DRAIN);
    channel_put(channel, rig->i2c_rate > 0 ? SCL | SDA : 0);
    channel_put(channel, 0);
}

/* A device that was cut off in mid-byte holds SDA until it has been clocked to the byte's end. */
static void clear_bus(struct master *master)
{
    channel_put(master->channel, OP_THREE_PHASE_ON);
    channel_set_divisor(master->channel, (int)mpsse_divisor_for(master->half));
    for (int clock = 0; clock < 9; clock++) {
        set_lines(master, 0, SCL, master->padding);
        stop(master);
        set_lines(master, SCL, SCL, master->padding);
        make_room(master);
    }
}

/* Takes the replies to a START and `count` written bytes. A held SDA would read as all ACKs. */
static bool check_writes(const struct rig *rig, const uint8_t **reply, size_t count,
                         uint8_t address, struct error *error)
{
    if (!(*(*reply)++ & MPSSE_IN))
        return error_set(error, ERROR_RIG,
                         "the I2C data line is stuck low; check its pull-up, the %s "
                         "power, and that %s",
                         rig->backpack ? "backpack's" : "instruments'",
                         rig->adapter == ADAPTER_FT232H ? "AD1 is joined to AD2"
                                                        : "BD1 is joined to BD2");
    for (size_t i = 0; i < count; i++)
        if (*(*reply)++ & 0x01)
            return error_set(error, ERROR_RIG, PORT_NO_ANSWER, address);
    return true;
}

static bool collect(const struct rig *rig, const uint8_t **reply,
                    const struct i2c_transfer *transfer, struct error *error)
{
    if (has_write_part(transfer) &&
        !check_writes(rig, reply, 1 + transfer->write_count, transfer->address, error))
        return false;
    if (transfer->read_count > 0 && !check_writes(rig, reply, 1, transfer->address, error))
        return false;
    for (size_t i = 0; i < transfer->read_count; i++)
        transfer->read[i] = *(*reply)++;
    return true;
}

bool mpsse_i2c_run(struct ftdi_channel *channel, const struct rig *rig,
                   const struct i2c_transfer *transfers, size_t count, struct error *error)
{
    if (rig->i2c_rate < SLOWEST_HZ || rig->i2c_rate > FASTEST_HZ)
        return error_set(error, ERROR_RIG, "%s: an FTDI chip runs I2C at 10 to 400 kHz, not %s",
                         rig->path, quantity_text(rig->i2c_rate, DIMENSION_FREQUENCY).text);
    picos half = MAX(picos_from_seconds(1 / (PHASES * rig->i2c_rate)),
                     rig->backpack ? STANDARD_MODE_PHASE + rig->skew : 0);
    struct master master = {
        .channel = channel,
        .half = half,
        .padding = (int)(half / MAX(rig->step_min, MPSSE_THREE_TICKS)) + 1,
        .error = error,
    };

    if (!(channel->direction & SCL)) {
        mpsse_i2c_set_outputs(channel, rig);
        clear_bus(&master);
    }
    for (size_t i = 0; i < count; i++)
        queue_transfer(&master, &transfers[i]);
    if (master.failed)
        channel->count = channel->reply_count = 0;
    if (master.failed || !channel_flush(channel, error))
        return false;

    const uint8_t *reply = channel->replies->data;
    for (size_t i = 0; i < count; i++)
        if (!collect(rig, &reply, &transfers[i], error))
            return false;
    return true;
}
