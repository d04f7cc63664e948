/* Which of a capture's channels is which pin, and so which bus the capture is of. */
#ifndef LCDBENCH_CAPTURE_CHANNEL_MAP_H
#define LCDBENCH_CAPTURE_CHANNEL_MAP_H

#include "bench/capture/pin_names.h"
#include "bench/capture/readers/reader.h"
#include "bench/profile/profile.h"

struct channel_map {
    const struct bus_spec *bus;
    int channel_of[LINE_COUNT];
    lines present, inverted;
};

/*
 * `given` is "PIN=CHANNEL,PIN=!CHANNEL,PIN=-" or NULL; other pins are found by their usual names.
 * A NULL `bus` is chosen by the pins. The error lists the channels and the --map to give.
 */
bool channel_map_find(struct channel_map *map, const struct reader *reader,
                      const struct profile *profile, const struct bus_spec *bus, const char *given,
                      struct error *error);

/* The datasheet's name for a line of the map, the supply included. */
const char *channel_map_pin(const struct channel_map *map, const struct profile *profile,
                            enum line line);

/* The map as --map would spell it. Free with g_free. */
char *channel_map_text(const struct channel_map *map, const struct reader *reader,
                       const struct profile *profile);

#endif
