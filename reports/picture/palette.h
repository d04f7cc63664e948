/* The inks' colours, and the blends of them that smooth edges and text are reduced to. */
#ifndef LCDBENCH_REPORTS_PICTURE_PALETTE_H
#define LCDBENCH_REPORTS_PICTURE_PALETTE_H

#include "reports/indexed_png.h"
#include "reports/picture/canvas.h"

enum { PALETTE_BLEND_STEPS = 5 };

struct rgb palette_ink(enum ink ink);

/* Pixels are 0xRRGGBB in their low bits. Release the result with g_bytes_unref. */
GBytes *palette_png(const uint32_t *pixels, int width, int height);

#endif
