/* A capture's channels, as a user names them and as a message lists them. */
#ifndef LCDBENCH_CAPTURE_CHANNEL_NAMES_H
#define LCDBENCH_CAPTURE_CHANNEL_NAMES_H

#include "bench/capture/readers/reader.h"

/*
 * By name in any case, with or without its scopes; a bare 3 also finds "Channel 3", "CH3" or "D3".
 * NO_CHANNEL, with the error set, if there is none or there are several.
 */
int channel_named(const struct reader *reader, const char *name, struct error *error);

/* Whether two channels are one signal, as a VCD's are where it passes through several scopes. */
bool channels_alias(const struct reader *reader, int first, int second);

/* How many scopes a channel lies in. */
int channel_depth(const struct reader *reader, int index);

/* Free these with g_free: "top.lcd.e", and "RS, E, D4 and 12 more". */
char *channel_path(const struct reader *reader, int index);
char *channel_list(const struct reader *reader);

#endif
