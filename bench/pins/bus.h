/*
 * Bus cycles, queued into a pin program and run at the next flush.
 *
 * Cycles are several times slower than the datasheet allows, so that a module with a timing fault
 * still works here and is failed by name in the timing suite. After the first error every call does
 * nothing and reads give 0.
 */
#ifndef LCDBENCH_PINS_BUS_H
#define LCDBENCH_PINS_BUS_H

#include "bench/pins/port.h"

enum reg { REG_INSTRUCTION, REG_DATA }; /* the level of RS */

struct bus;

/* `error` is the run's: the bus stops when anyone sets it. */
struct bus *bus_new(struct port *port, const struct rig *rig, const struct profile *profile,
                    const struct bus_spec *spec, struct error *error);
void bus_free(struct bus *bus);

const struct bus_spec *bus_get_spec(const struct bus *bus);
bool bus_can_read(const struct bus *bus);

/* One byte: two cycles on a 4-bit bus, eight clocks in one select on a serial one. */
void bus_write(struct bus *bus, unsigned chips, enum reg reg, uint8_t byte);
/*
 * `into`, which may be NULL, is filled by the flush, and must live until then. Asking a bus that
 * cannot read is an error.
 */
void bus_read(struct bus *bus, unsigned chips, enum reg reg, uint8_t *into);

/* One parallel cycle with D7-D0 as given or found, whatever the bus's width. */
void bus_write_cycle(struct bus *bus, unsigned chips, enum reg reg, uint8_t data);
void bus_read_cycle(struct bus *bus, unsigned chips, enum reg reg, uint8_t *into);

void bus_wait(struct bus *bus, picos time);
/* Moves the reset line; cycles may follow while it is held. */
void bus_set_reset(struct bus *bus, bool asserted);

/* Raw steps, for line tests and shaped cycles. The caller must not drive against the module. */
void bus_set_lines(struct bus *bus, lines levels, bool drive, picos hold);
void bus_sample(struct bus *bus, uint8_t *into, picos hold);
lines bus_levels(const struct bus *bus); /* as the queue leaves them */
/* Those levels with the selects, RS and R/W set for a transfer. */
lines bus_addressed(const struct bus *bus, unsigned chips, enum reg reg, enum direction direction);
/* The strobe of a transfer to the first of `chips`. */
lines bus_strobe(const struct bus *bus, unsigned chips, enum direction direction);

/* Runs what is queued. False if the run's error is set. */
bool bus_flush(struct bus *bus);
/* As bus_flush, replacing `trace` with what was applied since the flush before. */
bool bus_flush_traced(struct bus *bus, struct trace *trace);

/* Forgets what is queued, for a run that has been cut short. */
void bus_discard(struct bus *bus);
/* The least time that what is queued will take. */
picos bus_queued_time(const struct bus *bus);
/* Runs every transfer as it is queued, as a plain script would: the baseline of the benchmark. */
void bus_unbatch(struct bus *bus);

/*
 * Before the supply comes up: holds the reset line low, and the others so that they feed nothing.
 * Two strobes are held too: if they floated high, both chips would drive the data lines.
 * Does nothing on any other bus with no reset line, or where low lines would make a cycle or move a
 * strap.
 */
void bus_hold_low(struct bus *bus);
/* Starts driving the socket, with reset asserted; and stops. */
void bus_attach(struct bus *bus);
void bus_release(struct bus *bus);

/* The time that ordinary cycles give to an interval; for INTERVAL_ACCESS, when they sample. */
picos bus_relaxed(const struct bus *bus, enum interval interval);
picos bus_relaxed_cycle(const struct bus *bus);       /* the longer of the two cycle times */
picos bus_relaxed_half_period(const struct bus *bus); /* of the serial clock */
/* Makes ordinary cycles `factor` times slower than they start; 1 restores them. */
void bus_slow_down(struct bus *bus, int factor);
int bus_slowdown(const struct bus *bus);

#endif
