/* What was measured on one real rig: its adapter's step time, and each meter's error. */
#ifndef LCDBENCH_RIG_CALIBRATION_H
#define LCDBENCH_RIG_CALIBRATION_H

#include "bench/rig/rig.h"

enum { CALIBRATION_FORMAT = 1 };

/* As 2026-12-20; empty for something that has not been calibrated. */
struct date {
    char text[sizeof "YYYY-MM-DD"];
};

struct correction {
    struct date date;
    double gain, offset; /* true = shown x gain + offset */
};

/* A zeroed struct has nothing calibrated. */
struct calibration {
    struct date step_date;
    picos step;
    struct correction meters[METER_COUNT][RIG_MAX_RANGES];
};

/* In the user's config folder, by the rig's name. Free with g_free. */
char *calibration_path(const struct rig *rig);

/*
 * No file is no calibration. A file that is damaged, or that is of parts which the rig no longer
 * has, is ERROR_INPUT; what still holds of it is filled in all the same.
 */
bool calibration_load(const struct rig *rig, struct calibration *calibration, struct error *error);
/* Both keep the file that was there, with ".old" added to its name. */
bool calibration_save(const struct rig *rig, const struct calibration *calibration,
                      struct error *error);
bool calibration_forget(const struct rig *rig, struct error *error);

/* The date of its oldest part, or NULL if it has none. */
const char *calibration_oldest(const struct calibration *calibration);
/* Corrects the rig's meters, and widens its step bounds if need be; it never narrows them. */
void calibration_apply(const struct calibration *calibration, struct rig *rig);

/* What the bench read, uncorrected, and what a better meter read at the same moment. */
struct calibration_point {
    double shown, reference;
};

/*
 * Fits a line, dated today; points close together give only a gain, or near zero only an offset.
 * Points that no sound meter would give, as after a slip of the hand, are ERROR_INPUT.
 */
bool calibration_fit(const struct channel *channel, enum dimension dimension,
                     const struct calibration_point *points, size_t count,
                     struct correction *correction, struct error *error);
/* Whether a correction is small enough to be that of a sound meter. */
bool correction_is_plausible(const struct channel *channel, const struct correction *correction);

struct date date_today(void);

#endif
