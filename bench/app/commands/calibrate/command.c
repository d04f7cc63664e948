/* lcdbench calibrate: the adapter's step time, and each meter against a better one. */
#include "bench/app/commands/calibrate/calibrate.h"
#include "bench/app/commands/commands.h"
#include "bench/app/job/stop.h"
#include "bench/base/text.h"
#include "reports/columns.h"
#include "reports/terminal.h"

#include <string.h>

struct session {
    const struct rig *rig; /* uncorrected, as every point must be read */
    struct calibration calibration;
    bool wants_step, wants[METER_COUNT];
    GArray *points[METER_COUNT][RIG_MAX_RANGES]; /* struct calibration_point */
    bool changed, refused;
};

static int meter_named(const struct rig *rig, const char *name, const char *other_choice,
                       struct error *error)
{
    const char *choices[METER_COUNT + 2] = {0};
    int meter = text_index(name, meter_names), count = 0;

    if (meter >= 0 && rig->meters[meter].range_count > 0)
        return meter;
    for (int i = 0; i < METER_COUNT; i++)
        if (rig->meters[i].range_count > 0)
            choices[count++] = meter_names[i];
    choices[count] = other_choice;

    g_autofree char *cure = choices[0] ? text_suggest(name, choices) : g_strdup("it has none");
    error_set(error, ERROR_INPUT, "rig %s has no meter '%s'; %s", rig->name, name, cure);
    return -1;
}

static bool parse_point(struct session *session, const char *text, struct error *error)
{
    g_auto(GStrv) parts = g_strsplit_set(text, ":=", -1);
    struct calibration_point point;

    if (g_strv_length(parts) != 3)
        return error_set(error, ERROR_INPUT,
                         "--point cannot be '%s'; write METER:BENCH=MULTIMETER, as in "
                         "VDD:4.998V=5.012V",
                         text);

    int meter = meter_named(session->rig, parts[0], NULL, error);
    if (meter < 0 || !quantity_parse_as(parts[1], meter_dimension(meter), &point.shown, error) ||
        !quantity_parse_as(parts[2], meter_dimension(meter), &point.reference, error))
        return false;

    const struct channel *channel = rig_range_for(session->rig, meter, point.shown);
    if (channel == NULL)
        return error_set(error, ERROR_INPUT, "%s cannot read %s; check the point's unit",
                         meter_names[meter], parts[1]);
    g_array_append_val(session->points[meter][channel - session->rig->meters[meter].ranges], point);
    return true;
}

static bool parse_choices(struct session *session, const struct arguments *arguments,
                          struct error *error)
{
    const char *const *only = arguments_list(arguments, "only");
    const char *const *points = arguments_list(arguments, "point");
    bool everything = *only == NULL && *points == NULL;

    session->wants_step = everything;
    for (int meter = 0; meter < METER_COUNT; meter++)
        session->wants[meter] = everything && session->rig->meters[meter].range_count > 0;
    for (; *only != NULL; only++) {
        int meter = g_ascii_strcasecmp(*only, "step") == 0
                        ? METER_COUNT
                        : meter_named(session->rig, *only, "step", error);

        if (meter < 0)
            return false;
        *(meter == METER_COUNT ? &session->wants_step : &session->wants[meter]) = true;
    }
    for (; *points != NULL; points++)
        if (!parse_point(session, *points, error))
            return false;
    return true;
}

static bool require_empty_socket(struct empty_rig *empty, struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    double drawn;

    if (!empty_rig_power(empty, &drawn, error) || !instruments->ops->all_off(instruments, error))
        return false;
    return drawn == 0 ||
           error_set(error, ERROR_RIG,
                     "the socket draws %s; take the module out, as calibrating could destroy it",
                     quantity_text(drawn, DIMENSION_CURRENT).text);
}

static bool measure(struct session *session, struct empty_rig *empty, struct error *error)
{
    bool ended = false;

    if (!hardware_open_instruments(empty->hardware, error) || !require_empty_socket(empty, error))
        return false;
    if (session->wants_step) {
        if (!calibrate_step(empty, &session->calibration.step, error))
            return false;
        session->calibration.step_date = date_today();
        session->changed = true;
    }
    for (int meter = 0; meter < METER_COUNT; meter++) {
        const struct rig_meter *ranges = &session->rig->meters[meter];

        for (size_t i = 0; session->wants[meter] && i < ranges->range_count; i++)
            if (!calibrate_ask(empty, meter, &ranges->ranges[i], session->points[meter][i], &ended,
                               error))
                return false;
    }
    return true;
}

static bool use_rig(struct session *session, const struct arguments *arguments, struct error *error)
{
    struct empty_rig empty;
    bool needed = session->wants_step;

    for (int meter = 0; meter < METER_COUNT; meter++)
        needed |= session->wants[meter];
    if (!needed)
        return true;
    stop_catch_signals();

    bool done =
        empty_rig_open(&empty, session->rig, arguments, error) && measure(session, &empty, error);
    empty_rig_close(&empty);
    return done;
}

/* One slip must not cost the work done on the other meters. */
static void fit_meters(struct session *session)
{
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < session->rig->meters[meter].range_count; i++) {
            const GArray *points = session->points[meter][i];
            struct error refusal = {0};

            if (points->len == 0)
                continue;
            if (calibration_fit(&session->rig->meters[meter].ranges[i], meter_dimension(meter),
                                (const void *)points->data, points->len,
                                &session->calibration.meters[meter][i], &refusal)) {
                session->changed = true;
            } else {
                terminal_print(stderr, TONE_PLAIN, "lcdbench: %s\n", refusal.message);
                session->refused = true;
            }
        }
    }
}

static void show(const struct rig *rig, const struct calibration *calibration)
{
    struct columns *table = COLUMNS_NEW("Of", "Date", "Result");
    g_autofree char *step =
        g_strdup_printf("%s; the rig file says %s to %s", picos_text(calibration->step).text,
                        picos_text(rig->step_min).text, picos_text(rig->step_max).text);
    const char *step_date = calibration->step_date.text;

    COLUMNS_ADD(table, "step", *step_date ? step_date : "never", *step_date ? step : NULL);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct correction *correction = &calibration->meters[meter][i];
            const char *date = correction->date.text;
            g_autofree char *result =
                g_strdup_printf("gain %.5f, offset %s", correction->gain,
                                quantity_text(correction->offset, meter_dimension(meter)).text);

            COLUMNS_ADD(table, rig->meters[meter].ranges[i].name, *date ? date : "never",
                        *date ? result : NULL);
        }
    }
    columns_finish(table, stdout, "Calibration");
}

static void calibrate(struct session *session, const struct arguments *arguments,
                      struct error *error)
{
    bool simulated = arguments_flag(arguments, "simulate");
    bool only_show = arguments_flag(arguments, "show");
    g_autofree char *path = calibration_path(session->rig);
    struct error stale = {0};

    if (!simulated)
        calibration_load(session->rig, &session->calibration, only_show ? error : &stale);
    if (error_is_set(&stale))
        terminal_print(stdout, TONE_DOUBT, "Not kept: %s\n", stale.message);
    if (!only_show && parse_choices(session, arguments, error))
        use_rig(session, arguments, error);
    if (error_is_set(error))
        return;
    fit_meters(session);
    show(session->rig, &session->calibration);
    if (simulated)
        puts("SIMULATED: nothing is stored.");
    else if (session->changed && calibration_save(session->rig, &session->calibration, error))
        terminal_print(stdout, TONE_PLAIN, "Stored in %s\n", path);
}

static void forget(const struct rig *rig, const struct arguments *arguments, struct error *error)
{
    if (arguments_flag(arguments, "simulate") || arguments_flag(arguments, "show") ||
        *arguments_list(arguments, "only") != NULL || *arguments_list(arguments, "point") != NULL)
        error_set(error, ERROR_INPUT, "--forget removes the whole real calibration; give it alone");
    else if (calibration_forget(rig, error))
        terminal_print(stdout, TONE_PLAIN, "Rig %s has no calibration now.\n", rig->name);
}

/* A meter that needs calibrating would fail its control, and stop the very cure for that. */
static struct rig without_standards(const struct rig *rig)
{
    struct rig copy = *rig;

    for (int meter = 0; meter < METER_COUNT; meter++)
        for (size_t i = 0; i < RIG_MAX_RANGES; i++)
            copy.meters[meter].ranges[i].standard.chip = NULL;
    return copy;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct rig *rig = rig_load(arguments_text(arguments, "rig"), error);
    if (rig == NULL)
        return EXIT_USAGE;

    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    struct rig uncorrected = without_standards(rig_as_designed(rig));
    struct session session = {.rig = &uncorrected};
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            session.points[meter][i] = g_array_new(FALSE, FALSE, sizeof(struct calibration_point));
            g_ptr_array_add(lists, session.points[meter][i]);
        }
    }
    if (arguments_flag(arguments, "forget"))
        forget(rig, arguments, error);
    else
        calibrate(&session, arguments, error);
    rig_free(rig);
    return session.refused ? EXIT_USAGE : EXIT_PASS;
}

const struct command command_calibrate = {
    .name = "calibrate",
    .summary = "Measure a rig's step time, and correct its meters against a multimeter",
    .description = "Take the module out first. It times the adapter, then drives each meter to two "
                   "points and asks what your multimeter shows. What you skip keeps its earlier "
                   "calibration. Runs on the real rig use the result and record its date.",
    .example = "lcdbench calibrate --rig ft2232h\n"
               "lcdbench calibrate --rig ft2232h --only step\n"
               "lcdbench calibrate --rig ft2232h --point VDD:2.8V=2.806V --point VDD:5.4V=5.409V",
    .options =
        (const struct option_spec[]){
            {.name = "rig", .value = "RIG", .help = "the rig's name or file", .required = true},
            {.name = "only",
             .value = "WHAT",
             .help = "just this: step, or a meter such as VDD",
             .repeats = true},
            {.name = "point",
             .value = "METER:BENCH=MULTIMETER",
             .help = "an uncorrected reading and the true one, in place of the questions",
             .repeats = true},
            {.name = "show", .help = "print the stored calibration, and change nothing"},
            {.name = "forget", .help = "remove the stored calibration"},
            EMPTY_RIG_OPTIONS,
            {0},
        },
    .run = run,
};
