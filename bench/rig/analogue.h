/* A rig's converter chips, and the circuits that make meters and sources of them. */
#ifndef LCDBENCH_RIG_ANALOGUE_H
#define LCDBENCH_RIG_ANALOGUE_H

#include "bench/rig/instruments.h"
#include "bench/rig/wire.h"

enum { RIG_MAX_CHIPS = 16, RIG_MAX_RANGES = 4, CONTROL_CODES = 4096 };

enum chip_type { CHIP_ADS1115, CHIP_INA226, CHIP_MCP4728, CHIP_IIO, CHIP_PCA9555 };
extern const char *const chip_type_names[]; /* ends with NULL */

struct rig_chip {
    const char *name;
    enum chip_type type;
    uint8_t address;        /* on the I2C bus */
    uint8_t other_address;  /* MCP4728: where it is if not at `address`; or 0 */
    const char *iio_device; /* IIO: the device's name in sysfs, or its folder */
    /* PCA9555: the pin that reads each data line back. P00-P07 are 0-7, and P10-P17 are 8-15. */
    struct wire sense[LINE_COUNT];
};

/* Something lies within gain x |itself| + offset of its nominal value. */
struct accuracy {
    double gain, offset;
};

static inline double accuracy_at(struct accuracy accuracy, double value)
{
    return accuracy.gain * fabs(value) + accuracy.offset;
}

static inline enum dimension meter_dimension(enum meter meter)
{
    bool current = meter == METER_IDD || meter == METER_I0 || meter == METER_LED_CURRENT;

    return current ? DIMENSION_CURRENT : DIMENSION_VOLTAGE;
}

/* An ADS1115's inputs are numbered as its multiplexer's codes. */
enum { INA226_INPUT_SHUNT, INA226_INPUT_BUS };
#define INA226_SHUNT_FULL_SCALE 0.08192
#define INA226_BUS_FULL_SCALE 40.96

/*
 * What a range must read while a port expander's pin is low. Either the range is taken off the
 * module and shown `value`, or `load` is put across the supply, beside the module.
 */
struct standard {
    const struct rig_chip *chip; /* NULL if the range has none */
    int pin;
    double value;
    double load; /* ohms; 0 if it is the other kind */
    double tolerance;
};

/* One range of a meter: a converter's input, and the circuit before it. */
struct channel {
    const char *name; /* "VLCD"; "LED-current.2" for a meter's second range */
    const struct rig_chip *chip;
    int input;
    const char *iio_input; /* IIO: "voltage0" */
    double full_scale;     /* volts at the converter; 0 for IIO */
    picos conversion;      /* the least time to spend on one */
    bool on_vee;  /* VLCD: the fixture also takes it to the Vee pin of a module that has one */
    bool reverse; /* it sits in the LED's reverse circuit */

    double scale, offset;     /* value = volts x scale + offset */
    double min, max;          /* values at or past these are clipped */
    struct accuracy accuracy; /* of the value less `offset` */
    double noise;             /* the part of accuracy.offset that changes between readings */

    double calibration_gain, calibration_offset; /* true = value x gain + offset */
    struct standard standard;
};

struct rig_meter {
    size_t range_count; /* 0 if the rig lacks the meter, and on the ideal rig */
    struct channel ranges[RIG_MAX_RANGES];
};

/* A DAC output and the circuit after it, which gives zero + span x code / CONTROL_CODES. */
struct control {
    const struct rig_chip *chip; /* NULL if there is none */
    int output;
    double zero, span;
    struct accuracy accuracy; /* of the value less `zero`, before any trim by read-back */
};

/* The most that a control is sure to give. */
static inline double control_reach(const struct control *control)
{
    return control->zero + control->span - accuracy_at(control->accuracy, control->span);
}

/* How near its target a trim by read-back brings a control, given the meter's uncertainty. */
static inline double control_tolerance(const struct control *control, double uncertainty)
{
    return control->span / CONTROL_CODES + uncertainty / 2;
}

/* What a source can do. Volts, but amperes for SOURCE_LED. */
struct source_range {
    bool present;    /* the module gets it at all */
    bool switchable; /* the bench can turn it off */
    bool adjustable; /* else it is fixed at about `max` */
    bool by_hand;    /* the user sets it to the module's typical value; min and max are NAN */
    double min, max;
};

struct rig_source {
    struct source_range range;
    long line;
    struct wire enable;
    picos settle;
    double current_limit; /* VDD, V0 and LED-reverse; INFINITY if it has none */

    /* An adjustable source. V0's control sets how far V0 lies below VDD. */
    struct control control;
    struct control high_control; /* LED: the same output while `high_range` is on */
    struct wire high_range;
    struct control voltage_limit; /* LED */

    /* A fixed source. */
    double volts, tolerance;
    double resistor; /* LED */

    double ac7_pull_up; /* VDD: ohms from it to an FT232H's AC7; 0 if there is none */
};

#endif
