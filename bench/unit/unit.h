/*
 * The unit under test, as a suite sees it.
 *
 * The first rig error or stop request is kept in `error`. From then on bus and instrument calls do
 * nothing and no check is recorded, so a suite can be written straight through and still never
 * judges data that a broken rig returned. Flush the bus before judging what was read.
 */
#ifndef LCDBENCH_UNIT_UNIT_H
#define LCDBENCH_UNIT_UNIT_H

#include "bench/controller/lcd.h"
#include "bench/pins/analyser.h"
#include "bench/record/record.h"
#include "bench/unit/observer.h"

/* What this unit has shown of its built-in LCD supply. */
struct lcd_supply_seen {
    bool running;    /* the meter has shown it running */
    picos rise_time; /* the longest from discharged to clearly running; 0 until that is seen */
    double ripple;   /* of VLCD while it runs; valid if `ripple_known` */
    bool ripple_known;
};

/* Why a check cannot be decided, and one of NEEDS_*. `why` is NULL if nothing is in the way. */
struct obstacle {
    const char *needs, *why;
};

struct unit {
    const struct profile *profile;
    const struct backlight *backlight; /* NULL if the variant is not known */
    const struct rig *rig;
    struct port *port;
    struct instruments *instruments;
    struct analyser *analyser; /* NULL if the rig has none */
    struct record *record;
    const struct observer *observer; /* never NULL; its members may be */
    struct error error;

    const struct bus_spec *spec; /* the bus in use */
    struct bus *bus;
    struct lcd *lcd;
    bool quick; /* the plan asks for go/no-go depth */

    const char *suite;                   /* the one running... */
    double progress_from, progress_span; /* ...and its share of the run */

    bool powered;
    bool supplied; /* VDD was seen to come up, so the lines may be driven */
    bool tripped;  /* over-current cut the power: `error` stops the suites, but the unit failed */
    bool initialised; /* a suite that leaves another state behind clears this */
    double vdd;       /* as set */
    picos powered_at, unpowered_at;
    bool driving_lcd;
    struct lcd_supply_seen lcd_supply;
    picos line_rise; /* the longest that a released data line takes to read high, once measured */
    unsigned meters_read, meters_vouched; /* a bit for each enum meter */
    const char *abandoned;                /* why nothing more is tested */
    struct check scratch;
};

/* False once the run has failed, been stopped or been abandoned: long loops should end. */
bool unit_ok(struct unit *unit);
/* As unit_ok, but true for an abandoned unit, which can still be made safe. */
bool unit_rig_ok(struct unit *unit);
void unit_progress(struct unit *unit, double fraction);
/* Flushes the bus, then waits. */
void unit_wait(struct unit *unit, picos time);
picos unit_now(struct unit *unit);

/* After a failure that makes further results meaningless or unsafe: the rest is left untested. */
void unit_abandon(struct unit *unit, const char *why);
/* Nothing is in the socket: the run ends as an error. */
void unit_no_contact(struct unit *unit, const char *why);

/* Whether a fault on a line could be the rig's: not so on the ideal one, or behind a backpack. */
bool rig_owns_lines(const struct rig *rig);

/* ---- Power ---- */

/* Supply, over-current check, lines, reset pulse and the power-on wait. Nothing if already on. */
void unit_power_on(struct unit *unit);
/* In the datasheet's order. Works after an error too, as far as the rig can be reached. */
void unit_power_off(struct unit *unit);
/*
 * Holds reset until a built-in LCD supply is discharged, and leaves it held. False if the meter
 * shows that it is not.
 */
bool unit_discharge(struct unit *unit);
/* Off for long enough that power-on reset works, then on. */
void unit_power_cycle(struct unit *unit);
/* Moves the supply of a powered module, inside its operating range. */
void unit_set_vdd(struct unit *unit, double volts);
/* Powered and through the bench's own init, unless already so. A quick step leaves RAM dirty. */
void unit_ready(struct unit *unit);
/* Applies the typical LCD drive on V0, if the rig has one, no sooner than the profile allows. */
void unit_drive_lcd(struct unit *unit);

/* ---- Measuring ---- */

/* Whether the rig has that meter, and the module the pin that it is wired to. */
bool unit_measures(const struct unit *unit, enum meter meter);
/*
 * Single readings; level.h has those that a verdict may rest on. These flush the bus first, and
 * read NAN where unit_measures is false. The last has no over-current trip.
 */
struct reading unit_read(struct unit *unit, enum meter meter);
void unit_read_many(struct unit *unit, const enum meter *meters, size_t count,
                    struct reading *readings);
void unit_read_unwatched(struct unit *unit, const enum meter *meters, size_t count,
                         struct reading *readings);
/* VLCD as a magnitude, whichever way the module makes it; NAN if the rig cannot measure it. */
struct reading unit_read_vlcd(struct unit *unit);
bool unit_measures_vlcd(const struct unit *unit);
/*
 * Runs the rig's control of each meter that has been read, unless it has already. If one is wrong
 * the run ends as an error, and the checks from `first` on, which may rest on it, are withdrawn.
 */
void unit_vouch_for_meters(struct unit *unit, guint first);

/* ---- Recording ---- */

/* Each returns the stored check, for the caller to add to, or a scratch one after an error. */
struct check *unit_add(struct unit *unit, const struct check *check);
/* Something the module was seen to do, or not. The format gives the reason for a failure. */
struct check *unit_expect(struct unit *unit, const char *id, const char *name, bool ok,
                          const char *format, ...) G_GNUC_PRINTF(5, 6);
struct check *unit_untested(struct unit *unit, const char *needs, const char *id, const char *name,
                            const char *format, ...) G_GNUC_PRINTF(5, 6);
/* A reading against a datasheet row, by the verdict rule. */
struct check *unit_judge(struct unit *unit, const struct row *row, struct reading reading);
struct check *unit_row_untested(struct unit *unit, const char *needs, const struct row *row,
                                const char *format, ...) G_GNUC_PRINTF(4, 5);
void unit_add_instruction(struct unit *unit, const struct instruction_result *result);

/* "group.BUS.rest", living as long as the record. */
const char *unit_id(struct unit *unit, const char *group, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/*
 * Runs what is queued as an evidence burst, and says where the trace came from: the rig's analyser
 * if it has one that sees every line, else the adapter.
 */
enum provenance unit_flush_evidence(struct unit *unit, struct trace *trace);
bool unit_has_analyser(const struct unit *unit);
/* The provenance of a trace from the adapter. */
enum provenance unit_trace_provenance(const struct unit *unit, const struct trace *trace);
/* Hands a waveform to the record, in place of any with its name. Returns the name, or NULL. */
const char *unit_keep_waveform(struct unit *unit, struct waveform *waveform);
/* Runs what is queued as an evidence burst, and keeps its waveform. Returns the name, or NULL. */
const char *unit_flush_waveform(struct unit *unit, const char *name, const char *title);
/* Where this run's analogue readings come from, for plots. */
enum provenance unit_reading_provenance(const struct unit *unit);

#endif
