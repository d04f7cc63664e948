/* Test pictures, for a character module or a graphic one. Free each with screen_free. */
#ifndef LCDBENCH_SUITES_ANALOGUE_SCREENS_H
#define LCDBENCH_SUITES_ANALOGUE_SCREENS_H

#include "bench/screen/screen.h"

enum picture {
    PICTURE_ALL_ON,
    PICTURE_ALL_OFF,
    PICTURE_CHECKERBOARD,
    PICTURE_INVERSE_CHECKERBOARD,
    PICTURE_BORDER,     /* round the glass; on a character module, round every character */
    PICTURE_CHIP_MARKS, /* graphic only: each chip's number, large, in its own part of the glass */
};

struct screen *screens_picture(const struct profile *profile, enum picture picture);

/* The glass full of the characters that every font has, going on from page to page. */
struct screen *screens_text(const struct profile *profile, int page);
/* The pages that it takes to show them all. */
int screens_text_pages(const struct profile *profile);

#endif
