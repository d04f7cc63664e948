/* A lot's recipe: what each of its units must go through. */
#ifndef LCDBENCH_LOT_RECIPE_H
#define LCDBENCH_LOT_RECIPE_H

#include "bench/lot/attempt.h"
#include "bench/unit/plan.h"

/* What is NULL or 0 is left to each run. */
struct recipe {
    const char *plan, *plan_path, *plan_hash;
    const char *steps; /* the plan is known by these, as any file can take its name */
    const char *bus, *variant;
    const char *buses; /* those that a run must start with, comma-separated */
    unsigned required; /* as ASPECT_BITs */
};

bool recipe_is_set(const struct recipe *recipe);
bool recipe_takes_every_bus(const struct recipe *recipe);

/* "contact (quick), memory on the first bus". Free with g_free. */
char *recipe_steps(const struct plan *plan);
/* "plan line; bus 8bit; must see glass"; NULL if it is not set. Free with g_free. */
char *recipe_text(const struct recipe *recipe);

/* How a run fell short of the recipe, as a clause; NULL if it did not. Free with g_free. */
char *recipe_shortfall(const struct recipe *recipe, const struct attempt *run);

#endif
