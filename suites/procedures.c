#include "suites/procedures.h"

extern const struct procedures hd44780_procedures, ks0108_procedures, st7565_procedures;

static const struct procedures *const all[] = {&hd44780_procedures, &ks0108_procedures,
                                               &st7565_procedures};

const struct procedures *procedures_of(const struct unit *unit)
{
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i]->family == unit->profile->family)
            return all[i];
    g_assert_not_reached();
}
