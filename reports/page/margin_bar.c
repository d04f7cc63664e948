#include "reports/page/sections.h"

/* Limits stand at the same places in every bar, in per cent, so that a column can be scanned. */
enum { LOWER_LIMIT_AT = 25, UPPER_LIMIT_AT = 75, FULL = 100, EDGE_ROOM = 2 };

/* The values at the two places; only one of them need be a limit. */
struct ruler {
    double lower, upper;
};

/* Against one limit, zero is at the left end of the bar. */
static struct ruler ruler_for(double min, double max, double reach)
{
    if (isfinite(min) && isfinite(max) && max > min)
        return (struct ruler){min, max};

    double limit = isfinite(max) ? max : min;
    double size = limit != 0 ? fabs(limit) : reach != 0 ? fabs(reach) : 1;
    double between = UPPER_LIMIT_AT - LOWER_LIMIT_AT;
    if (isfinite(max))
        return (struct ruler){max - size * between / UPPER_LIMIT_AT, max};
    return (struct ruler){min, min + size * between / LOWER_LIMIT_AT};
}

static double place(struct ruler ruler, double value)
{
    double at = LOWER_LIMIT_AT + (UPPER_LIMIT_AT - LOWER_LIMIT_AT) * (value - ruler.lower) /
                                     (ruler.upper - ruler.lower);

    return CLAMP(at, EDGE_ROOM, FULL - EDGE_ROOM);
}

static void append_piece(GString *out, const char *tag, const char *class, double from, double to)
{
    g_string_append_printf(out, "<%s%s style=\"left:%.1f%%;width:%.1f%%\"></%s>", tag, class, from,
                           to - from, tag);
}

void margin_bar(GString *out, const struct check *check)
{
    double min = check_allowed(check).low;
    double max = check_allowed(check).high;
    double low = check_range(check).low;
    double high = check_range(check).high;

    if ((!isfinite(min) && !isfinite(max)) || (!isfinite(low) && !isfinite(high)))
        return;
    double known_low = isfinite(low) ? low : high;
    double known_high = isfinite(high) ? high : low;
    struct ruler ruler = ruler_for(min, max, known_high);

    g_string_append(out, "<div class=\"bar\">");
    append_piece(out, "u",
                 !isfinite(max)   ? " class=\"from\""
                 : !isfinite(min) ? " class=\"to\""
                                  : "",
                 isfinite(min) ? place(ruler, min) : 0, isfinite(max) ? place(ruler, max) : FULL);
    if (!isfinite(low))
        append_piece(out, "i", "", 0, place(ruler, high));
    if (!isfinite(high))
        append_piece(out, "i", "", place(ruler, low), FULL);
    append_piece(out, "b", "", place(ruler, known_low), place(ruler, known_high));
    g_string_append(out, "</div>");
}
