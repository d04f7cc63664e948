/* A picture of few colours as a PNG. */
#ifndef LCDBENCH_REPORTS_INDEXED_PNG_H
#define LCDBENCH_REPORTS_INDEXED_PNG_H

#include <glib.h>
#include <stdint.h>

struct rgb {
    uint8_t red, green, blue;
};

/* `pixels` holds a palette index for each, row by row. Release the result with g_bytes_unref. */
GBytes *indexed_png(const uint8_t *pixels, int width, int height, const struct rgb *palette,
                    int colours);

#endif
