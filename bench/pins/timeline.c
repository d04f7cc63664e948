#include "bench/pins/timeline.h"

static bool comes_after(const struct timeline_entry *a, const struct timeline_entry *b)
{
    return a->at > b->at || (a->at == b->at && a->into != NULL && b->into == NULL);
}

static void insert(struct timeline *timeline, struct timeline_entry entry)
{
    size_t place = timeline->count++;

    g_assert(place < TIMELINE_CAPACITY);
    for (; place > 0 && comes_after(&timeline->entries[place - 1], &entry); place--)
        timeline->entries[place] = timeline->entries[place - 1];
    timeline->entries[place] = entry;
}

void timeline_set(struct timeline *timeline, picos at, lines mask, lines levels)
{
    insert(timeline, (struct timeline_entry){.at = at, .mask = mask, .levels = levels});
}

void timeline_line(struct timeline *timeline, picos at, enum line line, bool high)
{
    timeline_set(timeline, at, LINE_BIT(line), high ? LINE_BIT(line) : 0);
}

void timeline_split(struct timeline *timeline, picos at)
{
    insert(timeline, (struct timeline_entry){.at = at, .splits = true});
}

void timeline_sample(struct timeline *timeline, picos at, uint8_t *into)
{
    insert(timeline, (struct timeline_entry){.at = at, .into = into});
}

void timeline_play(struct timeline *timeline, struct bus *bus, bool drive, picos rest)
{
    lines levels = bus_levels(bus);
    bool first = true;

    for (size_t i = 0; i < timeline->count; i++) {
        const struct timeline_entry *entry = &timeline->entries[i];
        const struct timeline_entry *next = i + 1 < timeline->count ? entry + 1 : NULL;
        picos hold = next != NULL ? next->at - entry->at : rest;

        levels = (levels & ~entry->mask) | (entry->levels & entry->mask);
        if (entry->into != NULL) {
            bus_sample(bus, entry->into, hold);
        } else if (next == NULL || hold > 0 || next->into != NULL) {
            /* An entry that moves nothing makes no step, so an adapter still sees a plain pulse. */
            if (first || entry->splits || levels != bus_levels(bus))
                bus_set_lines(bus, levels, drive, hold);
            else
                bus_wait(bus, hold);
            first = false;
        }
    }
    timeline->count = 0;
}
