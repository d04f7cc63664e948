/* How a rig checks itself with a module in the socket: data lines read back, and meters' standards.
 */
#ifndef LCDBENCH_INSTRUMENTS_SELF_CHECK_H
#define LCDBENCH_INSTRUMENTS_SELF_CHECK_H

#include "hw/instruments/meters.h"

/* As struct instruments_ops' read_data_lines. */
bool self_check_lines(struct meters *meters, lines *levels, lines *known, struct error *error);

/* Shows each range of these meters its standard's value, where it has one, all at the same time. */
bool self_check_by_values(struct meters *meters, const enum meter *which, size_t count,
                          struct error *error);

/*
 * Puts IDD's standard load, if it has one, across a supply of `volts`. `checked` is false if the
 * module draws so much beside it that an error of a tenth must be allowed for.
 */
bool self_check_by_load(struct meters *meters, struct reading volts, bool *checked,
                        struct error *error);

#endif
