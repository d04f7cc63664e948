/* What it would take to decide a row or a check that is untested. */
#ifndef LCDBENCH_PROFILE_NEEDS_H
#define LCDBENCH_PROFILE_NEEDS_H

#include <stdbool.h>

#define NEEDS_SOUND_UNIT "sound-unit" /* a fault, an error or a failed control was in the way */
#define NEEDS_PLAN "plan"             /* another plan, bus, variant or selection */
#define NEEDS_CAPTURE "capture"       /* a recording that shows more */
#define NEEDS_CAMERA "camera"         /* or an operator's eye */
#define NEEDS_METER "meter"           /* a meter or a source that the rig lacks */
#define NEEDS_WIRING "wiring"         /* a line that the rig does not move, or cannot read */
#define NEEDS_FINER_TIMING "finer-timing"
#define NEEDS_LEVELS "levels"       /* a rig that sets and measures logic levels and edges */
#define NEEDS_OTHER "other"         /* only the check's reason says what */
#define NEEDS_TYPE_TEST "type-test" /* a laboratory: temperature, life, calibrated optics */
#define NEEDS_NOTHING "nothing"     /* no bench can decide it */

struct need {
    const char *name;
    const char *words; /* "needs a camera, or an operator's eye" */
    bool beyond_any_bench;
};

/* From what is easiest to supply to what no bench can. Ends with a NULL name. */
extern const struct need needs_in_order[];

/* Never NULL: no name, or one that a later lcdbench wrote, is NEEDS_OTHER. */
const struct need *need_named(const char *name);

#endif
