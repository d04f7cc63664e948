/* The logic analyser that a rig file names, driven through sigrok-cli. */
#ifndef LCDBENCH_SIGROK_ANALYSER_H
#define LCDBENCH_SIGROK_ANALYSER_H

#include "bench/pins/analyser.h"
#include "bench/rig/rig.h"

/*
 * The rig must name an analyser, and outlive the result. This finds sigrok-cli on PATH; the device
 * itself is first opened by `arm`.
 */
struct analyser *sigrok_analyser_open(const struct rig *rig, struct error *error);

#endif
