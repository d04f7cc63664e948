/* A simulated chip on the I2C bus. */
#ifndef LCDBENCH_SIM_I2C_CHIP_H
#define LCDBENCH_SIM_I2C_CHIP_H

#include "hw/sim/circuits.h"

enum { SIM_CHIP_REGISTERS = 8 };

struct sim_i2c_chip {
    const struct sim_i2c_model *model;
    const struct rig_chip *spec;
    struct sim_circuits *circuits;
    enum sim_chip_fault fault;
    double clock; /* its times, as a multiple of the nominal ones */

    size_t position; /* bytes since the last start */
    uint8_t first;   /* an ADC's register pointer, a DAC's command */
    uint16_t word;   /* on its way in or out */

    uint16_t registers[SIM_CHIP_REGISTERS];
    bool converting;
    picos done_at;
    uint16_t results[2]; /* of the conversion under way, sampled as it began */
};

/* Every one of them takes a byte and then a 16-bit word. */
struct sim_i2c_model {
    void (*reset)(struct sim_i2c_chip *chip);
    /* Takes `word`, which came after `first`. */
    void (*write)(struct sim_i2c_chip *chip);
    /* The next two bytes of a read. */
    uint16_t (*read)(struct sim_i2c_chip *chip);
};

extern const struct sim_i2c_model sim_ads1115, sim_ina226, sim_mcp4728, sim_pca9555;

/* The signed code for an input, which saturates at full scale. */
uint16_t sim_i2c_chip_sample(struct sim_i2c_chip *chip, int input, double full_scale);
void sim_i2c_chip_convert_for(struct sim_i2c_chip *chip, double nominal_seconds);
/* True once, when the conversion's time is up. */
bool sim_i2c_chip_finishes(struct sim_i2c_chip *chip);

void sim_i2c_chip_write(struct sim_i2c_chip *chip, uint8_t byte);
uint8_t sim_i2c_chip_read(struct sim_i2c_chip *chip);

#endif
