#include "hw/sim/ftdi_chip.h"

enum {
    STATUS_SIZE = 2,
    LONGEST_REPLY = 2,
    /* One in so many. */
    SHORT_PAUSES = 40,
    LONG_PAUSES = 1000,
    SLOW_CROSSINGS = 200,
};

#define LONGEST_PAUSE (1300 * MICROSECOND)

struct fifo {
    size_t start, end;
    uint8_t bytes[MPSSE_MAX_FIFO];
};

struct sim_channel {
    struct mpsse_engine engine;
    bool mpsse;
    bool send_now;
    struct fifo commands, replies;
};

struct sim_ftdi {
    struct sim_ftdi_spec spec;
    GRand *random;
    picos now;
    struct sim_channel channels[CHANNEL_COUNT];
    const char *misuse;
};

static size_t fifo_count(const struct fifo *fifo)
{
    return fifo->end - fifo->start;
}

static void fifo_add(struct fifo *fifo, const uint8_t *bytes, size_t count)
{
    if (fifo->start == fifo->end || fifo->end + count > sizeof fifo->bytes) {
        memmove(fifo->bytes, fifo->bytes + fifo->start, fifo_count(fifo));
        fifo->end -= fifo->start;
        fifo->start = 0;
    }
    memcpy(fifo->bytes + fifo->end, bytes, count);
    fifo->end += count;
}

static picos between(struct sim_ftdi *chip, picos low, picos high)
{
    return low + (picos)(g_rand_double(chip->random) * (double)(high - low));
}

static bool one_in(struct sim_ftdi *chip, int odds)
{
    return g_rand_int_range(chip->random, 0, odds) == 0;
}

struct sim_ftdi *sim_ftdi_new(const struct sim_ftdi_spec *spec, struct sim_pins *pins)
{
    struct sim_ftdi *chip = g_new0(struct sim_ftdi, 1);

    chip->spec = *spec;
    chip->random = g_rand_new_with_seed((guint32)spec->seed);
    for (int index = 0; index < CHANNEL_COUNT; index++)
        chip->channels[index].engine = (struct mpsse_engine){
            .pins = pins,
            .first_pin = index * PINS_PER_CHANNEL,
            .step = spec->step,
            .read_bytes = spec->read_bytes > 0 ? spec->read_bytes : 3,
            .divide_by_5 = true,
        };
    if (spec->seed >= 0)
        chip->channels[CHANNEL_A].engine.distortion =
            between(chip, -spec->skew / 2, spec->skew / 2);
    return chip;
}

void sim_ftdi_free(struct sim_ftdi *chip)
{
    g_rand_free(chip->random);
    g_free(chip);
}

picos sim_ftdi_now(const struct sim_ftdi *chip)
{
    return chip->now;
}

void sim_ftdi_advance(struct sim_ftdi *chip, picos to)
{
    chip->now = MAX(chip->now, to);
}

/* Two crossings make a round trip, whose median on recorded hosts was 104 us. */
void sim_ftdi_cross_usb(struct sim_ftdi *chip)
{
    int frames = chip->spec.packet_size == FULL_SPEED_PACKET ? 8 : 1;

    chip->now += frames * between(chip, 48 * MICROSECOND, 60 * MICROSECOND);
    if (one_in(chip, SLOW_CROSSINGS))
        chip->now += between(chip, 0, LONGEST_PAUSE);
}

void sim_ftdi_set_mpsse(struct sim_ftdi *chip, int channel, bool on)
{
    struct sim_channel *self = &chip->channels[channel];

    self->mpsse = on;
    self->engine.time = chip->now;
    mpsse_engine_reset(&self->engine);
}

void sim_ftdi_drop_commands(struct sim_ftdi *chip, int channel)
{
    chip->channels[channel].commands.start = chip->channels[channel].commands.end;
}

void sim_ftdi_drop_replies(struct sim_ftdi *chip, int channel)
{
    chip->channels[channel].replies.start = chip->channels[channel].replies.end;
    chip->channels[channel].send_now = false;
}

static void run_commands(struct sim_ftdi *chip, struct sim_channel *self)
{
    struct fifo *commands = &self->commands;

    self->engine.time = chip->now;
    while (fifo_count(&self->replies) + LONGEST_REPLY + STATUS_SIZE <= chip->spec.model.fifo) {
        struct mpsse_result result = mpsse_engine_run(
            &self->engine, commands->bytes + commands->start, fifo_count(commands));

        if (!result.ran)
            break;
        commands->start += result.used;
        if (result.reply_count > 0)
            fifo_add(&self->replies, result.reply, result.reply_count);
        self->send_now |= result.send_now;
    }
    chip->now = self->engine.time;
}

/* Recordings show gaps of 5-21 us where a stream crosses transfers, and some over a millisecond. */
static void pause_now_and_then(struct sim_ftdi *chip)
{
    if (one_in(chip, SHORT_PAUSES))
        chip->now += between(chip, 5 * MICROSECOND, 21 * MICROSECOND);
    if (one_in(chip, LONG_PAUSES))
        chip->now += between(chip, 0, LONGEST_PAUSE);
}

size_t sim_ftdi_write(struct sim_ftdi *chip, int channel, const uint8_t *bytes, size_t count)
{
    struct sim_channel *self = &chip->channels[channel];
    picos arrival = chip->now;
    size_t taken = 0;

    if (!self->mpsse) {
        chip->misuse = "commands were sent while the channel was a UART";
        return count;
    }
    while (taken < count) {
        size_t size = MIN(count - taken, chip->spec.packet_size);

        if (fifo_count(&self->commands) + size > chip->spec.model.fifo)
            break;
        arrival += (picos)size * usb_byte_time(chip->spec.packet_size);
        sim_ftdi_advance(chip, arrival);
        pause_now_and_then(chip);
        fifo_add(&self->commands, bytes + taken, size);
        taken += size;
        run_commands(chip, self);
    }
    return taken;
}

bool sim_ftdi_replies_due(const struct sim_ftdi *chip, int channel)
{
    const struct sim_channel *self = &chip->channels[channel];

    return self->send_now || fifo_count(&self->replies) + STATUS_SIZE >= chip->spec.packet_size;
}

size_t sim_ftdi_read(struct sim_ftdi *chip, int channel, uint8_t *bytes, size_t most)
{
    struct sim_channel *self = &chip->channels[channel];
    size_t count = MIN(most, fifo_count(&self->replies));

    memcpy(bytes, self->replies.bytes + self->replies.start, count);
    self->replies.start += count;
    if (fifo_count(&self->replies) == 0)
        self->send_now = false;
    if (self->mpsse)
        run_commands(chip, self);
    return count;
}

const char *sim_ftdi_misuse(const struct sim_ftdi *chip)
{
    for (int index = 0; index < CHANNEL_COUNT; index++)
        if (chip->channels[index].engine.misuse != NULL)
            return chip->channels[index].engine.misuse;
    return chip->misuse;
}
