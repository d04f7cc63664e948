/* What the fake rig keeps between processes: a file, mapped, so that SIGKILL loses nothing. */
#ifndef LCDBENCH_TESTS_SHIM_MEMORY_H
#define LCDBENCH_TESTS_SHIM_MEMORY_H

#include "tests/shim/world.h"

enum { MEMORY_WRITES = 64, MEMORY_WRITE_SIZE = 30 };

struct i2c_write {
    uint8_t address_and_direction, count;
    uint8_t bytes[MEMORY_WRITE_SIZE];
};

struct memory {
    struct observed observed;
    int32_t owner; /* the process whose simulation is up to date */
    enum cut cut;
    uint8_t pins[SIM_PINS];
    size_t write_count;
    struct i2c_write writes[MEMORY_WRITES]; /* the last to each register, oldest first */
};

/* Of the file FAKE_STATE; private to the process if there is none. */
struct memory *memory_get(void);
/* Brings a new board to the state that the last process left. */
void memory_restore(const struct world *world);

#endif
