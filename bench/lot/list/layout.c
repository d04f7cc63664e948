#include "bench/lot/list/layout.h"

#include "bench/lot/list/columns.h"
#include "bench/lot/list/headings.h"
#include "bench/lot/list/shape.h"
#include "bench/lot/lot.h"

enum { HEADING_ROWS = 30, FARTHEST_END = 2, FARTHEST_HEADED_END = 4 };

struct search {
    const struct sheet *sheet;
    const char *wanted;
    struct layout *layout;
    struct error *error;
};

static const char *heading_of(const struct layout *layout, int column)
{
    return layout->headings ? sheet_cell(layout->headings, column) : "";
}

char *layout_column_name(const struct layout *layout, int column)
{
    const char *heading = heading_of(layout, column);

    return *heading ? g_strdelimit(g_strdup_printf("\"%s\"", heading), "\n", ' ')
                    : g_strdup_printf("column %d", column + 1);
}

bool layout_holds_serials(const struct layout *layout, int column)
{
    for (int i = 0; i < layout->count; i++)
        if (layout->blocks[i].serial == column || layout->blocks[i].last == column)
            return true;
    return false;
}

static void add_block(struct layout *layout, int serial, int last)
{
    int place = layout->count;

    if (layout_holds_serials(layout, serial))
        return;
    for (layout->count++; place && layout->blocks[place - 1].serial > serial; place--)
        layout->blocks[place] = layout->blocks[place - 1];
    layout->blocks[place] = (struct block){.serial = serial, .last = last, .quantity = -1};
}

/* A title may read like the heading below it, so a wider row wins. */
static bool find_headings(struct search *search, bool (*is_heading)(const char *), int narrowest)
{
    struct layout *layout = search->layout;
    int widest = narrowest - 1;

    for (guint i = 0; i < MIN(search->sheet->rows->len, HEADING_ROWS); i++) {
        const struct sheet_row *row = sheet_row(search->sheet, i);
        bool better = row->filled > widest || (layout->count && layout->first_row == i);

        for (int column = 0; column < row->count && better; column++) {
            const char *cell = row->cells[column];

            if (is_heading ? !is_heading(cell) : !label_equal(cell, search->wanted))
                continue;
            if (layout->headings != row)
                *layout = (struct layout){.headings = row, .first_row = i + 1, .named = true};
            add_block(layout, column, -1);
            widest = MAX(widest, row->filled);
        }
    }
    return layout->count > 0;
}

/* Where no heading named the serials: the last row of words before the first that holds data. */
static void guess_headings(struct search *search)
{
    struct layout *layout = search->layout;

    for (guint i = 0; i < MIN(search->sheet->rows->len, HEADING_ROWS); i++) {
        const struct sheet_row *row = sheet_row(search->sheet, i);
        bool digits = false;

        for (int column = 0; column < row->count; column++)
            digits |= shape_has_digit(row->cells[column]);
        if (digits && layout->headings)
            return;
        if (!digits && row->filled > (layout->headings ? layout->headings->filled : 1))
            layout->headings = row;
    }
}

static bool take_numbers(struct search *search)
{
    g_auto(GStrv) numbers = g_strsplit(search->wanted, ",", -1);

    for (char **text = numbers; *text; text++) {
        gint64 number = 0;

        if (!g_ascii_string_to_signed(g_strstrip(*text), 10, 1, SHEET_MAX_COLUMNS, &number, NULL)) {
            search->layout->count = 0;
            return false;
        }
        add_block(search->layout, (int)number - 1, -1);
    }
    return search->layout->count > 0;
}

/* Titles may be wider than the list, and so may a few rows at its foot. */
static bool find_only_column(struct search *search)
{
    const struct sheet *sheet = search->sheet;
    guint votes[SHEET_MAX_COLUMNS] = {0}, wide = 0;
    int best = 0;

    for (guint i = sheet->rows->len / 2; i < sheet->rows->len; i++) {
        const struct sheet_row *row = sheet_row(sheet, i);

        wide += row->filled > 1;
        for (int column = 0; column < row->count && row->filled == 1; column++)
            votes[column] +=
                (*row->cells[column] != '\0') + 2 * shape_has_digit(row->cells[column]);
    }
    for (int column = 1; column < sheet->columns; column++)
        best = votes[column] > votes[best] ? column : best;
    for (guint i = 0; wide && i < sheet->rows->len / 2; i++)
        wide += sheet_row(sheet, i)->filled > 1;
    if (wide * 4 > sheet->rows->len)
        return false;
    add_block(search->layout, best, -1);
    return true;
}

static int find_quantity(const struct layout *layout, int left, int right)
{
    for (int column = left; column < right; column++)
        if (heading_is_quantity(heading_of(layout, column)))
            return column;
    return -1;
}

/* The heading may be on a second row, under one that spans both columns. */
static bool is_headed_as_start(const struct search *search, int column)
{
    const struct sheet_row *row = search->layout->headings;
    const struct sheet_row *last = sheet_row(search->sheet, search->sheet->rows->len - 1);

    return row && (heading_is_start(sheet_cell(row, column)) ||
                   (row < last && heading_is_start(sheet_cell(row + 1, column))));
}

/* Only a heading can join two columns that stand apart. */
static enum range_reading weigh_pair(const struct search *search, int first, int last, bool start)
{
    const struct layout *layout = search->layout;
    bool near = last > first && last <= first + FARTHEST_END;
    bool named = layout_holds_serials(layout, first);

    if ((!near && !(start && ABS(last - first) <= FARTHEST_HEADED_END)) ||
        (layout->count && !named && !layout_holds_serials(layout, last)))
        return READ_AS_SERIALS;
    struct column_pair pair = columns_weigh_pair(search->sheet, layout->first_row, first, last);
    if (start && (near ? pair.alike : pair.close) && (named || (!layout->count && pair.long_ends)))
        return READ_AS_RANGES;
    return near ? pair.reading : READ_AS_SERIALS;
}

static bool same_heading(const struct layout *layout, int a, int b)
{
    return *heading_of(layout, a) && label_equal(heading_of(layout, a), heading_of(layout, b));
}

static bool refuse_pair(const struct search *search, int a, int b, const char *doubt)
{
    const struct layout *layout = search->layout;
    g_autofree char *first = layout_column_name(layout, a);
    g_autofree char *second = layout_column_name(layout, b);

    return error_at(search->error, search->sheet->place,
                    layout->headings ? layout->headings->line : 0, "both %s and %s %s", first,
                    second, doubt);
}

/* Joins each pair of columns that gives ranges by their ends into one block. */
static bool find_ranges(struct search *search)
{
    struct layout *layout = search->layout;
    struct layout joined = {
        .headings = layout->headings, .first_row = layout->first_row, .named = true};
    int columns = search->sheet->columns;

    for (int first = 0; first < columns; first++) {
        bool start = is_headed_as_start(search, first);

        for (int step = 1; step < columns && !layout_holds_serials(&joined, first); step++) {
            int last = (first + step) % columns;
            enum range_reading reading = weigh_pair(search, first, last, start);

            if (reading == READ_IN_DOUBT && !same_heading(layout, first, last) &&
                !(search->wanted && layout->count > 1))
                return refuse_pair(
                    search, first, last,
                    "hold serials, which may be the ends of ranges; head them \"From\" and "
                    "\"To\", add a \"Qty\" column, or give --column both numbers to read "
                    "them as single serials");
            if (reading == READ_AS_RANGES && !layout_holds_serials(&joined, last))
                add_block(&joined, first, last);
        }
    }
    for (int i = 0; i < layout->count; i++)
        add_block(&joined, layout->blocks[i].serial, -1);
    joined.named = layout->named || !layout->count;
    *layout = joined;
    return true;
}

/* Of the columns headed like serials, keeps those that are, or names the two that might be. */
static bool choose_columns(struct search *search)
{
    struct layout *layout = search->layout;
    int kept = 0;

    for (int i = 0; i < layout->count; i++)
        if (layout->blocks[i].last >= 0 ||
            !columns_number_rows(search->sheet, layout->first_row, layout->blocks[i].serial))
            layout->blocks[kept++] = layout->blocks[i];
    for (int column = 0; !kept && column < search->sheet->columns; column++)
        if (!layout_holds_serials(layout, column) &&
            columns_hold_codes(search->sheet, layout->first_row, column, -1))
            return refuse_pair(search, layout->blocks[0].serial, column,
                               "could hold the serials, as the first just numbers the rows; say "
                               "which with --column");
    layout->count = kept ? kept : layout->count;
    for (int i = 1; i < layout->count; i++)
        if (!same_heading(layout, layout->blocks[0].serial, layout->blocks[i].serial))
            return refuse_pair(
                search, layout->blocks[0].serial, layout->blocks[i].serial,
                "could hold the serials; give --column a number, or several with commas between");
    return true;
}

/* A heading that is merged over several columns is saved in the first alone. */
static void spread_heading(struct search *search)
{
    struct layout *layout = search->layout;

    for (int column = 1; column < layout->headings->count ||
                         (search->sheet->name && column < search->sheet->columns);
         column++)
        if (!*heading_of(layout, column) && layout_holds_serials(layout, column - 1) &&
            columns_hold_codes(search->sheet, layout->first_row, column, column - 1))
            add_block(layout, column, -1);
}

/* Blocks repeat their headings, which shows how many columns before the serials are their own. */
static void bound_blocks(struct layout *layout, int columns)
{
    struct block *blocks = layout->blocks;
    int lead = 0, quantities = 0;

    while (layout->count > 1 &&
           blocks[1].serial - lead - 1 > MAX(blocks[0].serial, blocks[0].last) &&
           same_heading(layout, blocks[0].serial - lead - 1, blocks[1].serial - lead - 1))
        lead++;
    for (int i = 0; i < layout->count; i++) {
        blocks[i].left = i ? blocks[i - 1].right : 0;
        blocks[i].right = i + 1 < layout->count
                              ? MAX(blocks[i + 1].serial - lead, blocks[i].serial + 1)
                              : columns;
        blocks[i].quantity = find_quantity(layout, blocks[i].left, blocks[i].right);
        quantities += blocks[i].quantity >= 0;
    }
    layout->across =
        layout->count > 1 && (quantities == 1 || blocks[1].serial == blocks[0].serial + 1);
    for (int i = 1; i < layout->count && quantities == 1; i++) {
        blocks[0].quantity = MAX(blocks[0].quantity, blocks[i].quantity);
        blocks[i].quantity = -1;
    }
}

static bool find_unasked(struct search *search)
{
    struct layout *layout = search->layout;

    if (find_headings(search, heading_is_serial, 1))
        return find_ranges(search) && choose_columns(search);
    if (find_only_column(search))
        return true;
    if (find_headings(search, heading_mentions_serial, 2))
        return find_ranges(search) && choose_columns(search);
    guess_headings(search);
    return find_ranges(search) && layout->count;
}

enum layout_result layout_find(const struct sheet *sheet, const char *wanted, struct layout *layout,
                               struct error *error)
{
    struct search search = {sheet, wanted, layout, error};

    *layout = (struct layout){0};
    if (wanted && take_numbers(&search)) {
        guess_headings(&search);
        find_ranges(&search);
    } else if (wanted ? find_headings(&search, NULL, 1) && find_ranges(&search)
                      : find_unasked(&search)) {
        if (layout->first_row)
            spread_heading(&search);
    }
    if (error_is_set(error))
        return LAYOUT_IN_DOUBT;
    if (layout->count) {
        bound_blocks(layout, sheet->columns);
        return LAYOUT_FOUND;
    }
    if (wanted)
        error_at(error, sheet->place, 0,
                 "no column is headed \"%s\"; give --column a heading or a number", wanted);
    else
        error_at(
            error, sheet->place, 0,
            "has several columns and none is headed \"Serial\"; say which with --column and its "
            "heading or number, or several numbers with commas between");
    return LAYOUT_NONE;
}
