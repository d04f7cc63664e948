/* What a lot is opened with and can be amended by, from the command line into the lot. */
#ifndef LCDBENCH_COMMANDS_LOT_OPTIONS_H
#define LCDBENCH_COMMANDS_LOT_OPTIONS_H

#include "bench/app/cli/command.h"
#include "bench/lot/lot.h"

/* clang-format off */
#define BY_OPTION {.name = "by", .value = "NAME", .help = "Who does this, for the trail (default: your login)"}

#define STANDARD_OPTIONS \
    {.name = "minor-aql", .value = "A", .help = "A second AQL, for minor defects"}, \
    {.name = "level", .value = "LEVEL", .help = "Inspection level: I, II (default), III or S-1 to S-4"}, \
    {.name = "tightened", .help = "Tightened inspection, whatever the history"}
#define AQL_HELP "Acceptable quality level in percent, from 0.010 to 10"

#define LOT_OPTIONS \
    {.name = "order", .value = "PO", .help = "The purchase order"}, \
    {.name = "size", .value = "N", .help = "Units in the lot (default: as many as serials)"}, \
    {.name = "serials", .value = "FILE", .help = "The lot's serials, as a packing list"}, \
    {.name = "column", .value = "COLUMN", .help = "Their column's heading, or numbers: 2,5"}, \
    {.name = "serial-pattern", .value = "REGEX", .help = "What every serial must match"}, \
    {.name = "aql", .value = "A", .help = AQL_HELP}, \
    STANDARD_OPTIONS, \
    {.name = "sample", .value = "N", .help = "An agreed sample size"}, \
    {.name = "accept", .value = "C", .help = "The most nonconforming units to accept"}, \
    {.name = "minor-accept", .value = "C", .help = "The same for minor defects, counted apart"}, \
    {.name = "every-unit", .help = "Test all; without --accept each stands alone"}, \
    {.name = "plan", .value = "PLAN", .help = "The test plan that every unit must go through"}, \
    {.name = "bus", .value = "BUS", .help = "The bus that every unit is tested on"}, \
    {.name = "variant", .value = "V", .help = "The backlight that every unit has"}, \
    {.name = "require", .value = "ASPECTS", .repeats = true, \
     .help = "What must be seen of every unit: logic,memory,supply,backlight,timing,glass"}
/* clang-format on */

/* Each of these leaves alone what the command line does not give. */

/* An option's text, checked, trimmed and kept in the lot; NULL if it is absent or wrong. */
const char *lot_read_label(struct lot *lot, const char *what, const char *text, long longest,
                           struct error *error);
/* --aql and what goes with it. The caller looks the plan up. */
bool lot_read_standard(struct lot *lot, const struct arguments *arguments, struct error *error);

/* The serials of a packing list, and what its reader has to say of it. */
struct packing_list {
    char **serials;
    char *account;
};
void packing_list_clear(struct packing_list *list);

/* All of LOT_OPTIONS, --module and --supplier. A lot whose size is still 0 is a new one. */
bool lot_read_options(struct lot *lot, const struct arguments *arguments, struct packing_list *list,
                      struct error *error);

/* --by, else the login. NULL if it is wrong. Free with g_free. */
char *lot_read_signature(const struct arguments *arguments, struct error *error);

#endif
