/* The measurements of one LED against its rows, once it is known to conduct. */
#ifndef LCDBENCH_SUITES_BACKLIGHT_PROCEDURE_H
#define LCDBENCH_SUITES_BACKLIGHT_PROCEDURE_H

#include "suites/analogue/led.h"

#define MILLIAMPERE 1e-3

struct procedure {
    struct unit *unit;
    const struct backlight *led;
    const struct row *vf, *forward_current, *leakage; /* Vf or If, and Ir, may be NULL */
    const char *pins;
    struct plot *curve;
    struct led_point cold; /* at DIODE_LOW_CURRENT, before anything has warmed it */
};

void procedure_plot(struct procedure *test, struct led_point point);

/* These need an adjustable source, and `cold`. */
void procedure_let_cool(struct procedure *test);
void procedure_check_voltage(struct procedure *test, struct led_point below);
void procedure_check_current(struct procedure *test);
void procedure_trace_curve(struct procedure *test);
void procedure_check_leakage(struct procedure *test);

/* For a rig with a fixed resistor: what its one point shows of Vf, or else of If. */
void procedure_judge_point(struct procedure *test, struct led_point point);

#endif
