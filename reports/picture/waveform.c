#include "reports/picture/picture.h"

#include "reports/picture/lanes.h"
#include "reports/wording.h"

enum {
    WIDTH = 1020,
    LEFT = 92,
    RIGHT = WIDTH - 28,
    MARK_ROW = 20,
    AXIS_HEIGHT = 30,
    TICK_LENGTH = 4,
    TICK_SPACING = 45,
    LABEL_GAP = 12,
    ARROW = 6,
    CUT_HALF_WIDTH = 3,
    CUT_ZIGZAG = 6,
};

static const char *const PROVENANCE_MEANINGS[] = {
    [PROVENANCE_COMMANDED] = "What the adapter was told to do; the edges were not measured.",
    [PROVENANCE_READ_BACK] = "Levels read back from the pins; times are nominal.",
    [PROVENANCE_CAPTURED] = "Recorded by a logic analyser.",
    [PROVENANCE_SIMULATED] = "Simulated: no hardware was measured.",
};

struct chart {
    struct canvas *canvas;
    const struct waveform *waveform;
    struct time_axis axis;
    double top, bottom; /* of the lanes */
    picos origin, tick;
    double times_to, lengths_to; /* where the last texts under and over the axis end */
};

static double x_of(const struct chart *chart, picos time)
{
    return time_axis_x(&chart->axis, time);
}

/* With every digit that it has, as ticks late in a waveform differ only in their last ones. */
static struct phrase tick_text(picos time)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    double value = (double)time / NANOSECOND;
    size_t unit = 0;

    for (; fabs(value) >= 1000 && unit + 1 < G_N_ELEMENTS(units); unit++)
        value /= 1000;
    return time == 0 ? phrase_printf("0") : phrase_printf("%.12g %s", value, units[unit]);
}

/* Centred text in a row that is filled from the left; left out if it would touch the last. */
static void label_row(const struct chart *chart, double *filled_to, double x, double y,
                      const char *text)
{
    double half = canvas_text_width(chart->canvas, FONT_SMALL, text) / 2;

    if (x - half < *filled_to + LABEL_GAP || x + half > WIDTH)
        return;
    canvas_text(chart->canvas, FONT_SMALL, INK_MUTED, ALIGN_CENTRE, x, y, text);
    *filled_to = x + half;
}

static void draw_ticks(struct chart *chart, const struct knot *knot)
{
    picos past = (knot->time - chart->origin) % chart->tick;

    for (picos time = knot->time - past + (past > 0 ? chart->tick : 0); time <= knot[1].time;
         time += chart->tick) {
        double x = x_of(chart, time);

        canvas_box(chart->canvas, INK_GRID, x, chart->top, x, chart->bottom);
        canvas_box(chart->canvas, INK_MUTED, x, chart->bottom, x, chart->bottom + TICK_LENGTH);
        label_row(chart, &chart->times_to, x, chart->bottom + AXIS_HEIGHT / 2.0,
                  tick_text(time - chart->origin).text);
    }
}

static void draw_axis(struct chart *chart)
{
    for (size_t i = 0; i + 1 < chart->axis.knot_count; i++)
        if (!chart->axis.knots[i].shortened)
            draw_ticks(chart, &chart->axis.knots[i]);
    canvas_box(chart->canvas, INK_MUTED, LEFT, chart->bottom, RIGHT, chart->bottom);
}

/* A zigzag across the axis, and above it how long the shortened wait really is. */
static void draw_cut(struct chart *chart, const struct knot *knot)
{
    double x = round((knot->x + knot[1].x) / 2);
    double y = chart->bottom;
    struct short_text length = picos_text(knot[1].time - knot->time);

    canvas_box(chart->canvas, INK_PAPER, x - CUT_HALF_WIDTH, y, x + CUT_HALF_WIDTH, y);
    for (int side = -1; side <= 1; side += 2) {
        double at = x + side * CUT_HALF_WIDTH;
        const struct point slash[] = {{at - 2, y + CUT_ZIGZAG}, {at + 2, y - CUT_ZIGZAG}};

        canvas_line(chart->canvas, INK_TEXT, 1.2, slash, G_N_ELEMENTS(slash));
    }
    label_row(chart, &chart->lengths_to, x, y - 2 * CUT_ZIGZAG - 2, length.text);
}

static void draw_arrow_head(const struct chart *chart, enum ink ink, double x, double y, int way)
{
    const struct point head[] = {
        {x, y}, {x - way * ARROW, y - ARROW / 2.0}, {x - way * ARROW, y + ARROW / 2.0}};

    canvas_polygon(chart->canvas, ink, head, G_N_ELEMENTS(head));
}

/* A draughtsman's dimension: the arrows point outwards, or inwards where there is no room. */
static void draw_dimension(const struct chart *chart, enum ink ink, picos from, picos to, double y,
                           const char *text)
{
    double left = round(x_of(chart, MIN(from, to)));
    double right = round(x_of(chart, MAX(from, to))) + 1;
    int way = right - left > 2 * ARROW + 2 ? 1 : -1;
    double width = canvas_text_width(chart->canvas, FONT_STRONG, text);
    double start = right + LABEL_GAP;

    canvas_box(chart->canvas, ink, left, y, right, y);
    draw_arrow_head(chart, ink, left, y + 0.5, -way);
    draw_arrow_head(chart, ink, right, y + 0.5, way);
    if (start + width > WIDTH - CANVAS_MARGIN)
        start = left - LABEL_GAP - width;
    if (start < CANVAS_MARGIN) {
        start = fmax((left + right - width) / 2, CANVAS_MARGIN);
        canvas_box(chart->canvas, INK_PAPER, start - LABEL_GAP, y, start + width + LABEL_GAP, y);
    }
    canvas_text(chart->canvas, FONT_STRONG, ink, ALIGN_LEFT, start, y, text);
}

static void draw_mark(const struct chart *chart)
{
    const struct waveform *waveform = chart->waveform;
    double start = x_of(chart, waveform->mark_start);
    double end = x_of(chart, waveform->mark_end);
    double y = chart->top - MARK_ROW / 2.0;
    double foot = chart->top + (lanes_count(waveform) - (waveform->labels->len > 0)) * LANE_PITCH;

    if (waveform->mark_limit >= 0) {
        picos limit = waveform->mark_start + waveform->mark_limit;
        double above = y - MARK_ROW;
        double x = x_of(chart, limit);

        canvas_box(chart->canvas, INK_LIMIT, start, above - ARROW, start, y);
        canvas_box(chart->canvas, INK_LIMIT, x, above - ARROW, x, above + ARROW);
        canvas_dashes(chart->canvas, INK_LIMIT, x, chart->top, x, foot);
        draw_dimension(chart, INK_LIMIT, waveform->mark_start, limit, above,
                       phrase_printf("limit %s", picos_text(waveform->mark_limit).text).text);
    }
    canvas_box(chart->canvas, INK_MEASURED, start, y - ARROW, start, foot);
    canvas_box(chart->canvas, INK_MEASURED, end, y - ARROW, end, foot);
    draw_dimension(chart, INK_MEASURED, waveform->mark_start, waveform->mark_end, y,
                   waveform->mark_text);
}

static void draw_backgrounds(const struct chart *chart)
{
    const struct waveform *waveform = chart->waveform;
    const struct knot *knots = chart->axis.knots;

    for (size_t i = 0; i + 1 < chart->axis.knot_count; i++)
        if (knots[i].shortened)
            canvas_box(chart->canvas, INK_SHADE, knots[i].x + 1, chart->top, knots[i + 1].x,
                       chart->bottom);
    if (*waveform->mark_text)
        canvas_box(chart->canvas, INK_MEASURED_TINT, x_of(chart, waveform->mark_start), chart->top,
                   x_of(chart, waveform->mark_end), chart->bottom);
}

static bool has_cuts(const struct time_axis *axis)
{
    for (size_t i = 0; i < axis->knot_count; i++)
        if (axis->knots[i].shortened)
            return true;
    return false;
}

static void draw_footer(const struct chart *chart)
{
    const struct trace *trace = &chart->waveform->trace;
    double y = chart->bottom + AXIS_HEIGHT + CANVAS_FOOTER_HEIGHT / 2.0 - 2;
    bool sampled = false;

    for (size_t i = 0; i < chart->axis.count; i++)
        sampled |= trace->events[chart->axis.first + i].sample;
    struct phrase key = phrase_printf(
        "%s%s%sgrid %s", chart->axis.count < trace->count ? "excerpt of the VCD  ·  " : "",
        sampled ? "● read by the rig  ·  " : "",
        has_cuts(&chart->axis) ? "// wait drawn shortened  ·  " : "", picos_text(chart->tick).text);

    canvas_text(chart->canvas, FONT_SMALL, INK_MUTED, ALIGN_LEFT, CANVAS_MARGIN, y,
                PROVENANCE_MEANINGS[chart->waveform->provenance]);
    canvas_text(chart->canvas, FONT_SMALL, INK_MUTED, ALIGN_RIGHT, WIDTH - CANVAS_MARGIN, y,
                key.text);
}

GBytes *picture_of_waveform(const struct waveform *waveform)
{
    bool marked = *waveform->mark_text != '\0';
    int mark_rows = marked ? 1 + (waveform->mark_limit >= 0) : 0;
    struct chart chart = {.waveform = waveform,
                          .top = CANVAS_HEADING_HEIGHT + mark_rows * MARK_ROW};

    time_axis_fit(&chart.axis, waveform, LEFT, RIGHT);
    chart.bottom =
        chart.top + lanes_count(waveform) * LANE_PITCH + (has_cuts(&chart.axis) ? MARK_ROW : 0);
    chart.origin = marked ? waveform->mark_start : waveform->trace.events[0].time;
    chart.tick = MAX(llround(canvas_round_step(TICK_SPACING / chart.axis.scale)), 1);
    chart.canvas = canvas_new(WIDTH, (int)chart.bottom + AXIS_HEIGHT + CANVAS_FOOTER_HEIGHT);

    canvas_heading(chart.canvas, waveform->title, waveform->provenance,
                   waveform->deliberate_violation ? "deliberate violation" : NULL);
    draw_backgrounds(&chart);
    draw_axis(&chart);
    for (size_t i = 0; i + 1 < chart.axis.knot_count; i++)
        if (chart.axis.knots[i].shortened)
            draw_cut(&chart, &chart.axis.knots[i]);
    if (marked)
        draw_mark(&chart);
    lanes_draw(chart.canvas, waveform, &chart.axis, chart.top);
    draw_footer(&chart);
    return canvas_finish(chart.canvas);
}
