/* What a rig can measure and set, in the module's terms, and the interface to its instruments. */
#ifndef LCDBENCH_RIG_INSTRUMENTS_H
#define LCDBENCH_RIG_INSTRUMENTS_H

#include "bench/base/error.h"
#include "bench/base/quantity.h"
#include "bench/pins/lines.h"

/* Voltages are from VSS, at the socket, and may be negative. */
enum meter {
    METER_VDD,
    METER_IDD,
    METER_V0,   /* the contrast pin of a module whose LCD drive comes from the rig */
    METER_I0,   /* the current out of that pin */
    METER_VLCD, /* the far end of a built-in LCD supply: V0, or V5 of a negative one */
    METER_V1,
    METER_V2,
    METER_V3,
    METER_V4,
    METER_LED_VOLTAGE, /* anode to cathode; negative in reverse */
    METER_LED_CURRENT, /* into the anode; negative in reverse */
    METER_COUNT,
};
extern const char *const meter_names[]; /* ends with NULL */

enum source { SOURCE_VDD, SOURCE_V0, SOURCE_LED, SOURCE_LED_REVERSE, SOURCE_COUNT };
extern const char *const source_names[]; /* ends with NULL */

/* The true value lies within value +- uncertainty; if `clipped`, at or beyond `value`. */
struct reading {
    double value;
    double uncertainty;
    bool clipped;
};

/* The error for a meter, or one of its ranges, that has failed its control. Returns false. */
bool meter_blame(const char *name, enum dimension dimension, double seen, double known,
                 struct error *error);

/* The LED source gives `current` unless that takes more than `voltage`. Both are magnitudes. */
struct led_drive {
    double current;
    double voltage;
    bool reverse;
};

struct instruments;

/*
 * Every call returns false with ERROR_RIG if an instrument does not answer. A setter returns once
 * the rig's own output has settled; on a rig with a fixed source it only switches it on.
 */
struct instruments_ops {
    /* 0 switches the supply off. V0 follows VDD (no LCD drive) until it is set. */
    bool (*set_supply)(struct instruments *self, double volts, struct error *error);
    /* NAN takes the LCD drive away again. */
    bool (*set_contrast)(struct instruments *self, double volts, struct error *error);
    /* A current of 0 switches the LED off. */
    bool (*set_led)(struct instruments *self, struct led_drive drive, struct error *error);
    /* Puts the LED source, which is off, on that colour's pin. NULL where a hand must do it. */
    bool (*select_led)(struct instruments *self, const char *colour, struct error *error);
    /* Fresh readings, converted side by side where the meters are on different chips. */
    bool (*read)(struct instruments *self, const enum meter *meters, size_t count,
                 struct reading *readings, struct error *error);
    /*
     * The levels now on the data lines, on the fixture's side of the socket, whoever drives them.
     * It moves no line, and needs the supply on. `known` is 0 on a rig that cannot read them.
     */
    bool (*read_data_lines)(struct instruments *self, lines *levels, lines *known,
                            struct error *error);
    /*
     * A control of one meter, on every range, against a known value that owes nothing to the
     * module. The module keeps its supply and LCD drive meanwhile, or may be off; the LED must be
     * off. It takes a few milliseconds. A meter outside its stated accuracy is ERROR_RIG, with its
     * name and the cure. `checked` is false if the rig has no control for that meter.
     */
    bool (*check_meter)(struct instruments *self, enum meter meter, bool *checked,
                        struct error *error);
    /* LED, LCD drive and supply off, in that order. Tries each even if one before it fails. */
    bool (*all_off)(struct instruments *self, struct error *error);
    void (*free)(struct instruments *self);
};

struct instruments {
    const struct instruments_ops *ops;
};

#endif
