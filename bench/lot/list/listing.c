#include "bench/lot/list/listing.h"

#include "bench/lot/list/shape.h"
#include "bench/lot/lot.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_SHOWN = 40, LONGEST_SHOWN = 70, MODELS = 64 };

#define ROUNDED "^\\d([.,]\\d+E[+-]?|E\\+)\\d+$"
#define FAILED_FORMULA "^(#([A-Z/0]+[!?]|N/?[AV])|=([^=].*)?)$"
#define GROUPED "^[1-9]\\d{0,2}([,'’\\x{A0}\\x{202F}]\\d{3})+([.,]0+)?$"
#define PERHAPS_GROUPED "^[1-9]\\d{0,2}([. ]\\d{3})+$"
#define WITH_DECIMALS "^[\\d., ]*\\d[.,]0{1,2}$"
#define RETYPE "format the column as text, enter the serials again and save it"

struct origin {
    const struct sheet *sheet;
    long line;
};

/* Lines of the account, of which only the first are shown. */
struct remarks {
    GString *text;
    long count;
};

struct listing {
    GPtrArray *serials;
    GArray *origins;    /* struct origin, for each serial */
    GHashTable *places; /* from a serial to its place, counted from 1 */
    GRegex *rounded, *failed;
    GString *notes;
    struct remarks skipped, doubted;
};

struct listing *listing_new(void)
{
    struct listing *listing = g_new0(struct listing, 1);

    listing->serials = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    listing->origins = g_array_new(FALSE, FALSE, sizeof(struct origin));
    listing->places = g_hash_table_new(label_hash, label_equal);
    listing->rounded = g_regex_new(ROUNDED, G_REGEX_CASELESS, 0, NULL);
    listing->failed = g_regex_new(FAILED_FORMULA, 0, 0, NULL);
    listing->notes = g_string_new(NULL);
    listing->skipped.text = g_string_new(NULL);
    listing->doubted.text = g_string_new(NULL);
    return listing;
}

void listing_free(struct listing *listing)
{
    g_ptr_array_unref(listing->serials);
    g_array_unref(listing->origins);
    g_hash_table_unref(listing->places);
    g_regex_unref(listing->rounded);
    g_regex_unref(listing->failed);
    g_string_free(listing->notes, TRUE);
    g_string_free(listing->skipped.text, TRUE);
    g_string_free(listing->doubted.text, TRUE);
    g_free(listing);
}

int64_t listing_count(const struct listing *listing)
{
    return listing->serials->len;
}

static const struct origin *origin_of(const struct listing *listing, guint place)
{
    return &g_array_index(listing->origins, struct origin, place);
}

static char *place_text(const struct sheet *sheet, long line)
{
    return sheet->name ? g_strdup_printf("row %ld of sheet \"%s\"", line, sheet->name)
                       : g_strdup_printf("line %ld", line);
}

bool listing_check_cell(const struct listing *listing, const struct sheet *sheet, long line,
                        const char *cell, struct error *error)
{
    if (strpbrk(cell, "Ee") && g_regex_match(listing->rounded, cell, 0, NULL))
        return error_at(error, sheet->place, line,
                        "the spreadsheet has rounded a serial to %s; " RETYPE, cell);
    if ((*cell == '#' || *cell == '=') && g_regex_match(listing->failed, cell, 0, NULL))
        return error_at(
            error, sheet->place, line,
            "%s is a formula that has no value; open the file in a spreadsheet, see that "
            "the serials show, and save it",
            cell);
    return true;
}

bool listing_add(struct listing *listing, const struct sheet *sheet, long line, const char *serial,
                 struct error *error)
{
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(listing->places, serial));
    struct error refusal = {0};

    if (!label_check("serial", serial, LABEL_MAX_CHARACTERS, &refusal))
        return error_at(error, sheet->place, line, "%s; mend the row or delete it",
                        refusal.message);
    if (!sheet->unicode && !g_str_is_ascii(serial))
        return error_at(
            error, sheet->place, line,
            "this serial is not plain ASCII, and the file does not say which code page it is "
            "in; save it as CSV UTF-8");
    if (earlier) {
        const struct origin *origin = origin_of(listing, earlier - 1);
        g_autofree char *place = place_text(origin->sheet, origin->line);

        return error_at(error, sheet->place, line, "%s is also on %s; list each unit once", serial,
                        place);
    }
    if (listing->serials->len == LISTING_MAX_SERIALS)
        return error_at(error, sheet->place, line,
                        "the list has more than %d serials; split the lot", LISTING_MAX_SERIALS);

    char *kept = g_strdup(serial);
    g_ptr_array_add(listing->serials, kept);
    g_array_append_val(listing->origins, ((struct origin){sheet, line}));
    g_hash_table_insert(listing->places, kept, GUINT_TO_POINTER(listing->serials->len));
    return true;
}

static bool has_lost_zeros(const char *number, const char *padded)
{
    size_t length = strlen(number), significant = strlen(padded + strspn(padded, "0"));

    return *padded == '0' && shape_is_number(padded) && *number != '0' && shape_is_number(number) &&
           length < strlen(padded) && length + 1 >= significant && length <= significant + 1;
}

static bool refuse_lost_zeros(const struct sheet *sheet, long line, const char *number,
                              const char *padded, struct error *error)
{
    return error_at(
        error, sheet->place, line,
        "the spreadsheet has stripped the leading zeros of %s, which %s still has; " RETYPE, number,
        padded);
}

bool listing_add_range(struct listing *listing, const struct sheet *sheet, long line,
                       const struct range *range, struct error *error)
{
    if (has_lost_zeros(range->first, range->last))
        return refuse_lost_zeros(sheet, line, range->first, range->last, error);
    if (has_lost_zeros(range->last, range->first))
        return refuse_lost_zeros(sheet, line, range->last, range->first, error);
    if (range->count == 0)
        return error_at(
            error, sheet->place, line,
            "there is no counting up from %s to %s in decimal; mend the range, or list its serials",
            range->first, range->last);
    if (range->count > LISTING_MAX_SERIALS - listing_count(listing))
        return error_at(error, sheet->place, line,
                        "%s to %s is %" PRId64
                        " units, and a list may have %d; mend the range, or split the lot",
                        range->first, range->last, range->count, LISTING_MAX_SERIALS);
    for (int64_t i = 0; i < range->count && !error_is_set(error); i++) {
        g_autofree char *serial = range_serial(range, i);

        listing_add(listing, sheet, line, serial, error);
    }
    return !error_is_set(error);
}

static bool is_stray(const struct listing *listing, const char *word)
{
    const GPtrArray *serials = listing->serials;

    if (!shape_has_digit(word) || g_hash_table_contains(listing->places, word))
        return false;
    for (guint i = 0; i < serials->len; i += serials->len / MODELS + 1)
        if (shape_close(word, serials->pdata[i]) && shape_same(word, serials->pdata[i]))
            return true;
    return false;
}

/* A serial may hold a hyphen, or be joined to its neighbour by one. */
char *listing_find_stray(const struct listing *listing, const char *text)
{
    static const char *const inner_marks[] = {"-_./", ""};

    for (size_t i = 0; i < G_N_ELEMENTS(inner_marks); i++) {
        for (const char *at = text; *at;) {
            size_t length = 0;

            while (at[length] &&
                   (g_ascii_isalnum(at[length]) || strchr(inner_marks[i], at[length])))
                length++;
            g_autofree char *word = g_strndup(at, length);
            if (is_stray(listing, word))
                return g_steal_pointer(&word);
            at += MAX(length, 1);
        }
    }
    return NULL;
}

static void add_remark(struct remarks *remarks, const struct sheet *sheet, long line,
                       const char *text)
{
    if (remarks->count++ >= MOST_SHOWN)
        return;
    g_autofree char *place = place_text(sheet, line);
    bool cut = g_utf8_strlen(text, -1) > LONGEST_SHOWN;
    g_autofree char *shown = cut ? g_utf8_substring(text, 0, LONGEST_SHOWN) : g_strdup(text);
    g_string_append_printf(remarks->text, "  %s: %s%s\n", place, g_strdelimit(shown, "\n\t", ' '),
                           cut ? "..." : "");
}

void listing_skip(struct listing *listing, const struct sheet *sheet, const struct sheet_row *row,
                  int left, int right)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (int column = left; column < MIN(right, row->count); column++)
        if (*row->cells[column])
            g_string_append_printf(text, "%s%s", text->len ? " | " : "", row->cells[column]);
    add_remark(&listing->skipped, sheet, row->line, text->str);
}

void listing_doubt(struct listing *listing, const struct sheet *sheet, long line,
                   const char *serial)
{
    add_remark(&listing->doubted, sheet, line, serial);
}

void listing_note(struct listing *listing, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_string_append_vprintf(listing->notes, format, arguments);
    va_end(arguments);
    g_string_append_c(listing->notes, '\n');
}

static bool all_match(const GPtrArray *serials, const char *pattern)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);

    for (guint i = 0; i < serials->len; i++)
        if (!g_regex_match(regex, serials->pdata[i], 0, NULL))
            return false;
    return true;
}

/* Zeros that every serial has lost leave no trace, so those can only be warned of. */
static bool check_numbers(struct listing *listing, struct error *error)
{
    const GPtrArray *serials = listing->serials;
    const char *first = serials->pdata[0], *padded = NULL;
    bool bare = true;

    for (guint i = 0; i < serials->len; i++) {
        const char *serial = serials->pdata[i];

        bare &= shape_is_number(serial);
        if (!padded && *serial == '0' && serial[1] && shape_is_number(serial))
            padded = serial;
    }
    for (guint i = 0; padded && i < serials->len; i++)
        if (has_lost_zeros(serials->pdata[i], padded))
            return refuse_lost_zeros(origin_of(listing, i)->sheet, origin_of(listing, i)->line,
                                     serials->pdata[i], padded, error);
    if (all_match(serials, GROUPED) || all_match(serials, WITH_DECIMALS))
        return error_at(error, origin_of(listing, 0)->sheet->place, origin_of(listing, 0)->line,
                        "the spreadsheet has written a serial as the number %s; " RETYPE, first);
    if (all_match(serials, PERHAPS_GROUPED))
        listing_note(listing,
                     "Check %s against a label: a spreadsheet may have grouped its digits.", first);
    else if (bare && !padded)
        listing_note(listing,
                     "Check %s against a label: a spreadsheet may have stripped leading zeros.",
                     first);
    return true;
}

static void append_remarks(GString *account, const char *title, const struct remarks *remarks)
{
    if (remarks->count)
        g_string_append_printf(account, "%s:\n%s", title, remarks->text->str);
    if (remarks->count > MOST_SHOWN)
        g_string_append_printf(account, "  and %ld more\n", remarks->count - MOST_SHOWN);
}

char **listing_finish(struct listing *listing, const char *path, char **account,
                      struct error *error)
{
    if (!listing->serials->len)
        error_at(error, path, 0, "holds no serials; put one on each row");
    if (error_is_set(error) || !check_numbers(listing, error))
        return NULL;
    append_remarks(listing->notes, "Skipped, as holding no serial", &listing->skipped);
    append_remarks(listing->notes, "Counted, though unlike the other serials", &listing->doubted);
    *account = g_strdup(listing->notes->str);
    return (char **)g_ptr_array_steal(listing->serials, NULL);
}
