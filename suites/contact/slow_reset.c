/* Telling a reset that needs a very long pulse from a reset line that is not connected. */
#include "suites/contact/contact.h"

static const picos longest_pulse = 200 * MILLISECOND;
/* A pad that floats may reset the module by chance, but not this often. */
enum { TRIES = 8 };

static void record_width(struct unit *unit, picos too_short, picos enough)
{
    const struct row *row =
        profile_timing(unit->profile, unit->spec, INTERVAL_RESET_PULSE, DIRECTION_WRITE);
    struct check check =
        row ? check_from_row(row)
            : check_blank(unit_id(unit, "contact", "reset-pulse"), "Reset pulse width");
    bool proven = row && !row->unverified && picos_to_seconds(too_short) >= row->min;

    check.status = proven ? STATUS_FAIL : STATUS_INCONCLUSIVE;
    check.observed = true;
    check.is_need = row != NULL;
    check.low = row ? row_to_unit(row, picos_to_seconds(too_short)) : NAN;
    check.reason = record_printf(
        unit->record,
        "%s: the reset line is sound, but the module needs a pulse of more than %s; %s is enough",
        row ? row->symbol : "Reset", picos_text(too_short).text, picos_text(enough).text);
    unit_add(unit, &check);
}

bool contact_find_reset_width(struct contact *contact, bool (*resets)(struct contact *contact))
{
    struct unit *unit = contact->unit;
    picos usual = lcd_reset_pulse(unit->lcd), too_short = 0;

    for (picos width = usual; width <= longest_pulse && unit_ok(unit); width *= 2) {
        lcd_set_reset_pulse(unit->lcd, width);
        int tries = 0;

        while (tries < TRIES && resets(contact))
            tries++;
        if (tries == TRIES) {
            if (too_short == 0)
                break;
            lcd_set_reset_pulse(unit->lcd, 2 * width);
            record_width(unit, too_short, 2 * width);
            return true;
        }
        too_short = width;
    }
    lcd_set_reset_pulse(unit->lcd, usual);
    return false;
}
