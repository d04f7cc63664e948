/* HTML and XML in which users' text stays text, and the look that every page shares. */
#ifndef LCDBENCH_REPORTS_MARKUP_H
#define LCDBENCH_REPORTS_MARKUP_H

#include <glib.h>

/*
 * The format is markup, and must hold no "&#x". Every argument is made safe in an element or a
 * quoted attribute.
 */
void markup_printf(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/*
 * From the doctype to <body>. The page can run no script and fetch nothing. `extra_style` is CSS
 * of the page's own, or NULL. The shared style has these classes:
 *   .pass .fail .inconclusive .error .untested .info   set --ink and --tint for what is inside
 *   .verdict (holding a <b> and a <div>)   .simulated (a banner)   .badge   .callout
 *   dl.facts   td.number   .muted   .screen-only
 */
void markup_page_begin(GString *out, const char *title, const char *extra_style);
void markup_page_end(GString *out);

/* An <img> that holds the PNG itself. */
void markup_png(GString *out, GBytes *png, const char *description);

#endif
