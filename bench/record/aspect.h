/* The sides of a module that a run can look at, and those that it did not. */
#ifndef LCDBENCH_RECORD_ASPECT_H
#define LCDBENCH_RECORD_ASPECT_H

#include "bench/record/record.h"

enum aspect {
    ASPECT_LOGIC,
    ASPECT_MEMORY,
    ASPECT_SUPPLY,
    ASPECT_BACKLIGHT,
    ASPECT_TIMING,
    ASPECT_GLASS,
    ASPECT_COUNT
};
extern const char *const aspect_names[]; /* ends with NULL */

#define ASPECT_BIT(aspect) (1U << (aspect))

/* Left untested where a colour of the backlight was: the others do not make the aspect seen. */
#define EVERY_COLOUR_ID "backlight.every-colour"
/* The last part of the id of the check that an LED conducts, with which its test begins. */
#define LED_CONDUCTS "conducts"

/* The aspect that a check's id belongs to, or -1. */
int aspect_of(const char *id);

/* As ASPECT_BITs: those that a module has. */
unsigned aspects_of_module(bool has_backlight);

/* As ASPECT_BITs: those about which the run decided something; and the module's others. */
unsigned record_seen(const struct record *record);
unsigned record_unseen(const struct record *record);

/* "backlight, glass"; empty for none. Free with g_free. */
char *aspects_text(unsigned aspects);

#endif
