#include "bench/rig/instruments.h"

const char *const meter_names[] = {"VDD", "IDD", "V0", "I0",          "VLCD",        "V1",
                                   "V2",  "V3",  "V4", "LED-voltage", "LED-current", NULL};

const char *const source_names[] = {"VDD", "V0", "LED", "LED-reverse", NULL};
