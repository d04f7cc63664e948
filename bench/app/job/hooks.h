/*
 * The user's commands for before and after each unit. No shell runs them, and what they are told
 * of the unit is in their environment alone.
 */
#ifndef LCDBENCH_JOB_HOOKS_H
#define LCDBENCH_JOB_HOOKS_H

#include "bench/app/cli/command.h"
#include "bench/app/job/job.h"

/* clang-format off */
#define HOOK_OPTIONS \
    {.name = "before", .value = "COMMAND", .help = "Run before each unit; a failure stops the test"}, \
    {.name = "after", .value = "COMMAND", .help = "Run after each unit, once its result is saved"}, \
    {.name = "hook-limit", .value = "SECONDS", .help = "The time limit of those two (default: 10)"}
/* clang-format on */

struct hooks {
    const char *before, *after; /* command lines, or NULL */
    int limit_s;
};

/* Refuses a command that cannot be split into words, or whose program is not there. */
bool hooks_read(struct hooks *hooks, const struct arguments *arguments, struct error *error);

struct hook_result {
    enum verdict verdict;
    const char *cause, *folder; /* either may be NULL */
};

/* False if the unit must not be tested: the command failed, ran out of time or was stopped. */
bool hooks_before(const struct hooks *hooks, const struct job *job, const struct observer *observer,
                  struct error *error);
/* No stop request cuts this one short. */
bool hooks_after(const struct hooks *hooks, const struct job *job, struct hook_result result,
                 struct error *error);

#endif
