#include "reports/screen_dots.h"

enum { CELL_WIDTH = GLYPH_WIDTH + 1, CELL_HEIGHT = GLYPH_HEIGHT + 1 };

int screen_dots_across(const struct screen *screen)
{
    return screen->text ? screen->width * CELL_WIDTH - 1 : screen->width;
}

int screen_dots_down(const struct screen *screen)
{
    return screen->text ? screen->height * CELL_HEIGHT - 1 : screen->height;
}

enum dot screen_dot(const struct screen *screen, int x, int y)
{
    if (x >= screen_dots_across(screen) || y >= screen_dots_down(screen))
        return DOT_ABSENT;
    if (!screen->text)
        return screen->cells[y * screen->width + x] ? DOT_ON : DOT_OFF;

    int column = x % CELL_WIDTH;
    int row = y % CELL_HEIGHT;
    if (column == GLYPH_WIDTH || row == GLYPH_HEIGHT)
        return DOT_ABSENT;
    uint8_t code = screen->cells[y / CELL_HEIGHT * screen->width + x / CELL_WIDTH];
    bool on = screen_glyph_row(screen, code, row) >> (GLYPH_WIDTH - 1 - column) & 1;
    return on ? DOT_ON : DOT_OFF;
}
