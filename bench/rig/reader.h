/* What the parts of the rig loader share. Mistakes go to the document's error. */
#ifndef LCDBENCH_RIG_READER_H
#define LCDBENCH_RIG_READER_H

#include "bench/base/document.h"
#include "bench/rig/rig.h"

/* What each pin is already used for, or NULL. */
struct pin_uses {
    const char *by[WIRE_MAX_PINS];
};

struct rig_reader {
    struct rig *rig;
    struct rig_chip *chips; /* the rig's, to fill in */
    struct pin_uses pins;   /* those that mean the same on every bus */
};

/* An adapter's pin, "/" before it if active low; an absent node gives WIRE_NONE. */
struct wire rig_read_pin(const struct rig *rig, const struct node *node);
/* Refuses a pin that has another use. */
void rig_claim_pin(const struct rig *rig, struct pin_uses *uses, const struct node *node,
                   struct wire wire, const char *use);

/* A quantity that must be above zero. */
double rig_read_positive(const struct node *node, enum dimension dimension, double fallback);
/* {min: ..., max: ...}, if the node is there. */
void rig_read_range(const struct node *node, enum dimension dimension, double *min, double *max);
/* The chip that the node names; NULL after a mistake. */
const struct rig_chip *rig_read_chip_name(const struct rig *rig, const struct node *node);

/* Each reads the top-level key of its name. Wiring comes last, as it checks against other pins. */
void rig_read_chips(struct rig_reader *reader, const struct node *chips);
void rig_read_meters(struct rig *rig, const struct node *meters);
void rig_read_sources(struct rig_reader *reader, const struct node *sources);
void rig_read_sense(struct rig_reader *reader, const struct node *sense);
void rig_read_analyser(struct rig *rig, const struct node *analyser);
void rig_read_wiring(struct rig_reader *reader, const struct node *wiring);

#endif
