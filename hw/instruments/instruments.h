/* A rig's meters and sources, over a driver for each converter chip. */
#ifndef LCDBENCH_INSTRUMENTS_INSTRUMENTS_H
#define LCDBENCH_INSTRUMENTS_INSTRUMENTS_H

#include "bench/pins/port.h"
#include "hw/instruments/iio.h"

/*
 * Checks that each chip is what the rig file says, and sets every DAC output to zero. A rig with no
 * chips opens too. The rig and the port must outlive the result, which its `free` frees.
 *
 * Beyond the contract in analogue.h: an adjustable source is trimmed by read-back wherever the rig
 * has its meter, and fails with ERROR_RIG if it does not follow though nothing overloads it. The
 * LED's current stays below the one asked for, by up to 1 %. In reverse only the voltage is set,
 * and the current limit is the rig's own. A meter that the rig lacks reads NAN.
 * Before a source is first set, and again after a minute, its two meters get their controls.
 */
struct instruments *instruments_open(const struct rig *rig, struct port *port, struct error *error);

/* The same, with IIO converters read through `files` rather than from sysfs. */
struct instruments *instruments_open_over(const struct rig *rig, struct port *port,
                                          struct iio_files files, struct error *error);

/* Checks one chip as instruments_open does, and gives the address at which it answered. */
bool instruments_probe(const struct rig_chip *chip, struct port *port, struct iio_files files,
                       uint8_t *address, struct error *error);

#endif
