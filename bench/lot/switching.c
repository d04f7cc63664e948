#include "bench/lot/switching.h"

enum { WINDOW_LOTS = 5, ACCEPTED_TO_RELAX = 5, REJECTED_TO_STOP = 5 };

static void switch_to(struct switching *switching, enum severity severity)
{
    *switching = (struct switching){.severity = severity, .lots = switching->lots};
}

static void add_on_normal(struct switching *switching, bool accepted)
{
    if (accepted)
        switching->watched_for = MAX(0, switching->watched_for - 1);
    else if (switching->watched_for > 0)
        switch_to(switching, SEVERITY_TIGHTENED);
    else
        switching->watched_for = WINDOW_LOTS - 1;
}

static void add_on_tightened(struct switching *switching, bool accepted)
{
    switching->accepted_in_a_row = accepted ? switching->accepted_in_a_row + 1 : 0;
    switching->rejected_in_spell += !accepted;
    if (switching->accepted_in_a_row == ACCEPTED_TO_RELAX)
        switch_to(switching, SEVERITY_NORMAL);
    else if (switching->rejected_in_spell == REJECTED_TO_STOP)
        switch_to(switching, SEVERITY_STOPPED);
}

void switching_add(struct switching *switching, const struct lot *lot, enum decision decision)
{
    bool accepted = decision == DECISION_ACCEPTED;

    /* Cancelling a lot does not take its rejection out of the history. */
    if (lot->scheme != SCHEME_STANDARD ||
        (lot->disposition == DECISION_CANCELLED && decision != DECISION_REJECTED))
        return;
    if (lot->resumed)
        switch_to(switching, SEVERITY_TIGHTENED);
    if (lot->resubmits || decision == DECISION_PENDING)
        return;

    switching->lots++;
    if (switching->severity == SEVERITY_NORMAL)
        add_on_normal(switching, accepted);
    /* A lot opened on normal before the switch has not earned the way back. */
    else if (switching->severity == SEVERITY_TIGHTENED && (lot->tightened || !accepted))
        add_on_tightened(switching, accepted);
}

char *switching_text(const struct switching *switching)
{
    if (switching->severity == SEVERITY_STOPPED)
        return g_strdup("a stop to acceptance, as five lots were rejected on tightened inspection");
    if (switching->severity == SEVERITY_TIGHTENED)
        return g_strdup_printf("tightened inspection, until %d more in a row are accepted; %d more "
                               "rejected would stop acceptance",
                               ACCEPTED_TO_RELAX - switching->accepted_in_a_row,
                               REJECTED_TO_STOP - switching->rejected_in_spell);
    if (switching->watched_for > 0)
        return g_strdup_printf(
            "normal inspection; another rejection in the next %d would tighten it",
            switching->watched_for);
    return g_strdup(switching->lots ? "normal inspection"
                                    : "normal inspection, as there is no history yet");
}
