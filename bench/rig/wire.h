/* Where one signal of a rig goes: an adapter's pin, a fixed level, or nowhere. */
#ifndef LCDBENCH_RIG_WIRE_H
#define LCDBENCH_RIG_WIRE_H

#include <stdbool.h>

/* FTDI pins are numbered AD0-7, AC0-7, BD0-7, BC0-7 from 0; a GPIO pin is its line offset. */
enum { FTDI_PIN_AD0 = 0, FTDI_PIN_AC0 = 8, FTDI_PIN_BD0 = 16, FTDI_PIN_BC0 = 24 };
enum { WIRE_MAX_PINS = 512 };

struct wire {
    enum { WIRE_NONE, WIRE_PIN, WIRE_TIED_LOW, WIRE_TIED_HIGH } kind;
    int pin;
    bool inverted; /* the pin is low when the line is high or the switch is on */
};

#endif
