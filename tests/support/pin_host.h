/* A slow, simple host wired straight to a simulated module, with none of the bench in between. */
#ifndef LCDBENCH_TESTS_SUPPORT_PIN_HOST_H
#define LCDBENCH_TESTS_SUPPORT_PIN_HOST_H

#include "hw/sim/module.h"

struct pin_host {
    struct profile *profile;
    const struct bus_spec *bus;
    struct sim_module *module;
    picos now;
    lines levels;
    unsigned chips; /* those that transfers select; all at first */
};

/* Unpowered. A NULL bus is the first; `faults` are separated by spaces. */
struct pin_host pin_host_new(const char *module, const char *bus, int64_t seed, const char *faults);
/* That one is tidy. This is the nominal unit, tidy but for those traits, space-separated. */
struct pin_host pin_host_untidy(const char *module, const char *traits);
void pin_host_free(struct pin_host *host);

/* Typical supply and LCD drive, lines idle, and the power-on wait. */
void pin_host_power(struct pin_host *host);
/* That, then the profile's init sequence and a seek to address 0. */
void pin_host_start(struct pin_host *host);
void pin_host_rewind(struct pin_host *host);

void pin_host_set(struct pin_host *host, lines levels, bool drive, picos hold);
void pin_host_pulse_reset(struct pin_host *host, picos width);
/* The lines for a transfer, before its strobe. */
lines pin_host_addressed(const struct pin_host *host, bool rs, bool read);
/* Each waits out the longest busy time afterwards. */
void pin_host_write(struct pin_host *host, bool rs, uint8_t byte);
uint8_t pin_host_read(struct pin_host *host, bool rs);

/* Once it has settled. */
double pin_host_probe(struct pin_host *host, enum meter meter);
/* As screen_to_text. Free with g_free. */
char *pin_host_glass(struct pin_host *host);

#endif
