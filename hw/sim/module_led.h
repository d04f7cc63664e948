/* The backlight as diodes with series resistance and leakage, and any resistor of their own. */
#ifndef LCDBENCH_SIM_MODULE_LED_H
#define LCDBENCH_SIM_MODULE_LED_H

#include "hw/sim/module_nets.h"

/* Anode to cathode, as the meters give them. */
struct led_point {
    double voltage, current;
};

/* Where the source and the backlight's curve meet. `heat` is 1 once the test current has warmed it.
 */
struct led_point led_operating_point(const struct specimen *specimen, const struct nets *nets,
                                     double heat, struct led_drive drive);
double led_heat_after(const struct specimen *specimen, double heat, double current, picos time);
/* As sim_module_true_value, for a row of the backlight that is fitted. */
double led_true_value(const struct specimen *specimen, const struct row *row);

#endif
