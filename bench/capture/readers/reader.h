/* Reads a logic analyser's file, whatever its format, as a stream of changes on chosen channels. */
#ifndef LCDBENCH_CAPTURE_READERS_READER_H
#define LCDBENCH_CAPTURE_READERS_READER_H

#include "bench/base/error.h"
#include "bench/pins/trace.h"

/* Of a file, and of a zip's samples once expanded. */
#define CAPTURE_MAX_BYTES ((uint64_t)8 << 30)
#define CAPTURE_MAX_TIME (1000000 * SECOND) /* either side of zero */
enum { CAPTURE_MAX_CHANNELS = 100000, NO_CHANNEL = -1 };

/* The state of the lines from `time` on. The first is the state at the start, not an edge. */
struct change {
    picos time;
    lines levels;
    lines unknown; /* x or z; their level bits are 0 */
};

typedef void change_sink(void *context, const struct change *change);

/* One bit of the recording. */
struct logic_channel {
    const char *name;  /* a vector's bits are "DB[7]" to "DB[0]" */
    const char *scope; /* "top.lcd", or "" */
    int source;        /* the reader's own index; channels that share it and `bit` are one signal */
    int bit;
};

struct reader {
    const char *path;
    const char *format; /* "sigrok session", "VCD" or "CSV" */
    GArray *channels;   /* struct logic_channel */
    double
        sample_rate; /* hertz; 0 if the file does not say. The caller may set it before reading */
    bool exact;      /* a simulator wrote it, so its times were never sampled */
    bool from_rig;   /* lcdbench wrote it, so it is an excerpt of a test */
    enum provenance provenance;

    /* Known after reader_read. */
    picos resolution; /* what the file's times are rounded to */
    picos end;

    /* The rest is for the formats. */
    const struct reader_ops *ops;
    void *state;
    GStringChunk *strings;
    change_sink *sink;
    void *context;
    struct change held, sent;
    bool holding, started;
};

/* Tells the format from the content and reads as far as the list of channels. */
struct reader *reader_open(const char *path, struct error *error);
void reader_free(struct reader *reader);

/*
 * Reads the rest, once. `channel_of` gives each line's channel or NO_CHANNEL, which reads as low.
 * Changes come in rising order of time, and each differs from the one before. The sink may end the
 * reading by setting `error`.
 */
bool reader_read(struct reader *reader, const int channel_of[LINE_COUNT], change_sink *sink,
                 void *context, struct error *error);

static inline const struct logic_channel *reader_channel(const struct reader *reader, int index)
{
    return &g_array_index(reader->channels, struct logic_channel, index);
}

#endif
