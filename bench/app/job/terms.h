/* Holding a job to its lot's terms: the module, the limits, the serials and the recipe. */
#ifndef LCDBENCH_JOB_TERMS_H
#define LCDBENCH_JOB_TERMS_H

#include "bench/app/job/job.h"
#include "bench/lot/inspection.h"

/* What a job does not say of itself. */
struct circumstances {
    bool plan_chosen; /* by the user; else the job's plan is only the default */
    bool attended;    /* somebody will answer questions */
};

/* Refuses a closed lot, another module, other limits, and a simulated unit among real ones. */
bool terms_admit_job(const struct lot *lot, const struct job *job, struct error *error);
bool terms_admit_serial(const struct inspection *inspection, const char *serial,
                        struct error *error);

/*
 * Takes from the recipe the plan, bus and variant that the user did not choose, then refuses a job
 * that cannot meet it. Where it requires aspects, that takes a simulated run.
 */
bool terms_follow_recipe(const struct lot *lot, struct job *job, struct circumstances circumstances,
                         struct error *error);

/* As ASPECT_BITs: what the job would leave unseen of a nominal unit; 0 if that cannot be modelled.
 */
unsigned terms_blind_spots(const struct job *job, bool attended);

/* In a lot, a pass that did not see a required aspect, or know its backlight, is inconclusive. */
void terms_judge(struct record *record, unsigned required);

#endif
