/* Judges the LCD voltage that a host sets on a controller with its own regulator. */
#ifndef LCDBENCH_CAPTURE_LCD_VOLTAGE_H
#define LCDBENCH_CAPTURE_LCD_VOLTAGE_H

#include "bench/capture/capture.h"
#include "bench/controller/model.h"
#include "bench/record/record.h"

struct voltage_setting {
    bool in_force;
    struct lcd_drive drive;
    picos since;
};

/* Starts zeroed but for `profile`. */
struct voltage_watch {
    const struct profile *profile;
    struct voltage_setting present, worst;
};

/* After each instruction and reset. A setting that is replaced before VLCD settles is ignored. */
void voltage_watch_update(struct voltage_watch *watch, const struct model *model, picos now);

/* `trusted` is false if the decoded bytes are in doubt. */
void voltage_watch_report(struct voltage_watch *watch, bool trusted, struct record *record);

#endif
