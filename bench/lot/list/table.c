#include "bench/lot/list/table.h"

#include "bench/lot/list/counts.h"
#include "bench/lot/list/entry.h"
#include "bench/lot/list/review.h"

#include <string.h>

enum { LONGEST_UNPADDED = 4 };

struct table {
    const struct sheet *sheet;
    const struct layout *layout;
    struct listing *listing;
    struct stated_total *total;
    struct error *error;

    GArray *entries;    /* struct entry, in the order of reading */
    GArray *counted;    /* struct counted_row */
    GPtrArray *skipped; /* struct entry * */
    enum range_reading reading;
    struct likeness likeness;
    long ranges;
    guint reaches; /* rows whose one serial is the first of as many as they state */
};

static struct entry *entry_at(const struct table *table, guint place)
{
    return place < table->entries->len ? &g_array_index(table->entries, struct entry, place) : NULL;
}

static void add_entry(struct table *table, const struct sheet_row *row, const struct block *block)
{
    struct entry entry = {.row = row, .block = block, .cell = sheet_cell(row, block->serial)};
    bool filled = false;

    for (int column = block->left; column < MIN(block->right, row->count); column++)
        filled |= *row->cells[column] != '\0';
    if (filled)
        g_array_append_val(table->entries, entry);
}

static void list_entries(struct table *table)
{
    const struct layout *layout = table->layout;
    int passes = layout->across ? 1 : layout->count, width = layout->count / passes;

    for (int pass = 0; pass < passes; pass++)
        for (guint i = layout->first_row; i < table->sheet->rows->len; i++)
            for (int block = pass; block < pass + width; block++)
                add_entry(table, sheet_row(table->sheet, i), &layout->blocks[block]);
}

static bool decide_on_ranges(struct table *table)
{
    struct range_evidence evidence = {0}, pairs = {0};
    struct range range;
    long line = 0;
    int cells = 0;

    for (guint i = 0; i < table->entries->len; i++) {
        const struct entry *entry = entry_at(table, i);
        g_auto(GStrv) parts = range_split_cell(entry->cell);

        if (g_strv_length(parts) == 2 && range_between(parts[0], parts[1], &range) &&
            range.count > 2) {
            range_weigh(&pairs, &range, entry->row, entry->block->quantity);
            line = entry->row->line;
        }
        for (char **part = parts; *part && entry->block->last < 0; part++) {
            cells += shape_has_digit(*part);
            if (range_in_cell(*part, &range) && !entry_is_comment(entry->row)) {
                range_weigh(&evidence, &range, entry->row, entry->block->quantity);
                line = entry->row->line;
            }
        }
    }
    table->reading = range_decide(&evidence, cells);
    /* Two serials in a cell, and the next cell starts after the second. */
    if (pairs.chained && range_decide(&pairs, cells) == READ_AS_RANGES) {
        table->reading = READ_IN_DOUBT;
        evidence = pairs;
    }
    return table->reading != READ_IN_DOUBT ||
           error_at(table->error, table->sheet->place, line,
                    "this may or may not be the range from %s to %s; add a \"Qty\" column with the "
                    "units "
                    "on each row, or write ranges with ~",
                    evidence.previous.first, evidence.previous.last);
}

static bool find_likeness(struct table *table)
{
    g_autoptr(GPtrArray) leads = g_ptr_array_new();

    for (guint i = 0; i < table->entries->len; i++) {
        struct entry *entry = entry_at(table, i);
        g_auto(GStrv) parts = range_split_cell(entry->cell);
        struct range range;
        bool ranged = table->reading == READ_AS_RANGES && range_in_cell(parts[0], &range);

        entry->lead = g_strdup(ranged ? range.first : parts[0]);
        if (*entry->lead && !entry_is_comment(entry->row))
            g_ptr_array_add(leads, entry->lead);
    }
    if (!leads->len)
        return false;
    /* A count at the foot must not outvote a list of one. */
    if (leads->len == 2 && strcmp(leads->pdata[1], "1") == 0)
        g_ptr_array_set_size(leads, 1);
    table->likeness = likeness_of(leads);
    return true;
}

/* Even among single serials, two joined by a dash are a range; but 1-2 is a page. */
static bool is_range(const struct table *table, const char *text, struct range *range)
{
    if (!range_in_cell(text, range))
        return false;
    const char *model = table->likeness.model;
    bool alike = likeness_judge(&table->likeness, range->first) == LOOK_ALIKE;
    if (table->reading == READ_AS_RANGES)
        return alike || shape_close(range->first, range->last) ||
               (*model != '0' && strlen(model) <= LONGEST_UNPADDED &&
                shape_same(range->first, model));
    return alike && range->mark != MARK_UNKNOWN &&
           (!range->shortened || range->mark == MARK_CERTAIN) &&
           shape_same_but_digits(range->first, model);
}

static const struct entry *judge_looks(struct table *table)
{
    const struct entry *first = NULL;

    for (guint i = 0; i < table->entries->len; i++) {
        struct entry *entry = entry_at(table, i);
        g_auto(GStrv) parts = range_split_cell(entry->cell);
        struct range range;

        entry->look = likeness_judge(&table->likeness,
                                     is_range(table, parts[0], &range) ? range.first : parts[0]);
        if (!first && entry->look == LOOK_ALIKE)
            first = entry;
    }
    return first;
}

static bool take_range(struct table *table, long line, const struct range *range)
{
    table->ranges++;
    return listing_add_range(table->listing, table->sheet, line, range, table->error);
}

static bool take_part(struct table *table, long line, const char *part)
{
    struct range range;

    if (is_range(table, part, &range))
        return take_range(table, line, &range);
    if (range_is_suspected(part) && (!range_in_cell(part, &range) || range.mark == MARK_UNKNOWN))
        return error_at(
            table->error, table->sheet->place, line,
            "\"%s\" seems to hold more than one serial; write a range as FIRST~LAST with "
            "nothing else in its cell",
            part);
    return listing_add(table->listing, table->sheet, line, part, table->error);
}

static bool take_serials(struct table *table, const struct entry *entry)
{
    const struct layout *layout = table->layout;
    const char *last = sheet_cell(entry->row, entry->block->last), *place = table->sheet->place;
    long line = entry->row->line;
    struct range range;

    if (layout->first_row && !table->sheet->name && entry->row->filled > layout->headings->count)
        return error_at(
            table->error, place, line,
            "this row has more cells than the headings; put quotes round a cell that holds "
            "a comma or a semicolon");
    if (shape_has_digit(last))
        return range_between(entry->cell, last, &range)
                   ? take_range(table, line, &range)
                   : error_at(table->error, place, line,
                              "%s and %s are not the ends of one range; mend the row", entry->cell,
                              last);

    g_auto(GStrv) parts = range_split_cell(entry->cell);
    for (char **part = parts; *part && !error_is_set(table->error); part++)
        take_part(table, line, *part);
    return !error_is_set(table->error);
}

static void take_units(struct table *table, const struct entry *entry, struct surroundings *around)
{
    int64_t before = listing_count(table->listing);

    take_serials(table, entry);
    struct counted_row row = {.line = entry->row->line,
                              .units = listing_count(table->listing) - before};
    row.quantity = count_in_cell(sheet_cell(entry->row, entry->block->quantity), row.units);
    g_array_append_val(table->counted, row);
    table->reaches += around->units && row.units == 1 &&
                      range_reaches(around->reference->lead, entry->lead, around->reference->row);
    around->reference = entry;
    around->units += row.units;
    around->block_units += row.units;
    around->units_since_sum += row.units;
    around->rows_since_sum++;
}

/* A weight under the quantities is no total, so only a bare number or one in their unit counts. */
static void skip(struct table *table, struct entry *entry, const struct surroundings *around)
{
    static const char number[] = DIGITS "., ";
    const struct entry *reference = around->reference;
    const char *cell = sheet_cell(entry->row, entry->block->quantity);
    const char *usual = reference ? sheet_cell(reference->row, reference->block->quantity) : "";
    const char *unit = cell + strspn(cell, number);
    int64_t quantity = entry_quantity(entry, around);

    listing_skip(table->listing, table->sheet, entry->row, entry->block->left, entry->block->right);
    if (entry_is_comment(entry->row))
        return;
    g_ptr_array_add(table->skipped, entry);
    if (quantity > table->total->units &&
        (!*unit || g_ascii_strcasecmp(unit, usual + strspn(usual, number)) == 0))
        *table->total = (struct stated_total){table->sheet, entry->row->line, quantity};
}

static void take_entry(struct table *table, struct entry *entry, struct surroundings *around)
{
    const struct sheet *sheet = table->sheet;
    long line = entry->row->line;
    enum role role = entry_role(entry, around);

    /* A label beside a formula marks a total. */
    if ((*entry->cell != '=' || role != ROLE_REMARK || entry->row->filled == 1) &&
        (!listing_check_cell(table->listing, sheet, line, entry->cell, table->error) ||
         !listing_check_cell(table->listing, sheet, line,
                             sheet_cell(entry->row, entry->block->last), table->error)))
        return;
    if (role == ROLE_UNIT_WITHOUT_SERIAL && *entry->cell)
        error_at(table->error, sheet->place, line,
                 "this row is like a unit's, but \"%s\" is not like the other serials; mend the "
                 "row or delete it",
                 entry->cell);
    else if (role == ROLE_UNIT_WITHOUT_SERIAL)
        error_at(table->error, sheet->place, line,
                 "the serial is blank; mend the row or delete it");
    else if (role == ROLE_UNITS || role == ROLE_ODD_UNITS)
        take_units(table, entry, around);
    else
        skip(table, entry, around);
    if (role == ROLE_ODD_UNITS)
        listing_doubt(table->listing, sheet, line, entry->cell);
    if (role == ROLE_SUM)
        around->units_since_sum = around->rows_since_sum = 0;
}

static void take_entries(struct table *table)
{
    struct surroundings around = {
        .layout = table->layout, .model = table->likeness.model, .reference = judge_looks(table)};

    for (guint i = 0; i < table->entries->len && !error_is_set(table->error); i++) {
        struct entry *entry = entry_at(table, i);

        if (i && !table->layout->across && entry->block != entry[-1].block)
            around.block_units = around.units_since_sum = around.rows_since_sum = 0;
        around.next = entry_at(table, i + 1);
        take_entry(table, entry, &around);
    }
    if (table->reaches && table->reaches + 1 == table->counted->len &&
        table->layout->blocks[0].quantity < 0)
        error_at(table->error, table->sheet->place, around.reference->row->line,
                 "each row seems to give the first serial of a carton and its size; write each as "
                 "FIRST~LAST");
}

static void clear_entry(void *entry)
{
    g_free(((struct entry *)entry)->lead);
}

bool table_read(const struct sheet *sheet, const struct layout *layout, struct listing *listing,
                struct stated_total *total, struct error *error)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(struct entry));
    g_autoptr(GArray) counted = g_array_new(FALSE, FALSE, sizeof(struct counted_row));
    g_autoptr(GPtrArray) skipped = g_ptr_array_new();
    struct table table = {.sheet = sheet,
                          .layout = layout,
                          .listing = listing,
                          .total = total,
                          .error = error,
                          .entries = entries,
                          .counted = counted,
                          .skipped = skipped};
    int64_t before = listing_count(listing);

    g_array_set_clear_func(entries, clear_entry);
    for (guint i = 0; i + 1 < layout->first_row; i++)
        listing_skip(listing, sheet, sheet_row(sheet, i), 0, sheet->columns);
    list_entries(&table);
    if (decide_on_ranges(&table) && find_likeness(&table))
        take_entries(&table);
    return !error_is_set(error) &&
           review_table(&(struct review){sheet, layout, counted, skipped, table.ranges,
                                         listing_count(listing) - before},
                        listing, error);
}
