/* A recording of some host driving a module, read in and ready to be played back. */
#ifndef LCDBENCH_CAPTURE_CAPTURE_H
#define LCDBENCH_CAPTURE_CAPTURE_H

#include "bench/capture/channel_map.h"
#include "bench/capture/spool.h"

#define GLITCH_BY_RULE ((picos)-1)

struct capture_options {
    const char *path;
    const struct profile *profile;
    const struct bus_spec *bus; /* NULL: the channels decide */
    const char *map;            /* as channel_map_find takes it */
    double sample_rate;         /* hertz; 0: as the file states or shows */
    picos glitch;               /* the widest pulse to set aside, or GLITCH_BY_RULE */
};

struct capture {
    const struct profile *profile;
    const struct bus_spec *bus;
    struct reader *reader;
    struct channel_map map;
    struct spool *spool;

    picos start, end;
    double sample_rate; /* 0 if the times are exact */
    bool rate_inferred;
    picos uncertainty; /* of any interval */
    picos usual_strobe;
    picos glitch;
};

/* Reads the whole file, in bounded memory. `error` must outlive the capture, as for a spool. */
struct capture *capture_load(const struct capture_options *options, struct error *error);
void capture_free(struct capture *capture);

static inline bool capture_has(const struct capture *capture, enum line line)
{
    return capture->map.present & LINE_BIT(line);
}

static inline bool capture_has_select(const struct capture *capture)
{
    return capture->map.present & bus_spec_select_lines(capture->bus);
}

/* The recorded lines whose pulses make transfers. */
lines capture_strobes(const struct capture *capture);

/* A moment of the capture as the analyser's software shows it: "24.351100 ms". */
struct short_text capture_time_text(picos time);

#endif
