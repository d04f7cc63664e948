#include "bench/capture/lint.h"

#include "bench/capture/picture.h"
#include "bench/controller/family.h"
#include "bench/trace/decoder.h"

#include <inttypes.h>

static const struct finding_kind line_findings[LINT_COUNT - FINDING_COUNT] = {
    {"partial-byte", "Deselected inside a serial byte, which is lost",
     "hold the select until the eighth clock", true},
    {"undriven-data", "Written with a data line at x or z",
     "drive every data line through the strobe", false},
};

static const struct finding_kind *kind_of(const struct lint *lint, int finding)
{
    return finding < FINDING_COUNT ? finding_kind(lint->capture->profile->family->findings, finding)
                                   : &line_findings[finding - FINDING_COUNT];
}

static void sight(const struct lint *lint, struct sighting *sighting,
                  const struct transfer *transfer)
{
    /* The transfer before is shown too, if that leaves this one wide enough to see. */
    enum { LONGEST_LEAD_IN = 100 };
    picos length = transfer->end - transfer->start;
    bool near =
        lint->transfers > 0 && transfer->start - lint->last.start < LONGEST_LEAD_IN * length;

    if (sighting->count++ > 0)
        return;
    sighting->first = *transfer;
    sighting->lead_in = near ? lint->last.start : transfer->start;
}

void lint_note(struct lint *lint, const struct transfer *transfer, unsigned doubted)
{
    for (int finding = 0; transfer->findings >> finding != 0; finding++) {
        bool shown = kind_of(lint, finding)->certain && !(doubted & FINDING_BIT(finding));

        if (transfer->findings & FINDING_BIT(finding))
            sight(lint, shown ? &lint->shown[finding] : &lint->doubted[finding], transfer);
    }
}

void lint_transfer(struct lint *lint, const struct transfer *transfer, unsigned doubted, bool seen)
{
    enum { OPCODE_MASK = 0xF0 };
    uint8_t widens = lint->capture->profile->family->findings->widens;

    lint_note(lint, transfer, doubted);
    if (transfer->read && seen && transfer->known != 0) {
        lint->reads_compared++;
        if ((transfer->byte ^ transfer->expected) & transfer->known)
            sight(lint, &lint->misread, transfer);
    }
    lint->transfers++;
    lint->reads += transfer->read;
    lint->data_reads += transfer->read && transfer->rs;
    lint->function_sets +=
        !transfer->read && !transfer->rs && (transfer->byte & OPCODE_MASK) == widens;
    lint->last = *transfer;
}

/* Whether this module, on this bus, can suffer the finding at all. */
static bool can_occur(const struct capture *capture, int finding)
{
    unsigned sought =
        capture->profile->family->findings->sought | FINDING_BIT(FINDING_UNKNOWN_OPCODE);

    if (capture->bus->protocol == PROTOCOL_SERIAL)
        sought = (sought | FINDING_BIT(LINT_PARTIAL_BYTE)) &
                 ~(FINDING_BIT(FINDING_NO_DUMMY_READ) | FINDING_BIT(FINDING_BOTH_READ));
    if (capture->bus->width != NIBBLE_BITS)
        sought &= ~FINDING_BIT(FINDING_NIBBLE_PHASE);
    if (capture->profile->chips == 1 || capture->bus->choice != CHOICE_SELECTS)
        sought &= ~FINDING_BIT(FINDING_BOTH_READ);
    return sought & FINDING_BIT(finding);
}

/* Why the capture gave the finding no chance to show, or NULL. */
static const char *no_chance(const struct lint *lint, int finding)
{
    enum { WAKES_IN_INIT = 2 }; /* in 4-bit mode two of the three nibbles make one byte */
    const struct capture *capture = lint->capture;

    if (lint->transfers == 0)
        return "The capture holds no transfers";
    if ((finding == FINDING_NO_DUMMY_READ || finding == FINDING_STALE_READ) &&
        lint->data_reads == 0)
        return "The capture holds no RAM reads";
    if (finding == FINDING_BOTH_READ && lint->reads == 0)
        return "The capture holds no reads";
    if (finding == FINDING_BOTH_READ &&
        (bus_spec_select_lines(capture->bus) & ~capture->map.present))
        return "A select is not in the capture";
    if (finding == FINDING_INIT_WAIT && lint->function_sets < WAKES_IN_INIT)
        return "The capture holds no init by instruction";
    if (finding == FINDING_IN_RESET && !capture_has(capture, LINE_RESET))
        return "The reset line is not in the capture";
    if (finding == LINT_PARTIAL_BYTE && !capture_has_select(capture))
        return "No select is in the capture";
    return NULL;
}

static void draw(const struct lint *lint, const struct sighting *sighting, struct check *check,
                 struct record *record)
{
    const struct capture *capture = lint->capture;
    picos length = sighting->first.end - sighting->lead_in;
    picos margin = MAX(length / 8, capture->usual_strobe);

    /* Any earlier would let in the last clock of the byte before. */
    picos before = capture->bus->protocol == PROTOCOL_SERIAL ? capture->usual_strobe : margin;
    picture_add(record, check, capture, sighting->lead_in - before - 1,
                sighting->first.end + margin, PICTURE_OF_TRANSFERS);
}

static const char *describe(const struct sighting *sighting, struct record *record)
{
    return record_printf(record, "%" PRIu64 " time%s, first at %s (%s)", sighting->count,
                         sighting->count == 1 ? "" : "s",
                         capture_time_text(sighting->first.start).text,
                         transfer_meaning(&sighting->first).text);
}

/* A strobe that falls between samples looks just like these. */
static bool blamed_on_sampling(const struct sampling *sampling, int finding)
{
    const struct capture *capture = sampling->capture;
    bool unframed = capture->bus->protocol == PROTOCOL_SERIAL && !capture_has_select(capture);

    return sampling_lost_edges(sampling) ||
           (sampling_is_marginal(sampling) && (unframed || finding == FINDING_NO_DUMMY_READ));
}

static void judge_finding(const struct lint *lint, const struct sampling *sampling, int finding,
                          struct check *check, struct record *record)
{
    const struct finding_kind *kind = kind_of(lint, finding);
    const struct sighting *shown = &lint->shown[finding];
    const struct sighting *sighting = shown->count > 0 ? shown : &lint->doubted[finding];

    check->value = check->violations = (double)sighting->count;
    check->first_violation_ns = (double)sighting->first.start / (double)NANOSECOND;
    draw(lint, sighting, check, record);
    if (blamed_on_sampling(sampling, finding)) {
        check->reason = record_printf(record, "Seen %s, but undersampling can cause that",
                                      describe(sighting, record));
        return;
    }
    check->reason = record_printf(record, "Seen %s; %s", describe(sighting, record), kind->cure);
    if (shown->count > 0) {
        check->status = STATUS_FAIL;
        return;
    }
    if (kind->certain)
        check->reason = record_printf(record, "%s. The capture does not prove it", check->reason);
    record_warn(record, "%s. %s", kind->name, check->reason);
}

static void report_finding(const struct lint *lint, const struct sampling *sampling, int finding,
                           struct record *record)
{
    const struct finding_kind *kind = kind_of(lint, finding);
    struct check check = check_blank(record_printf(record, "protocol.%s", kind->id), kind->name);
    bool found = lint->shown[finding].count > 0 || lint->doubted[finding].count > 0;

    if (!found && !can_occur(lint->capture, finding))
        return;
    check.reason = no_chance(lint, finding);
    check.occurrences = (double)lint->transfers;
    if (found) {
        judge_finding(lint, sampling, finding, &check, record);
    } else if (sampling_lost_edges(sampling)) {
        check.reason = "The decoded bytes cannot be trusted";
    } else if (check.reason == NULL) {
        check.status = STATUS_PASS;
        check.observed = true;
        check.value = check.violations = 0;
    }
    record_add(record, &check);
}

/* A difference is the module's, the model's or the probes', so it never fails the host. */
static void report_reads(const struct lint *lint, struct record *record)
{
    struct check check = check_blank("capture.reads", "The chip's answers against the model's");
    const struct sighting *misread = &lint->misread;

    if (lint->reads == 0)
        return;
    check.status = misread->count == 0 && lint->reads_compared > 0 ? STATUS_PASS : STATUS_INFO;
    check.occurrences = (double)lint->reads_compared;
    check.value = check.violations = (double)misread->count;
    check.reason = record_printf(record,
                                 "Of %" PRIu64 " reads, %" PRIu64 " agree with the model, %" PRIu64
                                 " differ, and %" PRIu64 " it cannot predict",
                                 lint->reads, lint->reads_compared - misread->count, misread->count,
                                 lint->reads - lint->reads_compared);
    if (misread->count == 0) {
        record_note(record, "%s", check.reason);
    } else {
        const struct transfer *first = &misread->first;

        check.first_violation_ns = (double)first->start / (double)NANOSECOND;
        check.reason = record_printf(
            record, "%s. The first difference is at %s: 0x%02X where the model has 0x%02X",
            check.reason, capture_time_text(first->start).text, first->byte,
            (first->expected & first->known) | (first->byte & ~first->known));
        record_warn(record, "%s", check.reason);
        draw(lint, misread, &check, record);
    }
    record_add(record, &check);
}

void lint_report(const struct lint *lint, const struct sampling *sampling, struct record *record)
{
    for (int finding = 0; finding < LINT_COUNT; finding++)
        report_finding(lint, sampling, finding, record);
    report_reads(lint, record);
}
