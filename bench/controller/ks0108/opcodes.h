/* The KS0108 instruction set. */
#ifndef LCDBENCH_CONTROLLER_KS0108_OPCODES_H
#define LCDBENCH_CONTROLLER_KS0108_OPCODES_H

#include "bench/controller/family.h"

extern const struct family ks0108_family;
extern const struct driver ks0108_driver;
extern const struct family_model ks0108_model;

enum {
    KS0108_DISPLAY_OFF = 0x3E,
    KS0108_DISPLAY_ON = 0x3F,
    KS0108_COLUMN = 0x40,
    KS0108_PAGE = 0xB8,
    KS0108_START_LINE = 0xC0,

    KS0108_STATUS_BUSY = 0x80,
    KS0108_STATUS_OFF = 0x20,
    KS0108_STATUS_RESET = 0x10,

    KS0108_COLUMNS = 64,
    KS0108_PAGES = 8,
};

#endif
