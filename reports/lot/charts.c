#include "reports/lot/charts.h"

#include "reports/markup.h"
#include "reports/wording.h"

enum { WIDTH = 250, HEIGHT = 116, TOP = 16, BOTTOM = 98 };
enum { HISTOGRAM_LEFT = 5, HISTOGRAM_WIDTH = 240, LEAST_BAR = 2 };
enum { FEW_BINS = 24, MANY_BINS = 60, MANY_READINGS = 200 };
enum { RUN_LEFT = 44, RUN_RIGHT = 244, RUN_POINTS = 100 };
#define PADDING 0.06 /* of an axis, at each end */
#define WILD_SIGMAS 10

const char lot_charts_style[] =
    "svg text{font-size:10px;fill:#4b5563}svg .end{text-anchor:end}"
    "svg .bar{fill:#4a78b5}svg .out{fill:#b3201b}svg .axis{stroke:#8b939d;fill:none}"
    "svg .limit{stroke:#b3201b;stroke-width:1.5}svg text.limit{stroke:none;fill:#b3201b}"
    "svg .earlier{stroke:#16191d;stroke-dasharray:3 3}svg .centre{stroke:#b9c0c8}"
    "svg .run{stroke:#4a78b5;fill:none}"
    "svg .dots{stroke:#24508c;stroke-width:3;stroke-linecap:round}svg "
    ".band{stroke:#c3d3e9;stroke-width:2}";

struct axis {
    double low, high; /* values */
    double from, to;  /* their coordinates */
};

static struct axis padded_axis(double low, double high, double from, double to)
{
    double padding = high > low ? (high - low) * PADDING : fmax(fabs(low), 1) * PADDING;

    return (struct axis){low - padding, high + padding, from, to};
}

static double position(const struct axis *axis, double value)
{
    double fraction = (value - axis->low) / (axis->high - axis->low);

    return axis->from + fmin(fmax(fraction, 0), 1) * (axis->to - axis->from);
}

static void begin_chart(GString *out, const char *kind, const struct measurement *measurement)
{
    markup_printf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s of %s\">", WIDTH,
                  HEIGHT, kind, measurement->check.name);
}

static void draw_text(GString *out, const char *style, double x, double y, const char *text)
{
    markup_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>", style, x, y, text);
}

static void draw_line(GString *out, const char *style, double x1, double y1, double x2, double y2)
{
    markup_printf(out, "<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", style, x1, y1, x2, y2);
}

/* An open LED must not squeeze the rest of the lot into one bar: it lands in the end bar. */
static struct axis histogram_axis(const struct measurement *measurement)
{
    const struct statistics *lot = &measurement->lot;
    double reach = WILD_SIGMAS * fmax(lot->robust_sigma, lot->uncertainty);
    double marks[] = {measurement->check.min, measurement->check.max, measurement->earlier.median};
    double low = fmax(lot->lowest, lot->median - reach);
    double high = fmin(lot->highest, lot->median + reach);

    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        low = fmin(low, marks[i]);
        high = fmax(high, marks[i]);
    }
    double span = high > low ? high - low : INFINITY;
    return padded_axis(fmin(low, fmax(lot->lowest, low - span / 2)),
                       fmax(high, fmin(lot->highest, high + span / 2)), HISTOGRAM_LEFT,
                       HISTOGRAM_LEFT + HISTOGRAM_WIDTH);
}

static void draw_bar(GString *out, const char *style, int bin, int width, size_t count,
                     size_t tallest)
{
    double height = fmax(LEAST_BAR, (double)count * (BOTTOM - TOP) / (double)tallest);

    if (count)
        markup_printf(out, "<rect class=\"%s\" x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"%.1f\"/>",
                      style, HISTOGRAM_LEFT + bin * width, BOTTOM - height, width - 1, height);
}

static void draw_bars(GString *out, const struct axis *axis, const struct measurement *measurement,
                      size_t units)
{
    int bins = measurement->lot.count < MANY_READINGS ? FEW_BINS : MANY_BINS;
    int width = HISTOGRAM_WIDTH / bins;
    size_t all[MANY_BINS] = {0}, outside[MANY_BINS] = {0}, tallest = 1;

    for (size_t unit = 0; unit < units; unit++) {
        if (isnan(measurement->values[unit]))
            continue;
        int bin = (int)(position(axis, measurement->values[unit]) - HISTOGRAM_LEFT) / width;
        bin = MIN(bin, bins - 1);
        all[bin]++;
        outside[bin] += measurement_is_outside(measurement, unit);
        tallest = MAX(tallest, all[bin]);
    }
    for (int bin = 0; bin < bins; bin++) {
        draw_bar(out, "bar", bin, width, all[bin], tallest);
        draw_bar(out, "out", bin, width, outside[bin], tallest);
    }
}

static void draw_limit(GString *out, const struct axis *axis, const char *name, double limit,
                       int label_y)
{
    double x = position(axis, limit);

    if (isnan(limit))
        return;
    draw_line(out, "limit", x, TOP - 3, x, BOTTOM);
    draw_text(out, x > WIDTH / 2.0 ? "limit end" : "limit", x, label_y,
              phrase_printf("%s %s", name, wording_number(limit, NULL).text).text);
}

void lot_histogram(GString *out, const struct measurement *measurement, size_t units)
{
    struct axis axis = histogram_axis(measurement);
    const struct stored_check *check = &measurement->check;
    bool crowded = position(&axis, check->max) - position(&axis, check->min) < WIDTH / 2.0 &&
                   !isnan(check->min) && !isnan(check->max);
    double earlier = position(&axis, measurement->earlier.median);

    begin_chart(out, "Histogram", measurement);
    draw_bars(out, &axis, measurement, units);
    draw_line(out, "axis", axis.from, BOTTOM, axis.to, BOTTOM);
    draw_limit(out, &axis, "min", check->min, TOP - 6);
    draw_limit(out, &axis, "max", check->max, crowded ? TOP + 5 : TOP - 6);
    if (measurement->earlier.count)
        draw_line(out, "earlier", earlier, TOP, earlier, BOTTOM + 4);
    draw_text(out, "", axis.from, HEIGHT - 4,
              phrase_printf("%s%s", measurement->lot.lowest < axis.low ? "≤ " : "",
                            wording_number(axis.low, NULL).text)
                  .text);
    draw_text(out, "end", axis.to, HEIGHT - 4,
              phrase_printf("%s%s", measurement->lot.highest > axis.high ? "≥ " : "",
                            wording_number(axis.high, check->unit).text)
                  .text);
    g_string_append(out, "</svg>");
}

/* A large lot is drawn as the mean and the range of each stretch of units. */
static void draw_run(GString *out, const struct axis *axis, const double *values, size_t units)
{
    size_t points = MIN(units, RUN_POINTS);
    g_autoptr(GString) means = g_string_new(NULL);
    g_autoptr(GString) ranges = g_string_new(NULL);

    for (size_t point = 0; point < points; point++) {
        double x = RUN_LEFT + ((double)point + 0.5) * (RUN_RIGHT - RUN_LEFT) / (double)points;
        double lowest = NAN, highest = NAN, sum = 0, count = 0;

        for (size_t unit = point * units / points; unit < (point + 1) * units / points; unit++) {
            if (isnan(values[unit]))
                continue;
            lowest = fmin(lowest, values[unit]);
            highest = fmax(highest, values[unit]);
            sum += values[unit];
            count++;
        }
        if (count == 0)
            continue;
        g_string_append_printf(means, "%.1f,%.1f ", x, position(axis, sum / count));
        g_string_append_printf(ranges, "M%.1f %.1fV%.1f", x, position(axis, lowest),
                               position(axis, highest));
    }
    markup_printf(out, "<path class=\"%s\" d=\"%s\"/><polyline class=\"run\" points=\"%s\"/>",
                  units > points ? "band" : "dots", ranges->str, means->str);
}

void lot_run_chart(GString *out, const struct measurement *measurement, size_t units)
{
    const struct statistics *lot = &measurement->lot;
    struct axis axis = padded_axis(lot->lowest, lot->highest, BOTTOM, TOP - 6);
    double limits[] = {measurement->check.min, measurement->check.max};
    double median = position(&axis, lot->median);

    begin_chart(out, "Run chart", measurement);
    markup_printf(out, "<path class=\"axis\" d=\"M%d %dV%dH%d\"/>", RUN_LEFT, TOP - 6, BOTTOM,
                  RUN_RIGHT);
    draw_line(out, "centre", RUN_LEFT, median, RUN_RIGHT, median);
    draw_run(out, &axis, measurement->values, units);
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++)
        if (limits[i] > axis.low && limits[i] < axis.high)
            draw_line(out, "limit", RUN_LEFT, position(&axis, limits[i]), RUN_RIGHT,
                      position(&axis, limits[i]));
    draw_text(out, "end", RUN_LEFT - 4, position(&axis, lot->highest) + 3,
              wording_number(lot->highest, NULL).text);
    if (lot->lowest < lot->highest)
        draw_text(out, "end", RUN_LEFT - 4, position(&axis, lot->lowest) + 3,
                  wording_number(lot->lowest, NULL).text);
    draw_text(out, "", RUN_LEFT, HEIGHT - 4, "unit 1");
    draw_text(out, "end", RUN_RIGHT, HEIGHT - 4, phrase_printf("%zu", units).text);
    g_string_append(out, "</svg>");
}
