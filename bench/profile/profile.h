/* A module's datasheet as data. Read-only once loaded; every pointer lives until profile_free. */
#ifndef LCDBENCH_PROFILE_PROFILE_H
#define LCDBENCH_PROFILE_PROFILE_H

#include "bench/base/error.h"
#include "bench/base/quantity.h"
#include "bench/pins/lines.h"

enum row_table {
    TABLE_ABSOLUTE,
    TABLE_ELECTRICAL,
    TABLE_TIMING,
    TABLE_BUSY, /* keys: "command", "data", "clear", "home", "power-on" */
    TABLE_BACKLIGHT,
    TABLE_OPTICAL,
    TABLE_COSMETIC, /* no numbers: `condition` is the criterion */
    TABLE_COUNT,
};

/*
 * One row of a datasheet table. Limits are in SI units, NAN where the datasheet has none; one given
 * in terms of VDD is worked out at the typical supply.
 */
struct row {
    enum row_table table;
    const char *key; /* unique in its table, or on its bus: "twhE", "tW.read", "IDD.checkerboard" */
    const char *id;  /* its check's id: "timing.8bit.twhE", "supply.IDD.checkerboard" */
    const char *symbol; /* "tW" */
    const char *name;
    const char *source;
    const char *condition; /* in words, or NULL */
    const char *untested;  /* why no run can decide it, or NULL */
    const char *needs; /* one of NEEDS_*, for a row that is untested or that the pins cannot show */
    enum dimension dimension;
    const char *unit; /* what the record shows it in; "ns" for every timing row */
    double min, typ, max;
    bool unverified; /* may set a wait, but never fails a unit */

    /* Timing rows. One that holds on several buses is repeated for each. */
    const struct bus_spec *bus;
    enum interval measures;
    bool applies[DIRECTION_COUNT];

    const struct backlight *backlight; /* backlight rows: the variant or colour */
};

struct pin {
    const char *number; /* as printed: "15", "A", "CN2-1" */
    const char *name;   /* as the datasheet names it, without the bar: "DB3", "D/I", "RES" */
    const char *const *aliases;         /* its other names, ending with NULL: "A0", "WR" */
    const char *called[PROTOCOL_COUNT]; /* its name on each kind of bus */
    /*
     * A line's name, or "VDD", "VSS", "V0", "VLCD", "VEE", "V1" to "V4", "LED+", "LED-",
     * "capacitor", "tie-high", "tie-low" or "none".
     */
    const char *role;
    int line; /* enum line, or -1 for a pin that is not a logic line */
    const char *description;
};

struct init_step {
    enum { INIT_RESET, INIT_COMMAND, INIT_NIBBLE, INIT_DATA, INIT_WAIT, INIT_CLEAR_RAM } kind;
    uint8_t byte;   /* INIT_NIBBLE: one strobe with this value, 0-15, on D7-D4 */
    unsigned chips; /* mask */
    picos time;     /* INIT_WAIT */
};

struct init_sequence {
    const char *name;
    const char *source;
    const char *erratum; /* why the datasheet's own sequence is not to be relied on, or NULL */
    unsigned buses;      /* mask over profile.buses */
    size_t step_count;
    const struct init_step *steps;
};

enum { BACKLIGHT_MAX_COLOURS = 4 };

/* A backlight, or one colour of one. The figures and the rows are those of its `leds`. */
struct backlight {
    const char *variant; /* its --variant name; "led" where the module has only one */
    const char *name;
    bool electroluminescent; /* never energised */
    double test_current;     /* Vf is specified at this current; NAN for an EL lamp */
    double test_voltage;     /* If is specified at this voltage, or NAN */
    double max_current;      /* never exceeded, even for a measurement; at 25 C */
    double max_reverse;      /* volts; NAN if the datasheet has no rating */
    double reverse_test;     /* volts at which Ir is measured; NAN to skip it */
    double current_derating; /* off max_current for each degree above 25 C */
    double working_fraction; /* of the derated max_current that may flow for long */
    /* It has no Vf: it is given test_voltage, and test_current is what it then usually takes. */
    bool own_resistor;
    const struct pin *anode, *cathode; /* NULL where the profile has no such pin */

    const char *colour;            /* "red" for one of several LEDs; else NULL */
    const struct pin *lead;        /* of a colour: the one of its pins that is not common */
    const struct backlight *whole; /* what it is a colour of; else itself */
    const struct backlight *leds;  /* its colours; else itself alone */
    size_t led_count;
};

/* The longest that a backlight may carry more than its working current. */
#define BACKLIGHT_PULSE_MAX (100 * MILLISECOND)

/* At that ambient: the most that may flow for a measurement, and the most that may stay on. */
double backlight_peak_current(const struct backlight *backlight, double ambient);
double backlight_working_current(const struct backlight *backlight, double ambient);

/* Where the LCD drive voltage comes from. */
struct lcd_supply {
    bool internal; /* the controller's booster and regulator; else the rig drives pin V0 */
    bool negative; /* internal: V1-V5 lie below VDD rather than V4-V0 above VSS */
    double typical, absolute_max; /* of VLCD, as a magnitude */
    int ratio, volume;            /* internal: the settings at which VLCD is judged */
    int bias;                     /* internal: 7 for 1/7 bias */
    picos settle; /* in a capture, a setting that is replaced sooner is not judged */
};

struct profile {
    const char *name; /* "bg12864c" */
    const char *title;
    const char *path;
    const char *hash;

    const struct family *family;
    const struct dialect *dialect;
    const char *controller; /* as the profile names it */
    int chips;

    bool text;         /* a character module */
    int width, height; /* of the glass: characters, or dots */
    int first_column;  /* graphic: the controller segment at the glass's left edge... */
    bool mirrored;     /* ...and whether segment numbers fall from left to right */

    double vdd_min, vdd_typ, vdd_max, vdd_absolute;
    double trip_current;  /* a supply current above this is a short: power is cut */
    picos power_on_wait;  /* from VDD valid to the first transfer */
    picos contrast_delay; /* from VDD valid to LCD drive on V0 */
    struct lcd_supply lcd;

    size_t pin_count, bus_count, row_count, init_count, backlight_count, erratum_count;
    const struct pin *pins;
    const struct bus_spec *buses;
    const struct row *rows;
    const struct init_sequence *inits; /* the first for a bus is the bench's own */
    const struct backlight *backlights;
    const char *const *errata;

    struct document *document;
};

/* `name` is a shipped or user's module in any case, or a file's path. */
struct profile *profile_load(const char *name, struct error *error);
void profile_free(struct profile *profile);

/* Each returns NULL if there is none; those with an error then say what there is. */
const struct bus_spec *profile_bus(const struct profile *profile, const char *name,
                                   struct error *error);
/* A NULL variant gives the only backlight, or NULL and no error if there are several. */
const struct backlight *profile_backlight(const struct profile *profile, const char *variant,
                                          struct error *error);
/* By name, alias or line role, in any case, with or without a leading bar ("/RES"). */
const struct pin *profile_pin(const struct profile *profile, const char *name);
const struct row *profile_row(const struct profile *profile, enum row_table table, const char *key);
const struct row *profile_backlight_row(const struct profile *profile,
                                        const struct backlight *backlight, const char *key);
const struct row *profile_timing(const struct profile *profile, const struct bus_spec *bus,
                                 enum interval measures, enum direction direction);
const struct init_sequence *profile_init(const struct profile *profile, const struct bus_spec *bus);

/* The backpack on the module's only bus, or NULL. */
const struct backpack *profile_backpack(const struct profile *profile);

/* The first pin with that role, or NULL. */
const struct pin *profile_pin_with_role(const struct profile *profile, const char *role);

/* The datasheet's name for a line on that bus ("WR" on 8080, "SCL" on serial); never NULL. */
const char *profile_line_name(const struct profile *profile, const struct bus_spec *bus,
                              enum line line);

#endif
