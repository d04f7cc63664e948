#include "reports/picture/palette.h"

#include <limits.h>

enum { MOST_COLOURS = 256, CACHE_SLOTS = 1021 };

static const uint32_t OPAQUE = 0xFF000000;

static const struct rgb INKS[INK_COUNT] = {
    [INK_TEXT] = {0x16, 0x19, 0x1D},      [INK_MUTED] = {0x5B, 0x64, 0x70},
    [INK_SIGNAL] = {0x1F, 0x33, 0x4D},    [INK_MEASURED] = {0x15, 0x5F, 0xC4},
    [INK_LIMIT] = {0xB8, 0x56, 0x00},     [INK_GOOD] = {0x13, 0x7C, 0x3A},
    [INK_BAD] = {0xB3, 0x20, 0x1B},       [INK_HIGH] = {0x4F, 0xB0, 0xA5},
    [INK_PAPER] = {0xFF, 0xFF, 0xFF},     [INK_GRID] = {0xE0, 0xE3, 0xE8},
    [INK_SHADE] = {0xF1, 0xF3, 0xF5},     [INK_MEASURED_TINT] = {0xDD, 0xEB, 0xFD},
    [INK_GOOD_TINT] = {0xDF, 0xF3, 0xE5}, [INK_CAUTION] = {0xFF, 0xE0, 0x4D},
};

struct palette {
    struct rgb colours[MOST_COLOURS];
    int count;
    struct {
        uint32_t pixel;
        uint8_t index;
    } cache[CACHE_SLOTS];
};

struct rgb palette_ink(enum ink ink)
{
    return INKS[ink];
}

static void add_blends(struct palette *palette, struct rgb from, struct rgb to)
{
    for (int step = 1; step < PALETTE_BLEND_STEPS; step++)
        palette->colours[palette->count++] = (struct rgb){
            from.red + (to.red - from.red) * step / PALETTE_BLEND_STEPS,
            from.green + (to.green - from.green) * step / PALETTE_BLEND_STEPS,
            from.blue + (to.blue - from.blue) * step / PALETTE_BLEND_STEPS,
        };
}

static uint8_t nearest(const struct palette *palette, uint32_t pixel)
{
    int best = 0;
    int least = INT_MAX;

    for (int i = 0; i < palette->count; i++) {
        int red = (uint8_t)(pixel >> 16) - palette->colours[i].red;
        int green = (uint8_t)(pixel >> 8) - palette->colours[i].green;
        int blue = (uint8_t)pixel - palette->colours[i].blue;
        int distance = red * red + green * green + blue * blue;

        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return best;
}

static uint8_t index_of(struct palette *palette, uint32_t pixel)
{
    size_t slot = pixel % CACHE_SLOTS;

    if (palette->cache[slot].pixel != (pixel | OPAQUE)) {
        palette->cache[slot].pixel = pixel | OPAQUE;
        palette->cache[slot].index = nearest(palette, pixel);
    }
    return palette->cache[slot].index;
}

GBytes *palette_png(const uint32_t *pixels, int width, int height)
{
    struct palette palette = {.count = INK_COUNT};
    size_t count = (size_t)width * height;
    g_autofree uint8_t *indices = g_malloc(count);

    memcpy(palette.colours, INKS, sizeof INKS);
    for (enum ink ink = 0; ink < INK_PAPER; ink++)
        add_blends(&palette, INKS[ink], INKS[INK_PAPER]);
    add_blends(&palette, INKS[INK_TEXT], INKS[INK_CAUTION]);
    add_blends(&palette, INKS[INK_HIGH], INKS[INK_SHADE]);
    add_blends(&palette, INKS[INK_HIGH], INKS[INK_MEASURED_TINT]);

    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && pixels[end] == pixels[start])
            end++;
        memset(indices + start, index_of(&palette, pixels[start]), end - start);
    }
    return indexed_png(indices, width, height, palette.colours, palette.count);
}
