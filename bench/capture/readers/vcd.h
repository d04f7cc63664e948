/* What the two halves of the VCD reader share: the header's findings and the stream of words. */
#ifndef LCDBENCH_CAPTURE_READERS_VCD_H
#define LCDBENCH_CAPTURE_READERS_VCD_H

#include "bench/capture/readers/format.h"
#include "bench/capture/readers/line_reader.h"

enum { FEMTOS_PER_PICO = 1000 };

struct vcd {
    struct line_reader *text;
    char *rest;          /* of the current line */
    GHashTable *signals; /* identifier code -> the channels' `source`, plus one */
    int64_t tick_femtos;
};

/* The next word, which lives until the next call; NULL at the end or with the error set. */
char *vcd_word(struct vcd *vcd, struct error *error);

/* Reads up to and including $enddefinitions. */
bool vcd_read_header(struct reader *reader, struct error *error);

#endif
