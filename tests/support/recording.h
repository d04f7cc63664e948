/* A made-up host whose pins are recorded, for tests of the decoder and of `check`. */
#ifndef LCDBENCH_TESTS_SUPPORT_RECORDING_H
#define LCDBENCH_TESTS_SUPPORT_RECORDING_H

#include "bench/capture/judge.h"

/* The times start out legal for every module; a test changes those that it is about. */
struct recording {
    struct profile *profile;
    const struct bus_spec *bus;
    struct trace trace;
    picos now;
    lines levels;
    unsigned chips;
    picos setup, width, hold, pause;

    lines probed;       /* the lines that are saved; at first all but the supply */
    picos from;         /* where the saved file starts */
    double sample_rate; /* 1 GHz at first */
    const char *map;
    picos glitch;

    /* Filled in by recording_check. */
    struct record *record;
    GArray *transfers;
};

/* Declares a recording that is freed when the test ends. */
#define RECORDING(name, module, bus)                                                               \
    __attribute__((cleanup(recording_release))) struct recording *(name) =                         \
        recording_new(module, bus)

/* At rest, with the supply on. A NULL bus is the first. */
struct recording *recording_new(const char *module, const char *bus);
void recording_release(struct recording **owner);

void recording_set(struct recording *recording, lines levels, picos hold);
void recording_move(struct recording *recording, enum line line, bool high, picos hold);
/* Turns a line over for that long, and back. */
void recording_pulse(struct recording *recording, enum line line, picos width);

/* One strobe; or the first `bits` clocks of a serial byte in one select. */
void recording_strobe(struct recording *recording, enum direction direction, bool rs, uint8_t data);
void recording_clocks(struct recording *recording, bool rs, uint8_t byte, int bits);

/* Whole bytes, each followed by `pause`. Instructions are hex: "38 0C 01". */
void recording_send(struct recording *recording, const char *instructions);
void recording_print(struct recording *recording, const char *data);
void recording_read(struct recording *recording, bool rs, uint8_t answer);

/* Samples the pins into a VCD file and checks that, as `lcdbench check` would. */
void recording_check(struct recording *recording);

/* The check must exist. */
const struct check *recording_result(const struct recording *recording, const char *id);
#define assert_status(recording, id, expected)                                                     \
    ck_assert_str_eq(status_names[recording_result(recording, id)->status], expected)
#define assert_verdict(recording, expected)                                                        \
    ck_assert_str_eq(verdict_names[(recording)->record->verdict], expected)

/* The decoded bytes as hex: "38 0C 01". It lives as long as the record. */
const char *recording_bytes(const struct recording *recording);
/* Every warning, a line each. */
const char *recording_warnings(const struct recording *recording);

#endif
