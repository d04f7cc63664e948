#include "bench/app/station/wear.h"

#include "bench/lot/lot.h"

static int run_of(const struct wear *wear, const char *pin)
{
    const int *run = wear->runs ? g_hash_table_lookup(wear->runs, pin) : NULL;

    return run ? *run : 0;
}

void wear_add(struct wear *wear, const struct record *record)
{
    if (record->verdict == VERDICT_ERROR)
        return;

    bool retest = wear->last_serial && label_equal(wear->last_serial, record->serial);
    GHashTable *runs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        g_auto(GStrv) pins =
            g_strsplit(check->status == STATUS_FAIL && check->pins ? check->pins : "", ",", -1);

        for (char **pin = pins; *pin; pin++) {
            int run = run_of(wear, g_strstrip(*pin));

            run += !retest || run == 0;
            g_hash_table_insert(runs, g_strdup(*pin), g_memdup2(&run, sizeof run));
        }
    }
    wear_clear(wear);
    *wear = (struct wear){runs, g_strdup(record->serial)};
}

char *wear_warning(const struct wear *wear)
{
    g_autoptr(GList) pins = wear->runs ? g_hash_table_get_keys(wear->runs) : NULL;
    const char *worst = NULL;

    for (const GList *pin = pins; pin; pin = pin->next)
        if (!worst || run_of(wear, pin->data) > run_of(wear, worst))
            worst = pin->data;
    if (!worst || run_of(wear, worst) < WEAR_UNITS)
        return NULL;
    return g_strdup_printf("%d units in a row have failed on pin %s. The fixture may be worn: "
                           "check that contact with a known good unit.",
                           run_of(wear, worst), worst);
}

void wear_clear(struct wear *wear)
{
    g_clear_pointer(&wear->runs, g_hash_table_unref);
    g_clear_pointer(&wear->last_serial, g_free);
}
