#include "bench/app/station/trainer.h"

#include "bench/lot/lot.h"

struct trainer {
    const struct job *job;
    guint32 seed;
    int faulty_percent;
    GQueue *script;       /* char *, for the coming units */
    GHashTable *scripted; /* the faults that a script gave each serial */
};

struct trainer *trainer_new(const struct job *job, guint32 seed, int faulty_percent)
{
    struct trainer *trainer = g_new(struct trainer, 1);

    *trainer = (struct trainer){job, seed, faulty_percent, g_queue_new(),
                                g_hash_table_new_full(label_hash, label_equal, g_free, g_free)};
    return trainer;
}

void trainer_free(struct trainer *trainer)
{
    if (!trainer)
        return;
    g_queue_free_full(trainer->script, g_free);
    g_hash_table_unref(trainer->scripted);
    g_free(trainer);
}

static char **split_faults(const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));

    return label_equal(trimmed, "none") ? g_new0(char *, 1)
                                        : g_regex_split_simple("\\s+", trimmed, 0, 0);
}

static bool can_simulate(const struct job *job, const char *text, struct error *error)
{
    g_auto(GStrv) faults = split_faults(text);
    struct sim_unit unit = {.seed = -1, .faults = (const char *const *)faults};
    struct sim_module *module = sim_module_new(
        job->profile, profile_backlight(job->profile, job->variant, error), &unit, error);

    g_clear_pointer(&module, sim_module_free);
    return !error_is_set(error);
}

bool trainer_script(struct trainer *trainer, const char *faults, struct error *error)
{
    if (!can_simulate(trainer->job, faults, error))
        return false;
    g_queue_push_tail(trainer->script, g_strdup(faults));
    return true;
}

void trainer_spare(struct trainer *trainer, const char *serial)
{
    g_hash_table_insert(trainer->scripted, g_strdup(serial), g_strdup("none"));
}

static bool plan_looks_at_glass(const struct plan *plan)
{
    for (size_t i = 0; i < plan->step_count; i++)
        if (g_str_equal(plan->steps[i].suite, "visual"))
            return true;
    return false;
}

static char *draw_fault(const struct job *job, GRand *random)
{
    enum { OPEN, STUCK, LED, RAM, ROW, COLUMN, KINDS };
    enum { FIRST_ROWS = 7, FIRST_ADDRESSES = 16 };             /* which every module has */
    int line = g_rand_int_range(random, LINE_D6, LINE_D7 + 1); /* which every bus uses */
    const char *pin = profile_line_name(job->profile, &job->profile->buses[0], line);

    switch (g_rand_int_range(random, 0, plan_looks_at_glass(job->plan) ? KINDS : ROW)) {
    case OPEN:
        return g_strdup_printf("open=%s", pin);
    case STUCK:
        return g_strdup_printf("stuck=%s:0", pin);
    case LED:
        return g_strdup("led=open");
    case RAM:
        return g_strdup_printf("ram=0:%d:3:1", g_rand_int_range(random, 0, FIRST_ADDRESSES));
    case ROW:
        return g_strdup_printf("row=%d", g_rand_int_range(random, 0, FIRST_ROWS));
    default:
        return g_strdup_printf("column=%d", g_rand_int_range(random, 0, job->profile->width));
    }
}

static char **draw_faults(const struct trainer *trainer, GRand *random)
{
    if (g_rand_int_range(random, 0, 100) >= trainer->faulty_percent)
        return split_faults("none");

    g_autofree char *fault = draw_fault(trainer->job, random);
    return split_faults(can_simulate(trainer->job, fault, &(struct error){0}) ? fault : "none");
}

char **trainer_next(struct trainer *trainer, const char *serial, int64_t *seed)
{
    g_autoptr(GRand) random =
        g_rand_new_with_seed_array((guint32[]){trainer->seed, label_hash(serial)}, 2);

    *seed = g_rand_int(random);
    if (!g_queue_is_empty(trainer->script))
        g_hash_table_insert(trainer->scripted, g_strdup(serial), g_queue_pop_head(trainer->script));

    const char *scripted = g_hash_table_lookup(trainer->scripted, serial);
    return scripted ? split_faults(scripted) : draw_faults(trainer, random);
}
