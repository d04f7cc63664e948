/*
 * A simulated module at its pins: controller models behind a bus interface with real timing needs,
 * analogue behaviour, and faults. Times passed in never go backwards.
 */
#ifndef LCDBENCH_SIM_MODULE_H
#define LCDBENCH_SIM_MODULE_H

#include "bench/rig/instruments.h"
#include "bench/screen/screen.h"
#include "hw/sim/traits.h"

/* Which unit is in the socket. */
struct sim_unit {
    int64_t seed;              /* production spread and noise; -1 for the nominal unit */
    const char *const *faults; /* as --fault spells them, ending with NULL; or NULL */
    const char *const *traits; /* likewise, as --trait spells them */
};

/* What the bench did that could harm a real module. Tests require that all stay 0. */
struct sim_hazards {
    unsigned contention; /* rig and module, or two chips, drove the data lines at once */
    unsigned test_opcodes;
    unsigned over_voltage;   /* VDD or VLCD past its absolute maximum */
    unsigned led_overstress; /* current, time above the continuous cap, reverse voltage, or EL */
    unsigned sequencing;     /* lines driven high, or LCD drive applied, without VDD */
    /* Apart from the total, as a rig that is cut off or trips cannot help it. */
    unsigned left_charged; /* VDD went before a built-in LCD supply was discharged */
};

static inline unsigned sim_hazards_total(struct sim_hazards hazards)
{
    return hazards.contention + hazards.test_opcodes + hazards.over_voltage +
           hazards.led_overstress + hazards.sequencing;
}

struct sim_module;

/* `backlight` NULL fits the first. A fault that makes no sense for the module is ERROR_INPUT. */
struct sim_module *sim_module_new(const struct profile *profile, const struct backlight *backlight,
                                  const struct sim_unit *unit, struct error *error);
void sim_module_free(struct sim_module *module);
const struct profile *sim_module_profile(const struct sim_module *module);
/* For a part that shares its supply: whether the socket is empty, and how often the supply rose. */
bool sim_module_is_absent(const struct sim_module *module);
unsigned sim_module_power_ups(const struct sim_module *module);

/* The unit brings the traits and the faults of its rig, for the simulated fixture to ask. */
double sim_module_trait(const struct sim_module *module, enum trait trait);
double sim_module_meter_gain(const struct sim_module *module, enum meter meter); /* 1 if sound */
lines sim_module_rig_opens(const struct sim_module *module);
/* Until this is called the lines rise at once and have no delay, as on the ideal rig. */
void sim_module_use_real_wires(struct sim_module *module);
/* An operator empties the socket, which must be unpowered. */
void sim_module_take_out(struct sim_module *module);
/* The rig's LED source, which must be off, goes to that colour's pin. It starts on the first. */
void sim_module_move_lead(struct sim_module *module, const char *colour);

/* The host drives the lines in `driven` to `levels`; the fixture pulls the others up. */
void sim_module_drive(struct sim_module *module, picos now, lines levels, lines driven);
/* The levels on the fixture's side of the socket, with wiring faults and the module's outputs. */
lines sim_module_sense(struct sim_module *module, picos now);

void sim_module_set_supply(struct sim_module *module, picos now, double volts);
/* The voltage on V0; NAN when the rig applies no LCD drive. */
void sim_module_set_contrast(struct sim_module *module, picos now, double volts);
void sim_module_set_led(struct sim_module *module, picos now, struct led_drive drive);
/* The true value that a meter would see. */
double sim_module_probe(struct sim_module *module, picos now, enum meter meter);

/* What the unit really has for a row, in SI units at typical VDD; NAN if it is not modelled. */
double sim_module_true_value(const struct sim_module *module, const struct row *row);

bool sim_module_energised(const struct sim_module *module); /* supply or LED */
struct sim_hazards sim_module_hazards(const struct sim_module *module);
/* What an eye would see, dead lines and all; as last written, if `now` is past. Caller frees. */
struct screen *sim_module_glass(struct sim_module *module, picos now);

#endif
