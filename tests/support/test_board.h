/* A simulated board with a module in it, and a port that reaches its switches and I2C directly. */
#ifndef LCDBENCH_TESTS_SUPPORT_TEST_BOARD_H
#define LCDBENCH_TESTS_SUPPORT_TEST_BOARD_H

#include "hw/instruments/instruments.h"
#include "hw/sim/board.h"

/* The span of one meter's true value, taken each time that the clock moves. */
struct watched_meter {
    bool on;
    enum meter meter;
    double least, most;
};

struct test_board {
    struct port port;
    picos latency; /* added to every round trip */
    struct watched_meter watched;

    struct rig *rig;
    struct profile *profile;
    struct sim_module *module;
    struct sim_board *board;
    struct instruments *instruments; /* once opened */
    struct error error;
};

/* `fault` is NULL, or faults with spaces between. A module with several backlights gets the first.
 */
struct test_board *test_board_new(const char *rig, const char *module, const char *fault,
                                  int64_t seed);
void test_board_free(struct test_board *bench);

/* Opens the instruments; false leaves the cause in `error`. */
bool test_board_try_open(struct test_board *bench);
/* As test_board_new, and the instruments must open. */
struct test_board *test_board_open(const char *rig, const char *module, const char *fault,
                                   int64_t seed);

/* Each of these must succeed. */
void test_board_supply(struct test_board *bench, double volts);
void test_board_contrast(struct test_board *bench, double volts);
void test_board_led(struct test_board *bench, struct led_drive drive);
struct reading test_board_read(struct test_board *bench, enum meter meter);

double test_board_truth(struct test_board *bench, enum meter meter);
const struct rig_chip *test_board_chip(const struct test_board *bench, enum meter meter);

#endif
