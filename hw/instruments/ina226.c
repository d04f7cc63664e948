/*
 * The INA226, triggered for each reading. Currents come from the shunt voltage, so its calibration
 * register, with its rounding and its overflow, is never used.
 */
#include "hw/instruments/ina226.h"
#include "hw/instruments/converter.h"

const int ina226_times_us[] = {140, 204, 332, 588, 1100, 2116, 4156, 8244};
const int ina226_averages[] = {1, 4, 16, 64, 128, 256, 512, 1024};

enum { LONGEST = INA226_FIELD_CODES - 1 };
static const double CLOCK_TOLERANCE = 0.1;
static const picos WAKE_UP = 40 * MICROSECOND;

static bool identify(struct converter *self, struct error *error)
{
    struct i2c_batch batch = {.count = 0};
    const uint8_t *maker = i2c_batch_read(&batch, self->chip->address, INA226_MAKER);
    const uint8_t *die = i2c_batch_read(&batch, self->chip->address, INA226_DIE);

    if (!i2c_batch_run(&batch, self->port, error))
        return false;
    if (i2c_word(maker) == INA226_MAKER_ID &&
        (i2c_word(die) & ~INA226_DIE_REVISION) == INA226_DIE_ID)
        return true;
    return error_set(error, ERROR_RIG,
                     "%s at 0x%02X is no INA226 (its IDs read 0x%04X and 0x%04X); an INA219 looks "
                     "alike but has other scales, so fit an INA226",
                     self->chip->name, self->chip->address, i2c_word(maker), i2c_word(die));
}

/* The first code at which `unit` times the table's entry reaches `least`, or the last. */
static int code_reaching(const int *table, picos unit, picos least)
{
    int code = 0;

    while (code < LONGEST && table[code] * unit < least)
        code++;
    return code;
}

static picos start(struct converter *self, struct i2c_batch *batch,
                   struct error *error G_GNUC_UNUSED)
{
    int averages = 0;
    picos pass = 0;

    self->config = INA226_CONFIG_FIXED;
    for (size_t i = 0; i < self->running_count; i++) {
        const struct channel *channel = self->running[i]->channel;
        bool bus = channel->input == INA226_INPUT_BUS;
        int code = code_reaching(ina226_times_us, MICROSECOND, channel->conversion);
        picos time = ina226_times_us[code] * MICROSECOND;

        self->config |= bus ? INA226_CONVERT_BUS | code << INA226_BUS_TIME_SHIFT
                            : INA226_CONVERT_SHUNT | code << INA226_SHUNT_TIME_SHIFT;
        averages = MAX(averages, code_reaching(ina226_averages, time, channel->conversion));
        pass += time;
    }
    self->config |= averages << INA226_AVERAGES_SHIFT;
    i2c_batch_write(batch, self->chip->address, INA226_CONFIG, self->config);
    return (picos)((double)(pass * ina226_averages[averages]) * (1 + CLOCK_TOLERANCE)) + WAKE_UP;
}

static void ask(struct converter *self, struct i2c_batch *batch)
{
    self->status = i2c_batch_read(batch, self->chip->address, INA226_FLAGS);
    for (size_t i = 0; i < self->running_count; i++) {
        bool bus = self->running[i]->channel->input == INA226_INPUT_BUS;

        self->running[i]->reply =
            i2c_batch_read(batch, self->chip->address, bus ? INA226_BUS : INA226_SHUNT);
    }
}

static enum progress collect(struct converter *self, struct error *error G_GNUC_UNUSED)
{
    for (size_t i = 0; i < self->running_count; i++)
        conversion_store(self->running[i]);
    return i2c_word(self->status) & INA226_READY ? PROGRESS_DONE : PROGRESS_BUSY;
}

const struct converter_driver ina226_driver = {
    .at_once = 2, .identify = identify, .start = start, .ask = ask, .collect = collect};
