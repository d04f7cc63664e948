/*
 * Any converter that Linux IIO drives. Many drivers convert all the time and hand out the last
 * result, which may be from before the stimulus, and none says when a result is new.
 */
#include "hw/instruments/converter.h"

#include <string.h>

static const double MILLIVOLT = 1e-3;
/* The conversion under way may have begun too early; the next one is good. Clocks err by 10 %. */
static const double PERIODS_TO_FRESH = 2.2;
static const double LONGEST_PERIOD_SECONDS = 1;

static bool read_file(const struct converter *self, const char *input, const char *what,
                      double *value, struct error *error)
{
    g_autofree char *name = g_strdup_printf("in_%s_%s", input, what);

    return self->files.read(self->files.context, self->chip, name, value, error);
}

/* An input's own file, else the one shared by its kind, else the device's. NAN if there is none. */
static bool read_setting(const struct converter *self, const char *input, const char *what,
                         double *value, struct error *error)
{
    const char *kind = strchr(input, '-') != NULL ? "voltage-voltage" : "voltage";

    return read_file(self, input, what, value, error) &&
           (!isnan(*value) || read_file(self, kind, what, value, error)) &&
           (!isnan(*value) ||
            self->files.read(self->files.context, self->chip, what, value, error));
}

static bool identify(struct converter *self, struct error *error)
{
    double rate;

    return self->files.read(self->files.context, self->chip, "sampling_frequency", &rate, error);
}

static picos start(struct converter *self, struct i2c_batch *batch G_GNUC_UNUSED,
                   struct error *error)
{
    double period = 0;

    for (size_t i = 0; i < self->running_count; i++) {
        const struct channel *channel = self->running[i]->channel;
        double rate;

        if (!read_setting(self, channel->iio_input, "sampling_frequency", &rate, error))
            return -1;
        period = fmax(period, fmax(picos_to_seconds(channel->conversion), rate > 0 ? 1 / rate : 0));
    }
    if (period <= LONGEST_PERIOD_SECONDS)
        return picos_from_seconds(PERIODS_TO_FRESH * period);
    error_set(error, ERROR_RIG, "%s converts less than once a second; raise its sampling_frequency",
              self->chip->name);
    return -1;
}

static bool read_volts(const struct converter *self, struct conversion *conversion,
                       struct error *error)
{
    const char *input = conversion->channel->iio_input;
    double earlier, raw, scale, offset;

    /* A pipelined converter answers each read with the conversion that the one before started. */
    if (!read_file(self, input, "raw", &earlier, error) ||
        !read_file(self, input, "raw", &raw, error) ||
        !read_setting(self, input, "scale", &scale, error) ||
        !read_setting(self, input, "offset", &offset, error))
        return false;
    if (isnan(raw) || isnan(scale))
        return error_set(error, ERROR_RIG, "%s has no file in_%s_%s; check the input of %s",
                         self->chip->name, input, isnan(raw) ? "raw" : "scale",
                         conversion->channel->name);
    conversion->volts = (raw + (isnan(offset) ? 0 : offset)) * scale * MILLIVOLT;
    return true;
}

static enum progress collect(struct converter *self, struct error *error)
{
    for (size_t i = 0; i < self->running_count; i++)
        if (!read_volts(self, self->running[i], error))
            return PROGRESS_FAILED;
    return PROGRESS_DONE;
}

const struct converter_driver iio_driver = {
    .at_once = MAX_CONVERSIONS, .identify = identify, .start = start, .collect = collect};
