/* The names that people give to a module's pins on an analyser's channels. */
#ifndef LCDBENCH_CAPTURE_PIN_NAMES_H
#define LCDBENCH_CAPTURE_PIN_NAMES_H

#include "bench/pins/lines.h"

/* A capture has no use for the straps, so one's bit carries the module's supply. */
#define LINE_SUPPLY LINE_C86

enum { NO_MATCH = 1 << 20 };

/* Upper-case letters and digits only: "lcd_db[7]" is "LCDDB7". Free with g_free. */
char *pin_name_key(const char *name);

/* Fills in how well `name` fits each line of a bus: lower is better, NO_MATCH not at all. */
void pin_name_ranks(const char *name, enum protocol protocol, int ranks[LINE_COUNT]);

#endif
