/* The units of a campaign: good ones, and ones with one random fault. */
#ifndef LCDBENCH_CAMPAIGN_SAMPLE_H
#define LCDBENCH_CAMPAIGN_SAMPLE_H

#include "hw/sim/module.h"

enum defect {
    DEFECT_NONE,
    DEFECT_MARGINAL, /* good, with one value just inside its limit */
    DEFECT_RIG,      /* good, on a rig with a fault */
    DEFECT_TIMING,
    DEFECT_CLOCK,
    DEFECT_SUPPLY,
    DEFECT_BACKLIGHT,
    DEFECT_OPEN,
    DEFECT_STUCK,
    DEFECT_SHORT,
    DEFECT_RAM,
    DEFECT_IGNORE,
    DEFECT_COUPLING,
    DEFECT_VDD,
    DEFECT_GLASS,
    DEFECT_ABSENT,
    DEFECT_COUNT,
};
extern const char *const defect_names[]; /* ends with NULL */

struct sample {
    const struct profile *profile;
    const struct backlight *backlight;
    int64_t seed;
    enum defect defect;
    char fault[64]; /* as --fault spells it; empty for none */

    bool by_value;             /* the fault only moves a value that some row states */
    const struct pin *pins[2]; /* of a wiring fault; either may be NULL */
    int number;                /* the ignored opcode, or the stuck bit's address */
    int chip;                  /* the one that has the time, or -1 for all */
    int bit;
    bool spare;   /* it is a bit of CGRAM that is never shown */
    double volts; /* of a supply that the unit cannot stand */
};

static inline bool defect_is_good(enum defect defect)
{
    return defect <= DEFECT_MARGINAL;
}

static inline bool defect_is_wiring(enum defect defect)
{
    return defect >= DEFECT_OPEN && defect <= DEFECT_SHORT;
}

/* In the proportions that docs/campaign.md gives. */
enum defect defect_draw(GRand *random, bool good);
struct sample sample_draw(GRand *random, const struct profile *profile, enum defect defect);

/* The simulated unit, or NULL if the fault makes no sense for it. The caller frees it. */
struct sim_module *sample_build(const struct sample *sample);

/* The limit of `row` that `value` breaks, or NAN if it breaks none. */
double broken_limit(const struct row *row, double value);

#endif
