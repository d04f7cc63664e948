/* Counts a host's breaches of the protocol, and the chip's answers that differ from the model's. */
#ifndef LCDBENCH_CAPTURE_LINT_H
#define LCDBENCH_CAPTURE_LINT_H

#include "bench/capture/quality.h"
#include "bench/controller/transfer.h"

/* The model's findings, then those that only the lines show. */
enum { LINT_PARTIAL_BYTE = FINDING_COUNT, LINT_UNDRIVEN_DATA, LINT_COUNT };

/* How often something happened, and the first time. */
struct sighting {
    uint64_t count;
    struct transfer first;
    picos lead_in; /* where a picture of it should start */
};

/* Starts zeroed but for `capture`. */
struct lint {
    const struct capture *capture;
    struct sighting shown[LINT_COUNT], doubted[LINT_COUNT];
    uint64_t transfers, reads, data_reads, function_sets;
    uint64_t reads_compared;
    struct sighting misread;
    struct transfer last;
};

/* The masks are of FINDING_BITs; `doubted` are the findings that are no proof against the host. */
void lint_note(struct lint *lint, const struct transfer *transfer, unsigned doubted);
/* The same for a whole byte, which is also counted and, if it was read and `seen`, compared. */
void lint_transfer(struct lint *lint, const struct transfer *transfer, unsigned doubted, bool seen);

void lint_report(const struct lint *lint, const struct sampling *sampling, struct record *record);

#endif
