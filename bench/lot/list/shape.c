#include "bench/lot/list/shape.h"

#include <math.h>
#include <string.h>

enum { SHORTEST_WORD = 4, SHORTEST_CLOSE = 5, SHORTEST_COUNTER = 3, LONGEST_PAGE = 5 };

/* What prose has and serials seldom do. */
enum trait {
    TRAIT_NO_DIGIT = 1 << 0,
    TRAIT_SPACE = 1 << 1,
    TRAIT_COLON = 1 << 2,
    TRAIT_DATE = 1 << 3, /* or a page number: 1/2, -1- */
    TRAIT_WORD = 1 << 4,
    TRAIT_COUNT = 1 << 5,
};

bool shape_has_digit(const char *text)
{
    return strpbrk(text, DIGITS) != NULL;
}

bool shape_is_number(const char *text)
{
    return *text && !text[strspn(text, DIGITS)];
}

size_t shape_longest_number(const char *text)
{
    size_t longest = 0;

    for (const char *at = text; (at = strpbrk(at, DIGITS)); at += strspn(at, DIGITS))
        longest = MAX(longest, strspn(at, DIGITS));
    return longest;
}

bool shape_is_date(const char *text)
{
    size_t first = strspn(text, DIGITS);
    char mark = text[first];

    if (!first || !mark || !strchr("-./", mark))
        return false;
    const char *middle = text + first + 1;
    size_t second =
        g_ascii_isalpha(*middle) ? strcspn(middle, "-./" DIGITS) : strspn(middle, DIGITS);
    if (!second || second > (g_ascii_isalpha(*middle) ? 3U : 2U) || middle[second] != mark)
        return false;
    const char *last = middle + second + 1;
    size_t third = strspn(last, DIGITS);
    return (!last[third] || strchr(" T", last[third])) &&
           (first == 4 ? third == 1 || third == 2 : first <= 2 && (third == 2 || third == 4));
}

static bool is_page_number(const char *text)
{
    return strlen(text) <= LONGEST_PAGE && !text[strspn(text, DIGITS "-/()")] &&
           !shape_is_number(text) && shape_longest_number(text) < SHORTEST_COUNTER;
}

/* Steps over a run of digits, a run of letters or one other byte, and says which. */
static int next_run(const char **at)
{
    int kind = g_ascii_isdigit(**at) ? '0' : g_ascii_isalpha(**at) ? 'A' : **at;

    do
        ++*at;
    while ((kind == '0' && g_ascii_isdigit(**at)) || (kind == 'A' && g_ascii_isalpha(**at)));
    return kind;
}

bool shape_same(const char *a, const char *b)
{
    while (*a && *b)
        if (next_run(&a) != next_run(&b))
            return false;
    return !*a && !*b;
}

/* 23999 and 24000 are close too. */
static bool is_near_in_number(const char *a, const char *b)
{
    double difference = 0, digits = 0;

    for (; *a; a++, b++) {
        if (g_ascii_isdigit(*a)) {
            difference = difference * 10 + (*a - *b);
            digits++;
        }
    }
    return fabs(difference) < pow(10, floor(digits / 2));
}

bool shape_close(const char *a, const char *b)
{
    size_t length = strlen(a);

    return length >= SHORTEST_CLOSE && strlen(b) == length && shape_has_digit(a) &&
           shape_has_digit(b) &&
           (g_ascii_strncasecmp(a, b, length / 2) == 0 ||
            (shape_same_but_digits(a, b) && is_near_in_number(a, b)));
}

bool shape_same_but_digits(const char *a, const char *b)
{
    for (; *a && *b; a++, b++)
        if (*a != *b && !(g_ascii_isdigit(*a) && g_ascii_isdigit(*b)))
            return false;
    return !*a && !*b;
}

/* Capitals alone make a code, not a word; one ideograph makes a word. */
static unsigned traits_of(const char *text)
{
    unsigned traits = shape_has_digit(text) ? 0 : TRAIT_NO_DIGIT;
    int letters = 0;
    bool wordy = false;

    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool letter = g_unichar_isalpha(character);

        letters = letter ? letters + 1 : 0;
        wordy = letter && (wordy || !g_ascii_isupper(*at));
        if ((wordy && letters >= SHORTEST_WORD) || (letter && g_unichar_iswide(character)))
            traits |= TRAIT_WORD;
        if (g_unichar_isspace(character))
            traits |= TRAIT_SPACE;
        if (character == ':' || character == 0xFF1A)
            traits |= TRAIT_COLON;
    }
    return traits | (shape_is_date(text) || is_page_number(text) ? TRAIT_DATE : 0);
}

/* In a short list remarks may outnumber serials, so a cell that looks like prose counts for less.
 */
static guint weight_of(const char *cell, unsigned traits)
{
    guint weight = 64;

    weight /= traits & TRAIT_NO_DIGIT ? 4 : 1;
    weight /= traits & (TRAIT_SPACE | TRAIT_COLON | TRAIT_DATE) ? 2 : 1;
    weight /= (traits & TRAIT_SPACE) && (traits & TRAIT_WORD) ? 2 : 1;
    weight /= traits & TRAIT_WORD ? 2 : 1;
    return weight / (shape_longest_number(cell) < SHORTEST_COUNTER ? 2 : 1);
}

/* As long as the model, with its marks in the same places. */
static bool fits_model(const char *model, const char *cell)
{
    for (; *model && *cell; model++, cell++)
        if (*model != *cell && !(g_ascii_isalnum(*model) && g_ascii_isalnum(*cell)))
            return false;
    return !*model && !*cell;
}

static const char *commonest_kind(const GPtrArray *cells)
{
    g_autoptr(GHashTable) scores = g_hash_table_new(NULL, NULL);
    const char *example = cells->pdata[0];
    guint best = 0;

    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        unsigned traits = traits_of(cell);
        void *kind = GSIZE_TO_POINTER(strlen(cell) * TRAIT_COUNT + traits);
        guint score = GPOINTER_TO_UINT(g_hash_table_lookup(scores, kind)) + weight_of(cell, traits);

        g_hash_table_insert(scores, kind, GUINT_TO_POINTER(score));
        if (score > best)
            example = cell;
        best = MAX(best, score);
    }
    return example;
}

/* Within that kind, the model has the majority's shape, by Boyer and Moore's vote. */
struct likeness likeness_of(const GPtrArray *cells)
{
    const char *example = commonest_kind(cells), *model = example;
    unsigned traits = traits_of(example);
    guint lead = 0, fitting = 0, varied = 0;

    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];

        if (strlen(cell) != strlen(example) || traits_of(cell) != traits)
            continue;
        model = lead ? model : cell;
        lead = shape_same(model, cell) ? lead + 1 : lead - 1;
    }
    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];

        if (shape_has_digit(cell) && fits_model(model, cell)) {
            fitting++;
            varied += !shape_same(model, cell);
        }
    }
    return (struct likeness){model, varied * 4 > fitting};
}

static bool is_capitalised(const char *text)
{
    return g_ascii_isupper(text[0]) && g_ascii_islower(text[1]) && !shape_has_digit(text);
}

/* A total is far shorter than the serials above it, which may themselves grow from 99 to 100. */
static bool is_short_number(const char *model, const char *cell)
{
    return shape_is_number(cell) && strlen(cell) + (*model == '0' ? 0 : 1) < strlen(model);
}

enum look likeness_judge(const struct likeness *likeness, const char *cell)
{
    const char *model = likeness->model;

    if (!*cell)
        return LOOK_FOREIGN;
    if (shape_same_but_digits(model, cell) ||
        (likeness->letters_vary && fits_model(model, cell) && !is_capitalised(cell)))
        return LOOK_ALIKE;

    unsigned strange = traits_of(cell) & ~traits_of(model);
    if (!strange)
        return shape_same(model, cell) && !is_short_number(model, cell) ? LOOK_ALIKE : LOOK_ODD;
    return strange == TRAIT_WORD && shape_longest_number(cell) >= SHORTEST_COUNTER ? LOOK_ODD
                                                                                   : LOOK_FOREIGN;
}
