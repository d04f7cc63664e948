#include "bench/lot/history.h"

GPtrArray *history_before(struct store *store, const struct lot *lot, struct error *error)
{
    GPtrArray *lots = store_lots(store, error);

    for (guint i = 0; i < lots->len;) {
        const struct lot *other = lots->pdata[i];

        if (lot->name && label_equal(lot->name, other->name))
            g_ptr_array_set_size(lots, (int)i);
        else if (lot_same_source(lot, other))
            i++;
        else
            g_ptr_array_remove_index(lots, i);
    }
    return lots;
}

/* A rejected lot counts whether or not anyone has remembered to close it. */
static enum decision decision_so_far(struct store *store, const struct lot *lot,
                                     struct error *error)
{
    if (lot->closed)
        return lot->decision;

    struct inspection *inspection = store_inspect(store, lot->name, error);
    enum decision decision = inspection ? inspection->decision : DECISION_PENDING;
    inspection_free(inspection);
    return decision;
}

struct switching history_switching(struct store *store, const struct lot *lot, struct error *error)
{
    struct lot next = {
        .supplier = lot->supplier, .module = lot->module, .simulated = lot->simulated};
    g_autoptr(GPtrArray) lots = history_before(store, &next, error);
    struct switching switching = {0};

    for (guint i = 0; i < lots->len; i++)
        switching_add(&switching, lots->pdata[i], decision_so_far(store, lots->pdata[i], error));
    return switching;
}
