/* What the parts of the profile loader share. Each reads one section and reports its mistakes. */
#ifndef LCDBENCH_PROFILE_LOADER_H
#define LCDBENCH_PROFILE_LOADER_H

#include "bench/base/document.h"
#include "bench/controller/family.h"

enum { PROFILE_MAX_BUSES = 8, PROFILE_MAX_PINS = 128, PROFILE_MAX_ROWS = 1000 };

/* `profile` is usable, as far as it has been read, after every call. */
struct profile_loader {
    struct profile *profile;
    struct row *rows;              /* profile->rows, with room for PROFILE_MAX_ROWS */
    const struct node **row_nodes; /* where each was written */
};

void profile_read_pins(struct profile *profile, const struct node *map);
void profile_read_buses(struct profile *profile, const struct node *map);
/* NULL if the node is. */
const struct backpack *profile_read_backpack(const struct profile *profile,
                                             const struct bus_spec *bus, const struct node *node);
/* A mask over profile.buses from a list of their names; all of them if the list is absent. */
unsigned profile_read_bus_mask(const struct profile *profile, const struct node *list);

/* A section is one table or a list of them. `backlight` is NULL but for TABLE_BACKLIGHT. */
void profile_read_rows(struct profile_loader *loader, enum row_table table,
                       const struct node *section, const struct backlight *backlight);
const struct node *profile_row_node(const struct profile_loader *loader, const struct row *row);
/* Fills in a row's dimension, unit and limits. */
void profile_read_limits(const struct profile *profile, struct row *row, const struct node *node);

void profile_read_backlights(struct profile_loader *loader, const struct node *map);
/* Also takes the LCD supply's settings from the bench's own sequence. */
void profile_read_inits(struct profile *profile, const struct node *map);

#endif
