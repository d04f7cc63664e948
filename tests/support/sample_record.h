/* A made-up record with something in every field, for the tests of its readers and writers. */
#ifndef LCDBENCH_TESTS_SUPPORT_SAMPLE_RECORD_H
#define LCDBENCH_TESTS_SUPPORT_SAMPLE_RECORD_H

#include "bench/record/record.h"

/* A unit that fails timing.8bit.twhE. `text` stands wherever a user's own words can. */
struct record *sample_record(const char *text);

/* A write with a 233 ns strobe, 60 us of rest, and a read of A5 sampled 300 ns into its strobe. */
struct waveform *sample_waveform(const char *text);

#endif
