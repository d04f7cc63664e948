/* A lot's serials, from a packing list: text, CSV or an .xlsx workbook. */
#ifndef LCDBENCH_LOT_SERIAL_LIST_H
#define LCDBENCH_LOT_SERIAL_LIST_H

#include "bench/base/error.h"

enum { SERIAL_LIST_MAX_BYTES = 32 << 20 };

/*
 * The serials as text, in the file's order, ending with NULL; free with g_strfreev. `column` is a
 * heading, or numbers from 1 with commas between. With NULL it is found from the sheet.
 */
char **serial_list_read(const char *path, const char *column, struct error *error);

/*
 * The same, and sets `*account` to what the user should be shown: the rows that were skipped and
 * how the rest were read, as lines that each end with a line feed. It is "" if there is nothing to
 * say, and NULL after an error; free it with g_free. It quotes the file, so print it with
 * terminal_print(stdout, TONE_PLAIN, "%s", account).
 */
char **serial_list_read_with_account(const char *path, const char *column, char **account,
                                     struct error *error);

#endif
