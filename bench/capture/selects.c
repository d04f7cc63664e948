#include "bench/capture/selects.h"

#include "bench/trace/decoder.h"

#include <inttypes.h>

/* One or two strobes go astray while any host sets up its pins. */
enum { NO_CHIP = 0, BOTH_CHIPS = 3, FEWEST_TELLING = 3, STRAYS_IN = 100 };

struct select_watch select_watch_start(const struct capture *capture)
{
    lines strobes = capture_strobes(capture);

    return (struct select_watch){
        .capture = capture,
        .strobe_lines = strobes,
        .idle_levels = bus_spec_idle(capture->bus),
        .strobing = true,
    };
}

void select_watch_feed(struct select_watch *watch, const struct trace_event *event)
{
    unsigned chips = decoder_selected(watch->capture->bus, event);
    bool strobing = (event->levels ^ watch->idle_levels) & ~event->unknown & watch->strobe_lines;

    if (watch->all_strobes > 0) {
        watch->stay[watch->chips] += event->time - watch->since;
        watch->visits[chips] += chips != watch->chips;
    }
    if (strobing && !watch->strobing) {
        watch->strobes[chips]++;
        watch->all_strobes++;
    }
    watch->strobing = strobing;
    watch->chips = chips;
    watch->since = event->time;
}

/* With three, it reaches the other two in place of the one that it means. */
static const char *sign_of_three(const struct select_watch *watch)
{
    uint64_t by_count[MAX_CHIPS + 1] = {0};

    for (unsigned chips = 0; chips < G_N_ELEMENTS(watch->strobes); chips++)
        by_count[__builtin_popcount(chips)] += watch->strobes[chips];
    if (by_count[2] >= FEWEST_TELLING && by_count[1] < FEWEST_TELLING)
        return "strobes select two chips at a time, and never one alone";
    return NULL;
}

/* With two selects, a host of the other polarity reaches each chip as the other. */
static const char *sign_of_swap(const struct select_watch *watch)
{
    const picos *stay = watch->stay;

    if (watch->capture->bus->selects == MAX_CHIPS)
        return sign_of_three(watch);
    if (watch->strobes[BOTH_CHIPS] >= FEWEST_TELLING)
        return NULL;
    if (watch->capture->bus->select_is_address && watch->strobes[NO_CHIP] >= FEWEST_TELLING)
        return "some strobes select neither chip, and none selects both";
    if (watch->visits[BOTH_CHIPS] >= FEWEST_TELLING && stay[BOTH_CHIPS] > 4 * stay[NO_CHIP] &&
        4 * stay[BOTH_CHIPS] > stay[1] + stay[2])
        return "between transfers the host rests with both chips selected";
    return NULL;
}

/* The --map that turns every recorded select over. */
static char *inverting_map(const struct capture *capture)
{
    GString *text = g_string_new(NULL);

    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (capture->map.present & bus_spec_select_lines(capture->bus) & LINE_BIT(line))
            g_string_append_printf(
                text, "%s%s=%s%s", text->len > 0 ? "," : "",
                channel_map_pin(&capture->map, capture->profile, line),
                capture->map.inverted & LINE_BIT(line) ? "" : "!",
                reader_channel(capture->reader, capture->map.channel_of[line])->name);
    }
    return g_string_free(text, FALSE);
}

static void find_inversion(const struct select_watch *watch, struct check *check,
                           struct record *record)
{
    const struct capture *capture = watch->capture;
    uint64_t selected = watch->all_strobes - watch->strobes[NO_CHIP];
    const char *sign = sign_of_swap(watch);
    g_autofree char *map = inverting_map(capture);

    check->status = sign != NULL ? STATUS_INCONCLUSIVE : STATUS_PASS;
    if (selected <= MIN(watch->all_strobes / STRAYS_IN, FEWEST_TELLING)) {
        check->status = watch->all_strobes >= FEWEST_TELLING ? STATUS_FAIL : STATUS_INCONCLUSIVE;
        sign = record_printf(record, "%" PRIu64 " of %" PRIu64 " strobes select no chip",
                             watch->strobes[NO_CHIP], watch->all_strobes);
    }
    if (sign != NULL)
        check->reason = record_printf(
            record,
            "The selects look inverted: %s. This module's are active %s; mend the host, or if the "
            "capture is of the other polarity give --map '%s'",
            sign, capture->bus->select_high ? "high" : "low", map);
}

void select_watch_report(const struct select_watch *watch, struct record *record)
{
    const struct capture *capture = watch->capture;
    struct check check = check_blank("protocol.select-polarity", "Polarity of the selects");

    if (capture->bus->selects == 0 || capture->bus->choice == CHOICE_DECODED)
        return;
    if (!capture_has_select(capture))
        check.reason = "No select is in the capture";
    else if (watch->all_strobes == 0)
        check.reason = "The capture holds no strobes";
    else if (capture->reader->from_rig)
        check.reason = "A rig strobes with no chip selected on purpose, to test the selects";
    else
        find_inversion(watch, &check, record);
    record_add(record, &check);
}
