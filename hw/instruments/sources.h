/* A rig's sources: switched, set by a DAC, and trimmed by reading them back. */
#ifndef LCDBENCH_INSTRUMENTS_SOURCES_H
#define LCDBENCH_INSTRUMENTS_SOURCES_H

#include "hw/instruments/meters.h"

/* A DAC output in use. */
struct knob {
    const struct control *control; /* NULL while it is at zero */
    double setting;                /* what a circuit with no errors would give */
    double measured;               /* what this one was seen to give, or NAN */
};

/* Zeroed but for `meters`, everything is off. */
struct sources {
    struct meters meters;
    struct i2c_batch writes; /* DAC settings not yet sent */
    struct knob supply, contrast, led_current, led_voltage;
    bool on[SOURCE_COUNT];
    bool high_range;
    double vdd;                        /* as asked for */
    double v0;                         /* as asked for, while on[SOURCE_V0] */
    picos vouched_until[SOURCE_COUNT]; /* see sources_vouch */

    struct reading led_seen[2]; /* voltage and current, as the last trim left them... */
    picos led_seen_until;       /* ...and until when that is as new as a conversion would be */
};

/* As struct instruments_ops' setters. */
bool sources_set_supply(struct sources *sources, double volts, struct error *error);
bool sources_set_contrast(struct sources *sources, double volts, struct error *error);
bool sources_set_led(struct sources *sources, struct led_drive drive, struct error *error);

/* As struct instruments_ops' check_meter. */
bool sources_check_meter(struct sources *sources, enum meter meter, bool *checked,
                         struct error *error);

/* Hands over, once, the read-back of an LED trim that has just ended, if that is asked for. */
bool sources_take_read_back(struct sources *sources, const enum meter *meters, size_t count,
                            struct reading *readings);

/* ---- For the sources' own use ---- */

/*
 * A trim takes a source wherever its meters lead, so they are checked first, unless that was done
 * within the last minute. Call it before the source comes on or, if `running`, once it is on.
 */
bool sources_vouch(struct sources *sources, enum source source, bool running, struct error *error);

/* Trimming gives up after this many read-backs. */
enum { MAX_TRIMS = 8 };

/* Queues the DAC code nearest to `setting`. */
void knob_turn(struct sources *sources, struct knob *knob, double setting);
/* Queues the highest setting that cannot give more than `target`. */
void knob_approach(struct sources *sources, struct knob *knob, const struct control *control,
                   double target);
/* Whether a sound circuit at this setting could have given that reading. */
bool knob_explains(const struct knob *knob, double value, double uncertainty);

bool sources_switch(struct sources *sources, struct wire wire, bool on, struct error *error);
/* Sends the queued settings, switches the source on if it is not, and waits for it to settle. */
bool sources_apply(struct sources *sources, enum source source, struct error *error);
/* Switches a source off and zeroes its knobs, each as far as the rig can be reached. */
bool sources_turn_off(struct sources *sources, enum source source, struct knob *const *knobs,
                      size_t knob_count, struct error *error);
/*
 * Trims a voltage source until `meter` reads `target`; `origin` + `sign` x the knob's output is
 * what it measures. An output held back by its current limit, as `load` shows, is left as it is.
 */
struct trim {
    enum source source;
    struct knob *knob;
    enum meter meter, load;
    double origin, origin_error, sign;
    double target;
};
bool sources_trim(struct sources *sources, const struct trim *trim, struct error *error);
/* The error for a source that does not follow its DAC. Returns false. */
bool sources_blame(enum source source, double measured, double wanted, enum dimension dimension,
                   struct error *error);

#endif
