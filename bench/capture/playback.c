#include "bench/capture/playback.h"

#include <string.h>

static uint32_t state_of(struct change change)
{
    return change.levels | (uint32_t)change.unknown << LINE_COUNT;
}

/* A line that was not recorded is at rest, and with no select the first chip is chosen. */
static lines resting_levels(const struct capture *capture)
{
    const struct bus_spec *bus = capture->bus;
    lines levels = bus_spec_select(bus, bus_spec_idle(bus), capture_has_select(capture) ? 0 : 1);

    return (levels | LINE_BIT(LINE_SUPPLY)) & ~capture->map.present;
}

struct playback playback_from(const struct capture *capture, picos from, picos glitch)
{
    size_t first = spool_find(capture->spool, from);
    uint32_t state = state_of(spool_get(capture->spool, first));

    return (struct playback){
        .capture = capture,
        .glitch = glitch,
        .from = MAX(from, capture->start),
        .next = first + 1,
        .count = spool_count(capture->spool),
        .recorded = state,
        .played = state,
        .filled = resting_levels(capture),
    };
}

static void count_glitch(struct glitches *glitches, uint32_t bits, picos start, picos width)
{
    lines moved = (lines)(bits | bits >> LINE_COUNT);

    if (glitches->count == 0) {
        glitches->first = start;
        glitches->narrowest = width;
    }
    glitches->narrowest = MIN(glitches->narrowest, width);
    glitches->widest = MAX(glitches->widest, width);
    for (enum line line = 0; line < LINE_COUNT; line++) {
        glitches->on_line[line] += moved >> line & 1;
        glitches->count += moved >> line & 1;
    }
}

/* A move that undoes one still held cancels it. */
static void hold(struct playback *playback, struct change change)
{
    uint32_t bits = state_of(change) ^ playback->recorded;
    int kept = 0;

    playback->recorded ^= bits;
    for (int i = 0; i < playback->held; i++) {
        struct move move = playback->moves[i];
        uint32_t undone = move.bits & bits;

        if (undone != 0)
            count_glitch(&playback->glitches, undone, move.time, change.time - move.time);
        bits ^= undone;
        move.bits ^= undone;
        if (move.bits != 0)
            playback->moves[kept++] = move;
    }
    if (bits != 0)
        playback->moves[kept++] = (struct move){change.time, bits};
    playback->held = kept;
}

/* A host that does not select the chip we can see is taken to select the other. */
static lines with_other_select(const struct capture *capture, lines levels)
{
    bool first = capture_has(capture, LINE_CS1), second = capture_has(capture, LINE_CS2);

    if (!capture->bus->select_is_address || capture->profile->chips != 2 || first == second)
        return levels;
    return lines_with(levels, first ? LINE_CS2 : LINE_CS1,
                      !(levels & LINE_BIT(first ? LINE_CS1 : LINE_CS2)));
}

static struct trace_event event_at(const struct playback *playback, picos time)
{
    lines unknown = (lines)(playback->played >> LINE_COUNT);
    lines levels = ((lines)playback->played & ~unknown) | playback->filled;

    return (struct trace_event){
        .time = time,
        .fastest = time,
        .slowest = time,
        .window = playback->capture->uncertainty,
        .levels = with_other_select(playback->capture, levels),
        .unknown = unknown,
    };
}

bool playback_next(struct playback *playback, struct trace_event *event)
{
    if (!playback->started) {
        playback->started = true;
        *event = event_at(playback, playback->from);
        return true;
    }
    for (; playback->next < playback->count; playback->next++) {
        struct change change = spool_get(playback->capture->spool, playback->next);

        if (playback->held > 0 && change.time - playback->moves[0].time > playback->glitch)
            break;
        hold(playback, change);
    }
    if (playback->held == 0)
        return false;
    playback->played ^= playback->moves[0].bits;
    *event = event_at(playback, playback->moves[0].time);
    if (--playback->held > 0)
        memmove(playback->moves, playback->moves + 1, (size_t)playback->held * sizeof(struct move));
    return true;
}
