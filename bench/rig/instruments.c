#include "bench/rig/instruments.h"

const char *const meter_names[] = {"VDD", "IDD", "V0", "I0",          "VLCD",        "V1",
                                   "V2",  "V3",  "V4", "LED-voltage", "LED-current", NULL};

const char *const source_names[] = {"VDD", "V0", "LED", "LED-reverse", NULL};

bool meter_blame(const char *name, enum dimension dimension, double seen, double known,
                 struct error *error)
{
    return error_set(error, ERROR_RIG,
                     "the rig's %s meter reads %s for a known %s, which is outside its accuracy; "
                     "check its shunt or divider against the rig file, then run 'lcdbench "
                     "calibrate' and 'lcdbench doctor' with an empty socket",
                     name, quantity_text(seen, dimension).text,
                     quantity_text(known, dimension).text);
}
