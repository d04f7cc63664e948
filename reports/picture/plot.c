#include "reports/picture/picture.h"

#include "reports/picture/canvas.h"
#include "reports/wording.h"

enum {
    WIDTH = 720,
    HEIGHT = 420,
    LEFT = 64,
    RIGHT = WIDTH - 28,
    TOP = CANVAS_HEADING_HEIGHT + 26,
    BOTTOM = HEIGHT - 72,
    MOST_DIVISIONS = 10,
    TEXT_ROW = 18,
    MARKER = 4,
    LIMIT_CAP = 7,
    KEY_GAP = 22,
};

struct scale {
    double low, high, step;
    double from, to; /* in pixels */
};

struct graph {
    struct canvas *canvas;
    const struct plot *plot;
    struct scale x, y;
};

static void include(struct scale *scale, double value)
{
    if (isfinite(value)) {
        scale->low = fmin(scale->low, value);
        scale->high = fmax(scale->high, value);
    }
}

/* Out to round numbers, with a little room unless that would cross zero. */
static void round_out(struct scale *scale)
{
    if (isnan(scale->low))
        scale->low = scale->high = 0;

    double span = scale->high > scale->low ? scale->high - scale->low : fmax(fabs(scale->low), 1);
    double room = span / (4 * MOST_DIVISIONS);
    double low = scale->low >= 0 ? fmax(scale->low - room, 0) : scale->low - room;

    scale->step = canvas_round_step(span / MOST_DIVISIONS);
    scale->low = floor(low / scale->step) * scale->step;
    scale->high = ceil((scale->high + room) / scale->step) * scale->step;
}

static double place(const struct scale *scale, double value)
{
    return scale->from +
           (scale->to - scale->from) * (value - scale->low) / (scale->high - scale->low);
}

static void fit_scales(struct graph *graph)
{
    const struct plot *plot = graph->plot;

    graph->x = (struct scale){NAN, NAN, .from = LEFT, .to = RIGHT};
    graph->y = (struct scale){NAN, NAN, .from = BOTTOM, .to = TOP};
    for (guint i = 0; i < plot->points->len; i++) {
        include(&graph->x, g_array_index(plot->points, struct plot_point, i).x);
        include(&graph->y, g_array_index(plot->points, struct plot_point, i).y);
    }
    include(&graph->x, plot->x_min);
    include(&graph->x, plot->x_max);
    include(&graph->y, plot->y_min);
    include(&graph->y, plot->y_max);
    round_out(&graph->x);
    round_out(&graph->y);
}

static int divisions(const struct scale *scale)
{
    return (int)lround((scale->high - scale->low) / scale->step);
}

static void draw_grid(const struct graph *graph)
{
    struct canvas *canvas = graph->canvas;

    for (int i = 0; i <= divisions(&graph->x); i++) {
        double value = graph->x.low + i * graph->x.step;
        double x = place(&graph->x, value);

        canvas_box(canvas, i == 0 ? INK_MUTED : INK_GRID, x, TOP, x, BOTTOM);
        canvas_text(canvas, FONT_SMALL, INK_MUTED, ALIGN_CENTRE, x, BOTTOM + TEXT_ROW * 0.75,
                    wording_number(value, NULL).text);
    }
    for (int i = 0; i <= divisions(&graph->y); i++) {
        double value = graph->y.low + i * graph->y.step;
        double y = place(&graph->y, value);

        canvas_box(canvas, i == 0 ? INK_MUTED : INK_GRID, LEFT + 1, y, RIGHT, y);
        canvas_text(canvas, FONT_SMALL, INK_MUTED, ALIGN_RIGHT, LEFT - 2 * MARKER, y,
                    wording_number(value, NULL).text);
    }
    canvas_text(canvas, FONT_BODY, INK_TEXT, ALIGN_CENTRE, (LEFT + RIGHT) / 2.0,
                BOTTOM + TEXT_ROW * 1.75, graph->plot->x_label);
    canvas_text(canvas, FONT_BODY, INK_TEXT, ALIGN_LEFT, CANVAS_MARGIN, TOP - TEXT_ROW,
                graph->plot->y_label);
}

struct frame {
    double left, right, bottom, top;
};

static bool has_limits(const struct plot *plot)
{
    return isfinite(plot->x_min) || isfinite(plot->x_max) || isfinite(plot->y_min) ||
           isfinite(plot->y_max);
}

/* At one test condition the box is a line, and is given some thickness to be seen by. */
static struct frame limit_frame(const struct graph *graph)
{
    const struct plot *plot = graph->plot;
    double widen = plot->x_min == plot->x_max ? LIMIT_CAP : 0;
    double heighten = plot->y_min == plot->y_max ? LIMIT_CAP : 0;

    return (struct frame){
        .left = isfinite(plot->x_min) ? place(&graph->x, plot->x_min) - widen : LEFT,
        .right = isfinite(plot->x_max) ? place(&graph->x, plot->x_max) + widen : RIGHT,
        .bottom = isfinite(plot->y_min) ? place(&graph->y, plot->y_min) + heighten : BOTTOM,
        .top = isfinite(plot->y_max) ? place(&graph->y, plot->y_max) - heighten : TOP,
    };
}

static void outline_limits(const struct graph *graph, struct frame box)
{
    const struct plot *plot = graph->plot;

    if (isfinite(plot->x_min))
        canvas_box(graph->canvas, INK_LIMIT, box.left, box.top, box.left, box.bottom + 1);
    if (isfinite(plot->x_max))
        canvas_box(graph->canvas, INK_LIMIT, box.right, box.top, box.right, box.bottom + 1);
    if (isfinite(plot->y_min))
        canvas_box(graph->canvas, INK_LIMIT, box.left, box.bottom, box.right, box.bottom);
    if (isfinite(plot->y_max))
        canvas_box(graph->canvas, INK_LIMIT, box.left, box.top, box.right, box.top);
}

/* A shmoo's two results differ in shape as well as colour. */
static void draw_marker(const struct graph *graph, struct point at, bool worked)
{
    if (graph->plot->kind == PLOT_CURVE) {
        canvas_dot(graph->canvas, INK_MEASURED, at, MARKER - 1);
    } else if (worked) {
        canvas_dot(graph->canvas, INK_GOOD, at, MARKER + 0.5);
    } else {
        for (int way = -1; way <= 1; way += 2) {
            const struct point stroke[] = {{at.x - MARKER, at.y - way * MARKER},
                                           {at.x + MARKER, at.y + way * MARKER}};
            canvas_line(graph->canvas, INK_BAD, 2, stroke, G_N_ELEMENTS(stroke));
        }
    }
}

static void draw_points(const struct graph *graph)
{
    const GArray *points = graph->plot->points;
    struct point *curve = g_new(struct point, points->len);
    size_t count = 0;

    for (guint i = 0; i < points->len; i++) {
        const struct plot_point *point = &g_array_index(points, struct plot_point, i);

        if (!isfinite(point->x) || !isfinite(point->y))
            continue;
        curve[count] = (struct point){place(&graph->x, point->x), place(&graph->y, point->y)};
        draw_marker(graph, curve[count++], point->worked);
    }
    if (graph->plot->kind == PLOT_CURVE)
        canvas_line(graph->canvas, INK_MEASURED, 1.5, curve, count);
    g_free(curve);
}

/* Names the symbol at `*at`, and moves on to the place of the next. */
static void name_symbol(const struct graph *graph, struct point *at, const char *text)
{
    at->x += 3 * MARKER;
    canvas_text(graph->canvas, FONT_SMALL, INK_MUTED, ALIGN_LEFT, at->x, at->y, text);
    at->x += canvas_text_width(graph->canvas, FONT_SMALL, text) + KEY_GAP;
}

static void draw_key(const struct graph *graph)
{
    bool shmoo = graph->plot->kind == PLOT_SHMOO;
    struct point at = {LEFT, HEIGHT - TEXT_ROW};

    draw_marker(graph, at, true);
    name_symbol(graph, &at, shmoo ? "worked" : "reading");
    if (shmoo) {
        draw_marker(graph, at, false);
        name_symbol(graph, &at, "did not work");
    }
    if (has_limits(graph->plot)) {
        for (int inset = 0; inset <= 1; inset++) {
            double half = LIMIT_CAP - inset;
            canvas_box(graph->canvas, inset ? INK_GOOD_TINT : INK_LIMIT, at.x - half, at.y - half,
                       at.x + half, at.y + half);
        }
        name_symbol(graph, &at, shmoo ? "datasheet: must work here" : "datasheet limits");
    }
}

GBytes *picture_of_plot(const struct plot *plot)
{
    struct graph graph = {.canvas = canvas_new(WIDTH, HEIGHT), .plot = plot};

    fit_scales(&graph);
    struct frame box = limit_frame(&graph);
    canvas_heading(graph.canvas, plot->title, plot->provenance, NULL);
    if (has_limits(plot))
        canvas_box(graph.canvas, INK_GOOD_TINT, box.left, box.top, box.right, box.bottom);
    draw_grid(&graph);
    outline_limits(&graph, box);
    draw_points(&graph);
    draw_key(&graph);
    return canvas_finish(graph.canvas);
}
