/* A record as result.json, and back. docs/reports.md lists the fields. */
#ifndef LCDBENCH_RECORD_JSON_H
#define LCDBENCH_RECORD_JSON_H

#include "bench/record/record.h"

#include <jansson.h>

#define RECORD_FILE "result.json"
#define RECORD_WAVES_FOLDER "waves"

enum { RECORD_MAX_BYTES = 16 << 20, RECORD_DIGITS = 6 };

/* Never NULL. Numbers keep RECORD_DIGITS digits; bytes that are not UTF-8 become U+FFFD. */
json_t *record_to_json(const struct record *record);
/* The same as the text of a file. Free with g_free. */
char *record_to_text(const struct record *record);

/*
 * `path` names the source in errors. Fields that this version does not know are ignored, and those
 * beyond format, module, verdict, simulated and checks may be absent. Waveforms come back with
 * their names, titles and provenance but no trace.
 */
struct record *record_from_json(json_t *json, const char *path, struct error *error);

/* Reads a result.json, or the one in a run's folder. */
struct record *record_load(const char *path_or_folder, struct error *error);

/* An array of the names of those ASPECT_BITs. The caller owns the reference. */
json_t *aspects_to_json(unsigned aspects);

#endif
