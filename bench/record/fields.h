/* The fields of result.json, shared by its writer and its reader. */
#ifndef LCDBENCH_RECORD_FIELDS_H
#define LCDBENCH_RECORD_FIELDS_H

#include "bench/record/json_fields.h"

extern const struct field record_fields[];
extern const struct field record_file_fields[];
extern const struct field runs_fields[];
extern const struct field check_fields[];
extern const struct field repeatability_fields[];
extern const struct field instruction_fields[];
extern const struct field waveform_fields[];
extern const struct field plot_fields[];
extern const struct field plot_point_fields[];

#endif
