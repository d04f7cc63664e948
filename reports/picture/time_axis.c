#include "reports/picture/time_axis.h"

/* In pixels. */
enum {
    LEGIBLE_STEP = 8,
    LEGIBLE_MARK = 100,
    WIDEST_CUT = 80,
    ALL_CUTS = 330,
    ALL_MARKED_CUTS = 300,
    NARROWEST_MARKED_CUT = 12,
};

/* A wait stands out from the next shorter gap by this factor, and cutting it gains as much. */
static const double CLEAR_FACTOR = 1.5;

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

/* The mark together with its limit, in time. */
static picos marked_length(const struct waveform *waveform)
{
    if (*waveform->mark_text == '\0')
        return 0;
    return MAX(ABS(waveform->mark_end - waveform->mark_start), waveform->mark_limit);
}

/* Cuts inside the mark keep their proportions, so that it can still be held against its limit. */
static double cut_width(const struct time_axis *axis, const struct waveform *waveform, size_t knot,
                        double usual)
{
    picos into_mark = axis->knots[knot].time - MIN(waveform->mark_start, waveform->mark_end);
    picos marked = marked_length(waveform);

    if (into_mark < 0 || into_mark >= marked)
        return usual;
    return fmax(ALL_MARKED_CUTS * gap_after(axis, knot) / (double)marked,
                fmin(usual, NARROWEST_MARKED_CUT));
}

/* Shortens the `cuts` longest gaps, of which the least is `wait`, and scales the rest to fit. */
static void lay_out(struct time_axis *axis, const struct waveform *waveform, double left,
                    double right, size_t cuts, double wait)
{
    double usual = fmin(WIDEST_CUT, (double)ALL_CUTS / (double)MAX(cuts, 1));
    double room = right - left;
    double time = 0;

    for (size_t i = 0; i + 1 < axis->knot_count; i++) {
        axis->knots[i].shortened = gap_after(axis, i) >= wait;
        if (axis->knots[i].shortened)
            room -= cut_width(axis, waveform, i, usual);
        else
            time += gap_after(axis, i);
    }
    axis->scale = room / time;
    axis->knots[0].x = left;
    for (size_t i = 0; i + 1 < axis->knot_count; i++)
        axis->knots[i + 1].x =
            axis->knots[i].x + (axis->knots[i].shortened ? cut_width(axis, waveform, i, usual)
                                                         : gap_after(axis, i) * axis->scale);
}

static int longest_first(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

void time_axis_fit(struct time_axis *axis, const struct waveform *waveform, double left,
                   double right)
{
    double gaps[AXIS_MOST_KNOTS];

    *axis = (struct time_axis){0};
    choose_events(axis, waveform);
    add_knots(axis, waveform);
    lay_out(axis, waveform, left, right, 0, INFINITY);

    size_t count = axis->knot_count - 1;
    for (size_t i = 0; i < count; i++)
        gaps[i] = gap_after(axis, i);
    qsort(gaps, count, sizeof gaps[0], longest_first);

    /* The odd very short step, such as skew between two lines, need not be told apart. */
    double legible = LEGIBLE_STEP / gaps[(count - 1) * 3 / 4];
    if (marked_length(waveform) > 0)
        legible = fmax(legible, LEGIBLE_MARK / (double)marked_length(waveform));

    for (size_t cuts = 1; cuts <= count * 2 / 3 && axis->scale < legible; cuts++) {
        if (gaps[cuts - 1] < gaps[cuts] * CLEAR_FACTOR)
            continue;
        struct time_axis tried = *axis;
        lay_out(&tried, waveform, left, right, cuts, gaps[cuts - 1]);
        if (tried.scale >= axis->scale * CLEAR_FACTOR)
            *axis = tried;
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
