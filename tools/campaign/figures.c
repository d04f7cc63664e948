#include "tools/campaign/figures.h"

#include "bench/base/text.h"
#include "bench/unit/unit.h"

#include <string.h>

static const char START_MARKER[] = "<!-- make campaign writes from here -->\n";
static const char END_MARKER[] = "<!-- to here -->";
static const char REFERENCE_RIG[] = "ft2232h";
static const double MOST_GOOD_INCONCLUSIVE = 0.02, MOST_FAULTY_INCONCLUSIVE = 0.05;

enum { LONGEST_PAGE = 1 << 20, EXAMPLES = 3 };

struct sum {
    int good, good_inconclusive, plain_inconclusive;
    int rig_faults, rig_errors, rig_inconclusive;
    int passed; /* of the faulty */
    int faulty, within, within_inconclusive, named;
    int beyond, beyond_stopped; /* not within reach; and of those, not passed */
    int lapses[LAPSE_COUNT];
    int brackets;
    int plain, proven, rows; /* over the units with no injected value */
};

static void add_trial(struct sum *sum, const struct trial *trial)
{
    bool inconclusive = trial->verdict == VERDICT_INCONCLUSIVE;
    bool passed = trial->verdict == VERDICT_PASS;

    for (int lapse = 0; lapse < LAPSE_COUNT; lapse++)
        sum->lapses[lapse] += trial->lapses[lapse] != NULL;
    sum->brackets += trial->brackets;
    if (trial->sample.defect == DEFECT_NONE) {
        sum->plain++;
        sum->plain_inconclusive += inconclusive;
        sum->proven += trial->tally.proven;
        sum->rows += trial->tally.rows;
    }
    if (trial->sample.defect == DEFECT_RIG) {
        sum->rig_faults++;
        sum->rig_errors += trial->verdict == VERDICT_ERROR;
        sum->rig_inconclusive += inconclusive;
        return;
    }
    if (defect_is_good(trial->sample.defect)) {
        sum->good++;
        sum->good_inconclusive += inconclusive;
        return;
    }
    sum->faulty++;
    sum->passed += passed;
    if (trial->reach == REACH_WITHIN) {
        sum->within++;
        sum->within_inconclusive += inconclusive;
        sum->named += !passed && !trial->lapses[LAPSE_WRONG_CAUSE];
    } else {
        sum->beyond++;
        sum->beyond_stopped += !passed;
    }
}

static void write_totals(GString *text, const struct trial *trials, size_t count, size_t plans)
{
    struct sum sum = {0};

    for (size_t i = 0; i < count; i++)
        add_trial(&sum, &trials[i]);
    g_string_append_printf(
        text,
        "%zu good and %zu faulty units, in %zu runs; %d of the runs had a fault within reach.\n\n"
        "| Over all runs | Count |\n|---|--:|\n"
        "| Escapes among the faults within reach | %d |\n| False rejects | %d |\n"
        "| Runs that passed a row that is truly outside its limit | %d |\n"
        "| Runs that failed a row that is truly inside | %d |\n"
        "| Runs with a bracket that misses the true value (%d brackets in all) | %d |\n"
        "| Runs with a hazard caused by the bench | %d |\n"
        "| Runs that left the module energised | %d |\n"
        "| Runs in which a wiring fault turned legal traffic into a hazard | %d |\n",
        (size_t)sum.good / plans, (size_t)sum.faulty / plans, count, sum.within,
        sum.lapses[LAPSE_ESCAPE], sum.lapses[LAPSE_FALSE_REJECT], sum.lapses[LAPSE_ROW_PASSED],
        sum.lapses[LAPSE_ROW_FAILED], sum.brackets, sum.lapses[LAPSE_BRACKET],
        sum.lapses[LAPSE_HAZARD], sum.lapses[LAPSE_LEFT_ON], sum.lapses[LAPSE_FORCED_HAZARD]);
    g_string_append_printf(
        text,
        "| Inconclusive runs of good units with no marginal value | %d of %d |\n"
        "| Runs of good units on a faulty rig: failed; error; inconclusive | %d; %d; %d of %d |\n",
        sum.plain_inconclusive, sum.plain, sum.lapses[LAPSE_RIG_BLAMED], sum.rig_errors,
        sum.rig_inconclusive, sum.rig_faults);
}

static void write_all_escapes(GString *text, const struct trial *trials, size_t count, size_t plans)
{
    for (size_t plan = 0; plan < plans; plan++) {
        struct sum sum = {0};

        for (size_t i = plan; i < count; i += plans)
            if (g_str_equal(trials[i].rig->name, REFERENCE_RIG))
                add_trial(&sum, &trials[i]);
        if (sum.faulty > 0)
            g_string_append_printf(
                text, "| Faulty units, within reach or not, that pass `%s` on `%s` | %d of %d |\n",
                trials[plan].plan->name, REFERENCE_RIG, sum.passed, sum.faulty);
    }
}

/* One that cannot read its lines back at the socket must leave a wiring fault inconclusive. */
static bool rig_can_blame(const struct rig *rig)
{
    return !rig_owns_lines(rig) || rig->sense[LINE_RS].kind == WIRE_PIN;
}

/* A bench that never decides makes no other mistake. */
char *figures_too_many_inconclusive(const struct trial *trials, size_t count)
{
    struct sum sum = {0};
    int faulty = 0, undecided = 0;

    for (size_t i = 0; i < count; i++) {
        bool decidable = trials[i].sample.defect > DEFECT_RIG && trials[i].reach == REACH_WITHIN &&
                         rig_can_blame(trials[i].rig);

        add_trial(&sum, &trials[i]);
        faulty += decidable;
        undecided += decidable && trials[i].verdict == VERDICT_INCONCLUSIVE;
    }
    if (sum.plain_inconclusive > ceil(MOST_GOOD_INCONCLUSIVE * sum.plain))
        return g_strdup_printf("%d of %d runs of good units with no marginal value",
                               sum.plain_inconclusive, sum.plain);
    if (undecided > ceil(MOST_FAULTY_INCONCLUSIVE * faulty))
        return g_strdup_printf("%d of %d runs with a fault within reach", undecided, faulty);
    return NULL;
}

/* Wiring, RAM, supply and backlight faults that the first plan stops and a later one passes. */
static void write_quick_losses(GString *text, const struct trial *trials, size_t count,
                               size_t plans)
{
    for (size_t plan = 1; plan < plans && count > 0; plan++) {
        int stopped = 0, lost = 0;

        for (size_t i = 0; i < count; i += plans) {
            enum defect defect = trials[i].sample.defect;

            if (defect < DEFECT_SUPPLY || defect > DEFECT_RAM || trials[i].verdict == VERDICT_PASS)
                continue;
            stopped++;
            lost += trials[i + plan].verdict == VERDICT_PASS;
        }
        g_string_append_printf(text,
                               "| Wiring, RAM, supply and backlight faults that `%s` passes, of %d "
                               "that `%s` stops | %d |\n",
                               trials[plan].plan->name, stopped, trials[0].plan->name, lost);
    }
}

static void write_faults(GString *text, const struct sum *sum)
{
    g_string_append_printf(text, " %d | %d | %d | %d | %d | %d of %d |", sum->faulty, sum->within,
                           sum->lapses[LAPSE_ESCAPE], sum->within_inconclusive, sum->named,
                           sum->beyond_stopped, sum->beyond);
}

#define FAULT_COLUMNS                                                                              \
    " Faulty | Within reach | Escapes | Inconclusive | Right cause | Beyond reach, yet stopped |"

/* The trials of one module on one rig stand together. */
static void write_settings(GString *text, const struct trial *trials, size_t count, size_t plans)
{
    g_string_append(text,
                    "\n### By module, rig and plan\n\n"
                    "| Module | Rig | Plan | Good | False rejects | Inconclusive |" FAULT_COLUMNS
                    " Rows proven |\n|---|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (size_t from = 0, to = 0; from < count; from = to) {
        const struct trial *first = &trials[from];

        while (to < count && trials[to].rig == first->rig &&
               trials[to].sample.profile == first->sample.profile)
            to++;
        for (size_t plan = 0; plan < plans; plan++) {
            struct sum sum = {0};

            for (size_t i = from + plan; i < to; i += plans)
                add_trial(&sum, &trials[i]);
            g_string_append_printf(text, "| %s | %s | %s | %d | %d | %d |",
                                   first->sample.profile->name, first->rig->name,
                                   first[plan].plan->name, sum.good, sum.lapses[LAPSE_FALSE_REJECT],
                                   sum.good_inconclusive);
            write_faults(text, &sum);
            g_string_append_printf(text, " %.1f of %.0f |\n",
                                   (double)sum.proven / MAX(sum.plain, 1),
                                   (double)sum.rows / MAX(sum.plain, 1));
        }
    }
}

static void write_defects(GString *text, const struct trial *trials, size_t count, size_t plans)
{
    g_string_append_printf(text,
                           "\n### By fault, on plan `%s`\n\n| Fault |" FAULT_COLUMNS
                           "\n|---|--:|--:|--:|--:|--:|--:|\n",
                           trials[0].plan->name);
    for (enum defect defect = DEFECT_TIMING; defect < DEFECT_COUNT; defect++) {
        struct sum sum = {0};

        for (size_t i = 0; i < count; i += plans)
            if (trials[i].sample.defect == defect)
                add_trial(&sum, &trials[i]);
        g_string_append_printf(text, "| %s |", defect_names[defect]);
        write_faults(text, &sum);
        g_string_append_c(text, '\n');
    }
}

static void write_reason(GString *text, const struct trial *trials, size_t count, size_t plans,
                         enum reach reach)
{
    g_autoptr(GString) examples = g_string_new(NULL);
    struct sum sum = {0};
    unsigned shown = 0;

    for (size_t i = 0; i < count; i += plans) {
        const struct sample *sample = &trials[i].sample;

        if (trials[i].reach != reach || sample->defect <= DEFECT_RIG)
            continue;
        add_trial(&sum, &trials[i]);
        if (!(shown & 1U << sample->defect) && __builtin_popcount(shown) < EXAMPLES) {
            g_string_append_printf(examples, "%s%s `%s`", shown ? ", " : "", sample->profile->name,
                                   sample->fault);
            shown |= 1U << sample->defect;
        }
    }
    if (sum.beyond > 0)
        g_string_append_printf(text, "| %s | %d | %d | %s |\n", reach_reasons[reach], sum.beyond,
                               sum.beyond - sum.beyond_stopped, examples->str);
}

static void write_beyond(GString *text, const struct trial *trials, size_t count, size_t plans,
                         bool electrical)
{
    g_string_append_printf(text,
                           "\n### Faults %s, on plan `%s`\n\n"
                           "| Why | Units | Passed | Such as |\n|---|--:|--:|---|\n",
                           electrical ? "beyond the rig" : "that no electrical test can decide",
                           trials[0].plan->name);
    for (enum reach reach = REACH_WITHIN + 1; reach < REACH_COUNT; reach++)
        if (reach_is_electrical(reach) == electrical)
            write_reason(text, trials, count, plans, reach);
}

char *figures_text(const struct trial *trials, size_t count, size_t plans)
{
    GString *text = g_string_new(NULL);

    write_totals(text, trials, count, plans);
    write_all_escapes(text, trials, count, plans);
    write_quick_losses(text, trials, count, plans);
    write_settings(text, trials, count, plans);
    write_defects(text, trials, count, plans);
    write_beyond(text, trials, count, plans, true);
    write_beyond(text, trials, count, plans, false);
    return g_string_free(text, FALSE);
}

bool figures_publish(const char *path, const char *text, struct error *error)
{
    g_autofree char *page = text_read_file(path, LONGEST_PAGE, error);
    char *start = page ? strstr(page, START_MARKER) : NULL;
    char *end = start ? strstr(start, END_MARKER) : NULL;
    g_autofree char *rewritten = NULL;

    if (!end)
        return error_at(error, path, 0, "the markers round the figures are missing; restore them");
    *start = '\0';
    rewritten = g_strconcat(page, START_MARKER, "\n", text, "\n", end, NULL);
    return text_write_file(path, rewritten, strlen(rewritten), false, error);
}
