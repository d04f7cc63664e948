/* What only an eye can see. Every answer is recorded as the operator's. */
#include "suites/analogue/colours.h"
#include "suites/analogue/conditions.h"
#include "suites/analogue/diode.h"
#include "suites/analogue/screens.h"
#include "suites/suites.h"

/* What a typed luminance is taken to be good to, as the bench knows nothing of the photometer. */
static const double photometer_error = 0.05;
/* A current this near the test current gives the datasheet's luminance, well within that. */
static const double lit_tolerance = 0.02;
/* Behind a resistor the current moves several times as far as the voltage. */
static const double lit_voltage_tolerance = 0.005;

static const struct pattern {
    enum picture picture;
    bool quick;
    const char *id, *name, *question;
} patterns[] = {
    {PICTURE_ALL_ON, true, "visual.all-on", "Every dot turns on",
     "Is every dot on, with no row, column or dot missing?"},
    {PICTURE_ALL_OFF, true, "visual.all-off", "Every dot turns off",
     "Is every dot off, with no row, column or dot showing?"},
    {PICTURE_CHECKERBOARD, true, "visual.checkerboard", "Neighbouring dots are separate",
     "Is the checkerboard even all over, with no solid or empty line?"},
    {PICTURE_INVERSE_CHECKERBOARD, false, "visual.inverse-checkerboard",
     "Neighbouring dots are separate, inverted",
     "Is the inverted checkerboard even all over, with no solid or empty line?"},
    {PICTURE_BORDER, false, "visual.border", "The picture reaches every edge",
     "Is the border whole on all four sides, with nothing inside it?"},
    {PICTURE_CHIP_MARKS, true, "visual.chips", "Each chip drives its own part of the glass",
     "Do you see large digits, counting from 1, each in its own part of the glass?"},
};

struct session {
    struct unit *unit;
    const char *nobody; /* why no question can be asked, or NULL */
    struct screen *shown;
    const struct backlight *lit; /* the LED that is on, or NULL */
    struct led_point lit_at;     /* NAN where the rig does not measure it */
    int asked, questions;
    int answered, skipped; /* of the yes-or-no questions */
};

static void show(struct session *session, struct screen *screen)
{
    if (session->shown)
        screen_free(session->shown);
    session->shown = screen;
    if (!session->nobody)
        lcd_show(session->unit->lcd, screen);
}

static struct answer ask(struct session *session, const char *id, const char *text,
                         const char *unit)
{
    const struct observer *observer = session->unit->observer;
    const struct question question = {
        id, text, session->shown, unit, session->asked + 1, session->questions};
    struct answer answer = {.kind = ANSWER_SKIPPED};

    if (session->nobody || !bus_flush(session->unit->bus) || !unit_ok(session->unit))
        return answer;
    answer = observer->ask(observer->context, &question);
    /* An answer counts only if the rig was still there while the operator looked. */
    unit_read(session->unit, METER_IDD);
    return answer;
}

static const char *with_note(struct session *session, const char *words,
                             const struct answer *answer)
{
    if (answer->note[0] == '\0')
        return words;
    return record_printf(session->unit->record, "%s%sthe operator notes: %s", words ? words : "",
                         words ? "; " : "", answer->note);
}

static void record_answer(struct session *session, struct check check, const char *text,
                          const struct answer *answer)
{
    bool answered = answer->kind == ANSWER_YES || answer->kind == ANSWER_NO;
    const char *words = session->nobody ? session->nobody : "the operator skipped it";

    if (answered)
        words =
            answer->kind == ANSWER_YES
                ? NULL
                : record_printf(session->unit->record, "the operator answered no to \"%s\"", text);
    check.status = !answered ? STATUS_UNTESTED : words ? STATUS_FAIL : STATUS_PASS;
    check.by_operator = check.observed = answered;
    check.reason = with_note(session, words, answer);
    check.needs = answered ? NULL : NEEDS_CAMERA;
    session->asked++;
    session->answered += answered;
    session->skipped += !answered;
    /* An abort is no fault of the rig, and must not take back a defect that was seen. */
    if (answer->kind == ANSWER_NO && session->unit->error.kind == ERROR_STOPPED)
        record_add(session->unit->record, &check);
    else
        unit_add(session->unit, &check);
}

static void confirm(struct session *session, struct check check, const char *text)
{
    struct answer answer = ask(session, check.id, text, NULL);

    record_answer(session, check, text, &answer);
}

static bool asks_pattern(const struct unit *unit, const struct pattern *pattern)
{
    return (!unit->quick || pattern->quick) && (pattern->picture != PICTURE_CHIP_MARKS ||
                                                (unit->profile->chips > 1 && !unit->profile->text));
}

static void check_patterns(struct session *session)
{
    const struct unit *unit = session->unit;

    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++) {
        const struct pattern *pattern = &patterns[i];

        if (!asks_pattern(unit, pattern))
            continue;
        show(session, screens_picture(unit->profile, pattern->picture));
        confirm(session, check_blank(pattern->id, pattern->name), pattern->question);
    }
}

static void check_font(struct session *session)
{
    struct unit *unit = session->unit;

    for (int page = 0; page < screens_text_pages(unit->profile); page++) {
        show(session, screens_text(unit->profile, page));
        confirm(session,
                check_blank(record_printf(unit->record, "visual.text.%d", page + 1),
                            record_printf(unit->record, "Text page %d reads correctly", page + 1)),
                unit->profile->text
                    ? "Are these characters in these places? Their shapes may differ a little."
                    : "Does the text read like this, whole and in order? It may be upside down.");
    }
}

static bool asks_contrast(const struct unit *unit)
{
    const struct row *row = profile_row(unit->profile, TABLE_ELECTRICAL, "VLCD");

    return row && !unit->profile->lcd.internal && !isnan(row->min + row->max) &&
           rig_source(unit->rig, SOURCE_V0).adjustable;
}

/* The datasheet promises good contrast somewhere in VLCD's range, so its ends get a turn too. */
static void check_contrast(struct session *session)
{
    struct unit *unit = session->unit;
    const struct row *row = profile_row(unit->profile, TABLE_ELECTRICAL, "VLCD");
    const double settings[] = {row->typ, row->min, row->max};
    struct check check = check_blank("visual.contrast", "Good contrast inside the range of VLCD");
    struct answer answer = {.kind = ANSWER_NO};
    const char *text = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(settings) && answer.kind == ANSWER_NO; i++) {
        if (i > 0 && unit_ok(unit))
            unit->instruments->ops->set_contrast(unit->instruments, unit->vdd - settings[i],
                                                 &unit->error);
        check.condition = record_printf(unit->record, "VLCD = %.2f V", settings[i]);
        text =
            record_printf(unit->record, "Is the text clear, neither faint nor shadowed, with %s?",
                          check.condition);
        answer = ask(session, check.id, text, NULL);
    }
    check.source = row->source;
    record_answer(session, check, text, &answer);
    if (unit->driving_lcd) {
        unit->driving_lcd = false;
        unit_drive_lcd(unit);
    }
}

static bool asks_cosmetic(const struct row *row)
{
    return row->table == TABLE_COSMETIC && !row->untested;
}

static void check_cosmetics(struct session *session)
{
    const struct profile *profile = session->unit->profile;

    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];

        if (!asks_cosmetic(row))
            continue;
        g_autofree char *text = g_strdup_printf("%s: %s. Does the unit meet this?", row->name,
                                                row->condition ? row->condition : row->source);

        confirm(session, check_from_row(row), text);
    }
}

/* NULL if the backlight suite has not run. */
static const struct check *conduction(struct unit *unit, const struct backlight *led)
{
    return record_find(unit->record, led_id(unit, led, LED_CONDUCTS));
}

static bool may_light(struct unit *unit, const struct backlight *led)
{
    const struct check *conducts = conduction(unit, led);

    return !led_forbidden(unit) && (!conducts || conducts->status == STATUS_PASS);
}

static void put_out(struct session *session)
{
    if (session->lit)
        led_off(session->unit);
    session->lit = NULL;
}

/* At the working current at most, as the operator may take any time. */
static void light(struct session *session, const struct backlight *led)
{
    struct unit *unit = session->unit;
    struct led_drive drive = {led_working_current(unit, led), led_cautious_voltage(unit, led),
                              false};

    session->lit_at = led_apply(unit, drive);
    session->lit = led;
}

/* The LED stays at its working current, which can be under the datasheet's test condition. */
static struct standing luminance_standing(struct session *session)
{
    const struct backlight *led = session->lit;
    double current = session->lit_at.current.value;
    double share = led->own_resistor ? session->lit_at.voltage.value / led->test_voltage
                                     : current / led->test_current;

    if (fabs(share - 1) <= (led->own_resistor ? lit_voltage_tolerance : lit_tolerance))
        return (struct standing){.kind = ON_CONDITION, NULL};
    return (struct standing){.kind = share < 1 ? AT_LEAST : OFF_CONDITION,
                             record_printf(session->unit->record, "at %s",
                                           quantity_text(current, DIMENSION_CURRENT).text)};
}

static const struct row *luminance_row(const struct unit *unit, const struct backlight *led)
{
    const struct row *row = profile_backlight_row(unit->profile, led, "Lv");

    return row && !row->untested ? row : NULL;
}

static bool asks_luminance(const struct session *session, const struct backlight *led)
{
    struct unit *unit = session->unit;

    return !session->nobody && luminance_row(unit, led) && may_light(unit, led) &&
           rig_measures(unit->rig, METER_LED_CURRENT) &&
           (!led->own_resistor || rig_measures(unit->rig, METER_LED_VOLTAGE));
}

static void leave_luminance(struct unit *unit, const struct row *row, const char *why)
{
    struct check check = check_from_row(row);

    check.reason = why;
    check.needs = NEEDS_TYPE_TEST;
    unit_add(unit, &check);
}

static void check_luminance(struct session *session, const struct backlight *led)
{
    struct unit *unit = session->unit;
    const struct row *row = luminance_row(unit, led);
    bool asks = asks_luminance(session, led);

    if (!row)
        return;
    if (asks && session->lit != led) {
        put_out(session);
        if (!colour_connect(unit, led).why)
            light(session, led);
    }
    if (!asks || session->lit != led) {
        if (!isnan(row->min) || !isnan(row->max))
            leave_luminance(unit, row,
                            "needs an operator with a photometer, and a rig that "
                            "lights the backlight at a known current");
        return;
    }
    struct answer answer = ask(session, row->id,
                               "What does a photometer read on the backlight's own surface? Skip "
                               "this if you can measure only through the glass.",
                               row->unit);

    session->asked++;
    if (answer.kind != ANSWER_NUMBER || !(answer.number >= 0) || isinf(answer.number)) {
        leave_luminance(unit, row, "the operator gave no photometer reading");
        return;
    }
    struct reading typed = {answer.number, photometer_error * answer.number, false};
    struct check *check = condition_judge(unit, row, typed, luminance_standing(session), NULL);

    check->by_operator = true;
    if (check->status == STATUS_UNTESTED)
        check->needs = NEEDS_TYPE_TEST;
    check->reason = with_note(session, check->reason, &answer);
}

/* Of several colours the last is lit, as the backlight suite leaves the source on that one. */
static void prepare(struct session *session)
{
    struct unit *unit = session->unit;
    const struct backlight *whole = unit->backlight;
    const struct backlight *led = whole ? &whole->leds[whole->led_count - 1] : NULL;
    bool lights =
        led && may_light(unit, led) && (conduction(unit, led) || !colour_connect(unit, led).why);

    unit_ready(unit);
    unit_drive_lcd(unit);
    if (lights)
        light(session, led);
}

static const char *why_nobody(const struct unit *unit)
{
    if (!unit->observer->ask)
        return "needs an operator to look at the glass, at the station or in a terminal";
    if (!unit->profile->lcd.internal && !rig_source(unit->rig, SOURCE_V0).present)
        return "needs a rig that drives V0, without which the glass shows nothing";
    return NULL;
}

static int count_questions(const struct session *session)
{
    const struct unit *unit = session->unit;
    int count = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++)
        count += asks_pattern(unit, &patterns[i]);
    if (unit->quick)
        return count;
    for (size_t i = 0; i < unit->profile->row_count; i++)
        count += asks_cosmetic(&unit->profile->rows[i]);
    for (size_t i = 0; unit->backlight && i < unit->backlight->led_count; i++)
        count += asks_luminance(session, &unit->backlight->leds[i]);
    return count + screens_text_pages(unit->profile) + asks_contrast(unit);
}

/* An operator who was asked and did not look leaves a doubt, where an empty chair leaves none. */
static void account_for_skips(struct session *session)
{
    struct unit *unit = session->unit;
    struct check check = check_blank("seen.glass", "Test of the glass");

    if (session->nobody || session->skipped == 0 || !unit_ok(unit))
        return;
    if (session->answered) {
        record_warn(unit->record, "The operator skipped %d of %d questions about the glass.",
                    session->skipped, session->skipped + session->answered);
        return;
    }
    check.status = STATUS_INCONCLUSIVE;
    check.reason = "the operator skipped every question; test the unit again and answer them";
    unit_add(unit, &check);
}

static void run(struct unit *unit)
{
    struct session session = {.unit = unit, .nobody = why_nobody(unit)};

    if (!session.nobody)
        prepare(&session);
    session.questions = count_questions(&session);
    check_patterns(&session);
    if (!unit->quick) {
        check_font(&session);
        if (asks_contrast(unit))
            check_contrast(&session);
        show(&session, screens_picture(unit->profile, PICTURE_ALL_OFF));
        check_cosmetics(&session);
        for (size_t i = unit->backlight ? unit->backlight->led_count : 0; i-- > 0;)
            check_luminance(&session, &unit->backlight->leds[i]);
    }
    account_for_skips(&session);
    put_out(&session);
    screen_free(session.shown);
}

const struct suite suite_visual = {
    .name = "visual",
    .summary = "Patterns, cosmetic criteria and luminance, as judged by an operator",
    .run = run,
};
