/* A lot: one delivery of one module from one supplier, and the plan that will decide it. */
#ifndef LCDBENCH_LOT_LOT_H
#define LCDBENCH_LOT_LOT_H

#include "bench/lot/recipe.h"
#include "bench/lot/sampling.h"

enum { LOT_MAX_SIZE = 10 * 1000 * 1000, LABEL_MAX_CHARACTERS = 80, NOTE_MAX_CHARACTERS = 1000 };

enum scheme {
    SCHEME_STANDARD,  /* MIL-STD-105E */
    SCHEME_EXPLICIT,  /* an agreed sample size and acceptance number */
    SCHEME_SCREENING, /* every unit, each on its own merits */
};
extern const char *const scheme_names[]; /* ends with NULL */

enum decision {
    DECISION_PENDING,
    DECISION_ACCEPTED,
    DECISION_REJECTED,
    DECISION_SCREENED,
    DECISION_CANCELLED
};
extern const char *const decision_names[]; /* ends with NULL */

/* Names, suppliers and serials compare without regard to ASCII case. */
struct lot {
    const char *name, *module, *supplier;
    int64_t size;
    bool simulated;
    const char *note;           /* or NULL */
    const char *resubmits;      /* the rejected lot that this one is, after rework; or NULL */
    const char *opened;         /* ISO 8601, UTC */
    const char *order;          /* the purchase order, or NULL */
    const char *serial_pattern; /* a regular expression, or NULL */

    /* NULL in a lot from version 1 of the store, until an amendment ties it to a profile. */
    const char *profile_path, *profile_hash, *limits;
    struct recipe recipe;

    enum scheme scheme;
    struct sampling_plan plan;
    enum level level; /* this and the next three: SCHEME_STANDARD only */
    int aql;
    bool tightened;
    bool resumed;     /* the first lot after the stop rule */
    bool two_classes; /* `plan` is then for major defects, and these two for minor ones */
    int64_t minor_accept;
    int minor_aql;

    const char *closed;        /* NULL while it is open */
    enum decision decision;    /* once closed: what the plan said... */
    enum decision disposition; /* ...and what the inspector did with the lot */
    const char *closing_note;

    GStringChunk *strings; /* owns the text of a lot from lot_new */
};

struct lot *lot_new(void);
void lot_free(struct lot *lot);

/* A copy that lives as long as the lot. lot_keep(NULL) is NULL. */
const char *lot_keep(struct lot *lot, const char *text);

/* Sets the sample and the acceptance numbers of a SCHEME_STANDARD lot from the tables. */
void lot_look_up_plan(struct lot *lot);

/* The same supplier and module, and both real or both simulated. */
bool lot_same_source(const struct lot *lot, const struct lot *other);

/* "MIL-STD-105E normal, level II, AQL 1.0: test 80, accept on 2, reject on 3". Free with g_free. */
char *lot_plan_text(const struct lot *lot);

/* Refuses text that is blank, too long, not UTF-8 or holds control characters. */
bool label_check(const char *what, const char *text, long max_characters, struct error *error);

/* Matches whole serials, in any case. NULL, and an error, if it is no regular expression. */
GRegex *serial_pattern_new(const char *pattern, struct error *error);

/* For tables keyed by a name or a serial. */
guint label_hash(gconstpointer label);
gboolean label_equal(gconstpointer label, gconstpointer other);

#endif
