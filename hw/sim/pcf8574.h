/* The simulated backpack: a PCF8574 on the module's own supply, with its pins on the module's. */
#ifndef LCDBENCH_SIM_PCF8574_H
#define LCDBENCH_SIM_PCF8574_H

#include "bench/pins/backpack.h"
#include "hw/sim/module.h"

struct sim_pcf8574 {
    const struct backpack *wiring; /* NULL if the module has no backpack */
    struct sim_module *module;
    uint8_t address;
    bool first_byte_only; /* as one maker's datasheet has it */

    unsigned power_ups; /* the module's, when the latch was last reset */
    uint8_t latch;
    bool addressed;
    size_t written; /* bytes since the start */
};

/* The seed chooses among the profile's addresses, and between the two makers. */
struct sim_pcf8574 sim_pcf8574_of(struct sim_module *module, int64_t seed);

/* True if it acknowledges. Only then may it be written or read, until the next start. */
bool sim_pcf8574_start(struct sim_pcf8574 *chip, picos now, uint8_t address);
bool sim_pcf8574_write(struct sim_pcf8574 *chip, picos now, uint8_t byte);
uint8_t sim_pcf8574_read(struct sim_pcf8574 *chip, picos now);

#endif
