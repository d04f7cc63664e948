#include "bench/regression/soak.h"

#include "bench/regression/severity.h"

/* Room at the end of a picture's name for the number of the run that it came from. */
enum { RUN_SUFFIX_SIZE = sizeof ".run1000000" };

struct soak {
    struct record *summary;
    int runs;
    GHashTable *first_bad_run; /* by check id */
};

struct soak *soak_new(void)
{
    struct soak *soak = g_new0(struct soak, 1);

    soak->first_bad_run = g_hash_table_new(g_str_hash, g_str_equal);
    return soak;
}

/* Welford's method; `deviation` holds the sum of squares until the soak is finished. */
static void count_result(struct repeatability *repeat, const struct check *check)
{
    repeat->by_status[check->status]++;
    if (!isfinite(check->value))
        return;

    double offset = check->value - repeat->mean;
    repeat->values++;
    repeat->mean += offset / repeat->values;
    repeat->deviation += offset * (check->value - repeat->mean);
    repeat->lowest = repeat->values == 1 ? check->value : fmin(repeat->lowest, check->value);
    repeat->highest = repeat->values == 1 ? check->value : fmax(repeat->highest, check->value);
}

static const char *name_of_waveform(const void *waveform)
{
    return ((const struct waveform *)waveform)->name;
}

static const char *name_of_plot(const void *plot)
{
    return ((const struct plot *)plot)->name;
}

typedef const char *picture_namer(const void *picture);

static bool find_picture(const GPtrArray *pictures, picture_namer *name_of, const char *name,
                         guint *index)
{
    for (*index = 0; name != NULL && *index < pictures->len; (*index)++)
        if (strcmp(name_of(pictures->pdata[*index]), name) == 0)
            return true;
    return false;
}

/* Moves a picture into the summary under a name of its own, which it returns. */
static const char *adopt_picture(struct soak *soak, GPtrArray *to, GPtrArray *from,
                                 picture_namer *name_of, const char *name)
{
    guint index;

    if (name == NULL)
        return NULL;
    const char *adopted = record_printf(soak->summary, "%.*s.run%d",
                                        EVIDENCE_NAME_SIZE - RUN_SUFFIX_SIZE, name, soak->runs);
    if (find_picture(from, name_of, name, &index)) {
        void *picture = g_ptr_array_steal_index(from, index);

        g_strlcpy((char *)name_of(picture), adopted, EVIDENCE_NAME_SIZE);
        g_ptr_array_add(to, picture);
    }
    return adopted;
}

static void drop_picture_if_unused(struct record *summary, GPtrArray *pictures,
                                   picture_namer *name_of, const char *name)
{
    guint index;

    if (!find_picture(pictures, name_of, name, &index))
        return;
    for (guint i = 0; i < summary->checks->len; i++) {
        const struct check *check = summary->checks->pdata[i];

        if (g_strcmp0(check->waveform, name) == 0 || g_strcmp0(check->plot, name) == 0)
            return;
    }
    g_ptr_array_remove_index(pictures, index);
}

static struct check *keep_worse(struct soak *soak, struct record *run, const struct check *check)
{
    struct record *summary = soak->summary;
    struct check *kept = record_find(summary, check->id);
    struct check old = kept ? *kept : check_blank(NULL, NULL);

    if (kept && kept->status == check->status && !(check_margin(check) < check_margin(kept)))
        return kept;
    kept = record_add(summary, check);
    if (kept->status != check->status)
        return kept;

    kept->repeat = old.repeat;
    kept->waveform =
        adopt_picture(soak, summary->waveforms, run->waveforms, name_of_waveform, check->waveform);
    kept->plot = adopt_picture(soak, summary->plots, run->plots, name_of_plot, check->plot);
    drop_picture_if_unused(summary, summary->waveforms, name_of_waveform, old.waveform);
    drop_picture_if_unused(summary, summary->plots, name_of_plot, old.plot);
    return kept;
}

static void merge_instruction(struct record *summary, const struct instruction_result *result)
{
    for (guint i = 0; i < summary->instructions->len; i++) {
        struct instruction_result *kept =
            &g_array_index(summary->instructions, struct instruction_result, i);

        if (kept->chip != result->chip || g_strcmp0(kept->bus, result->bus) != 0 ||
            g_strcmp0(kept->name, result->name) != 0 ||
            g_strcmp0(kept->opcodes, result->opcodes) != 0)
            continue;
        if (result->coverage == COVERAGE_FAILED && kept->coverage != COVERAGE_FAILED) {
            kept->coverage = COVERAGE_FAILED;
            kept->how = record_keep(summary, result->how);
        }
        return;
    }
    record_add_instruction(summary, result);
}

static void merge_texts(struct record *summary, GPtrArray *to, const GPtrArray *from)
{
    for (guint i = 0; i < from->len; i++)
        if (!g_ptr_array_find_with_equal_func(to, from->pdata[i], g_str_equal, NULL))
            g_ptr_array_add(to, (void *)record_keep(summary, from->pdata[i]));
}

static void merge_run(struct soak *soak, const struct record *run)
{
    struct record *summary = soak->summary;

    if (verdict_is_worse(run->verdict, summary->verdict))
        summary->verdict = run->verdict;
    if (run->error != NULL && summary->error == NULL)
        summary->error = record_printf(summary, "run %d: %s", soak->runs, run->error);
    summary->finished = record_keep(summary, run->finished);
    summary->rig_time_s += run->rig_time_s;
    summary->round_trips += run->round_trips;
    merge_texts(summary, summary->warnings, run->warnings);
    merge_texts(summary, summary->notes, run->notes);
    for (guint i = 0; i < run->instructions->len; i++)
        merge_instruction(summary, &g_array_index(run->instructions, struct instruction_result, i));
}

void soak_add(struct soak *soak, struct record *run)
{
    bool first = soak->runs++ == 0;

    if (first)
        soak->summary = run;
    soak->summary->runs_by_verdict[run->verdict]++;
    for (guint i = 0; i < run->checks->len; i++) {
        struct check *check = run->checks->pdata[i];
        struct check *kept = first ? check : keep_worse(soak, run, check);
        bool bad = check->status == STATUS_FAIL || check->status == STATUS_INCONCLUSIVE;

        count_result(&kept->repeat, check);
        if (bad && kept->repeat.by_status[check->status] == 1 && kept->status == check->status)
            g_hash_table_insert(soak->first_bad_run, (void *)kept->id, GINT_TO_POINTER(soak->runs));
    }
    if (!first) {
        merge_run(soak, run);
        record_free(run);
    }
}

static void finish_check(const struct soak *soak, struct check *check)
{
    struct repeatability *repeat = &check->repeat;
    int first_bad = GPOINTER_TO_INT(g_hash_table_lookup(soak->first_bad_run, check->id));
    int passes = repeat->by_status[STATUS_PASS];

    repeat->deviation = repeat->values > 1 ? sqrt(repeat->deviation / (repeat->values - 1)) : NAN;
    if (repeat->values == 0)
        repeat->mean = repeat->lowest = repeat->highest = NAN;
    if (first_bad > 0 && passes > 0)
        record_warn(soak->summary,
                    "%s is intermittent: %s in %d of %d runs, first in run %d, and pass in %d.",
                    check->id, status_names[check->status], repeat->by_status[check->status],
                    soak->runs, first_bad, passes);
}

struct record *soak_finish(struct soak *soak)
{
    struct record *summary = soak->summary;
    g_autofree char *uuid = g_uuid_string_random();

    summary->run_id = record_keep(summary, uuid);
    for (guint i = 0; i < summary->checks->len; i++)
        finish_check(soak, summary->checks->pdata[i]);
    g_hash_table_destroy(soak->first_bad_run);
    g_free(soak);
    return summary;
}
