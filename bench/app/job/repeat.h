/* run --repeat: one job many times over. */
#ifndef LCDBENCH_JOB_REPEAT_H
#define LCDBENCH_JOB_REPEAT_H

#include "bench/app/job/job.h"

enum { REPEAT_MOST_RUNS = 100000, REPEAT_MOST_FULL_REPORTS = 20 };

/*
 * Runs the job `runs` times, or until a run ends in an error, and returns the summary; NULL as
 * job_run does. Each run's record goes under repeats/ in `folder`, with all its reports for the
 * first REPEAT_MOST_FULL_REPORTS that do not pass. The job must have an observer.
 */
struct record *repeat_job(const struct job *job, int runs, const char *folder, struct error *error);

#endif
