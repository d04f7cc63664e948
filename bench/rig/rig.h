/* A fixture's wiring and accuracy. Read-only once loaded; pointers live until rig_free. */
#ifndef LCDBENCH_RIG_RIG_H
#define LCDBENCH_RIG_RIG_H

#include "bench/profile/profile.h"
#include "bench/rig/analogue.h"

enum { RIG_FORMAT = 1, RIG_MAX_SWITCHES = SOURCE_COUNT + 1 };

enum rig_adapter { ADAPTER_FT2232H, ADAPTER_FT232H, ADAPTER_GPIO, ADAPTER_IDEAL };
extern const char *const rig_adapter_names[]; /* ends with NULL */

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
    const char *const *gpio_labels; /* GPIO: chip labels, ending with NULL; NULL if it uses none */
    const char *i2c_device;         /* GPIO: "/dev/i2c-1", or NULL */
    double i2c_rate;                /* hertz; 0 if the rig has no I2C bus */
    bool backpack;                  /* it has no lines, and reaches a module by I2C alone */
    bool i2c_shifter;               /* keeps the backpack's pull-ups off the adapter's pins */

    struct wiring wiring[PROTOCOL_COUNT];
    struct wire sense[LINE_COUNT]; /* inputs that read a line's level at the socket */
    bool clock_keeper; /* AD0 has a bus keeper, so the strobe holds while AD0 is released */

    picos step_min, step, step_max; /* from one pin command to the next, USB delays apart */
    picos skew;                     /* how far the fixture can lengthen or shorten any interval */
    picos edge_time;                /* rise and fall at the socket, by design; 0 if not known */
    picos bus_release; /* for the pull-ups to raise a released data line; 0 on the ideal rig */
    double ambient;    /* degrees Celsius at the socket */

    double logic_high;      /* volts that the rig drives; NAN if they follow the module's VDD */
    double logic_tolerates; /* the most that the adapter's pins may be given */
    long logic_line;

    size_t chip_count;
    const struct rig_chip *chips;
    struct rig_meter meters[METER_COUNT];
    struct rig_source sources[SOURCE_COUNT];
    size_t switch_count;
    struct wire switches[RIG_MAX_SWITCHES]; /* each once, in the order in which to turn them off */

    const char *analyser_driver; /* sigrok driver with its options, or NULL */
    double analyser_rate;
    const char *analyser_channel[LINE_COUNT];

    const char *calibrated;          /* ISO date of the calibration in force, or NULL */
    const char *calibration_problem; /* why the stored calibration cannot be used, or NULL */
    struct rig *as_designed;         /* see rig_as_designed */

    struct document *document;
};

/* `name` is a shipped or user's rig in any case, or a file's path. Applies its calibration. */
struct rig *rig_load(const char *name, struct error *error);
void rig_free(struct rig *rig);

/* The rig as its file alone describes it. A simulation uses this: calibration is of real parts. */
const struct rig *rig_as_designed(const struct rig *rig);

/* Refuses a module with a backpack on a rig that is not for one, and the other way round. */
bool rig_fits(const struct rig *rig, const struct profile *profile, struct error *error);
/*
 * Refuses, with file, line and cure, a rig that would take the module past an absolute maximum or
 * out of its operating range, that the module would harm, or whose calibration is unusable.
 */
bool rig_suits(const struct rig *rig, const struct profile *profile, struct error *error);
/*
 * The same for the backlight that is fitted; rig_suits covers it if the module has only one. With
 * NULL it is not known, and an LED supply that cannot be switched off must suit every variant.
 */
bool rig_suits_backlight(const struct rig *rig, const struct profile *profile,
                         const struct backlight *backlight, struct error *error);
/* What the reader of a result must know about this pairing. Free with g_strfreev. */
char **rig_cautions(const struct rig *rig, const struct profile *profile);

/* The rate of the I2C bus. The ideal rig's is a backpack's. */
double rig_i2c_rate(const struct rig *rig);
/* FTDI: the pin of SCL. SDA is on the next two, joined. */
int rig_i2c_pin(const struct rig *rig);

/* Whether the rig can write on that bus; read on it; move that line. */
bool rig_wires(const struct rig *rig, const struct bus_spec *bus);
bool rig_reads(const struct rig *rig, const struct bus_spec *bus);
bool rig_drives(const struct rig *rig, const struct bus_spec *bus, enum line line);

/* A line that the bus needs and the rig lacks or ties the wrong way; -1 if there is none. */
int rig_missing_line(const struct rig *rig, const struct bus_spec *bus);

/* As a rig file spells it: "AD3", "/BD5", "GPIO17", "low". */
struct short_text rig_wire_text(const struct rig *rig, struct wire wire);

bool rig_measures(const struct rig *rig, enum meter meter);
/* Whether the VLCD probe goes to the Vee pin of a module that has one. */
bool rig_probes_vee(const struct rig *rig);
/* The range of a meter that would read that value, or NULL. */
const struct channel *rig_range_for(const struct rig *rig, enum meter meter, double value);
/* The uncertainty that a reading of about that value will have; NAN if it cannot be read. */
double rig_uncertainty(const struct rig *rig, enum meter meter, double value);
/* The uncertainty of the difference between two readings of one meter: its offset cancels. */
double rig_difference_uncertainty(const struct rig *rig, enum meter meter, double first,
                                  double second);

struct source_range rig_source(const struct rig *rig, enum source source);
/* The VDD at which the module normally runs on this rig. */
double rig_supply(const struct rig *rig, const struct profile *profile);
/* How far VDD can lie from the value asked for. A corner must keep this far inside the range. */
double rig_supply_error(const struct rig *rig, double volts);

#endif
