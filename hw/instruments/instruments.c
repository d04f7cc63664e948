#include "hw/instruments/instruments.h"

#include "hw/instruments/mcp4728.h"
#include "hw/instruments/pca9555.h"
#include "hw/instruments/self_check.h"
#include "hw/instruments/sources.h"

#include <string.h>

struct rig_instruments {
    struct instruments base;
    struct sources sources;
};

static struct sources *sources_of(struct instruments *self)
{
    return &((struct rig_instruments *)self)->sources;
}

static bool set_supply(struct instruments *self, double volts, struct error *error)
{
    return sources_set_supply(sources_of(self), volts, error);
}

static bool set_contrast(struct instruments *self, double volts, struct error *error)
{
    return sources_set_contrast(sources_of(self), volts, error);
}

static bool set_led(struct instruments *self, struct led_drive drive, struct error *error)
{
    return sources_set_led(sources_of(self), drive, error);
}

static bool read_meters(struct instruments *self, const enum meter *meters, size_t count,
                        struct reading *readings, struct error *error)
{
    return sources_take_read_back(sources_of(self), meters, count, readings) ||
           meters_read(&sources_of(self)->meters, meters, count, readings, error);
}

static bool read_data_lines(struct instruments *self, lines *levels, lines *known,
                            struct error *error)
{
    return self_check_lines(&sources_of(self)->meters, levels, known, error);
}

static bool check_meter(struct instruments *self, enum meter meter, bool *checked,
                        struct error *error)
{
    return sources_check_meter(sources_of(self), meter, checked, error);
}

static bool all_off(struct instruments *self, struct error *error)
{
    /* Settings left over from a call that failed must not go out with the zeroes. */
    sources_of(self)->writes.count = 0;
    bool dark = set_led(self, (struct led_drive){0}, error);

    return set_supply(self, 0, error) && dark;
}

static void free_instruments(struct instruments *self)
{
    g_free(self);
}

static const struct instruments_ops ops = {.set_supply = set_supply,
                                           .set_contrast = set_contrast,
                                           .set_led = set_led,
                                           .read = read_meters,
                                           .read_data_lines = read_data_lines,
                                           .check_meter = check_meter,
                                           .all_off = all_off,
                                           .free = free_instruments};

static bool open_chip(struct converter *converter, const struct rig_chip *chip, struct port *port,
                      struct iio_files files, struct error *error)
{
    struct error cause = {0};

    if (converter_open(converter, chip, port, files, &cause) &&
        (chip->type != CHIP_MCP4728 || mcp4728_open(chip, port, &converter->address, &cause)) &&
        (chip->type != CHIP_PCA9555 || pca9555_open(chip, port, &cause)))
        return true;
    if (chip->type == CHIP_PCA9555 && i2c_unanswered(&cause, chip->address))
        return error_set(
            error, ERROR_RIG,
            "%s (pca9555): %s. For a fixture built without it, copy the rig file to "
            "~/.config/lcdbench/rigs/ and take %s out of its chips; if the data lines' "
            "pull-ups are 47 kohm, also write 'bus-release: 7 us'",
            chip->name, cause.message, chip->name);
    /* The port knows only the address that did not answer. */
    if (strstr(cause.message, chip->name) != NULL)
        return error_set(error, cause.kind, "%s", cause.message);
    return error_set(error, cause.kind, "%s (%s): %s", chip->name, chip_type_names[chip->type],
                     cause.message);
}

bool instruments_probe(const struct rig_chip *chip, struct port *port, struct iio_files files,
                       uint8_t *address, struct error *error)
{
    struct converter converter;
    bool sound = open_chip(&converter, chip, port, files, error);

    *address = converter.address;
    return sound;
}

struct instruments *instruments_open_over(const struct rig *rig, struct port *port,
                                          struct iio_files files, struct error *error)
{
    g_autofree struct rig_instruments *self = g_new0(struct rig_instruments, 1);
    struct meters *meters = &self->sources.meters;

    self->base.ops = &ops;
    meters->rig = rig;
    meters->port = port;
    for (size_t i = 0; i < rig->chip_count; i++)
        if (!open_chip(&meters->converters[i], &rig->chips[i], port, files, error))
            return NULL;
    return &g_steal_pointer(&self)->base;
}

struct instruments *instruments_open(const struct rig *rig, struct port *port, struct error *error)
{
    return instruments_open_over(rig, port, iio_sysfs(NULL), error);
}
