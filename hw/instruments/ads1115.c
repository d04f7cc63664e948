/* The ADS1115, always in single-shot mode: only then does it say when a result is new. */
#include "hw/instruments/ads1115.h"
#include "hw/instruments/converter.h"

const double ads1115_full_scales[] = {6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256};
const int ads1115_rates[] = {8, 16, 32, 64, 128, 250, 475, 860};

enum { SLOWEST = 0, FASTEST = ADS1115_FIELD_CODES - 1 };
static const double CLOCK_TOLERANCE = 0.1;
static const picos WAKE_UP = 25 * MICROSECOND;
/* The 12-bit ADS1015 has the same registers; these are its conversion times at the two ends. */
static const picos ADS1015_FASTEST = 360 * MICROSECOND, ADS1015_SLOWEST = 9 * MILLISECOND;

static picos longest_conversion(int rate)
{
    return picos_from_seconds(1 / (ads1115_rates[rate] * (1 - CLOCK_TOLERANCE))) + WAKE_UP;
}

static uint16_t config_for(int input, int range, int rate)
{
    return (uint16_t)(input << ADS1115_INPUT_SHIFT | range << ADS1115_RANGE_SHIFT |
                      ADS1115_SINGLE_SHOT | rate << ADS1115_RATE_SHIFT | ADS1115_COMPARATOR_OFF);
}

/* Whether the chip is idle, once its settings have been seen to be the ones written. */
static enum progress progress_of(const struct converter *self, struct error *error)
{
    uint16_t config = i2c_word(self->status);

    if ((config & ~ADS1115_IDLE) == self->config)
        return config & ADS1115_IDLE ? PROGRESS_DONE : PROGRESS_BUSY;
    error_set(error, ERROR_RIG,
              "%s at 0x%02X does not keep its settings (wrote 0x%04X, read 0x%04X); check that it "
              "is an ADS1115 and that its supply is steady",
              self->chip->name, self->chip->address, self->config, config & ~ADS1115_IDLE);
    return PROGRESS_FAILED;
}

static enum progress poll_once(struct converter *self, struct i2c_batch *batch, struct error *error)
{
    self->status = i2c_batch_read(batch, self->chip->address, ADS1115_CONFIG);
    return i2c_batch_run(batch, self->port, error) ? progress_of(self, error) : PROGRESS_FAILED;
}

/* A conversion under way ignores a start and ends with its old settings, so it must end first. */
static bool settle(struct converter *self, struct error *error)
{
    struct port *port = self->port;
    struct i2c_batch batch = {.count = 0};
    picos deadline = port->ops->now(port) + 2 * longest_conversion(SLOWEST);

    self->config = config_for(0, 0, FASTEST);
    i2c_batch_write(&batch, self->chip->address, ADS1115_CONFIG, self->config);
    for (;;) {
        bool late = port->ops->now(port) > deadline;
        enum progress progress = poll_once(self, &batch, error);

        if (progress != PROGRESS_BUSY)
            return progress == PROGRESS_DONE;
        if (late)
            return error_set(error, ERROR_RIG, "%s at 0x%02X never ends a conversion; replace it",
                             self->chip->name, self->chip->address);
        port->ops->sleep(port, longest_conversion(FASTEST));
    }
}

/* Starts a conversion and looks again when an ADS1015 would have finished. */
static enum progress race(struct converter *self, int rate, picos wait, struct error *error)
{
    struct i2c_batch batch = {.count = 0};

    self->config = config_for(0, 0, rate);
    i2c_batch_write(&batch, self->chip->address, ADS1115_CONFIG, self->config | ADS1115_START);
    if (!i2c_batch_run(&batch, self->port, error))
        return PROGRESS_FAILED;
    self->port->ops->sleep(self->port, wait);
    return poll_once(self, &batch, error);
}

/* There is no ID register. A slow host can lose the short race, but hardly the long one. */
static bool identify(struct converter *self, struct error *error)
{
    if (!settle(self, error))
        return false;

    enum progress progress = race(self, FASTEST, ADS1015_FASTEST, error);
    if (progress == PROGRESS_DONE &&
        (progress = race(self, SLOWEST, ADS1015_SLOWEST, error)) == PROGRESS_DONE)
        return error_set(error, ERROR_RIG,
                         "%s at 0x%02X converts too fast for an ADS1115: it is the 12-bit ADS1015, "
                         "which is often sold as one; replace it",
                         self->chip->name, self->chip->address);
    self->unsettled = true;
    return progress == PROGRESS_BUSY;
}

static picos start(struct converter *self, struct i2c_batch *batch,
                   struct error *error G_GNUC_UNUSED)
{
    const struct channel *channel = self->running[0]->channel;
    int range = 0, rate = FASTEST;

    while (ads1115_full_scales[range] > channel->full_scale)
        range++;
    while (rate > SLOWEST && SECOND / ads1115_rates[rate] < channel->conversion)
        rate--;
    self->config = config_for(channel->input, range, rate);
    i2c_batch_write(batch, self->chip->address, ADS1115_CONFIG, self->config | ADS1115_START);
    return longest_conversion(rate);
}

static void ask(struct converter *self, struct i2c_batch *batch)
{
    self->status = i2c_batch_read(batch, self->chip->address, ADS1115_CONFIG);
    self->running[0]->reply = i2c_batch_read(batch, self->chip->address, ADS1115_RESULT);
}

static enum progress collect(struct converter *self, struct error *error)
{
    conversion_store(self->running[0]);
    return progress_of(self, error);
}

const struct converter_driver ads1115_driver = {.at_once = 1,
                                                .identify = identify,
                                                .settle = settle,
                                                .start = start,
                                                .ask = ask,
                                                .collect = collect};
