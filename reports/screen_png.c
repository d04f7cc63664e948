#include "reports/screen_png.h"

#include "bench/base/text.h"
#include "reports/indexed_png.h"
#include "reports/screen_dots.h"

static const struct rgb SHADES[] = {
    [DOT_ABSENT] = {0xC9, 0xDC, 0x8E},
    [DOT_OFF] = {0xBC, 0xD0, 0x82},
    [DOT_ON] = {0x14, 0x22, 0x14},
};

GBytes *screen_png(const struct screen *screen)
{
    enum { PITCH = SCREEN_PNG_DOT_PITCH, BORDER = SCREEN_PNG_BORDER, DOT = PITCH - 1 };
    int across = screen_dots_across(screen);
    int down = screen_dots_down(screen);
    int width = across * PITCH + 2 * BORDER;
    int height = down * PITCH + 2 * BORDER;
    uint8_t *pixels = g_malloc0_n(height, width);

    for (int y = 0; y < down; y++) {
        for (int x = 0; x < across; x++) {
            uint8_t *corner = pixels + (BORDER + y * PITCH) * width + BORDER + x * PITCH;
            enum dot shade = screen_dot(screen, x, y);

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
