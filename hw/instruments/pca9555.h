/* The PCA9555 port expander. A set of its pins is a mask, with P00 in bit 0 and P10 in bit 8. */
#ifndef LCDBENCH_INSTRUMENTS_PCA9555_H
#define LCDBENCH_INSTRUMENTS_PCA9555_H

#include "hw/instruments/i2c_batch.h"

/* Each is a pair of registers, port 0's first. A set bit of the configuration is an input. */
enum { PCA9555_INPUT = 0, PCA9555_OUTPUT = 2, PCA9555_POLARITY = 4, PCA9555_CONFIGURATION = 6 };

/* Releases every pin, whatever an earlier run left, and checks by reading the registers back. */
bool pca9555_open(const struct rig_chip *chip, struct port *port, struct error *error);

bool pca9555_read(const struct rig_chip *chip, struct port *port, uint16_t *levels,
                  struct error *error);

/* Pulls `low` low and releases every other pin. No pin is ever driven high. */
bool pca9555_pull(const struct rig_chip *chip, struct port *port, uint16_t low, uint16_t *levels,
                  struct error *error);

#endif
