/* The state of a run: whether it may go on, its clock and its progress. */
#include "bench/unit/unit.h"

/* A long wait is taken in pieces, so that a stop request is not kept waiting. */
static const picos longest_sleep = 100 * MILLISECOND;

bool unit_rig_ok(struct unit *unit)
{
    const struct observer *observer = unit->observer;

    if (observer->should_stop != NULL && observer->should_stop(observer->context))
        error_set(&unit->error, ERROR_STOPPED, "the run was stopped before it had finished");
    return !error_is_set(&unit->error);
}

bool unit_ok(struct unit *unit)
{
    return unit_rig_ok(unit) && unit->abandoned == NULL;
}

void unit_progress(struct unit *unit, double fraction)
{
    const struct observer *observer = unit->observer;

    if (observer->progress != NULL)
        observer->progress(observer->context, unit->suite, unit->spec->name,
                           unit->progress_from + unit->progress_span * CLAMP(fraction, 0, 1));
}

picos unit_now(struct unit *unit)
{
    return unit->port->ops->now(unit->port);
}

void unit_wait(struct unit *unit, picos time)
{
    bus_flush(unit->bus);
    for (; time > 0 && unit_rig_ok(unit); time -= longest_sleep)
        unit->port->ops->sleep(unit->port, MIN(time, longest_sleep));
}

void unit_abandon(struct unit *unit, const char *why)
{
    if (unit->abandoned == NULL && !error_is_set(&unit->error))
        unit->abandoned = record_keep(unit->record, why);
}

bool rig_owns_lines(const struct rig *rig)
{
    return rig->adapter != ADAPTER_IDEAL && !rig->backpack;
}

void unit_no_contact(struct unit *unit, const char *why)
{
    error_set(&unit->error, ERROR_RIG, "%s", why);
}
