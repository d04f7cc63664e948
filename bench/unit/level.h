/*
 * Analogue levels that a verdict may rest on. A module's currents and voltages ripple with its scan
 * and settle at a pace that no datasheet states, so each is averaged, watched until it stops, and
 * given the noise that was seen. A step counts only against that noise and a control.
 */
#ifndef LCDBENCH_UNIT_LEVEL_H
#define LCDBENCH_UNIT_LEVEL_H

#include "bench/unit/unit.h"

/* In place of a meter: the LCD drive, as unit_read_vlcd gives it. */
#define LEVEL_VLCD METER_COUNT

struct level {
    struct reading reading; /* its uncertainty includes `noise` */
    double noise;           /* how far the same level could read another time */
    picos time_constant;    /* of its way there, or more; 0 if it hardly moved */
};

/* The mean over two of the longest frames. */
struct level level_mean(struct unit *unit, enum meter meter);
/* Once it moves by less than `tolerance` and its noise; what it still moved is added to the noise.
 */
struct level level_settled(struct unit *unit, enum meter meter, double tolerance);
/* Of a settled level: many means, for the least noise. It takes a third of a second. */
struct level level_refined(struct unit *unit, enum meter meter);

/*
 * Whether a discharged LCD supply starts. The wait for "no" is several times what this unit has
 * taken to start, or a second if it never has.
 */
bool level_lcd_supply_rises(struct unit *unit);

struct level_step {
    double size, noise;
};

static inline struct level_step level_step(struct level from, struct level to)
{
    return (struct level_step){to.reading.value - from.reading.value, from.noise + to.noise};
}

static inline bool step_is_seen(struct level_step step)
{
    return step.size > step.noise;
}

/* How far IDD rises when the stimulus goes on; refined if the first look cannot tell. Leaves it on.
 */
typedef void current_stimulus(struct unit *unit, unsigned chips, bool on);
struct level_step level_current_step(struct unit *unit, current_stimulus *stimulus, unsigned chips);

/* A step is absent only if a control was seen, and it is surely under that share of the control. */
enum sighting { SIGHTING_SEEN, SIGHTING_ABSENT, SIGHTING_UNSURE, SIGHTING_NO_CONTROL };
enum sighting step_judge(struct level_step step, struct level_step control, double least_share);

#endif
