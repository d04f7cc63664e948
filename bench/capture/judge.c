#include "bench/capture/judge.h"

#include "bench/capture/framing.h"
#include "bench/capture/lcd_voltage.h"
#include "bench/capture/lint.h"
#include "bench/capture/reset_pulses.h"
#include "bench/capture/selects.h"
#include "bench/capture/waits.h"
#include "bench/trace/decoder.h"

struct judge {
    const struct capture *capture;
    transfer_sink *sink;
    void *context;

    struct checker *checker;
    struct decoder *decoder;
    struct model *model;

    struct timing_rows *rows;
    struct reset_pulses reset_pulses;
    struct sampling sampling;
    struct select_watch selects;
    struct voltage_watch voltage;
    struct waits waits;
    struct lint lint;

    bool started, powered, in_reset;
    bool reset_cut;   /* the reset under way began before the capture, or the supply */
    bool powering_up; /* the lines were all low, and no byte has yet been sent out of reset */
    picos reset_since;
    bool byte_seen;
    picos arrival;
};

static void take_measurement(void *context, const struct measurement *measurement)
{
    struct judge *judge = context;

    if (measurement->interval == INTERVAL_RESET_PULSE) {
        reset_pulses_add(&judge->reset_pulses, measurement);
    } else if (!(judge->in_reset && judge->powering_up)) {
        timing_rows_add(judge->rows, measurement);
        sampling_add(&judge->sampling, measurement);
    }
}

static void take_partial_byte(struct judge *judge, const struct bus_cycle *cycle)
{
    struct transfer partial = {
        .start = cycle->start,
        .end = cycle->end,
        .findings = FINDING_BIT(LINT_PARTIAL_BYTE),
        .action = "clocks:",
        .operand = cycle->bits,
        .style = OPERAND_DECIMAL,
    };

    if (judge->powering_up || judge->in_reset)
        return;
    judge->sampling.misframed++;
    lint_note(&judge->lint, &partial, 0);
}

/* Adds what the model cannot see, and returns the findings that are no proof against the host. */
static unsigned weigh_findings(struct judge *judge, struct transfer *transfer)
{
    unsigned doubted = judge->powering_up && judge->in_reset ? FINDING_BIT(FINDING_IN_RESET) : 0;

    if (!judge->byte_seen && !transfer->read)
        transfer->findings |= FINDING_BIT(LINT_UNDRIVEN_DATA);
    if (waits_still_resetting(&judge->waits, transfer))
        transfer->findings |= FINDING_BIT(FINDING_IN_RESET);
    if (transfer->findings & FINDING_BIT(FINDING_BUSY) &&
        !waits_shown_busy(&judge->waits, transfer, judge->arrival))
        doubted |= FINDING_BIT(FINDING_BUSY);
    return doubted;
}

static void take_transfer(struct judge *judge, struct transfer *transfer)
{
    unsigned doubted = weigh_findings(judge, transfer);

    if (transfer->read && !judge->byte_seen) {
        transfer->action = "read, value not seen";
        transfer->style = OPERAND_NONE;
    }
    lint_transfer(&judge->lint, transfer, doubted, judge->byte_seen);
    waits_follow(&judge->waits, transfer, judge->arrival);
    if (!transfer->rs && judge->capture->profile->lcd.internal)
        voltage_watch_update(&judge->voltage, judge->model, transfer->end);
    if (!judge->in_reset) {
        reset_pulses_judge(&judge->reset_pulses, false);
        judge->powering_up = false;
    }
    judge->sampling.bytes++;
    judge->sampling.misframed += (transfer->findings & FINDING_BIT(FINDING_NIBBLE_PHASE)) != 0;
    judge->sink(judge->context, transfer);
}

static void take_cycle(void *context, const struct bus_cycle *seen)
{
    struct judge *judge = context;
    const struct bus_spec *bus = judge->capture->bus;
    struct cycle cycle = {
        seen->start, seen->end, seen->chips, seen->rs, seen->direction == DIRECTION_READ,
        seen->byte};
    struct transfer transfer;

    if (bus->protocol == PROTOCOL_SERIAL && seen->bits < BYTE_BITS) {
        take_partial_byte(judge, seen);
        return;
    }
    bool whole = model_cycle(judge->model, &cycle, &transfer);
    bool second_nibble = whole && transfer.start != seen->start;
    bool all_seen = __builtin_popcount(seen->known) == seen->bits;

    judge->byte_seen = all_seen && (judge->byte_seen || !second_nibble);
    if (!second_nibble)
        judge->arrival = seen->end;
    if (whole)
        take_transfer(judge, &transfer);
}

/* Nothing is measured across a time without power. */
static void connect_bus(struct judge *judge)
{
    const struct bus_spec *bus = judge->capture->bus;

    checker_free(judge->checker);
    decoder_free(judge->decoder);
    judge->checker = checker_new(bus, take_measurement, judge);
    judge->decoder = decoder_new(bus, take_cycle, judge);
}

static void power_on(struct judge *judge, const struct trace_event *event)
{
    const struct capture *capture = judge->capture;

    connect_bus(judge);
    judge->in_reset = false;
    judge->reset_cut = true;
    judge->powering_up =
        judge->started ||
        (!capture->reader->exact && ((event->levels & capture->map.present) == 0 ||
                                     !((event->levels | event->unknown) & LINE_BIT(LINE_RESET))));
    if (judge->started) {
        model_power_on(judge->model, event->time, true);
        waits_power_on(&judge->waits, event->time);
    }
}

static void follow_reset(struct judge *judge, const struct trace_event *event)
{
    bool asserted = !(event->levels & LINE_BIT(LINE_RESET));

    if (!(event->unknown & LINE_BIT(LINE_RESET)) && asserted != judge->in_reset) {
        judge->in_reset = asserted;
        model_set_reset(judge->model, event->time, asserted);
        voltage_watch_update(&judge->voltage, judge->model, event->time);
        if (asserted)
            judge->reset_since = event->time;
        else
            judge->waits.released = event->time;
        if (!asserted && judge->reset_cut)
            reset_pulses_add_cut(&judge->reset_pulses, judge->reset_since, event->time);
    }
    judge->reset_cut &= judge->in_reset;
}

static void take_event(struct judge *judge, const struct trace_event *event)
{
    bool powered = event->levels & LINE_BIT(LINE_SUPPLY);

    if (powered && !judge->powered)
        power_on(judge, event);
    judge->powered = powered;
    judge->started = true;
    if (!powered)
        return;
    follow_reset(judge, event);
    checker_feed(judge->checker, event);
    decoder_feed(judge->decoder, event);
    if (judge->capture->bus->selects > 0 && !judge->in_reset)
        select_watch_feed(&judge->selects, event);
}

static void note_assumptions(const struct capture *capture, struct record *record)
{
    const struct bus_spec *bus = capture->bus;
    g_autofree char *map = channel_map_text(&capture->map, capture->reader, capture->profile);
    int selects = __builtin_popcount(capture->map.present & bus_spec_select_lines(bus));
    enum line read_line = bus->protocol == PROTOCOL_6800 ? LINE_RW : LINE_RD;

    record_note(record, "Read as a %s, on the %s bus, with %s", capture->reader->format, bus->name,
                map);
    if (bus->protocol != PROTOCOL_SERIAL && !capture_has(capture, read_line))
        record_note(record, "%s is not in the capture, so every transfer is taken as a write",
                    channel_map_pin(&capture->map, capture->profile, read_line));
    if (selects == 0 && bus->selects > 0)
        record_note(record, "No select is in the capture, so every strobe goes to the first chip");
    else if (selects < bus->selects && bus->selects > 2)
        record_note(record, "A select is not in the capture; its chip is taken as unselected");
    else if (capture_strobes(capture) != bus_spec_strobes(bus) && bus->choice == CHOICE_STROBES)
        record_note(record, "%s is not in the capture, so the second chip is not judged",
                    channel_map_pin(&capture->map, capture->profile, LINE_E2));
    else if (selects < bus->selects)
        record_note(record, "One select is not in the capture; its chip is taken as %s",
                    bus->select_is_address ? "selected whenever the other is not" : "unselected");
}

/* Why the module cannot have taken in anything, or NULL. */
static const char *nothing_received(const struct judge *judge)
{
    /* A rig's own excerpt may show a single edge or pulse, and is judged on that. */
    if (judge->capture->reader->from_rig)
        return NULL;
    if (judge->checker == NULL)
        return "VDD is never high; if that channel is not the supply, give --map VDD=-";
    if (judge->in_reset && (judge->powering_up || judge->reset_cut))
        return "The reset line is low during every transfer; if that channel is not the module's "
               "reset, or is inverted, say so with --map";
    if (judge->lint.transfers == 0)
        return "The capture holds no transfer to the module; check the probes, and which channel "
               "is taken for which pin";
    return NULL;
}

static void report_transfers(const struct judge *judge, struct record *record)
{
    struct check check = check_blank("capture.transfers", "Bytes decoded");

    check.reason = nothing_received(judge);
    check.status = check.reason != NULL ? STATUS_INCONCLUSIVE : STATUS_INFO;
    check.value = (double)judge->lint.transfers;
    record_add(record, &check);
    if (!model_lcd_drive(judge->model, 0).display_on)
        record_note(record, "The display is off when the capture ends, so the screen is blank");
    record->screen = model_screen(judge->model);
}

static void report(struct judge *judge, const struct glitches *glitches, struct record *record)
{
    reset_pulses_judge(&judge->reset_pulses, judge->in_reset);
    note_assumptions(judge->capture, record);
    select_watch_report(&judge->selects, record);
    report_transfers(judge, record);
    sampling_report(&judge->sampling, record);
    glitches_report(glitches, judge->capture, record);
    reset_pulses_report(&judge->reset_pulses, record);
    timing_rows_report(judge->rows, glitches, record);
    lint_report(&judge->lint, &judge->sampling, record);
    waits_report(&judge->waits, record);
    voltage_watch_report(&judge->voltage, !sampling_lost_edges(&judge->sampling), record);
}

void capture_judge(const struct capture *capture, struct record *record, transfer_sink *sink,
                   void *context)
{
    struct framing framing = framing_find(capture);
    struct playback playback = playback_from(capture, framing.start, capture->glitch);
    struct trace_event event;
    struct judge judge = {
        .capture = capture,
        .sink = sink,
        .context = context,
        .model = model_new_follower(capture->profile, capture->bus),
        .rows = timing_rows_new(capture),
        .sampling.capture = capture,
        .selects = select_watch_start(capture),
        .voltage.profile = capture->profile,
        .waits = waits_start(capture),
        .lint.capture = capture,
    };

    judge.reset_pulses = reset_pulses_start(capture, judge.rows);
    for (int chip = 0; chip < MAX_INTERFACES; chip++)
        if (framing.four_bit[chip])
            model_assume_four_bit(judge.model, chip, framing.mid_byte[chip]);
    while (playback_next(&playback, &event))
        take_event(&judge, &event);
    report(&judge, &playback.glitches, record);

    checker_free(judge.checker);
    decoder_free(judge.decoder);
    model_free(judge.model);
    timing_rows_free(judge.rows);
}
