#include "hw/instruments/meters.h"

/* A converter that is not done in its datasheet's time gets this many more looks. */
enum { EXTRA_POLLS = 4 };

struct conversions {
    struct conversion list[MAX_CONVERSIONS];
    size_t count;
};

bool converter_open(struct converter *converter, const struct rig_chip *chip, struct port *port,
                    struct iio_files files, struct error *error)
{
    static const struct converter_driver *const drivers[] = {[CHIP_ADS1115] = &ads1115_driver,
                                                             [CHIP_INA226] = &ina226_driver,
                                                             [CHIP_IIO] = &iio_driver,
                                                             [CHIP_PCA9555] = NULL};

    *converter = (struct converter){.driver = drivers[chip->type],
                                    .chip = chip,
                                    .address = chip->address,
                                    .port = port,
                                    .files = files};
    return converter->driver == NULL || converter->driver->identify(converter, error);
}

static bool in_circuit(const struct meters *meters, enum meter meter, const struct channel *channel)
{
    return meter != METER_LED_CURRENT || channel->reverse == meters->reversed;
}

static struct conversion *find(struct conversions *all, const struct channel *channel)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->list[i].channel == channel)
            return &all->list[i];
    return NULL;
}

static bool has_room_for(const struct converter *converter, const struct channel *channel)
{
    for (size_t i = 0; i < converter->running_count; i++)
        if (converter->running[i]->channel->input == channel->input && channel->iio_input == NULL)
            return false;
    return converter->running_count < converter->driver->at_once;
}

/* Gives each converter as many waiting conversions as it can take. False if none is left. */
static bool deal(struct meters *meters, struct conversions *all)
{
    bool any = false;

    for (size_t i = 0; i < meters->rig->chip_count; i++)
        meters->converters[i].running_count = 0;
    for (size_t i = 0; i < all->count; i++) {
        struct conversion *conversion = &all->list[i];
        struct converter *converter =
            &meters->converters[conversion->channel->chip - meters->rig->chips];

        if (!conversion->started && has_room_for(converter, conversion->channel)) {
            converter->running[converter->running_count++] = conversion;
            any = conversion->started = true;
        }
    }
    return any;
}

/* Returns the longest time that any takes, or -1 after an error. */
static picos start_all(struct meters *meters, struct error *error)
{
    struct i2c_batch batch;
    picos longest = 0;

    batch.count = 0;
    for (size_t i = 0; i < meters->rig->chip_count; i++) {
        struct converter *converter = &meters->converters[i];

        if (converter->running_count == 0)
            continue;
        if (converter->unsettled && converter->driver->settle != NULL &&
            !converter->driver->settle(converter, error))
            return -1;
        converter->unsettled = true;

        picos time = converter->driver->start(converter, &batch, error);
        if (time < 0)
            return -1;
        longest = MAX(longest, time);
    }
    return i2c_batch_run(&batch, meters->port, error) ? longest : -1;
}

/* Collects from those that are done, and points `busy` at one that is not, or at NULL. */
static bool collect_all(struct meters *meters, const struct converter **busy, struct error *error)
{
    struct converter *end = meters->converters + meters->rig->chip_count;
    struct i2c_batch batch;

    batch.count = 0;
    for (struct converter *converter = meters->converters; converter < end; converter++)
        if (converter->running_count > 0 && converter->driver->ask != NULL)
            converter->driver->ask(converter, &batch);
    if (!i2c_batch_run(&batch, meters->port, error))
        return false;

    *busy = NULL;
    for (struct converter *converter = meters->converters; converter < end; converter++) {
        if (converter->running_count == 0)
            continue;
        switch (converter->driver->collect(converter, error)) {
        case PROGRESS_FAILED:
            return false;
        case PROGRESS_BUSY:
            *busy = converter;
            break;
        case PROGRESS_DONE:
            converter->running_count = 0;
            converter->unsettled = false;
        }
    }
    return true;
}

static bool convert_side_by_side(struct meters *meters, struct error *error)
{
    const struct converter *busy = NULL;
    picos time = start_all(meters, error);

    if (time < 0)
        return false;
    for (int poll = 0; poll <= EXTRA_POLLS; poll++) {
        meters->port->ops->sleep(meters->port, time);
        if (!collect_all(meters, &busy, error))
            return false;
        if (busy == NULL)
            return true;
    }
    return error_set(error, ERROR_RIG, "%s at 0x%02X does not finish a conversion; replace it",
                     busy->chip->name, busy->chip->address);
}

static bool convert(struct meters *meters, struct conversions *all, struct error *error)
{
    while (deal(meters, all))
        if (!convert_side_by_side(meters, error))
            return false;
    return true;
}

static struct reading reading_of(const struct conversion *conversion)
{
    const struct channel *channel = conversion->channel;
    double nominal = conversion->volts * channel->scale + channel->offset;
    double value = CLAMP(nominal, channel->min, channel->max) * channel->calibration_gain +
                   channel->calibration_offset;

    return (struct reading){
        .value = value,
        .uncertainty = accuracy_at(channel->accuracy, value - channel->offset),
        .clipped = conversion->saturated || nominal <= channel->min || nominal >= channel->max,
    };
}

static bool tells_more(struct reading one, struct reading other)
{
    if (isnan(other.value) || one.clipped != other.clipped)
        return isnan(other.value) || other.clipped;
    return one.clipped ? fabs(one.value) > fabs(other.value) : one.uncertainty < other.uncertainty;
}

static struct reading best_reading(const struct rig_meter *meter, struct conversions *all)
{
    struct reading best = {.value = NAN, .uncertainty = NAN};

    for (size_t i = 0; i < meter->range_count; i++) {
        const struct conversion *conversion = find(all, &meter->ranges[i]);

        if (conversion != NULL && tells_more(reading_of(conversion), best))
            best = reading_of(conversion);
    }
    return best;
}

bool meters_read(struct meters *meters, const enum meter *which, size_t count,
                 struct reading *readings, struct error *error)
{
    struct conversions all;

    all.count = 0;
    for (size_t i = 0; i < count; i++) {
        const struct rig_meter *meter = &meters->rig->meters[which[i]];

        for (const struct channel *channel = meter->ranges;
             channel < meter->ranges + meter->range_count; channel++)
            if (in_circuit(meters, which[i], channel) && find(&all, channel) == NULL)
                all.list[all.count++] = (struct conversion){.channel = channel};
    }
    if (!convert(meters, &all, error))
        return false;
    for (size_t i = 0; i < count; i++)
        readings[i] = best_reading(&meters->rig->meters[which[i]], &all);
    return true;
}

bool meters_read_ranges(struct meters *meters, const struct channel *const *ranges, size_t count,
                        struct reading *readings, struct error *error)
{
    struct conversions all;

    for (all.count = 0; all.count < count; all.count++)
        all.list[all.count] = (struct conversion){.channel = ranges[all.count]};
    if (!convert(meters, &all, error))
        return false;
    for (size_t i = 0; i < count; i++)
        readings[i] = reading_of(&all.list[i]);
    return true;
}
