/* Which stuck or shorted lines would turn the levels sent into the levels found. */
#include "suites/contact/contact.h"

static bool level_of(lines levels, int line)
{
    return levels >> line & 1;
}

/* Shorted lines agree, and are right whenever they are sent the same level. */
static bool looks_shorted(const struct echo *echoes, size_t count, lines seen, int a, int b)
{
    lines pair = LINE_BIT(a) | LINE_BIT(b);

    for (const struct echo *echo = echoes; echo < echoes + count; echo++) {
        lines found = (echo->found & seen) | (echo->sent & ~seen);
        bool alike = level_of(echo->sent, a) == level_of(echo->sent, b);

        if (level_of(found, a) != level_of(found, b) ||
            ((found ^ echo->sent) & ~(alike ? 0 : pair)))
            return false;
    }
    return true;
}

static bool blame_short(struct contact *contact, const struct echo *echoes, size_t count,
                        lines seen, lines candidates)
{
    for (int a = 0; a < LINE_COUNT; a++) {
        for (int b = a + 1; b < LINE_COUNT; b++) {
            lines pair = LINE_BIT(a) | LINE_BIT(b);

            if ((candidates & pair) == pair && looks_shorted(echoes, count, seen, a, b))
                return contact_blame(contact, pair, "%s and %s are shorted together",
                                     contact_name(contact, a), contact_name(contact, b));
        }
    }
    return true;
}

static bool blame_stuck(struct contact *contact, lines stuck, lines levels, bool through_module)
{
    const struct bus_spec *spec = contact->unit->spec;
    g_autoptr(GString) text = g_string_new(NULL);

    for (int line = 0; line < LINE_COUNT; line++) {
        bool high = level_of(levels, line);
        /* A strap never moves, so a short to one looks like a short to a rail. */
        lines straps = bus_spec_strap_lines(spec) & (bus_spec_idle(spec) ^ (high ? 0 : ~0));

        if (!level_of(stuck, line))
            continue;
        g_string_append_printf(text, "%s%s is %sstuck %s", text->len ? "; " : "",
                               contact_name(contact, line),
                               through_module && high ? "open or " : "", high ? "high" : "low");
        if (straps)
            g_string_append_printf(text, ", or shorted to %s",
                                   contact_names(contact, straps, false));
    }
    return contact_blame(contact, stuck, "%s", text->str);
}

bool contact_explain(struct contact *contact, const struct echo *echoes, size_t count, lines seen,
                     bool through_module)
{
    lines wrong = 0, moved = 0, exercised = 0;

    for (size_t i = 0; i < count; i++) {
        wrong |= (echoes[i].sent ^ echoes[i].found) & seen;
        moved |= echoes[i].found ^ echoes[0].found;
        exercised |= echoes[i].sent ^ echoes[0].sent;
    }
    if (!wrong)
        return true;
    /* When most lines look stuck, it is the transfer that failed and not the lines. */
    bool stuck =
        !(wrong & moved) && 2 * __builtin_popcount(wrong) <= MAX(__builtin_popcount(seen), 2);
    lines candidates = through_module ? seen : seen | exercised;

    /* A line that never moves agrees with a strap whether or not they touch. */
    if (stuck)
        candidates &= ~(bus_spec_strap_lines(contact->unit->spec) & ~wrong);
    contact->located = !blame_short(contact, echoes, count, seen, candidates) ||
                       (stuck && !blame_stuck(contact, wrong, echoes[0].found, through_module));
    return !contact->located;
}
