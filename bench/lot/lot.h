/* A lot: one delivery of one module from one supplier, and the plan that will decide it. */
#ifndef LCDBENCH_LOT_LOT_H
#define LCDBENCH_LOT_LOT_H

#include "bench/lot/sampling.h"

enum { LOT_MAX_SIZE = 10 * 1000 * 1000, LABEL_MAX_CHARACTERS = 80, NOTE_MAX_CHARACTERS = 1000 };

enum scheme {
    SCHEME_STANDARD,  /* MIL-STD-105E */
    SCHEME_EXPLICIT,  /* an agreed sample size and acceptance number */
    SCHEME_SCREENING, /* every unit, each on its own merits */
};
extern const char *const scheme_names[]; /* ends with NULL */

enum decision { DECISION_PENDING, DECISION_ACCEPTED, DECISION_REJECTED, DECISION_SCREENED };
extern const char *const decision_names[]; /* ends with NULL */

/* Names, suppliers and serials compare without regard to ASCII case. */
struct lot {
    const char *name, *module, *supplier;
    int64_t size;
    bool simulated;
    const char *note;      /* or NULL */
    const char *resubmits; /* the rejected lot that this one is, after rework; or NULL */
    const char *opened;    /* ISO 8601, UTC */

    enum scheme scheme;
    struct sampling_plan plan;
    enum level level; /* this and the next three: SCHEME_STANDARD only */
    int aql;
    bool tightened;
    bool resumed; /* the first lot after the stop rule */

    const char *closed;        /* NULL while it is open */
    enum decision decision;    /* once closed: what the plan said... */
    enum decision disposition; /* ...and what the inspector did with the lot */
    const char *closing_note;

    GStringChunk *strings; /* owns the text of a lot from lot_new */
};

struct lot *lot_new(void);
void lot_free(struct lot *lot);

/* The same supplier and module, and both real or both simulated. */
bool lot_same_source(const struct lot *lot, const struct lot *other);

/* "MIL-STD-105E normal, level II, AQL 1.0: test 80, accept on 2, reject on 3". Free with g_free. */
char *lot_plan_text(const struct lot *lot);

/* Refuses text that is blank, too long, not UTF-8 or holds control characters. */
bool label_check(const char *what, const char *text, long max_characters, struct error *error);

/* For tables keyed by a name or a serial. */
guint label_hash(gconstpointer label);
gboolean label_equal(gconstpointer label, gconstpointer other);

#endif
