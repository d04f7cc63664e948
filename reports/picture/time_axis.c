#include "reports/picture/time_axis.h"

/* In pixels: what is easy to read, and the least that a shortened wait can be drawn in. */
enum { LEGIBLE_STEP = 20, LEGIBLE_MARK = 170, NARROWEST_WAIT = 14 };

static const double NARROWING = 0.85;
/* Cutting up the axis must buy at least this much magnification. */
static const double WORTHWHILE_GAIN = 1.2;

static void choose_events(struct time_axis *axis, const struct waveform *waveform)
{
    const struct trace *trace = &waveform->trace;
    size_t marked = 0;

    while (*waveform->mark_text && marked < trace->count &&
           trace->events[marked].time < waveform->mark_end)
        marked++;
    axis->count = MIN(trace->count, AXIS_MOST_EVENTS);
    axis->first = MIN(marked - MIN(marked, axis->count / 2), trace->count - axis->count);

    size_t after = axis->first + axis->count;
    axis->end = after < trace->count ? trace->events[after].time : waveform->end;
    axis->end = MAX(axis->end, trace->events[after - 1].time + 1);
}

static void add_knot(struct time_axis *axis, picos time)
{
    size_t at = axis->knot_count;

    while (at > 0 && axis->knots[at - 1].time > time)
        at--;
    if (at > 0 && axis->knots[at - 1].time == time)
        return;
    memmove(&axis->knots[at + 1], &axis->knots[at], (axis->knot_count - at) * sizeof(struct knot));
    axis->knots[at] = (struct knot){.time = time};
    axis->knot_count++;
}

static void add_knots(struct time_axis *axis, const struct waveform *waveform)
{
    const struct trace_event *events = waveform->trace.events + axis->first;

    for (size_t i = 0; i < axis->count; i++) {
        bool changes = i == 0 || events[i].levels != events[i - 1].levels ||
                       events[i].unknown != events[i - 1].unknown ||
                       events[i].sample != events[i - 1].sample;
        if (changes)
            add_knot(axis, events[i].time);
    }
    add_knot(axis, axis->end);
    if (*waveform->mark_text == '\0')
        return;
    add_knot(axis, waveform->mark_start);
    add_knot(axis, waveform->mark_end);
    if (waveform->mark_limit >= 0)
        add_knot(axis, waveform->mark_start + waveform->mark_limit);
}

static double gap_after(const struct time_axis *axis, size_t knot)
{
    return (double)(axis->knots[knot + 1].time - axis->knots[knot].time);
}

/* The scale that fills `width` when no gap takes more than `widest`; 0 if none can. */
static double scale_to_fill(const struct time_axis *axis, double width, double widest)
{
    for (double scale = 0;;) {
        double room = width;
        double time = 0;

        for (size_t i = 0; i + 1 < axis->knot_count; i++) {
            if (gap_after(axis, i) * scale > widest)
                room -= widest;
            else
                time += gap_after(axis, i);
        }
        if (time == 0)
            return 0;
        if (room / time <= scale)
            return scale;
        scale = room / time;
    }
}

static int compare_gaps(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The odd very short step, such as skew between two lines, need not be told apart. */
static double legible_scale(const struct time_axis *axis, const struct waveform *waveform)
{
    double gaps[AXIS_MOST_KNOTS];
    size_t count = axis->knot_count - 1;
    picos marked = MAX(ABS(waveform->mark_end - waveform->mark_start), waveform->mark_limit);

    for (size_t i = 0; i < count; i++)
        gaps[i] = gap_after(axis, i);
    qsort(gaps, count, sizeof gaps[0], compare_gaps);

    double for_steps = LEGIBLE_STEP / gaps[count / 4];
    return *waveform->mark_text && marked > 0 ? fmax(for_steps, LEGIBLE_MARK / (double)marked)
                                              : for_steps;
}

void time_axis_fit(struct time_axis *axis, const struct waveform *waveform, double left,
                   double right)
{
    double width = right - left;
    double widest = INFINITY;

    *axis = (struct time_axis){0};
    choose_events(axis, waveform);
    add_knots(axis, waveform);
    axis->scale = scale_to_fill(axis, width, widest);

    double legible = legible_scale(axis, waveform);
    for (int tried = (int)width / 2; tried >= NARROWEST_WAIT && axis->scale < legible;
         tried = (int)(tried * NARROWING)) {
        double scale = scale_to_fill(axis, width, tried);

        if (scale >= axis->scale * WORTHWHILE_GAIN) {
            axis->scale = scale;
            widest = tried;
        }
    }

    axis->knots[0].x = left;
    for (size_t i = 0; i + 1 < axis->knot_count; i++) {
        double to_scale = gap_after(axis, i) * axis->scale;

        axis->knots[i].shortened = to_scale > widest;
        axis->knots[i + 1].x = axis->knots[i].x + fmin(to_scale, widest);
    }
}

double time_axis_x(const struct time_axis *axis, picos time)
{
    const struct knot *knot = axis->knots;
    const struct knot *last = &axis->knots[axis->knot_count - 1];

    if (time <= knot->time)
        return knot->x;
    if (time >= last->time)
        return last->x;
    while (knot[1].time < time)
        knot++;
    return knot->x + (knot[1].x - knot->x) * (double)(time - knot->time) /
                         (double)(knot[1].time - knot->time);
}
