/*
 * An operator's station: a bay for each rig, each testing on a thread of its own. The page and the
 * terminal are two faces of it; both send it lines of input and show its state.
 */
#ifndef LCDBENCH_STATION_STATION_H
#define LCDBENCH_STATION_STATION_H

#include "bench/app/job/hooks.h"
#include "bench/app/station/known_good.h"
#include "bench/app/station/trainer.h"
#include "bench/app/station/wear.h"
#include "bench/lot/store.h"

#include <jansson.h>
#include <stdatomic.h>

enum { STATION_MAX_BAYS = 8, STATION_RESULTS_KEPT = 100 };
#define STATION_USUAL_PLAN "line"

/* Its text must outlive the station. */
struct station_setup {
    const char *module;
    const char *plan;        /* NULL leaves it to the lot's recipe, else it is STATION_USUAL_PLAN */
    const char *const *rigs; /* ends with NULL */
    struct job job;          /* bus, variant, lot, operator, strict and simulate, for every bay */
    const char *store_path;  /* or NULL */
    const char *folder;      /* holds each run's own */
    const char *auto_serial; /* the prefix of the serials that an empty line starts, or NULL */
    struct hooks hooks;
    const char *const *known_good; /* the paths of baselines; ends with NULL */
    int known_good_every;

    guint32 seed;
    int faulty_percent;
    const char *const *script; /* as trainer_script takes them; ends with NULL */
    int pace_ms;               /* a simulated test takes at least this long */
};

enum task { TASK_TEST, TASK_CHECK /* of the rig, with its known-good unit */, TASK_DEFECT };

/* A finished task. */
struct result {
    unsigned number; /* from 1; 0 for none */
    int bay;
    enum verdict verdict; /* an error if it could not be saved, whatever the unit did */
    enum task task;
    bool aborted;
    bool refused; /* by the command that runs before each unit */
    char *serial, *cause, *proven;
    /* Each of these may be NULL. */
    char *aspects; /* what was seen, and what not */
    char *remark;  /* what came before, or what the lot makes of it */
    char *caution; /* the record's warnings, a line each */
    char *trouble; /* with the command that runs after each unit */
    char *folder;
};

enum phase { PHASE_IDLE, PHASE_TESTING, PHASE_ASKING };

struct bay {
    struct station *station;
    int number; /* from 0 */
    struct job job;
    GThread *thread;
    atomic_bool abort;

    /* With the desk. The job's plan changes under the lock too. */
    char *recipe;      /* the one that the job follows, or NULL */
    unsigned required; /* by that recipe */
    bool unit_in_view; /* `serial` is the unit that the operator means by "this one" */

    /* Set when a task starts, and left alone until the next. */
    enum task task;
    char *serial, *operator_name;
    char *defect;  /* in words, for TASK_DEFECT */
    char **faults; /* with the seed, of a simulated unit */
    int64_t seed;
    struct serial_history history;
    gint64 started;
    struct sim_module *module; /* the simulated unit, while it is tested */

    /* Under the station's lock. */
    enum phase phase;
    const char *suite;
    double fraction;
    const struct question *question; /* while asking */
    struct screen *glass;            /* while asking about a simulated unit */
    unsigned question_number;
    struct answer answer;
    struct result last;
    struct wear wear;
    struct known_good known_good;
};

struct station {
    struct station_setup setup;
    struct bay bays[STATION_MAX_BAYS];
    int bay_count;

    /* Whoever holds the desk may wait for the disk. Take it before the lock. */
    GMutex desk;
    struct store *store;
    struct inspection *inspection; /* NULL if there is no lot, or it was never opened */
    struct trainer *trainer;
    char *unconfirmed; /* a repeated serial that a second scan will retest */
    char *doubted_lot; /* an unknown name that a second /lot will confirm */
    unsigned auto_number;

    /* Held briefly. */
    GMutex lock;
    GCond answered;
    char *lot, *operator_name; /* change under both */
    json_t *lot_status;
    unsigned questions, finished;
    struct result results[STATION_RESULTS_KEPT]; /* a ring, by number */
    int64_t by_verdict[VERDICT_ERROR + 1];
    int64_t new_units, first_pass, defects_by_hand;
};

/* Refuses whatever `run` would refuse of any of its rigs. */
struct station *station_new(const struct station_setup *setup, struct error *error);
/* Aborts the tests that are running, and waits until they are powered down and filed. */
void station_free(struct station *station);

/* With the desk: reads the lot again if the store has changed, or if `always`. */
bool station_read_lot(struct station *station, bool always, struct error *error);
/* With the desk: files the coming units in another lot. */
bool station_change_lot(struct station *station, const char *name, struct error *error);
/* With the desk: refuses an idle bay that cannot serve the lot, else gives it the lot's settings.
 */
bool station_fit_bay(struct bay *bay, const struct inspection *inspection, struct error *error);

/* The verdict, or "aborted", "refused", or "checked" for a rig that its known-good unit proved. */
const char *result_word(const struct result *result);
void result_clear(struct result *result);
/* With the lock: counts a result, takes its text and shows it in its bay. */
void station_add_result(struct station *station, struct result *result);
/* With the lock: NULL if there is none of that number, or it is too old. */
const struct result *station_result(const struct station *station, unsigned number);

#endif
