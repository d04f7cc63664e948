/* Rows of text on a terminal, in columns as wide as their longest cell. */
#ifndef LCDBENCH_REPORTS_COLUMNS_H
#define LCDBENCH_REPORTS_COLUMNS_H

#include <stdio.h>

struct columns;

/* The headings end with NULL. */
struct columns *columns_new(const char *const *headings);
#define COLUMNS_NEW(...) columns_new((const char *const[]){__VA_ARGS__, NULL})

/* One cell for each heading, copied; NULL is an empty one. */
void columns_add(struct columns *columns, const char *const *cells);
#define COLUMNS_ADD(columns, ...) columns_add(columns, (const char *const[]){__VA_ARGS__})

/* Prints and frees. The last column wraps; an empty one, or a table with no rows, is left out. */
void columns_finish(struct columns *columns, FILE *out, const char *title);

#endif
