/* A picture of the glass, dot for dot. */
#ifndef LCDBENCH_REPORTS_SCREEN_PNG_H
#define LCDBENCH_REPORTS_SCREEN_PNG_H

#include "bench/screen/screen.h"

#include <glib.h>

/* In pixels. Characters have one blank dot between them. */
enum { SCREEN_PNG_DOT_PITCH = 5, SCREEN_PNG_BORDER = 15 };

/* Release the result with g_bytes_unref. */
GBytes *screen_png(const struct screen *screen);
bool screen_png_write(const struct screen *screen, const char *path, struct error *error);

#endif
