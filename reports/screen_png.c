#include "reports/screen_png.h"

#include "bench/core/text.h"
#include "reports/indexed_png.h"

enum shade { SHADE_GLASS, SHADE_OFF, SHADE_ON };
enum { CELL_WIDTH = GLYPH_WIDTH + 1, CELL_HEIGHT = GLYPH_HEIGHT + 1 };

static const struct rgb SHADES[] = {
    [SHADE_GLASS] = {0xC9, 0xDC, 0x8E},
    [SHADE_OFF] = {0xBC, 0xD0, 0x82},
    [SHADE_ON] = {0x14, 0x22, 0x14},
};

static enum shade shade_of_dot(const struct screen *screen, int x, int y)
{
    if (!screen->text)
        return screen->cells[y * screen->width + x] ? SHADE_ON : SHADE_OFF;

    int column = x % CELL_WIDTH;
    int row = y % CELL_HEIGHT;
    if (column == GLYPH_WIDTH || row == GLYPH_HEIGHT)
        return SHADE_GLASS;
    uint8_t code = screen->cells[y / CELL_HEIGHT * screen->width + x / CELL_WIDTH];
    bool on = screen_glyph_row(screen, code, row) >> (GLYPH_WIDTH - 1 - column) & 1;
    return on ? SHADE_ON : SHADE_OFF;
}

GBytes *screen_png(const struct screen *screen)
{
    enum { PITCH = SCREEN_PNG_DOT_PITCH, BORDER = SCREEN_PNG_BORDER, DOT = PITCH - 1 };
    int across = screen->text ? screen->width * CELL_WIDTH - 1 : screen->width;
    int down = screen->text ? screen->height * CELL_HEIGHT - 1 : screen->height;
    int width = across * PITCH + 2 * BORDER;
    int height = down * PITCH + 2 * BORDER;
    uint8_t *pixels = g_malloc0_n(height, width);

    for (int y = 0; y < down; y++) {
        for (int x = 0; x < across; x++) {
            uint8_t *corner = pixels + (BORDER + y * PITCH) * width + BORDER + x * PITCH;
            enum shade shade = shade_of_dot(screen, x, y);

            for (int line = 0; line < DOT; line++)
                memset(corner + line * width, (int)shade, DOT);
        }
    }
    GBytes *png = indexed_png(pixels, width, height, SHADES, G_N_ELEMENTS(SHADES));
    g_free(pixels);
    return png;
}

bool screen_png_write(const struct screen *screen, const char *path, struct error *error)
{
    g_autoptr(GBytes) png = screen_png(screen);

    return text_write_file(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), false, error);
}
