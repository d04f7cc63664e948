/* The attribute files of Linux IIO devices. */
#ifndef LCDBENCH_INSTRUMENTS_IIO_H
#define LCDBENCH_INSTRUMENTS_IIO_H

#include "bench/rig/rig.h"

#define IIO_SYSTEM_FOLDER "/sys/bus/iio/devices"

struct iio_files {
    /*
     * The number in one of a device's files; NAN if it has no such file. False with ERROR_RIG if
     * the device is missing or the file cannot be read.
     */
    bool (*read)(void *context, const struct rig_chip *chip, const char *attribute, double *value,
                 struct error *error);
    void *context;
};

/* The devices in a folder, which must outlive the result; NULL for the system's own. */
struct iio_files iio_sysfs(const char *devices_folder);

#endif
