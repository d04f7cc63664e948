#include "bench/capture/waits.h"

#include "bench/controller/driver.h"

static picos least_busy(const struct profile *profile, enum busy_class busy)
{
    const struct row *row = model_busy_row(profile, busy);

    if (row != NULL && !row->unverified && !isnan(row->min))
        return picos_from_seconds(row->min);
    return busy == BUSY_CLEAR || busy == BUSY_HOME ? profile->family->findings->least_slow_busy
                                                   : profile->family->findings->least_busy;
}

struct waits waits_start(const struct capture *capture)
{
    const struct row *ready =
        profile_timing(capture->profile, capture->bus, INTERVAL_RESET_READY, DIRECTION_WRITE);
    struct waits waits = {
        .capture = capture,
        .released = -UNBOUNDED,
        .awaits_first_write = true,
        .powered = capture->start,
        .shortest_from_power_on = UNBOUNDED,
    };

    if (ready != NULL && !ready->unverified && !isnan(ready->max))
        waits.reset_time = picos_from_seconds(ready->max);
    for (enum busy_class busy = 0; busy < BUSY_CLASS_COUNT; busy++)
        waits.least_busy[busy] = least_busy(capture->profile, busy);
    for (int chip = 0; chip < MAX_CHIPS; chip++)
        waits.chip[chip].surely_busy_until = -UNBOUNDED;
    return waits;
}

void waits_power_on(struct waits *waits, picos now)
{
    if (!waits->supply_seen)
        waits->shortest_from_power_on = UNBOUNDED;
    waits->supply_seen = waits->awaits_first_write = true;
    waits->polled_ready = false;
    waits->powered = now;
}

bool waits_shown_busy(const struct waits *waits, const struct transfer *transfer, picos arrival)
{
    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        if (transfer->chips & 1U << chip &&
            (waits->chip[chip].flagged_busy ||
             arrival + waits->capture->uncertainty < waits->chip[chip].surely_busy_until))
            return true;
    }
    return false;
}

static bool is_status_read(const struct transfer *transfer)
{
    return transfer->read && !transfer->rs;
}

bool waits_still_resetting(const struct waits *waits, const struct transfer *transfer)
{
    return !is_status_read(transfer) && transfer->start >= waits->released &&
           transfer->start + waits->capture->uncertainty < waits->released + waits->reset_time;
}

static enum busy_class class_of(const struct waits *waits, const struct transfer *transfer)
{
    static const enum busy_class classes[] = {BUSY_COMMAND, BUSY_DATA, BUSY_CLEAR, BUSY_HOME};

    return classes[driver_wait_class(waits->capture->profile->family->driver,
                                     transfer->rs ? REG_DATA : REG_INSTRUCTION, transfer->byte)];
}

static void note_first_write(struct waits *waits, const struct transfer *transfer, picos arrival)
{
    const struct family_findings *family = waits->capture->profile->family->findings;

    waits->awaits_first_write = false;
    waits->starts_with_init =
        !transfer->rs && (transfer->byte & family->function_mask) == family->narrows;
    if (!waits->polled_ready)
        waits->shortest_from_power_on =
            MIN(waits->shortest_from_power_on, arrival - waits->powered);
}

void waits_follow(struct waits *waits, const struct transfer *transfer, picos arrival)
{
    bool status = is_status_read(transfer), busy = status && transfer->byte & STATUS_BUSY;

    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        if (!(transfer->chips & 1U << chip))
            continue;
        waits->chip[chip].flagged_busy = busy;
        if (!status)
            waits->chip[chip].surely_busy_until =
                transfer->end + waits->least_busy[class_of(waits, transfer)];
    }
    if (status && !busy) {
        waits->released = -UNBOUNDED;
        waits->polled_ready = true;
    }
    if (!status && waits->awaits_first_write)
        note_first_write(waits, transfer, arrival);
}

static void judge_power_on(const struct waits *waits, struct check *check, struct record *record)
{
    const struct capture *capture = waits->capture;
    const struct family_findings *family = capture->profile->family->findings;
    picos waited = waits->shortest_from_power_on;
    picos advised = MAX(capture->profile->power_on_wait, family->power_on_wait);

    check->value = (double)waited / (double)MILLISECOND;
    check->uncertainty = (double)capture->uncertainty / (double)MILLISECOND;
    if (waited - capture->uncertainty >= advised) {
        check->status = STATUS_PASS;
        return;
    }
    check->reason = record_printf(
        record, "The power-on wait is %s; an %s needs %s, and %s covers the %s",
        picos_text(waited).text, family->power_on_chip, picos_text(family->power_on_wait).text,
        picos_text(advised).text, capture->profile->controller);
    if (waited + capture->uncertainty < family->power_on_wait)
        check->status = STATUS_FAIL;
    else
        record_warn(record, "%s", check->reason);
}

void waits_report(const struct waits *waits, struct record *record)
{
    const struct capture *capture = waits->capture;
    struct check check = check_blank("protocol.power-on-wait", "Wait after power-on");
    const struct family_findings *family = capture->profile->family->findings;
    picos waited = waits->shortest_from_power_on;

    if (family->power_on_wait == 0)
        return;
    check.unit = "ms";
    check.min = (double)family->power_on_wait / (double)MILLISECOND;
    check.source =
        record_printf(record, "%s datasheet, initializing by instruction", family->power_on_chip);
    if (!waits->supply_seen)
        check.reason = "The capture does not show power-on; record the supply on a channel "
                       "named VDD";
    else if (waited != UNBOUNDED)
        judge_power_on(waits, &check, record);
    else
        check.reason = "The host polls the busy flag after power-on, or sends nothing";
    if (!waits->supply_seen && waits->starts_with_init && waited < family->power_on_wait &&
        !capture->reader->from_rig)
        record_warn(record,
                    "The init starts %s into the capture. If the supply came on with the capture, "
                    "that power-on wait is short of %s; record VDD to decide it",
                    picos_text(waited).text, picos_text(family->power_on_wait).text);
    record_add(record, &check);
}
