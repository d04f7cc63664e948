/* A port on a simulated BTHQ128064AVD, which has all three buses, through any of the adapters. */
#ifndef LCDBENCH_TESTS_SUPPORT_PORT_BENCH_H
#define LCDBENCH_TESTS_SUPPORT_PORT_BENCH_H

#include "hw/ftdi/link.h"
#include "hw/sim/board.h"

struct port_bench {
    struct rig *rig;
    struct profile *profile;
    struct sim_module *module;
    struct sim_board *board;
    struct port *port;

    const struct bus_spec *bus; /* once attached */
    lines idle;
    struct program program;
    struct trace trace;
    uint8_t *samples;
    struct error error;
};

/* With no port yet. `fault` may be NULL. */
struct port_bench *port_bench_new(const char *rig, const char *fault, int64_t seed);
/* Each opens the port: on the rig's simulated adapter, or on a link of the caller's. */
struct port_bench *port_bench_simulate(struct port_bench *bench, size_t packet_size, int64_t seed);
void port_bench_use_link(struct port_bench *bench, struct ftdi_link *link);
void port_bench_free(struct port_bench *bench);

/* False if the rig does not wire that bus. */
bool port_bench_attach(struct port_bench *bench, const char *bus);
/* Runs `program`, which must succeed, and clears it. Replaces `trace` and `samples`. */
void port_bench_run(struct port_bench *bench);

/* The event at which a line changes, or is driven or released, for the nth time from 0. */
const struct trace_event *nth_change(const struct trace *trace, enum line line, int n);

#endif
