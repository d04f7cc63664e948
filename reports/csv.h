/* CSV (RFC 4180, UTF-8) in which users' text can never be a spreadsheet formula. */
#ifndef LCDBENCH_REPORTS_CSV_H
#define LCDBENCH_REPORTS_CSV_H

#include <glib.h>

/*
 * Each appends a cell and a comma; csv_end_row turns the last comma into a line feed. Text that
 * starts with =, +, - or @ gets an apostrophe in front. NULL and NAN give an empty cell.
 */
void csv_text(GString *out, const char *text);
void csv_number(GString *out, double value);
void csv_end_row(GString *out);

#endif
