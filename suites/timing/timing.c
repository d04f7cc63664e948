/* Timing: for each row, tighten that interval alone until the module stops working. */
#include "suites/suites.h"
#include "suites/timing/judge.h"
#include "suites/timing/trials.h"

/* A cycle is made of the intervals before it, so those must be known first. */
static const enum interval search_order[] = {
    INTERVAL_ACTIVE,     INTERVAL_ADDRESS_SETUP,  INTERVAL_ADDRESS_HOLD, INTERVAL_IDLE,
    INTERVAL_DATA_SETUP, INTERVAL_DATA_HOLD,      INTERVAL_SELECT_SETUP, INTERVAL_SELECT_HOLD,
    INTERVAL_CYCLE,      INTERVAL_CYCLE_TRAILING, INTERVAL_ACCESS,       INTERVAL_OUTPUT_HOLD,
};

static bool is_row_of_bus(const struct unit *unit, const struct row *row)
{
    return row->table == TABLE_TIMING && row->bus == unit->spec && row->untested == NULL;
}

static void report_edge_rate(struct unit *unit, const struct row *row)
{
    picos designed = unit->rig->edge_time;

    if (designed == 0) {
        unit_row_untested(unit, NEEDS_LEVELS, row,
                          "a condition on the rig's edges, not a property of the module");
        return;
    }
    unit_row_untested(unit, NEEDS_LEVELS, row,
                      "a condition on the rig's edges, not a property of the module; the rig is "
                      "designed for %s, which takes an oscilloscope to confirm",
                      picos_text(designed).text);
    if (picos_to_seconds(designed) > row->max)
        record_warn(unit->record,
                    "The rig's edges (%s) are slower than the datasheet's timing "
                    "rows assume (%s).",
                    picos_text(designed).text, quantity_text(row->max, DIMENSION_TIME).text);
}

/* A module that fails with legal stimulus fails, even where the rig cannot tell which row it is. */
static void report_suspects(struct unit *unit, unsigned suspects)
{
    g_autoptr(GString) symbols = g_string_new(NULL);

    if (suspects == 0 || record_tally(unit->record).by_status[STATUS_FAIL] > 0)
        return;
    for (size_t i = 0; i < unit->profile->row_count; i++) {
        const struct row *row = &unit->profile->rows[i];
        const struct check *check = record_find(unit->record, row->id);

        if (is_row_of_bus(unit, row) && (suspects & 1U << row->measures) &&
            (check == NULL || check->status != STATUS_PASS))
            g_string_append_printf(symbols, "%s%s", symbols->len > 0 ? " or " : "", row->symbol);
    }
    unit_expect(unit, unit_id(unit, "timing", "legal"), "Works with every legal timing tried",
                false,
                "the module fails with legal timing; the cause is %s, which this rig cannot "
                "tighten one at a time",
                symbols->len > 0 ? symbols->str : "a combination of intervals");
}

static void test_rows(struct trials *trials, struct unit *unit, struct obstacle obstacle)
{
    unsigned suspects = 0;

    for (size_t step = 0; step < G_N_ELEMENTS(search_order) && unit_ok(unit); step++) {
        unit_progress(unit, (double)step / G_N_ELEMENTS(search_order));
        for (size_t i = 0; i < unit->profile->row_count; i++) {
            const struct row *row = &unit->profile->rows[i];

            if (!is_row_of_bus(unit, row) || row->measures != search_order[step])
                continue;
            if (obstacle.why != NULL) {
                unit_row_untested(unit, obstacle.needs, row, "%s", obstacle.why);
            } else {
                struct bracket bracket = trials_search(trials, row);

                suspects |= bracket.suspects;
                judge_row(unit, row, &bracket);
            }
        }
    }
    if (unit_ok(unit))
        report_suspects(unit, suspects);
}

static void run(struct unit *unit)
{
    struct obstacle obstacle = trials_missing(unit);
    struct trials trials;

    if (obstacle.why == NULL && !trials_begin(&trials, unit))
        obstacle = (struct obstacle){
            NEEDS_SOUND_UNIT,
            "VLCD does not follow the contrast setting, so this bus gives no answers"};
    if (obstacle.why == NULL)
        trials_relax_enough(&trials);
    test_rows(&trials, unit, obstacle);
    if (obstacle.why == NULL)
        trials_at_limits(&trials, unit_id(unit, "timing", "at-limits"),
                         "Works with all intervals at once as near their limits as the rig gets");

    for (size_t i = 0; i < unit->profile->row_count; i++) {
        const struct row *row = &unit->profile->rows[i];

        if (is_row_of_bus(unit, row) &&
            (row->measures == INTERVAL_RISE || row->measures == INTERVAL_FALL))
            report_edge_rate(unit, row);
    }
    if (obstacle.why == NULL && unit->spec->protocol == PROTOCOL_SERIAL && unit->profile->chips > 1)
        record_note(unit->record,
                    "Serial timing is proven for the master chip alone: the slave has "
                    "no supply of its own through which to answer.");
}

const struct suite suite_timing = {
    .name = "timing",
    .summary = "The margin of every bus timing row",
    .per_bus = true,
    .run = run,
};
