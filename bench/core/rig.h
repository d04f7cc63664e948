/* A fixture's wiring and accuracy. Read-only once loaded; pointers live until rig_free. */
#ifndef LCDBENCH_CORE_RIG_H
#define LCDBENCH_CORE_RIG_H

#include "bench/core/analogue.h"
#include "bench/core/profile.h"

enum rig_adapter { ADAPTER_FT2232H, ADAPTER_FT232H, ADAPTER_GPIO, ADAPTER_IDEAL };

/* FTDI pins are numbered AD0-7, AC0-7, BD0-7, BC0-7 from 0; a GPIO pin is its line offset. */
enum { FTDI_PIN_AD0 = 0, FTDI_PIN_AC0 = 8, FTDI_PIN_BD0 = 16, FTDI_PIN_BC0 = 24 };

struct wire {
    enum { WIRE_NONE, WIRE_PIN, WIRE_TIED_LOW, WIRE_TIED_HIGH } kind;
    int pin;
    bool inverted; /* the pin is low when the line is high or the switch is on */
};

/* How the adapter's pins reach the socket while one protocol is in use. */
struct wiring {
    bool present;
    struct wire line[LINE_COUNT];
    struct wire data_direction; /* on: the data transceiver drives the module */
    struct wire data_enable;    /* on: the data transceiver is enabled */
};

struct rig {
    const char *name;
    const char *title;
    const char *path;
    const char *hash;

    enum rig_adapter adapter;
    const char *usb_serial;         /* FTDI: choose the chip by serial number... */
    const char *usb_path;           /* ...or by port, as in "1-4.2"; either may be NULL */
    const char *const *gpio_labels; /* GPIO: acceptable chip labels, ending with NULL */
    const char *i2c_device;         /* GPIO: "/dev/i2c-1", or NULL */
    double i2c_rate;                /* hertz; 0 if the rig has no I2C instruments */

    struct wiring wiring[PROTOCOL_COUNT];
    struct wire sense[LINE_COUNT]; /* inputs that read a line's level at the socket */
    bool clock_keeper; /* AD0 has a bus keeper, so the strobe holds while AD0 is released */

    picos step_min, step, step_max; /* from one pin command to the next, USB delays apart */
    picos skew;                     /* how far the fixture can lengthen or shorten any interval */
    picos edge_time;                /* rise and fall at the socket, by design; 0 if not known */
    picos bus_release; /* for the pull-ups to raise a released data line; 0 on the ideal rig */
    double ambient;    /* degrees Celsius at the socket */

    const char *analyser_driver; /* sigrok driver with its options, or NULL */
    double analyser_rate;
    const char *analyser_channel[LINE_COUNT];

    const char *calibrated; /* ISO date of the calibration in force, or NULL */

    struct document *document;
};

/* `name` is a shipped or user's rig in any case, or a file's path. */
struct rig *rig_load(const char *name, struct error *error);
void rig_free(struct rig *rig);

/* Refuses, with file, line and cure, a rig that would take the module past an absolute maximum. */
bool rig_suits(const struct rig *rig, const struct profile *profile, struct error *error);

/* Whether the rig can write on that bus; read on it; move that line. */
bool rig_wires(const struct rig *rig, const struct bus_spec *bus);
bool rig_reads(const struct rig *rig, const struct bus_spec *bus);
bool rig_drives(const struct rig *rig, const struct bus_spec *bus, enum line line);

bool rig_measures(const struct rig *rig, enum meter meter);

/* What a source can do. Volts, but amperes for SOURCE_LED. */
struct source_range {
    bool present;    /* the module gets it at all */
    bool switchable; /* the bench can turn it off */
    bool adjustable; /* else it is fixed at about `max` */
    double min, max;
};
struct source_range rig_source(const struct rig *rig, enum source source);

#endif
