/* Instruments with no error and no delay, wired straight to a simulated module. */
#ifndef LCDBENCH_SIM_EXACT_INSTRUMENTS_H
#define LCDBENCH_SIM_EXACT_INSTRUMENTS_H

#include "hw/sim/module.h"

/* The module and the clock must outlive them. */
struct instruments *exact_instruments_new(struct sim_module *module, const picos *clock);

#endif
