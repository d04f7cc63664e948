/* A lot's profile and recipe, from the command line. */
#ifndef LCDBENCH_COMMANDS_LOT_RECIPE_H
#define LCDBENCH_COMMANDS_LOT_RECIPE_H

#include "bench/app/cli/command.h"
#include "bench/lot/lot.h"

/* --module, --plan, --bus, --variant and --require; "none" takes one of the last four away. */
bool lot_read_recipe(struct lot *lot, const struct arguments *arguments, struct error *error);

/* Prints the recipe, and what would keep every unit from passing. */
void lot_print_recipe(const struct lot *lot);

#endif
