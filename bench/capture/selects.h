/* Notices a host, or a probe, whose chip selects have the opposite polarity to the module's. */
#ifndef LCDBENCH_CAPTURE_SELECTS_H
#define LCDBENCH_CAPTURE_SELECTS_H

#include "bench/capture/capture.h"
#include "bench/pins/trace.h"
#include "bench/record/record.h"

/* The arrays are by the mask of chips selected. */
struct select_watch {
    const struct capture *capture;
    lines strobe_lines, idle_levels;
    bool strobing;
    unsigned chips;
    picos since;
    uint64_t strobes[1 << MAX_CHIPS], visits[1 << MAX_CHIPS];
    picos stay[1 << MAX_CHIPS]; /* from the first strobe on */
    uint64_t all_strobes;
};

struct select_watch select_watch_start(const struct capture *capture);
void select_watch_feed(struct select_watch *watch, const struct trace_event *event);
void select_watch_report(const struct select_watch *watch, struct record *record);

#endif
