#include "bench/screen/screen.h"

#include <string.h>

/* Codes 0x08-0x0F repeat the eight CGRAM characters. */
enum { CGRAM_CODES = 0x10, GLYPH_ROW_MASK = (1 << GLYPH_WIDTH) - 1 };

struct screen *screen_new(const struct profile *profile)
{
    struct screen *screen = g_new0(struct screen, 1);
    size_t size = (size_t)profile->width * (size_t)profile->height;

    screen->text = profile->text;
    screen->width = profile->width;
    screen->height = profile->height;
    screen->cells = g_malloc(size);
    memset(screen->cells, screen->text ? ' ' : 0, size);
    return screen;
}

void screen_free(struct screen *screen)
{
    if (!screen)
        return;
    g_free(screen->cells);
    g_free(screen);
}

uint8_t screen_glyph_row(const struct screen *screen, uint8_t code, int row)
{
    if (code < CGRAM_CODES)
        return screen->cgram[(code * GLYPH_HEIGHT + row) % CGRAM_BYTES] & GLYPH_ROW_MASK;
    return font_row(code, row);
}

char *screen_to_text(const struct screen *screen)
{
    GString *text = g_string_new(NULL);

    for (int y = 0; y < screen->height; y++) {
        for (int x = 0; x < screen->width; x++) {
            uint8_t cell = screen->cells[y * screen->width + x];

            if (!screen->text)
                g_string_append_c(text, cell ? '#' : '.');
            else if (g_ascii_isprint(cell))
                g_string_append_c(text, (char)cell);
            else
                g_string_append_printf(text, "{%02X}", cell);
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}
