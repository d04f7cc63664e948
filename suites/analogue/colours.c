#include "suites/analogue/colours.h"

#include "suites/analogue/diode.h"

static const struct obstacle connected = {0};

static bool by_hand(const struct unit *unit, const struct backlight *led)
{
    return led->colour && !unit->instruments->ops->select_led;
}

static struct answer ask(struct unit *unit, const char *id, const char *text)
{
    const struct question question = {.id = id, .text = text};

    if (!unit_ok(unit))
        return (struct answer){.kind = ANSWER_SKIPPED};
    return unit->observer->ask(unit->observer->context, &question);
}

static struct obstacle have_lead_moved(struct unit *unit, const struct backlight *led,
                                       const char *because)
{
    const char *lead = led->lead == led->anode ? "LED+" : "LED-";

    if (!unit->observer->ask)
        return (struct obstacle){
            NEEDS_OTHER,
            record_printf(unit->record,
                          "needs an operator, at the station or in a terminal, to move "
                          "the rig's %s lead to pin %s",
                          lead, led->lead->number)};
    /* A clip that slips must not meet a live pin. */
    unit_power_off(unit);

    struct answer answer =
        ask(unit, record_printf(unit->record, QUESTION_LED_LEAD "%s", led->colour),
            record_printf(unit->record,
                          "%sPut the rig's %s lead on pin %s (%s) alone, for %s. Is it there?",
                          because, lead, led->lead->number, led->lead->name, led->colour));

    unit_power_on(unit);
    if (answer.kind == ANSWER_YES)
        return connected;
    return (struct obstacle){NEEDS_OTHER,
                             record_printf(unit->record,
                                           "needs the rig's %s lead on pin %s, and the operator "
                                           "did not move it",
                                           lead, led->lead->number)};
}

struct obstacle colour_connect(struct unit *unit, const struct backlight *led)
{
    if (by_hand(unit, led))
        return have_lead_moved(unit, led, "");
    unit_power_on(unit);
    if (led->colour && unit_ok(unit))
        unit->instruments->ops->select_led(unit->instruments, led->colour, &unit->error);
    return connected;
}

/* With a current that every colour can carry for long, as it is not yet known which this is. */
static struct answer ask_colour(struct unit *unit, const struct backlight *led)
{
    struct led_drive drive = {INFINITY, led_cautious_voltage(unit, led), false};

    for (size_t i = 0; i < led->whole->led_count; i++)
        drive.current = fmin(drive.current, led_working_current(unit, &led->whole->leds[i]));
    led_apply(unit, drive);

    struct answer answer = ask(unit, led_id(unit, led, "colour"),
                               record_printf(unit->record, "Is the backlight %s?", led->colour));

    led_off(unit);
    return answer;
}

static struct obstacle record_colour(struct unit *unit, const struct backlight *led,
                                     struct answer answer)
{
    if (answer.kind != ANSWER_YES && answer.kind != ANSWER_NO)
        return (struct obstacle){NEEDS_OTHER,
                                 record_printf(unit->record,
                                               "needs the operator to say that the light is %s",
                                               led->colour)};

    struct check *check = unit_expect(
        unit, led_id(unit, led, "colour"),
        record_printf(unit->record, "Pin %s gives %s light", led->lead->number, led->colour),
        answer.kind == ANSWER_YES,
        "the operator checked the lead, and saw no %s light: the LED is dark or of another colour, "
        "or its pin is joined to another's%s%s",
        led->colour, answer.note[0] ? "; the operator notes: " : "", answer.note);

    check->by_operator = true;
    if (answer.kind == ANSWER_YES)
        return connected;
    check->pins = led_pins(unit, led);
    return (struct obstacle){
        NEEDS_SOUND_UNIT,
        record_printf(unit->record, "not measured: the light is not %s", led->colour)};
}

struct obstacle colour_first_point(struct unit *unit, const struct backlight *led,
                                   struct led_drive drive, struct led_point *point)
{
    struct obstacle obstacle = colour_connect(unit, led);

    for (bool last_try = false; !obstacle.why; last_try = true) {
        *point = led_apply(unit, drive);
        if (!by_hand(unit, led))
            break;
        if (diode_conducts(unit, led, *point)) {
            struct answer answer = ask_colour(unit, led);

            if (answer.kind != ANSWER_NO || last_try)
                return record_colour(unit, led, answer);
        } else if (last_try) {
            break;
        }
        led_off(unit);
        obstacle = have_lead_moved(
            unit, led, record_printf(unit->record, "There was no %s light. ", led->colour));
    }
    return obstacle;
}
