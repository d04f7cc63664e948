/* What a file format gives the reader, and what it may ask of it. */
#ifndef LCDBENCH_CAPTURE_READERS_FORMAT_H
#define LCDBENCH_CAPTURE_READERS_FORMAT_H

#include "bench/capture/readers/reader.h"

struct reader_ops {
    const char *name;
    /* Sets reader->state, even if it then fails, and adds the channels. */
    bool (*open)(struct reader *reader, struct error *error);
    bool (*read)(struct reader *reader, const int channel_of[LINE_COUNT], struct error *error);
    void (*free)(void *state);
};

extern const struct reader_ops sigrok_format, vcd_format, csv_format;

/* Copies the name and scope. Refuses one channel too many, pointing at `line` of the file. */
bool reader_add_channel(struct reader *reader, struct logic_channel channel, long line,
                        struct error *error);

/* Times never fall. Of several states at one time the last stands. */
void reader_put(struct reader *reader, picos time, lines levels, lines unknown);
/* Passes on the last state that was put. */
void reader_send_held(struct reader *reader);

/* The rate that starts `text`, as in "24 MHz" or "24000000"; 0 if there is none. */
double reader_parse_rate(const char *text);

#endif
