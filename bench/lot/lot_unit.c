#include "bench/lot/lot_unit.h"

#include "bench/lot/limits.h"

#include <string.h>

const char *const outcome_names[] = {"passed", "failed", "passed on retest", "inconclusive",
                                     "minor defect"};

static const struct attempt *attempt_at(const struct unit_judge *judge, int place)
{
    return &g_array_index(judge->attempts, struct attempt, place);
}

static int counted_from(const struct unit_judge *judge, int place)
{
    while (place >= 0 && attempt_at(judge, place)->standing != STANDING_COUNTS)
        place = attempt_at(judge, place)->next;
    return place;
}

static int next_counted(const struct unit_judge *judge, int place)
{
    return counted_from(judge, attempt_at(judge, place)->next);
}

/* Records from other hosts arrive out of order, so a unit's own history goes by the clock. */
static bool started_before(const struct unit_judge *judge, int place, int other)
{
    return g_strcmp0(attempt_at(judge, place)->started, attempt_at(judge, other)->started) < 0;
}

static void keep_earliest(const struct unit_judge *judge, int *earliest, int place)
{
    if (*earliest < 0 || started_before(judge, place, *earliest))
        *earliest = place;
}

/* Frees the text. */
static const char *keep(struct unit_judge *judge, char *text)
{
    g_autofree char *taken = text;

    return taken ? g_string_chunk_insert_const(judge->strings, taken) : NULL;
}

/* Where the run's limits were looser than the lot's, or NULL. */
static const char *loosened(struct unit_judge *judge, const struct attempt *run)
{
    const struct lot *lot = judge->lot;
    void *known = NULL;

    if (!lot->limits || !run->limits || g_strcmp0(run->profile_hash, lot->profile_hash) == 0)
        return NULL;
    if (!judge->loosened)
        judge->loosened = g_hash_table_new(NULL, NULL);
    if (!g_hash_table_lookup_extended(judge->loosened, run->limits, NULL, &known)) {
        known = (void *)keep(judge, limits_loosened(lot->limits, run->limits, 1));
        g_hash_table_insert(judge->loosened, (void *)run->limits, known);
    }
    return known;
}

/*
 * The contact suite has checks that exist only when something is amiss. On the same rig, a pass
 * with sound contacts on that bus has looked for the same thing and not found it.
 */
static bool clears_contact(const struct attempt *run, const struct attempt *doubted,
                           const char *check_id)
{
    static const char group[] = "contact.";
    const char *bus_end =
        g_str_has_prefix(check_id, group) ? strchr(check_id + strlen(group), '.') : NULL;
    g_autofree char *on_bus = bus_end ? g_strndup(check_id, bus_end + 1 - check_id) : NULL;

    return on_bus && run->verdict == VERDICT_PASS && g_strcmp0(run->rig, doubted->rig) == 0 &&
           run->passed && strstr(run->passed, on_bus);
}

static bool some_run_decided(struct unit_judge *judge, int head, const struct attempt *doubted,
                             const char *check_id)
{
    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const struct attempt *run = attempt_at(judge, at);

        if ((attempt_passed(run, check_id) || clears_contact(run, doubted, check_id)) &&
            !loosened(judge, run))
            return true;
    }
    return false;
}

/* For a doubt that names no check, or a pass whose checks version 1 of the store did not keep. */
static bool same_plan_passed(struct unit_judge *judge, int head, const struct attempt *doubted)
{
    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const struct attempt *run = attempt_at(judge, at);
        bool by_name_alone = !doubted->detailed && (!run->detailed || !doubted->doubts);
        bool same_file = !doubted->doubts && g_strcmp0(run->plan_hash, doubted->plan_hash) == 0;

        if (run->verdict == VERDICT_PASS && g_strcmp0(run->plan, doubted->plan) == 0 &&
            (by_name_alone || same_file) && !loosened(judge, run))
            return true;
    }
    return false;
}

static const char *open_doubt(struct unit_judge *judge, int head, const struct attempt *run)
{
    if ((!run->doubts && run->verdict != VERDICT_INCONCLUSIVE) ||
        same_plan_passed(judge, head, run))
        return NULL;
    if (!run->doubts)
        return run->cause ? run->cause : "no run on the same plan has passed it";

    g_auto(GStrv) ids = g_strsplit(run->doubts, "\n", -1);
    for (char **id = ids; *id; id++) {
        if (!**id || some_run_decided(judge, head, run, *id))
            continue;
        if (run->cause && g_strcmp0(*id, run->cause_key) == 0)
            return run->cause;
        return keep(judge, g_strdup_printf("no run has decided %s", *id));
    }
    return NULL;
}

/* Why no run stands as the unit's pass, or NULL. */
static const char *gap(struct unit_judge *judge, int head)
{
    const char *why = "no run has passed it as a whole";

    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const struct attempt *run = attempt_at(judge, at);

        if (run->verdict != VERDICT_PASS)
            continue;
        const char *looser = loosened(judge, run);
        g_autofree char *shortfall = recipe_shortfall(&judge->lot->recipe, run);

        if (!looser && !shortfall)
            return NULL;
        why = keep(judge,
                   looser ? g_strconcat("passed by limits that are not the lot's: ", looser, NULL)
                          : g_strconcat("passed off the recipe: ", shortfall, NULL));
    }
    return why;
}

static const char *why_unresolved(struct unit_judge *judge, int head)
{
    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const char *doubt = open_doubt(judge, head, attempt_at(judge, at));

        if (doubt)
            return doubt;
    }
    return gap(judge, head);
}

/* No retest mends what the bench cannot test. */
static bool passed_in_the_end(const struct unit_judge *judge, int head)
{
    int last = -1;

    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const struct attempt *attempt = attempt_at(judge, at);

        if (attempt->kind != ATTEMPT_RUN)
            return false;
        if ((attempt->verdict == VERDICT_PASS || attempt_saw_defect(attempt)) &&
            (last < 0 || !started_before(judge, at, last)))
            last = at;
    }
    return last >= 0 && attempt_at(judge, last)->verdict == VERDICT_PASS;
}

static struct lot_unit tally_attempts(const struct unit_judge *judge, int head)
{
    struct lot_unit unit = {.serial = attempt_at(judge, head)->serial, .head = head, .first = -1};
    int first_major = -1, first_minor = -1;

    for (int at = counted_from(judge, head); at >= 0; at = next_counted(judge, at)) {
        const struct attempt *attempt = attempt_at(judge, at);
        bool minor = attempt->kind == ATTEMPT_MINOR_DEFECT && judge->lot->two_classes;

        unit.attempts++;
        unit.runs += attempt->kind == ATTEMPT_RUN;
        unit.detailed |= attempt->detailed;
        unit.seen |= attempt->seen;
        unit.unseen = (unit.unseen | attempt->unseen) & ~unit.seen;
        keep_earliest(judge, &unit.first, at);
        if (attempt_saw_defect(attempt))
            keep_earliest(judge, minor ? &first_minor : &first_major, at);
    }
    unit.major = first_major >= 0;
    unit.minor = first_minor >= 0;
    unit.first_defect = unit.major ? first_major : first_minor;
    return unit;
}

struct lot_unit unit_judge_attempts(struct unit_judge *judge, int head)
{
    struct lot_unit unit = tally_attempts(judge, head);
    const struct attempt *first = attempt_at(judge, unit.first);
    const char *unresolved = unit.major ? NULL : why_unresolved(judge, head);

    if (unit.major)
        unit.outcome = passed_in_the_end(judge, head) ? OUTCOME_PASSED_ON_RETEST : OUTCOME_FAILED;
    else if (unresolved)
        unit.outcome = OUTCOME_UNRESOLVED;
    else
        unit.outcome = unit.minor ? OUTCOME_MINOR_DEFECT : OUTCOME_PASSED;
    unit.reason = unresolved || unit.first_defect < 0 ? unresolved
                                                      : attempt_at(judge, unit.first_defect)->cause;
    unit.first_pass = first->verdict == VERDICT_PASS && !first->doubts &&
                      unit.runs == unit.attempts && (unit.major || !gap(judge, head));
    return unit;
}

void unit_judge_clear(struct unit_judge *judge)
{
    g_clear_pointer(&judge->loosened, g_hash_table_unref);
}
