/* The state that an init sequence should leave in one chip, by the datasheet. */
#ifndef LCDBENCH_SUITES_INIT_INTENT_H
#define LCDBENCH_SUITES_INIT_INTENT_H

#include "bench/profile/profile.h"

struct intent {
    bool display_on;
    bool blank; /* RAM was cleared, and not written since */

    /* HD44780 */
    bool two_lines, decrement;

    /* ST7565 */
    bool adc_reverse, all_points_on;
    unsigned power;    /* ST7565_POWER_* */
    int ratio, volume; /* the ratio is -1 until it is set */
    double peak_volts; /* the highest VLCD asked for on the way */
};

/* Starts from the state after power-on and reset. */
struct intent intent_of(const struct profile *profile, const struct init_sequence *sequence,
                        int chip);

/* The VLCD that it asks for: 0 with the LCD supply stopped, NAN if it leaves the ratio unset. */
double intent_lcd_volts(const struct intent *intent);

#endif
