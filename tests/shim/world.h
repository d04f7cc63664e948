/*
 * A preloaded library that puts a simulated rig below libusb, the GPIO character device and
 * i2c-dev, so that the shipped program runs unchanged over the real libftdi1 and libgpiod.
 * tests/support/fake_rig.py sets it up, and lists its FAKE_ variables.
 *
 * This part is the rig itself. What real hardware would keep when a process dies (pin states and
 * instrument registers) is kept in a shared file, from which the next process takes up.
 */
#ifndef LCDBENCH_TESTS_SHIM_WORLD_H
#define LCDBENCH_TESTS_SHIM_WORLD_H

#include "hw/sim/ftdi_chip.h"
#include "hw/sim/ftdi_fixture.h"

#include <dlfcn.h>

#define EXPORT __attribute__((visibility("default")))
/* The function that this library's own hides. */
#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

/* What tests read of the shared file. tests/support/fake_rig.py has the same layout. */
struct observed {
    uint32_t calls; /* to the device, by every process */
    uint32_t energised, ever_energised;
    uint32_t pins_driven; /* of those that reach the socket */
    uint32_t hazards;     /* as the module counts them */
    uint32_t line_requests, hurried_calls;
    uint32_t cut_ms, last_call_ms; /* by the rig's clock, in the process that was cut */
    char misuse[160];
};

enum cut {
    CUT_NONE,
    /* These last. */
    CUT_UNPLUG,
    CUT_MUTE,
    CUT_I2C_DEAD,
    /* These happen once. */
    CUT_NAK,
    CUT_SHORT_READ,
    CUT_EXTRA_BYTE,
};

struct world {
    struct rig *rig; /* NULL if the chip is wired to a flash memory instead */
    struct sim_board *board;
    struct sim_socket *socket;
    struct sim_ftdi *chip; /* NULL on a GPIO rig */
    struct observed *observed;
};

const char *fake_text(const char *name, const char *fallback);
long fake_number(const char *name, long fallback);
/* NULL if FAKE_RIG is not set. Looking at the rig file does not touch the rig. */
const struct rig *fake_rig(void);

/* Every call that reaches the device lies between these two. They also keep out other threads. */
struct world *world_enter(void);
void world_leave(void);

/* Lets the rig's time pass, as a call that takes so long would. */
void world_spend(picos time);
/* Whether that has befallen the rig. One that happens once is used up by asking. */
bool world_is_cut(enum cut cut);
void world_misuse(const char *misuse);

/* For FAKE_FLASH: a 128 KiB SPI flash memory on channel A. */
struct sim_pins *flash_pins(void);

#endif
