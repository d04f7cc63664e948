/* What the glass shows, or should. */
#ifndef LCDBENCH_SCREEN_SCREEN_H
#define LCDBENCH_SCREEN_SCREEN_H

#include "bench/profile/profile.h"
#include "bench/screen/font.h"

enum { CGRAM_BYTES = 64 };

struct screen {
    bool text;
    int width, height; /* in characters, or dots */
    uint8_t *cells;    /* row by row: a character code, or 1 for a dot that is on */
    uint8_t cgram[CGRAM_BYTES];
};

/* A blank screen of the module's size. */
struct screen *screen_new(const struct profile *profile);
void screen_free(struct screen *screen);

/* One row of a character's dots, leftmost in bit 4: from CGRAM, or the project's font. */
uint8_t screen_glyph_row(const struct screen *screen, uint8_t code, int row);

/* Text rows (a code beyond ASCII as "{00}"), or '#' and '.' per dot. Free with g_free. */
char *screen_to_text(const struct screen *screen);

#endif
