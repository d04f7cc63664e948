/*
 * Random histories of attempts, through the store. Beside them the test keeps its own books of
 * what was done to each serial, and holds every acceptance against those.
 */
#include "bench/lot/limits.h"
#include "bench/lot/store.h"
#include "bench/record/aspect.h"
#include "tests/support/harness.h"

enum { HISTORIES = 250, STEPS = 24, SERIALS = 5, SAMPLE = 3, CHECKS = 3, GLASS = 2 };
static const char *const check_ids[CHECKS] = {"supply.IDD", "timing.8bit.twhE", "visual.all-on"};
static const char *const serials[SERIALS] = {"a", "b", "c", "d", "e"};

struct unit_books {
    int arrived; /* the step at which it took its place, from 1; else 0 */
    bool tested, major, minor, no_contact, passed_on_terms;
    unsigned doubted, decided; /* a bit for each check */
};

struct history {
    struct store *store;
    GRand *random;
    struct lot lot;
    int step;
    struct unit_books books[SERIALS];
};

static bool one_in(struct history *history, int chances)
{
    return g_rand_int_range(history->random, 0, chances) == 0;
}

static void add_check(struct record *record, int which, enum status status, bool loose)
{
    struct check check = check_blank(check_ids[which], check_ids[which]);

    check.status = status;
    check.datasheet_row = which != GLASS;
    check.observed = status != STATUS_UNTESTED;
    check.max = loose ? 2 : 1;
    record_add(record, &check);
}

static enum status draw_status(struct history *history)
{
    if (one_in(history, 50))
        return STATUS_FAIL;
    if (one_in(history, 12))
        return STATUS_INCONCLUSIVE;
    return one_in(history, 5) ? STATUS_UNTESTED : STATUS_PASS;
}

static void draw_checks(struct history *history, struct record *record, struct unit_books *books)
{
    bool loose = one_in(history, 8), cut_short = one_in(history, 8), saw_something = false;
    bool other_plan = one_in(history, 8), other_bus = one_in(history, 8);
    unsigned passed = 0;

    for (int i = 0; i < CHECKS; i++) {
        enum status status = draw_status(history);

        add_check(record, i, status, loose);
        books->major |= status == STATUS_FAIL;
        books->doubted |= (status == STATUS_INCONCLUSIVE) << i;
        passed |= (status == STATUS_PASS) << i;
        saw_something |= status == STATUS_FAIL || status == STATUS_INCONCLUSIVE;
    }
    record->module.hash = loose ? "loose" : "a copy";
    record->plan.hash = other_plan ? "another file" : "plan";
    record->buses = other_bus ? "4bit" : "8bit";
    record->error = cut_short ? "stopped" : NULL;
    record_finish(record);
    if (cut_short && !saw_something)
        return;

    bool on_recipe = !other_plan && !other_bus && passed & 1U << GLASS;
    books->tested = true;
    books->no_contact = false;
    books->decided |= loose ? 0 : passed;
    books->passed_on_terms |= record->verdict == VERDICT_PASS && !loose &&
                              (on_recipe || !recipe_is_set(&history->lot.recipe));
}

static void file_run(struct history *history, int unit)
{
    struct record *record = record_new();
    struct error error = {0};
    bool added = false;

    record->module.name = "m";
    record->plan.name = "incoming";
    record->lot = history->lot.name;
    record->serial = serials[unit];
    record->started = record_printf(record, "%03d", history->step);
    if (one_in(history, 10)) {
        record->error = "nothing makes contact on bus 8bit";
        history->books[unit].no_contact = true;
    } else {
        draw_checks(history, record, &history->books[unit]);
    }
    ck_assert(store_add(history->store, record, (struct record_context){.cause = record->error},
                        &added, &error));
    record_free(record);
}

static void file_by_hand(struct history *history, int unit, enum attempt_kind kind)
{
    struct unit_books *books = &history->books[unit];
    const struct hand_entry entry = {kind, history->lot.name, "m", serials[unit], "op-17", "note",
                                     false};
    bool minor = kind == ATTEMPT_MINOR_DEFECT && history->lot.two_classes;

    ck_assert(store_add_by_hand(history->store, &entry, &(struct error){0}));
    if (kind == ATTEMPT_DISMISSAL) {
        *books = (struct unit_books){0};
        return;
    }
    books->tested = true;
    books->minor |= minor;
    books->major |= !minor;
}

static void take_step(struct history *history)
{
    int unit = g_rand_int_range(history->random, 0, SERIALS);
    struct unit_books *books = &history->books[unit];

    if (books->no_contact && !books->tested && one_in(history, 2))
        file_by_hand(history, unit, ATTEMPT_DISMISSAL);
    else if (one_in(history, 25))
        file_by_hand(history, unit,
                     one_in(history, 3) ? ATTEMPT_MAJOR_DEFECT : ATTEMPT_MINOR_DEFECT);
    else
        file_run(history, unit);
    if (!books->arrived && (books->tested || books->no_contact))
        books->arrived = history->step;
}

static bool is_sampled(const struct history *history, int unit)
{
    int earlier = 0;

    for (int other = 0; other < SERIALS; other++)
        earlier += history->books[other].arrived &&
                   history->books[other].arrived < history->books[unit].arrived;
    return history->books[unit].arrived && earlier < SAMPLE;
}

/* Why the books forbid acceptance, or NULL. */
static const char *objection(const struct history *history, const struct inspection *inspection)
{
    int majors = 0, minors = 0, untested = SAMPLE, passed = 0;
    const char *why = NULL;

    for (int unit = 0; unit < SERIALS; unit++) {
        const struct unit_books *books = &history->books[unit];

        if (books->no_contact && !books->major)
            why = "a serial that made no contact";
        if (!is_sampled(history, unit) || !books->tested)
            continue;
        untested--;
        majors += books->major;
        minors += books->minor;
        passed += !books->major;
        if (!books->major && books->doubted & ~books->decided)
            why = "an unsettled doubt";
        if (!books->major && !books->passed_on_terms)
            why = "a gap in the recipe, or other limits";
    }
    ck_assert_int_eq(inspection->nonconforming, majors);
    ck_assert_int_eq(inspection->minor, minors);
    if (majors + untested > history->lot.plan.accept || !passed ||
        (history->lot.two_classes && minors + untested > history->lot.minor_accept))
        why = "too many that are or may be bad";
    return why;
}

static void open_lot(struct history *history, const char *name, const char *limits)
{
    static const struct recipe recipe = {.plan = "incoming",
                                         .plan_hash = "plan",
                                         .steps = "all",
                                         .buses = "8bit",
                                         .required = ASPECT_BIT(ASPECT_GLASS)};

    history->lot = (struct lot){.name = name,
                                .module = "m",
                                .supplier = "Acme",
                                .size = SERIALS,
                                .scheme = SCHEME_EXPLICIT,
                                .profile_hash = "profile",
                                .limits = limits,
                                .minor_accept = 1};
    history->lot.plan = (struct sampling_plan){SAMPLE, g_rand_int_range(history->random, 0, 2)};
    history->lot.two_classes = one_in(history, 2);
    if (one_in(history, 2))
        history->lot.recipe = recipe;
    ck_assert(store_add_lot(history->store, &history->lot, NULL, &(struct error){0}));
}

static char *the_lots_limits(void)
{
    struct record *record = record_new();

    for (int i = 0; i < CHECKS; i++)
        add_check(record, i, STATUS_PASS, false);
    char *limits = limits_of_record(record);
    record_free(record);
    return limits;
}

START_TEST(no_accepted_lot_has_a_doubt_an_uncounted_defect_or_a_gap)
{
    g_autofree char *path = g_build_filename(scratch_folder(), "results.sqlite", NULL);
    g_autofree char *limits = the_lots_limits();
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    struct error error = {0};
    struct store *store = store_open(path, &error);
    int accepted = 0, held_back = 0;

    store_begin(store, &error);
    for (int round = 0; round < HISTORIES; round++) {
        g_autofree char *name = g_strdup_printf("L%d", round);
        struct history history = {.store = store, .random = random};

        open_lot(&history, name, limits);
        for (history.step = 1; history.step <= STEPS; history.step++) {
            take_step(&history);
            struct inspection *inspection = store_inspect(store, name, &error);
            const char *why = objection(&history, inspection);

            ck_assert_msg(!why || inspection->decision != DECISION_ACCEPTED,
                          "lot %s is accepted at step %d with %s", name, history.step, why);
            accepted += inspection->decision == DECISION_ACCEPTED;
            held_back += !why && inspection->decision != DECISION_ACCEPTED;
            inspection_free(inspection);
        }
    }
    ck_assert(store_commit(store, &error));
    store_close(store);
    /* It would be easy to accept nothing. The books do not follow a doubt that names no check. */
    ck_assert_int_gt(accepted, HISTORIES);
    ck_assert_int_lt(held_back, accepted / 20);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_accepted_lot_has_a_doubt_an_uncounted_defect_or_a_gap);
}
