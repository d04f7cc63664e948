#include "bench/capture/waits.h"

#include "bench/controller/hd44780/opcodes.h"

/* HD44780U: 37 us and 1.52 ms at 270 kHz; its oscillator runs at 350 kHz at the most. */
#define HD44780_LEAST_BUSY (37 * MICROSECOND * 270 / 350)
#define HD44780_LEAST_HOME (1520 * MICROSECOND * 270 / 350)
#define HD44780_POWER_ON_WAIT (15 * MILLISECOND)
/* KS0108B: at least one clock, of at least 2.5 us. */
#define KS0108_LEAST_BUSY (2500 * NANOSECOND)

/* Every family has it in D7. */
enum { BUSY_FLAG = HD44780_STATUS_BUSY };

static picos least_busy(const struct profile *profile, enum busy_class busy)
{
    const struct row *row = model_busy_row(profile, busy);

    if (row != NULL && !row->unverified && !isnan(row->min))
        return picos_from_seconds(row->min);
    if (profile->family == FAMILY_HD44780)
        return busy == BUSY_CLEAR || busy == BUSY_HOME ? HD44780_LEAST_HOME : HD44780_LEAST_BUSY;
    return profile->family == FAMILY_KS0108 ? KS0108_LEAST_BUSY : 0;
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

static enum busy_class class_of(const struct transfer *transfer)
{
    if (transfer->rs)
        return BUSY_DATA;
    if (transfer->byte == HD44780_CLEAR)
        return BUSY_CLEAR;
    return (transfer->byte & ~1) == HD44780_HOME ? BUSY_HOME : BUSY_COMMAND;
}

static void note_first_write(struct waits *waits, const struct transfer *transfer, picos arrival)
{
    enum { OPCODE_MASK = 0xE0 };

    waits->awaits_first_write = false;
    waits->starts_with_init = !transfer->rs && (transfer->byte & OPCODE_MASK) == HD44780_FUNCTION;
    if (!waits->polled_ready)
        waits->shortest_from_power_on =
            MIN(waits->shortest_from_power_on, arrival - waits->powered);
}

void waits_follow(struct waits *waits, const struct transfer *transfer, picos arrival)
{
    bool status = is_status_read(transfer), busy = status && transfer->byte & BUSY_FLAG;

    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        if (!(transfer->chips & 1U << chip))
            continue;
        waits->chip[chip].flagged_busy = busy;
        if (!status)
            waits->chip[chip].surely_busy_until =
                transfer->end + waits->least_busy[class_of(transfer)];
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
    picos waited = waits->shortest_from_power_on;
    picos advised = MAX(capture->profile->power_on_wait, HD44780_POWER_ON_WAIT);

    check->value = (double)waited / (double)MILLISECOND;
    check->uncertainty = (double)capture->uncertainty / (double)MILLISECOND;
    if (waited - capture->uncertainty >= advised) {
        check->status = STATUS_PASS;
        return;
    }
    check->reason =
        record_printf(record, "The power-on wait is %s; an HD44780U needs %s, and %s covers the %s",
                      picos_text(waited).text, picos_text(HD44780_POWER_ON_WAIT).text,
                      picos_text(advised).text, capture->profile->controller);
    if (waited + capture->uncertainty < HD44780_POWER_ON_WAIT)
        check->status = STATUS_FAIL;
    else
        record_warn(record, "%s", check->reason);
}

void waits_report(const struct waits *waits, struct record *record)
{
    const struct capture *capture = waits->capture;
    struct check check = check_blank("protocol.power-on-wait", "Wait after power-on");
    picos waited = waits->shortest_from_power_on;

    if (capture->profile->family != FAMILY_HD44780)
        return;
    check.unit = "ms";
    check.min = (double)HD44780_POWER_ON_WAIT / (double)MILLISECOND;
    check.source = "HD44780U datasheet, initializing by instruction";
    if (!waits->supply_seen)
        check.reason = "The capture does not show power-on; record the supply on a channel "
                       "named VDD";
    else if (waited != UNBOUNDED)
        judge_power_on(waits, &check, record);
    else
        check.reason = "The host polls the busy flag after power-on, or sends nothing";
    if (!waits->supply_seen && waits->starts_with_init && waited < HD44780_POWER_ON_WAIT &&
        !capture->reader->from_rig)
        record_warn(record,
                    "The init starts %s into the capture. If the supply came on with the capture, "
                    "that power-on wait is short of %s; record VDD to decide it",
                    picos_text(waited).text, picos_text(HD44780_POWER_ON_WAIT).text);
    record_add(record, &check);
}
