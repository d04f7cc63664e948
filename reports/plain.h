/* Users' text made harmless to show, or to name a file with. Free the results with g_free. */
#ifndef LCDBENCH_REPORTS_PLAIN_H
#define LCDBENCH_REPORTS_PLAIN_H

/*
 * Valid UTF-8 on one line: tabs and line breaks become spaces; other control characters, those that
 * reorder text, and bytes that are not UTF-8 become U+FFFD. NULL gives "".
 */
char *plain_line(const char *text);
/* The same, but line feeds stay. */
char *plain_text(const char *text);

enum { PLAIN_FILE_NAME_MAX = 48 };

/*
 * ASCII letters, digits, '.', '-' and '_', never empty and never starting with '.' or '-'.
 * Different texts can give the same name.
 */
char *plain_file_name(const char *text);

#endif
