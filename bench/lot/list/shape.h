/* What a cell looks like, whatever its language. */
#ifndef LCDBENCH_LOT_LIST_SHAPE_H
#define LCDBENCH_LOT_LIST_SHAPE_H

#include <glib.h>
#include <stdbool.h>

#define DIGITS "0123456789"

bool shape_has_digit(const char *text);
bool shape_is_number(const char *text); /* digits alone */
bool shape_is_date(const char *text);
size_t shape_longest_number(const char *text);

/* The same runs of letters and of digits, of any length, with the same marks between. */
bool shape_same(const char *a, const char *b);
/* As near as two serials of one batch: as long, five characters or more, and half alike from the
 * start. */
bool shape_close(const char *a, const char *b);
/* The same but for their digits. */
bool shape_same_but_digits(const char *a, const char *b);

/* What most of a list's serials look like. */
struct likeness {
    const char *model; /* one of them */
    bool letters_vary; /* letters and digits take each other's places, as in hexadecimal */
};

/* `cells` holds at least one text, and must outlive the result. */
struct likeness likeness_of(const GPtrArray *cells);

enum look {
    LOOK_ALIKE,
    LOOK_ODD,     /* it could be a serial, of another kind than the rest */
    LOOK_FOREIGN, /* words, a date or a page number, where the serials are none of those */
};
enum look likeness_judge(const struct likeness *likeness, const char *cell);

#endif
