/* transfers.csv: a row for each byte of a capture, written as it is decoded. */
#ifndef LCDBENCH_REPORTS_TRANSFERS_CSV_H
#define LCDBENCH_REPORTS_TRANSFERS_CSV_H

#include "bench/base/error.h"
#include "bench/controller/transfer.h"

struct transfers_csv;

struct transfers_csv *transfers_csv_open(const char *path, struct error *error);
/* Fits transfer_sink; the context is the file. */
void transfers_csv_add(void *context, const struct transfer *transfer);
/* Frees it, and reports any write that failed. */
bool transfers_csv_close(struct transfers_csv *csv, struct error *error);

#endif
