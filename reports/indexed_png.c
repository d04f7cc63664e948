#include "reports/indexed_png.h"

#include <png.h>

GBytes *indexed_png(const uint8_t *pixels, int width, int height, const struct rgb *palette,
                    int colours)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = width,
        .height = height,
        .format = PNG_FORMAT_RGB_COLORMAP,
        .flags = PNG_IMAGE_FLAG_FAST,
        .colormap_entries = colours,
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    g_autofree void *file = g_malloc(size);

    /* With room for the worst case, only a lack of memory is left, on which GLib ends too. */
    if (!png_image_write_to_memory(&image, file, &size, 0, pixels, 0, palette))
        g_error("cannot encode a PNG: %s", image.message);
    return g_bytes_new(file, size);
}
