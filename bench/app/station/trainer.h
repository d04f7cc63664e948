/* The stream of simulated units that a station is fed for training. */
#ifndef LCDBENCH_STATION_TRAINER_H
#define LCDBENCH_STATION_TRAINER_H

#include "bench/app/job/job.h"

struct trainer;

/* The job must outlive the trainer. */
struct trainer *trainer_new(const struct job *job, guint32 seed, int faulty_percent);
void trainer_free(struct trainer *trainer);

/* Gives a coming unit these faults, as --fault spells them with spaces between, or "none". */
bool trainer_script(struct trainer *trainer, const char *faults, struct error *error);

/* That serial has no fault, until a script gives it one. */
void trainer_spare(struct trainer *trainer, const char *serial);

/*
 * The faults and the seed of the unit with that serial. Unless a script is waiting, a serial is the
 * same unit every time, so that a retest finds what the test found. Free with g_strfreev.
 */
char **trainer_next(struct trainer *trainer, const char *serial, int64_t *seed);

#endif
