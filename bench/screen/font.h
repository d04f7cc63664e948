/* A 5x8 font drawn for this project. A real module's is a mask option, and differs in detail. */
#ifndef LCDBENCH_SCREEN_FONT_H
#define LCDBENCH_SCREEN_FONT_H

#include <stdint.h>

enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 8 };

/* One row of dots, leftmost in bit 4. Beyond ASCII, 0xFF is a solid block and the rest a box. */
uint8_t font_row(uint8_t code, int row);

#endif
