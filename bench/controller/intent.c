#include "bench/controller/family.h"

double intent_lcd_volts(const struct profile *profile, const struct intent *intent)
{
    const unsigned makes_vlcd = SUPPLY_BOOSTER | SUPPLY_REGULATOR;

    if ((intent->power & makes_vlcd) != makes_vlcd ||
        (intent->all_points_on && !intent->display_on))
        return 0;
    return intent->ratio < 0 ? NAN
                             : profile->family->regulator->volts(intent->ratio, intent->volume);
}

void intent_follow(const struct profile *profile, struct intent *intent,
                   const struct init_step *step, int chip)
{
    const struct intent before = *intent;

    if (step->kind == INIT_RESET) {
        *intent = profile->family->at_reset;
        intent->blank = before.blank;
    } else if (!(step->chips & 1U << chip)) {
        return;
    } else if (step->kind == INIT_CLEAR_RAM || step->kind == INIT_DATA) {
        intent->blank = step->kind == INIT_CLEAR_RAM;
    } else if (step->kind == INIT_COMMAND) {
        profile->family->follow(profile, intent, step->byte);
    }
    intent->peak_volts = fmax(before.peak_volts, intent_lcd_volts(profile, intent));
}

struct intent intent_of(const struct profile *profile, const struct init_sequence *sequence,
                        int chip)
{
    struct intent intent = profile->family->at_reset;

    for (size_t i = 0; i < sequence->step_count; i++)
        intent_follow(profile, &intent, &sequence->steps[i], chip);
    return intent;
}
