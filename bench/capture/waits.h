/*
 * Whether a host waits long enough: after an instruction, a reset and power-on.
 *
 * The model flags a transfer that comes before a typical chip is ready. That alone is no proof, as
 * oscillators vary and some profiles' figures are unverified; this says when there is one.
 */
#ifndef LCDBENCH_CAPTURE_WAITS_H
#define LCDBENCH_CAPTURE_WAITS_H

#include "bench/capture/capture.h"
#include "bench/controller/model.h"
#include "bench/record/record.h"

struct waits {
    const struct capture *capture;
    picos least_busy[BUSY_CLASS_COUNT];
    picos reset_time;

    struct {
        picos surely_busy_until;
        bool flagged_busy; /* by its last status */
    } chip[MAX_CHIPS];
    picos released; /* the last end of a reset */

    bool awaits_first_write, supply_seen, starts_with_init, polled_ready;
    picos powered, shortest_from_power_on;
};

struct waits waits_start(const struct capture *capture);

void waits_power_on(struct waits *waits, picos now);

/* `arrival` is when the transfer's first strobe ended. Ask these two before waits_follow. */
bool waits_shown_busy(const struct waits *waits, const struct transfer *transfer, picos arrival);
bool waits_still_resetting(const struct waits *waits, const struct transfer *transfer);
void waits_follow(struct waits *waits, const struct transfer *transfer, picos arrival);

/* Adds the check of the power-on wait, for a module that needs one. */
void waits_report(const struct waits *waits, struct record *record);

#endif
