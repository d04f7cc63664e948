/* The result of one run: every check with its evidence. Reports are written from this alone. */
#ifndef LCDBENCH_RECORD_RECORD_H
#define LCDBENCH_RECORD_RECORD_H

#include "bench/profile/needs.h"
#include "bench/record/evidence.h"
#include "bench/screen/screen.h"

enum { RECORD_FORMAT = 1 };

enum status { STATUS_PASS, STATUS_FAIL, STATUS_INCONCLUSIVE, STATUS_UNTESTED, STATUS_INFO };
extern const char *const status_names[]; /* ends with NULL */

enum verdict { VERDICT_PASS, VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_ERROR };
extern const char *const verdict_names[]; /* ends with NULL */

/* How a check behaved over the runs of a --repeat; all zero otherwise. */
struct repeatability {
    int by_status[STATUS_INFO + 1];
    int values; /* runs that gave a number; the rest is of those */
    double mean, deviation, lowest, highest;
};

/* Numbers are in `unit`, NAN where there is none. Strings belong to the record and may be NULL. */
struct check {
    const char *id; /* unique and stable; the part before the first dot is its group */
    const char *name;
    const char *symbol;
    enum status status;
    double value, uncertainty;
    double low, high; /* the bracket that a search left round the true value; one end may be NAN */
    /* In a capture: how often it was looked at, how often it was broken, and when first. */
    double occurrences, violations, first_violation_ns;
    const char *unit;
    double min, typ, max;
    const char *source;
    const char *condition;
    const char *reason;   /* in plain words: the cause of a failure, or what a proof would take */
    const char *needs;    /* of an untested check: one of NEEDS_* */
    const char *pins;     /* the pins that a failure points at, comma-separated */
    const char *waveform; /* the name of its waveform */
    const char *plot;     /* the name of its plot */
    /*
     * `min` is the least time that the datasheet makes a host grant, and `value` what the module
     * turned out to need: the check passes when the value is at or below `min`.
     */
    bool is_need;
    bool datasheet_row;
    bool other_variant; /* the row is of a backlight that this unit does not have */
    bool by_operator;
    struct repeatability repeat;
    bool observed; /* it rests on something that the module did */
};

enum coverage { COVERAGE_VERIFIED, COVERAGE_FAILED, COVERAGE_SENT, COVERAGE_NEVER_SENT };
extern const char *const coverage_names[]; /* ends with NULL */

/* One line of the instruction coverage table. */
struct instruction_result {
    const char *bus;
    int chip;
    const char *opcodes; /* "AE, AF" */
    const char *name;
    enum coverage coverage;
    const char *how; /* the effect that was observed, or why none can be */
};

struct record_file {
    const char *name, *path, *hash;
};

struct record {
    const char *tool_version;
    struct record_file module, rig, plan;
    struct record_file capture; /* set instead of rig and plan when a recording was checked */
    const char *module_title;
    const char *adapter;
    const char *host;
    const char *run_id; /* a UUID */
    const char *buses;  /* comma-separated */
    const char *variant, *serial, *lot, *operator_name;
    const char *started, *finished; /* ISO 8601, UTC */
    const char *calibrated;         /* date, or NULL */
    const char *only; /* the suites and checks that --only chose, comma-separated; or NULL */
    bool strict;
    bool has_backlight;
    bool simulated;
    int64_t seed;       /* -1 if none */
    const char *faults; /* the injected ones, space-separated */
    const char *traits; /* those that --trait set, space-separated */
    double rig_time_s;  /* modelled, if simulated */
    uint64_t round_trips;

    enum verdict verdict;
    int runs_by_verdict[VERDICT_ERROR + 1]; /* a --repeat summary: how its runs ended */
    const char *error;                      /* why the run could not finish, or NULL */

    GPtrArray *checks;    /* struct check * */
    GArray *instructions; /* struct instruction_result */
    GPtrArray *waveforms; /* struct waveform *, owned */
    GPtrArray *plots;     /* struct plot *, owned */
    GPtrArray *warnings;  /* const char *: what the reader must not miss */
    GPtrArray *notes;     /* const char *: errata applied, and what the run leaves unseen */

    struct screen *screen; /* what a capture left on the glass, owned; or NULL */

    GStringChunk *strings;
    GHashTable *by_id;
};

/* Starts with the version, host, a run id and the start time filled in. */
struct record *record_new(void);
void record_free(struct record *record);

/* A copy that lives as long as the record. record_keep(NULL) is NULL. */
const char *record_keep(struct record *record, const char *text);
const char *record_printf(struct record *record, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *record_vprintf(struct record *record, const char *format, va_list arguments)
    G_GNUC_PRINTF(2, 0);

/* An SI value in the unit that the record shows the row in. */
double row_to_unit(const struct row *row, double value);

/* An untested check with no numbers; and one with a row's names and limits. */
struct check check_blank(const char *id, const char *name);
struct check check_from_row(const struct row *row);

/* Stores a copy, strings too. Of two checks with one id the worse stands, and is returned. */
struct check *record_add(struct record *record, const struct check *check);
struct check *record_find(const struct record *record, const char *id);
void record_add_instruction(struct record *record, const struct instruction_result *result);
/* A repeated warning or note is kept once. */
void record_warn(struct record *record, const char *format, ...) G_GNUC_PRINTF(2, 3);
void record_note(struct record *record, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the finish time and the verdict, and leaves a `needs` on every untested check and no other.
 */
void record_finish(struct record *record);

struct tally {
    int by_status[STATUS_INFO + 1];
    int rows;      /* datasheet rows that have a limit to prove */
    int decidable; /* of those, the ones that some bench could decide */
    int proven;    /* and the ones that passed */
};
struct tally record_tally(const struct record *record);

/* Untested, and not for want of anything that a bench could have: --strict ignores it. */
static inline bool check_is_beyond_any_bench(const struct check *check)
{
    return check->status == STATUS_UNTESTED && need_named(check->needs)->beyond_any_bench;
}

/* The check that best explains a verdict other than pass, or NULL. */
const struct check *record_cause(const struct record *record);

/* Where a check puts the true value: a search's bracket, else the value with its uncertainty. */
struct check_range {
    double low, high; /* NAN for an end that is not known */
};
struct check_range check_range(const struct check *check);
/* Where its limits allow that value to be: for a need, anywhere up to `min`. */
struct check_range check_allowed(const struct check *check);

/* Distance from the nearer limit after the uncertainty, negative outside it; NAN if not known. */
double check_margin(const struct check *check);
/* The margin to report. An untested row has none: a coarse rig is no shortfall of the module's. */
double check_proven_margin(const struct check *check);

#endif
