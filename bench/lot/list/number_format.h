/* A workbook's number as its cell shows it, which is what the supplier printed on the label. */
#ifndef LCDBENCH_LOT_LIST_NUMBER_FORMAT_H
#define LCDBENCH_LOT_LIST_NUMBER_FORMAT_H

/* The code of a format that workbooks give by its number alone, as far as it matters here. */
const char *number_format_built_in(int id);

/*
 * Applies the zeros and the literal text of `code`, such as "SN"000000, but no grouping, decimals
 * or exponent. A date comes as 2026-01-31. A number of more digits than a spreadsheet keeps comes
 * as 1.23457E+17, as it has been rounded. Free with g_free.
 */
char *number_format_apply(const char *stored, const char *code);

#endif
