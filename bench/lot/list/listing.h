/* The serials that a packing list has given so far, and the account of how it was read. */
#ifndef LCDBENCH_LOT_LIST_LISTING_H
#define LCDBENCH_LOT_LIST_LISTING_H

#include "bench/lot/list/range.h"

enum { LISTING_MAX_SERIALS = 1000 * 1000 };

struct listing;

struct listing *listing_new(void);
void listing_free(struct listing *listing);

/* Refuses a serial that is repeated or malformed. The sheet must outlive the listing. */
bool listing_add(struct listing *listing, const struct sheet *sheet, long line, const char *serial,
                 struct error *error);
bool listing_add_range(struct listing *listing, const struct sheet *sheet, long line,
                       const struct range *range, struct error *error);
/* Refuses a cell in the serials' column where a spreadsheet has lost what was entered. */
bool listing_check_cell(const struct listing *listing, const struct sheet *sheet, long line,
                        const char *cell, struct error *error);

int64_t listing_count(const struct listing *listing);

/* A word of `text` that looks like one of the serials and is not listed, or NULL. Free with g_free.
 */
char *listing_find_stray(const struct listing *listing, const char *text);

/* Notes the row's cells from `left` to before `right`. */
void listing_skip(struct listing *listing, const struct sheet *sheet, const struct sheet_row *row,
                  int left, int right);
/* Notes a serial that was counted, though it is unlike the rest. */
void listing_doubt(struct listing *listing, const struct sheet *sheet, long line,
                   const char *serial);
void listing_note(struct listing *listing, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The checks that need every serial; then the serials and the account, or NULL. Call it once. */
char **listing_finish(struct listing *listing, const char *path, char **account,
                      struct error *error);

#endif
