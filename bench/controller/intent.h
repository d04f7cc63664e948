/* The state that an init sequence should leave in one chip, by the datasheet. */
#ifndef LCDBENCH_CONTROLLER_INTENT_H
#define LCDBENCH_CONTROLLER_INTENT_H

#include "bench/profile/profile.h"

struct intent {
    bool display_on;
    bool blank;                   /* RAM was cleared, and not written since */
    bool two_lines, decrement;    /* characters */
    bool mirrored, all_points_on; /* graphics */
    /* A built-in LCD supply. */
    unsigned power;          /* SUPPLY_* */
    int ratio, volume, bias; /* the ratio is -1 until it is set */
    double peak_volts;       /* the highest VLCD asked for on the way */
    uint8_t awaits;          /* the instruction whose operand comes next, or 0 */
};

void intent_follow(const struct profile *profile, struct intent *intent,
                   const struct init_step *step, int chip);
/* Starts from the state after power-on and reset. */
struct intent intent_of(const struct profile *profile, const struct init_sequence *sequence,
                        int chip);

/* The VLCD that it asks for: 0 with the LCD supply stopped, NAN if it leaves the ratio unset. */
double intent_lcd_volts(const struct profile *profile, const struct intent *intent);

#endif
