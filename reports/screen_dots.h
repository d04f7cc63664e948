/* The glass as one grid of dots, with a blank dot between characters. */
#ifndef LCDBENCH_REPORTS_SCREEN_DOTS_H
#define LCDBENCH_REPORTS_SCREEN_DOTS_H

#include "bench/screen/screen.h"

enum dot { DOT_ABSENT, DOT_OFF, DOT_ON };

int screen_dots_across(const struct screen *screen);
int screen_dots_down(const struct screen *screen);
/* DOT_ABSENT between characters, and past the right or the bottom edge. */
enum dot screen_dot(const struct screen *screen, int x, int y);

#endif
