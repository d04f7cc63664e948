/* A rig's meters: fresh readings from its converters, in the module's terms. */
#ifndef LCDBENCH_INSTRUMENTS_METERS_H
#define LCDBENCH_INSTRUMENTS_METERS_H

#include "hw/instruments/converter.h"

struct meters {
    const struct rig *rig;
    struct port *port;
    struct converter converters[RIG_MAX_CHIPS]; /* as rig.chips; only an ADC's has a driver */
    bool reversed;                              /* the LED is driven in reverse */
};

/* A converter for the chip, checked by its driver. Any but an ADC passes unchecked. */
bool converter_open(struct converter *converter, const struct rig_chip *chip, struct port *port,
                    struct iio_files files, struct error *error);

/* As struct instruments_ops' read. Of a meter's ranges, the finest that is not clipped answers. */
bool meters_read(struct meters *meters, const enum meter *which, size_t count,
                 struct reading *readings, struct error *error);
/* A fresh reading from each of these ranges, in circuit or not. */
bool meters_read_ranges(struct meters *meters, const struct channel *const *ranges, size_t count,
                        struct reading *readings, struct error *error);

#endif
