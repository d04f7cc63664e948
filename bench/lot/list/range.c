#include "bench/lot/list/range.h"

#include "bench/base/text.h"
#include "bench/lot/list/counts.h"
#include "bench/lot/list/shape.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 18,
    SHORTEST_LISTED = 5,
    LONGEST_PAGE = 2,
    SHORTEST_STEP = 10,
    LONGEST_CELL = 32767 /* as in Excel */
};

static const char *const DASHES[] = {"-", "--", "‐", "‑", "–", "—", "−", "－", NULL};
static const char *const CERTAIN_MARKS[] = {"~",  "～", "〜", "..",   "...",     "…",
                                            "->", "→",  "to", "thru", "through", "bis",
                                            "à",  "至", "到", NULL};

static void count_range(struct range *range)
{
    const char *first = range->first, *last = range->last;
    size_t offset = 0;

    while (first[offset] && first[offset] == last[offset])
        offset++;
    if (!first[offset] && !last[offset]) {
        range->count = 1;
        return;
    }
    while (strlen(first) != strlen(last) && offset && g_ascii_isdigit(first[offset - 1]))
        offset--;

    size_t width = strspn(first + offset, DIGITS), last_width = strspn(last + offset, DIGITS);
    if (!width || last_width < width || last_width > LONGEST_NUMBER ||
        strcmp(first + offset + width, last + offset + last_width) != 0)
        return;
    range->offset = (int)offset;
    range->width = (int)width;
    range->start = g_ascii_strtoll(first + offset, NULL, 10);
    range->count = MAX(g_ascii_strtoll(last + offset, NULL, 10) - range->start + 1, 0);
}

bool range_between(const char *first, const char *last, struct range *range)
{
    *range = (struct range){.mark = MARK_UNKNOWN};
    if (!shape_has_digit(first) || !(shape_same(first, last) || shape_close(first, last)) ||
        g_strlcpy(range->first, first, RANGE_END_BYTES) >= RANGE_END_BYTES ||
        g_strlcpy(range->last, last, RANGE_END_BYTES) >= RANGE_END_BYTES)
        return false;
    count_range(range);
    return true;
}

/* "SN: " or "from ", as against a serial's own prefix. */
static bool is_label(const char *text, size_t length)
{
    bool word = false;

    for (size_t i = 0; i < length; i++)
        word |= g_ascii_islower(text[i]) || text[i] == ':';
    return word && strchr(" .:", text[length - 1]);
}

static bool shortened_range(const char *first, const char *tail, struct range *range)
{
    size_t length = strlen(first), kept = length - strlen(tail);

    if (!shape_is_number(tail) || strlen(tail) >= length || !shape_is_number(first + kept))
        return false;
    if (is_label(first, kept))
        return strlen(tail) > LONGEST_PAGE && range_between(first + kept, tail, range);
    g_autofree char *last = g_strdup_printf("%.*s%s", (int)kept, first, tail);
    range->shortened = range_between(first, last, range);
    return range->shortened;
}

/* The signs that start here, or a word with a space on each side. */
static size_t mark_length(const char *at)
{
    size_t length = 0, word = strspn(at, " ");

    while (at[length] && !g_ascii_isalnum(at[length]))
        length++;
    if (!word || word != length || !g_ascii_isalpha(at[word]))
        return length;
    word += strcspn(at + word, " " DIGITS);
    return at[word] == ' ' ? word + strspn(at + word, " ") : length;
}

static bool range_at(const char *cell, const char *at, size_t length, struct range *range)
{
    g_autofree char *first = g_strndup(cell, at - cell);
    g_autofree char *padded = g_strndup(at, length);
    g_autofree char *mark = sheet_bare_cell(padded);
    const char *last = at + length;
    enum range_mark kind = text_index(mark, DASHES) >= 0          ? MARK_DASH
                           : text_index(mark, CERTAIN_MARKS) >= 0 ? MARK_CERTAIN
                                                                  : MARK_UNKNOWN;
    /* Not "1 of 2". */
    bool word = (g_ascii_islower(*mark) || g_unichar_iswide(g_utf8_get_char(mark))) &&
                strlen(first) > LONGEST_PAGE;
    bool found = kind != MARK_UNKNOWN || word
                     ? shortened_range(first, last, range) || range_between(first, last, range)
                     : shape_close(first, last) && range_between(first, last, range);

    if (!found && strcmp(mark, "/") == 0 && shortened_range(first, last, range)) {
        found = true;
        kind = MARK_SLASH;
    }
    range->mark = kind;
    return found;
}

bool range_in_cell(const char *cell, struct range *range)
{
    if (strlen(cell) >= 2 * (size_t)RANGE_END_BYTES || shape_is_date(cell))
        return false;
    for (const char *at = cell; *at;) {
        size_t length = mark_length(at);

        if (length && at > cell && at[length] && range_at(cell, at, length, range))
            return true;
        at += MAX(length, 1);
    }
    return false;
}

char *range_serial(const struct range *range, int64_t place)
{
    if (place == 0)
        return g_strdup(range->first);
    return g_strdup_printf("%.*s%0*" PRId64 "%s", range->offset, range->first, range->width,
                           range->start + place, range->first + range->offset + range->width);
}

/* NULL unless the parts are all of a kind. Serials may hold spaces, so those prove less. */
static char **split_at(const char *cell, const char *separators, bool must_be_close)
{
    g_auto(GStrv) pieces = g_strsplit_set(cell, separators, -1);
    g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
    g_autofree char *model = NULL;

    for (char **piece = pieces; *piece; piece++) {
        struct range range;

        if (!*g_strstrip(*piece))
            continue;
        const char *lead = range_in_cell(*piece, &range) && range.count ? range.first : *piece;
        if (!model)
            model = g_strdup(lead);
        if (!shape_close(model, lead) &&
            (must_be_close || strlen(lead) < SHORTEST_LISTED || !shape_has_digit(lead) ||
             !shape_same_but_digits(model, lead)))
            return NULL;
        g_strv_builder_add(parts, *piece);
    }
    return model ? g_strv_builder_end(parts) : NULL;
}

char **range_split_cell(const char *cell)
{
    static const char *const wide_commas[] = {"、", "，", "；"};
    g_autoptr(GString) text = g_string_new(cell);
    char **parts = NULL;

    if (text->len > LONGEST_CELL)
        return g_strdupv((char *[]){(char *)cell, NULL});
    for (size_t i = 0; i < G_N_ELEMENTS(wide_commas); i++)
        g_string_replace(text, wide_commas[i], ",", 0);
    if (strpbrk(text->str, ",;\n"))
        parts = split_at(text->str, ",;\n", false);
    if (!parts && strchr(cell, ' '))
        parts = split_at(text->str, ",;\n ", true);
    return parts ? parts : g_strdupv((char *[]){(char *)cell, NULL});
}

bool range_is_suspected(const char *cell)
{
    size_t longest = shape_longest_number(cell);
    g_autofree char *earlier = NULL;

    for (const char *at = cell; longest >= SHORTEST_LISTED && (at = strpbrk(at, DIGITS));
         at += strspn(at, DIGITS)) {
        if (strspn(at, DIGITS) < longest)
            continue;
        g_autofree char *number = g_strndup(at, longest);
        if (earlier && shape_close(earlier, number))
            return true;
        g_free(earlier);
        earlier = g_steal_pointer(&number);
    }
    return false;
}

/* In any language, the column that gives each range's size is a quantity. */
static bool row_states(const struct sheet_row *row, const struct range *range)
{
    int stated = 0;

    for (int column = 0; column < row->count; column++) {
        const char *cell = row->cells[column];

        stated += *cell != '0' && count_in_cell(cell, range->count) == range->count;
    }
    /* The last of a range from 1 is its size, and proves nothing. */
    return stated > (range->mark == MARK_UNKNOWN && *range->last != '0' &&
                     count_in_cell(range->last, 0) == range->count);
}

bool range_reaches(const char *first, const char *next, const struct sheet_row *row)
{
    struct range range;

    if (!range_between(first, next, &range) || range.count <= SHORTEST_STEP)
        return false;
    for (int column = 0; column < row->count; column++) {
        const char *cell = row->cells[column], *times = strpbrk(cell, "x*");

        if (count_in_cell(times ? times + 1 + strspn(times + 1, " ") : cell, 0) == range.count - 1)
            return true;
    }
    return false;
}

static bool shares_an_end(const struct range *a, const struct range *b)
{
    return strcmp(a->first, b->first) == 0 || strcmp(a->last, b->last) == 0;
}

void range_weigh(struct range_evidence *evidence, const struct range *range,
                 const struct sheet_row *row, int quantity)
{
    const struct range *previous = &evidence->previous;
    struct range gap = {0};
    bool follows = evidence->seen && range_between(previous->last, range->first, &gap) && gap.count;
    bool overlaps = evidence->seen && !follows && strcmp(previous->first, range->last) <= 0 &&
                    strcmp(range->first, previous->last) <= 0;

    evidence->sharing += evidence->seen && shares_an_end(previous, range);
    evidence->chained += follows && gap.count == 2 && previous->count > 1 && range->count > 0;
    evidence->ordered += range->count > 1 && !overlaps && range->mark != MARK_SLASH;
    evidence->counted += range->count > 1 && row_states(row, range);
    evidence->single += count_in_cell(sheet_cell(row, quantity), 1) == 1;
    evidence->close += !range->shortened && shape_close(range->first, range->last);
    evidence->certain += range->mark == MARK_CERTAIN;
    evidence->unknown += range->mark == MARK_UNKNOWN;
    evidence->largest = MAX(evidence->largest, range->count);
    evidence->seen++;
    evidence->previous = *range;
}

static bool is_most(int part, int whole)
{
    return part > 0 && part * 2 >= whole;
}

/* The strongest evidence first. Serials such as 2026-3001 and 2026-3002 share an end. */
enum range_reading range_decide(const struct range_evidence *evidence, int cells)
{
    int seen = evidence->seen;

    if (!seen || (is_most(evidence->sharing, seen) && !evidence->certain))
        return READ_AS_SERIALS;
    if (is_most(evidence->counted, seen) || is_most(evidence->chained, seen - 1) ||
        (is_most(evidence->certain, seen) && !evidence->unknown))
        return READ_AS_RANGES;
    if (evidence->single == seen)
        return READ_AS_SERIALS;
    if (evidence->unknown)
        return is_most(evidence->ordered, seen + 1) ? READ_IN_DOUBT : READ_AS_SERIALS;
    if (is_most(evidence->close, seen + 1))
        return READ_AS_RANGES;
    return evidence->ordered == seen && is_most(seen, cells) ? READ_IN_DOUBT : READ_AS_SERIALS;
}
