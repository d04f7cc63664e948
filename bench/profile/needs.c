#include "bench/profile/needs.h"

#include <glib.h>

const struct need needs_in_order[] = {
    {NEEDS_SOUND_UNIT, "needs a run with no other fault in the way", false},
    {NEEDS_PLAN, "needs another plan, bus or variant", false},
    {NEEDS_CAPTURE, "needs a recording that shows more", false},
    {NEEDS_CAMERA, "needs a camera, or an operator's eye", false},
    {NEEDS_METER, "needs a meter or a source that the rig lacks", false},
    {NEEDS_WIRING, "needs a line that the rig does not move, or cannot read", false},
    {NEEDS_FINER_TIMING, "needs a rig with finer timing", false},
    {NEEDS_OTHER, "needs what its reason says", false},
    {NEEDS_LEVELS, "needs a rig that sets and measures logic levels and edges", true},
    {NEEDS_TYPE_TEST, "needs a type test in a laboratory", true},
    {NEEDS_NOTHING, "no bench can decide it", true},
    {0},
};

const struct need *need_named(const char *name)
{
    const struct need *other = NULL;

    for (const struct need *need = needs_in_order; need->name != NULL; need++) {
        if (g_strcmp0(need->name, name) == 0)
            return need;
        if (g_str_equal(need->name, NEEDS_OTHER))
            other = need;
    }
    return other;
}
