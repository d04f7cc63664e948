/* Plays a capture through the timing checker, the decoder and the controller's model. */
#ifndef LCDBENCH_CAPTURE_JUDGE_H
#define LCDBENCH_CAPTURE_JUDGE_H

#include "bench/capture/capture.h"
#include "bench/controller/transfer.h"
#include "bench/record/record.h"

typedef void transfer_sink(void *context, const struct transfer *transfer);

/*
 * Hands each byte to the sink, in order, and adds the checks, their waveforms and the final screen
 * to the record. Memory does not grow with the capture.
 */
void capture_judge(const struct capture *capture, struct record *record, transfer_sink *sink,
                   void *context);

#endif
