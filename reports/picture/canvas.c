#include "reports/picture/canvas.h"

#include "reports/picture/palette.h"
#include "reports/plain.h"

#include <cairo.h>

enum { WHITE_BYTE = 0xFF, DASH = 4, DASH_PERIOD = 7, TAG_PADDING = 7, TAG_HALF_HEIGHT = 10 };

static const double CAPITAL_HEIGHT = 0.73;
static const double WASH_OPACITY = 1.0 / PALETTE_BLEND_STEPS;

static const struct {
    double size;
    cairo_font_weight_t weight;
} FONTS[] = {
    [FONT_SMALL] = {11, CAIRO_FONT_WEIGHT_NORMAL},
    [FONT_BODY] = {12, CAIRO_FONT_WEIGHT_NORMAL},
    [FONT_STRONG] = {12, CAIRO_FONT_WEIGHT_BOLD},
    [FONT_TITLE] = {14, CAIRO_FONT_WEIGHT_BOLD},
};

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* Cairo's font cache holds fontconfig's patterns by offsets, which LeakSanitizer cannot follow. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so";
}

const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

struct canvas {
    uint32_t *pixels;
    cairo_surface_t *surface;
    cairo_t *cairo;
    int width, height;
};

static void use_thinned_ink(struct canvas *canvas, enum ink ink, double opacity)
{
    struct rgb colour = palette_ink(ink);

    cairo_set_source_rgba(canvas->cairo, colour.red / 255.0, colour.green / 255.0,
                          colour.blue / 255.0, opacity);
}

static void use_ink(struct canvas *canvas, enum ink ink)
{
    use_thinned_ink(canvas, ink, 1);
}

struct canvas *canvas_new(int width, int height)
{
    struct canvas *canvas = g_new(struct canvas, 1);
    cairo_font_options_t *options = cairo_font_options_create();
    size_t size = sizeof(uint32_t) * width * height;

    canvas->width = width;
    canvas->height = height;
    canvas->pixels = memset(g_malloc(size), WHITE_BYTE, size);
    canvas->surface =
        cairo_image_surface_create_for_data((unsigned char *)canvas->pixels, CAIRO_FORMAT_RGB24,
                                            width, height, width * (int)sizeof(uint32_t));
    canvas->cairo = cairo_create(canvas->surface);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(canvas->cairo, options);
    cairo_font_options_destroy(options);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);

    return canvas;
}

GBytes *canvas_finish(struct canvas *canvas)
{
    cairo_surface_flush(canvas->surface);
    GBytes *png = palette_png(canvas->pixels, canvas->width, canvas->height);

    cairo_destroy(canvas->cairo);
    cairo_surface_destroy(canvas->surface);
    g_free(canvas->pixels);
    g_free(canvas);
    return png;
}

static void fill_box(struct canvas *canvas, double x0, double y0, double x1, double y1)
{
    double left = round(fmin(x0, x1));
    double top = round(fmin(y0, y1));

    cairo_rectangle(canvas->cairo, left, top, fmax(round(fmax(x0, x1)) - left, 1),
                    fmax(round(fmax(y0, y1)) - top, 1));
    cairo_fill(canvas->cairo);
}

void canvas_box(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1)
{
    use_ink(canvas, ink);
    fill_box(canvas, x0, y0, x1, y1);
}

void canvas_wash(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1)
{
    use_thinned_ink(canvas, ink, WASH_OPACITY);
    fill_box(canvas, x0, y0, x1, y1);
}

void canvas_dashes(struct canvas *canvas, enum ink ink, double x0, double y0, double x1, double y1)
{
    double length = hypot(x1 - x0, y1 - y0);

    for (int done = 0; done < length; done += DASH_PERIOD) {
        double from = done / length;
        double to = fmin((done + DASH) / length, 1);

        canvas_box(canvas, ink, x0 + (x1 - x0) * from, y0 + (y1 - y0) * from, x0 + (x1 - x0) * to,
                   y0 + (y1 - y0) * to);
    }
}

static void trace_path(struct canvas *canvas, enum ink ink, const struct point *points,
                       size_t count)
{
    use_ink(canvas, ink);
    for (size_t i = 0; i < count; i++)
        cairo_line_to(canvas->cairo, points[i].x, points[i].y);
}

void canvas_line(struct canvas *canvas, enum ink ink, double width, const struct point *points,
                 size_t count)
{
    trace_path(canvas, ink, points, count);
    cairo_set_line_width(canvas->cairo, width);
    cairo_stroke(canvas->cairo);
}

void canvas_polygon(struct canvas *canvas, enum ink ink, const struct point *points, size_t count)
{
    trace_path(canvas, ink, points, count);
    cairo_fill(canvas->cairo);
}

void canvas_dot(struct canvas *canvas, enum ink ink, struct point centre, double radius)
{
    use_ink(canvas, ink);
    cairo_arc(canvas->cairo, centre.x, centre.y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cairo);
}

/* Leaves the font selected. */
static double measure(struct canvas *canvas, enum font font, const char *plain)
{
    cairo_text_extents_t extents;

    cairo_select_font_face(canvas->cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           FONTS[font].weight);
    cairo_set_font_size(canvas->cairo, FONTS[font].size);
    cairo_text_extents(canvas->cairo, plain, &extents);
    return extents.x_advance;
}

double canvas_text_width(struct canvas *canvas, enum font font, const char *text)
{
    g_autofree char *plain = plain_line(text);

    return measure(canvas, font, plain);
}

void canvas_text(struct canvas *canvas, enum font font, enum ink ink, enum align align, double x,
                 double y, const char *text)
{
    static const double share_to_the_left[] = {[ALIGN_CENTRE] = 0.5, [ALIGN_RIGHT] = 1};
    g_autofree char *plain = plain_line(text);
    double width = measure(canvas, font, plain);

    use_ink(canvas, ink);
    cairo_move_to(canvas->cairo, round(x - width * share_to_the_left[align]),
                  round(y + FONTS[font].size * CAPITAL_HEIGHT / 2));
    cairo_show_text(canvas->cairo, plain);
    cairo_new_path(canvas->cairo);
}

/* Returns where the next tag to the left ends. */
static double draw_tag(struct canvas *canvas, double right, double y, enum ink ink, enum ink ground,
                       const char *text)
{
    g_autofree char *capitals = g_ascii_strup(text, -1);
    double left = right - canvas_text_width(canvas, FONT_STRONG, capitals) - 2 * TAG_PADDING;

    canvas_box(canvas, ground, left, y - TAG_HALF_HEIGHT, right, y + TAG_HALF_HEIGHT);
    canvas_text(canvas, FONT_STRONG, ink, ALIGN_LEFT, left + TAG_PADDING, y, capitals);
    return left - TAG_PADDING;
}

void canvas_heading(struct canvas *canvas, const char *title, enum provenance provenance,
                    const char *caution)
{
    double y = CANVAS_HEADING_HEIGHT / 2.0;
    enum ink ground = provenance == PROVENANCE_SIMULATED ? INK_CAUTION : INK_GRID;
    double right = draw_tag(canvas, canvas->width - CANVAS_MARGIN, y, INK_TEXT, ground,
                            provenance_names[provenance]);
    g_autofree char *plain = plain_line(title);
    g_autofree char *fitted = g_strdup(plain);

    if (caution != NULL)
        right = draw_tag(canvas, right, y, INK_PAPER, INK_BAD, caution);
    for (glong length = g_utf8_strlen(plain, -1);
         length > 0 && CANVAS_MARGIN + measure(canvas, FONT_TITLE, fitted) > right; length--) {
        g_autofree char *start = g_utf8_substring(plain, 0, length - 1);

        g_free(fitted);
        fitted = g_strconcat(start, "…", NULL);
    }
    canvas_text(canvas, FONT_TITLE, INK_TEXT, ALIGN_LEFT, CANVAS_MARGIN, y, fitted);
}

double canvas_round_step(double least)
{
    double decade = pow(10, floor(log10(least)));
    double digit = least / decade;

    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}
