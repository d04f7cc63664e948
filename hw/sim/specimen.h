/* One simulated unit as it left the factory: its true values, and what is wrong with it. */
#ifndef LCDBENCH_SIM_SPECIMEN_H
#define LCDBENCH_SIM_SPECIMEN_H

#include "bench/controller/model.h"
#include "hw/sim/module.h"

enum { MAX_DEAD_LINES = 16, MAX_BRIDGES = 16 };

/* A short between two pins. A stuck pin is bridged to VDD or VSS. */
struct bridge {
    const struct pin *a, *b;
    bool on_rig; /* it stays when the module is taken out */
};

struct dead_line {
    bool column;
    int index; /* in dots */
};

enum led_fault { LED_SOUND, LED_OPEN, LED_SHORT, LED_REVERSED, LED_LEAKY, LED_NO_RESISTOR };

struct specimen_led {
    const struct backlight *rated;
    double current, voltage; /* a point on its curve */
    double resistor_volts;   /* the part of that voltage which its own resistor takes */
    double leakage;          /* at specimen_reverse_volts */
    double shunt;            /* the ohms of static damage */
    enum led_fault fault;
};

struct specimen {
    const struct profile *profile;
    const struct backlight *backlight; /* NULL if the module has none */
    bool absent;

    double *times; /* by profile row, for timing and busy rows: seconds at typical VDD and clock */
    double clock;  /* the oscillator, against its typical frequency */
    /* The times of chip `odd_chip`, where a fault sets them apart; else NULL. */
    double *odd_times;
    int odd_chip;
    double works_from, works_to; /* the supply, in volts, outside which its logic is deaf */
    struct traits untidy;
    struct model_traits traits;

    double idd_text, idd_checkerboard;
    double i0;
    double vlcd_gain; /* of a built-in supply, against the formula */

    struct specimen_led leds[BACKLIGHT_MAX_COLOURS]; /* as the backlight's */
    size_t lead;                                     /* the one that the rig's source is on */

    bool *open;     /* by profile pin */
    lines rig_open; /* broken between the adapter and the socket */
    double meter_gain[METER_COUNT];
    size_t bridge_count, dead_count;
    struct bridge bridges[MAX_BRIDGES];
    struct dead_line dead[MAX_DEAD_LINES];
};

/* A good unit: the nominal one for seed -1, else one with production spread. */
void specimen_init(struct specimen *specimen, const struct profile *profile,
                   const struct backlight *backlight, int64_t seed, const struct traits *untidy);
void specimen_free(struct specimen *specimen);

/* What may stand before the "=" of a fault, other than a symbol. Ends with NULL. */
extern const char *const specimen_fault_kinds[];

/* Adds one fault, as --fault spells it. Nonsense is ERROR_INPUT. */
bool specimen_add_fault(struct specimen *specimen, const char *fault, struct error *error);
/* The SYMBOL=VALUE kind. */
bool specimen_set_value(struct specimen *specimen, const char *name, const char *value,
                        struct error *error);

/* A bit for each LED that the fault `name` is of: the colour after its "@", or all. 0 on an error.
 */
unsigned specimen_leds_named(const struct specimen *specimen, const char *name,
                             struct error *error);

static inline double specimen_trait(const struct specimen *specimen, enum trait trait)
{
    return specimen->untidy.of[trait];
}

/* As sim_module_true_value. */
double specimen_value(const struct specimen *specimen, const struct row *row);
double specimen_reverse_volts(const struct specimen_led *led);
/* `traits` with the busy times filled in. */
struct model_traits specimen_traits(const struct specimen *specimen);

#endif
