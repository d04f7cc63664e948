#include "bench/lot/recipe.h"

#include "bench/record/aspect.h"

#include <string.h>

#define EVERY_BUS " on every bus"

bool recipe_is_set(const struct recipe *recipe)
{
    return recipe->plan || recipe->bus || recipe->variant || recipe->required;
}

bool recipe_takes_every_bus(const struct recipe *recipe)
{
    return recipe->steps && g_str_has_suffix(recipe->steps, EVERY_BUS);
}

char *recipe_steps(const struct plan *plan)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < plan->step_count; i++)
        g_string_append_printf(text, "%s%s%s", i ? ", " : "", plan->steps[i].suite,
                               plan->steps[i].quick ? " (quick)" : "");
    g_string_append(text, plan->every_bus ? EVERY_BUS : " on the first bus");
    return g_string_free(text, FALSE);
}

static void append_part(GString *text, const char *label, const char *value)
{
    if (value && *value)
        g_string_append_printf(text, "%s%s %s", text->len ? "; " : "", label, value);
}

char *recipe_text(const struct recipe *recipe)
{
    g_autofree char *required = aspects_text(recipe->required);
    GString *text = g_string_new(NULL);

    append_part(text, "plan", recipe->plan);
    append_part(text, "bus", recipe->buses);
    append_part(text, "variant", recipe->variant);
    append_part(text, "must see", required);
    return g_string_free(text, text->len == 0);
}

/* A plan for one bus tests the first in full, and only the contacts of the others. */
static bool starts_with_buses(const char *buses, const char *wanted)
{
    return buses && g_str_has_prefix(buses, wanted) && strchr(",", buses[strlen(wanted)]);
}

static const char *or_none(const char *text)
{
    return text ? text : "none";
}

char *recipe_shortfall(const struct recipe *recipe, const struct attempt *run)
{
    unsigned missed = recipe->required & (run->unseen | run->skimmed);

    if (recipe_is_set(recipe) && !run->detailed)
        return g_strdup("an earlier lcdbench filed it, and kept too little to show the recipe met");
    if (recipe->plan && g_strcmp0(run->plan_hash, recipe->plan_hash) != 0 &&
        g_strcmp0(run->steps, recipe->steps) != 0)
        return g_strdup_printf("its plan, %s, is not the lot's %s (%s)", or_none(run->plan),
                               recipe->plan, recipe->steps);
    if (recipe->buses && !starts_with_buses(run->buses, recipe->buses))
        return g_strdup_printf("its bus is %s, and the lot's is %s", or_none(run->buses),
                               recipe->buses);
    if (recipe->variant && g_strcmp0(run->variant, recipe->variant) != 0)
        return g_strdup_printf("its variant is %s, and the lot's is %s", or_none(run->variant),
                               recipe->variant);
    if (!missed)
        return NULL;

    g_autofree char *names = aspects_text(missed);
    return g_strdup_printf("it leaves unseen what the lot requires: %s", names);
}
