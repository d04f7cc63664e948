#include "reports/picture/lanes.h"

#include "reports/wording.h"

enum { SWING = 8, NAME_GAP = 10, BUS_SLOPE = 3, TEXT_PADDING = 3, SAMPLE_RADIUS = 3 };

/* As datasheets draw them: selects, address, strobes, then data. */
static const enum line ORDER[] = {LINE_PS, LINE_C86, LINE_RESET, LINE_CS1, LINE_CS2, LINE_RS,
                                  LINE_RW, LINE_E,   LINE_D0,    LINE_D1,  LINE_D2,  LINE_D3,
                                  LINE_D4, LINE_D5,  LINE_D6,    LINE_D7};

struct lane {
    struct canvas *canvas;
    const struct waveform *waveform;
    const struct time_axis *axis;
    double y;
};

/* A time during which some lines keep one state. */
struct stretch {
    double left, right;
    lines levels, unknown;
    bool sample;
};

/* The lines that share one lane: none if the data line is a single one. */
static lines bus_lines(const struct waveform *waveform)
{
    lines named = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        if (*waveform->lane[line])
            named |= LINE_BIT(line) & waveform->data_lines;
    return named & (named - 1) ? named : 0;
}

static bool has_own_lane(const struct waveform *waveform, enum line line)
{
    return *waveform->lane[line] && !(bus_lines(waveform) & LINE_BIT(line));
}

int lanes_count(const struct waveform *waveform)
{
    int count = (bus_lines(waveform) != 0) + (waveform->labels->len > 0);

    for (enum line line = 0; line < LINE_COUNT; line++)
        count += has_own_lane(waveform, line);
    return count;
}

/* Takes the stretch that starts at event `*next`; false when there is none left. */
static bool next_stretch(const struct lane *lane, lines mask, size_t *next, struct stretch *stretch)
{
    const struct trace_event *events = lane->waveform->trace.events + lane->axis->first;
    size_t count = lane->axis->count;

    if (*next == count)
        return false;
    const struct trace_event *first = &events[(*next)++];
    *stretch = (struct stretch){
        .left = time_axis_x(lane->axis, first->time),
        .levels = first->levels & mask,
        .unknown = first->unknown & mask,
        .sample = first->sample && (mask & LINES_DATA),
    };
    while (*next < count && !stretch->sample && !(events[*next].sample && (mask & LINES_DATA)) &&
           (events[*next].levels & mask) == stretch->levels &&
           (events[*next].unknown & mask) == stretch->unknown)
        (*next)++;
    stretch->right = time_axis_x(lane->axis, *next < count ? events[*next].time : lane->axis->end);
    return true;
}

static void draw_name(const struct lane *lane, lines mask, const char *name)
{
    bool marked = *lane->waveform->mark_text && (mask & LINE_BIT(lane->waveform->mark_line));

    canvas_text(lane->canvas, marked ? FONT_STRONG : FONT_BODY, marked ? INK_MEASURED : INK_TEXT,
                ALIGN_RIGHT, lane->axis->knots[0].x - NAME_GAP, lane->y, name);
}

static void draw_released(const struct lane *lane, const struct stretch *stretch)
{
    canvas_dashes(lane->canvas, INK_MUTED, stretch->left, lane->y, stretch->right, lane->y);
}

static void draw_line(const struct lane *lane, enum line line)
{
    struct stretch stretch;
    double before = NAN;

    draw_name(lane, LINE_BIT(line), lane->waveform->lane[line]);
    for (size_t next = 0; next_stretch(lane, LINE_BIT(line), &next, &stretch);) {
        bool released = stretch.unknown && !stretch.sample;
        double y = released ? lane->y : stretch.levels ? lane->y - SWING : lane->y + SWING;

        if (stretch.levels && !released)
            canvas_wash(lane->canvas, INK_HIGH, stretch.left, y, stretch.right,
                        lane->y + SWING + 1);
        if (!isnan(before))
            canvas_box(lane->canvas, INK_SIGNAL, stretch.left, fmin(y, before) - 1, stretch.left,
                       fmax(y, before) + 1);
        if (released)
            draw_released(lane, &stretch);
        else
            canvas_box(lane->canvas, INK_SIGNAL, stretch.left, y - 1, stretch.right, y + 1);
        before = y;
    }
}

static void draw_bus_value(const struct lane *lane, const struct stretch *stretch, const char *text)
{
    double left = round(stretch->left) + 0.5;
    double right = round(stretch->right) + 0.5;
    double slope = fmin(BUS_SLOPE, (right - left) / 2);
    double y = lane->y + 0.5;
    const struct point outline[] = {
        {left, y},  {left + slope, y - SWING},  {right - slope, y - SWING},
        {right, y}, {right - slope, y + SWING}, {left + slope, y + SWING},
        {left, y},
    };
    enum ink ink = stretch->sample ? INK_GOOD : INK_SIGNAL;

    if (stretch->sample)
        canvas_polygon(lane->canvas, INK_GOOD_TINT, outline, G_N_ELEMENTS(outline));
    canvas_line(lane->canvas, ink, 1, outline, G_N_ELEMENTS(outline));
    if (stretch->sample)
        canvas_dot(lane->canvas, ink, outline[0], SAMPLE_RADIUS);
    if (canvas_text_width(lane->canvas, FONT_SMALL, text) + 2 * TEXT_PADDING <= right - left)
        canvas_text(lane->canvas, FONT_SMALL, ink, ALIGN_CENTRE, (left + right) / 2, y, text);
}

static void draw_bus(const struct lane *lane, lines mask)
{
    int lowest = g_bit_nth_lsf(mask, -1);
    int highest = g_bit_nth_msf(mask, -1);
    int digits = (highest - lowest) / 4 + 1;
    struct stretch stretch;

    draw_name(
        lane, mask,
        phrase_printf("%s–%s", lane->waveform->lane[highest], lane->waveform->lane[lowest]).text);
    for (size_t next = 0; next_stretch(lane, mask, &next, &stretch);) {
        if (stretch.sample || stretch.unknown == 0)
            draw_bus_value(lane, &stretch,
                           phrase_printf("%0*X", digits, stretch.levels >> lowest).text);
        else if (stretch.unknown == mask)
            draw_released(lane, &stretch);
        else
            draw_bus_value(lane, &stretch, "?");
    }
}

/* A label too long for the room before the next one keeps its last word, which is the value. */
static void draw_label(const struct lane *lane, const struct waveform_label *label,
                       double room_ends)
{
    double left = time_axis_x(lane->axis, label->start);
    double right = time_axis_x(lane->axis, label->end);
    const char *space = strrchr(label->text, ' ');
    const char *const texts[] = {label->text, space ? space + 1 : label->text};

    canvas_box(lane->canvas, INK_MUTED, left, lane->y - SWING - 2, right, lane->y - SWING);
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        double width = canvas_text_width(lane->canvas, FONT_SMALL, texts[i]);
        double start = fmax(left, (left + right - width) / 2);

        if (start + width + TEXT_PADDING <= room_ends) {
            canvas_text(lane->canvas, FONT_SMALL, INK_TEXT, ALIGN_LEFT, start, lane->y + 1,
                        texts[i]);
            return;
        }
    }
}

static void draw_labels(const struct lane *lane)
{
    const GArray *labels = lane->waveform->labels;
    const struct time_axis *axis = lane->axis;
    picos start = lane->waveform->trace.events[axis->first].time;

    draw_name(lane, 0, "decoded");
    for (guint i = 0; i < labels->len; i++) {
        const struct waveform_label *label = &g_array_index(labels, struct waveform_label, i);
        bool last = i + 1 == labels->len || label[1].start >= axis->end;

        if (label->end > start && label->start < axis->end)
            draw_label(lane, label,
                       last ? axis->knots[axis->knot_count - 1].x + 2 * CANVAS_MARGIN
                            : time_axis_x(axis, label[1].start));
    }
}

void lanes_draw(struct canvas *canvas, const struct waveform *waveform,
                const struct time_axis *axis, double top)
{
    struct lane lane = {canvas, waveform, axis, top + LANE_PITCH / 2.0};

    for (size_t i = 0; i < G_N_ELEMENTS(ORDER); i++) {
        if (has_own_lane(waveform, ORDER[i])) {
            draw_line(&lane, ORDER[i]);
            lane.y += LANE_PITCH;
        }
    }
    if (bus_lines(waveform) != 0) {
        draw_bus(&lane, bus_lines(waveform));
        lane.y += LANE_PITCH;
    }
    if (waveform->labels->len > 0)
        draw_labels(&lane);
}
