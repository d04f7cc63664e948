/* Drawing with Cairo in a few named inks, which keeps the PNG small and quick to compress. */
#ifndef LCDBENCH_REPORTS_PICTURE_CANVAS_H
#define LCDBENCH_REPORTS_PICTURE_CANVAS_H

#include "bench/pins/trace.h"

#include <glib.h>

enum ink {
    INK_TEXT,
    INK_MUTED,
    INK_SIGNAL,
    INK_MEASURED,
    INK_LIMIT,
    INK_GOOD,
    INK_BAD,
    INK_HIGH,  /* washed under a high level */
    INK_PAPER, /* this and the rest are backgrounds */
    INK_GRID,
    INK_SHADE,
    INK_MEASURED_TINT,
    INK_GOOD_TINT,
    INK_CAUTION,
    INK_COUNT,
};

enum font { FONT_SMALL, FONT_BODY, FONT_STRONG, FONT_TITLE, FONT_COUNT };
enum align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

enum { CANVAS_MARGIN = 12, CANVAS_HEADING_HEIGHT = 38, CANVAS_FOOTER_HEIGHT = 24 };

struct point {
    double x, y;
};

struct canvas;

struct canvas *canvas_new(int width, int height);
/* Frees the canvas. Release the PNG with g_bytes_unref. */
GBytes *canvas_finish(struct canvas *canvas);

/* Between two corners, on whole pixels and at least one each way: a thin box is a crisp line. */
void canvas_box(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1);
/* A box that what is under it shows through. */
void canvas_wash(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1);
/* A crisp dashed line, level or upright. */
void canvas_dashes(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1);
void canvas_line(struct canvas *canvas, enum ink ink, double width, const struct point *points,
                 size_t count);
void canvas_polygon(struct canvas *canvas, enum ink ink, const struct point *points, size_t count);
void canvas_dot(struct canvas *canvas, enum ink ink, struct point centre, double radius);

/* `y` is the middle of the capitals. Any bytes are taken. */
void canvas_text(struct canvas *canvas, enum font font, enum ink ink, enum align align, double x,
                 double y, const char *text);
double canvas_text_width(struct canvas *canvas, enum font font, const char *text);

/* The title along the top, with tags for the provenance and a `caution`, which may be NULL. */
void canvas_heading(struct canvas *canvas, const char *title, enum provenance provenance,
                    const char *caution);

/* The least of 1, 2 and 5 times a power of ten that is not below `least`. */
double canvas_round_step(double least);

#endif
