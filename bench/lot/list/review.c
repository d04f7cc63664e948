#include "bench/lot/list/review.h"

#include "bench/lot/list/counts.h"
#include "bench/lot/list/entry.h"
#include "bench/lot/list/headings.h"

#include <inttypes.h>

enum { SAMPLED_ROWS = 200 };

static void check_skipped(const struct review *table, const struct listing *listing,
                          struct error *error)
{
    for (guint i = 0; i < table->skipped->len && !error_is_set(error); i++) {
        const struct entry *entry = table->skipped->pdata[i];

        for (int column = entry->block->left; column < entry->block->right; column++) {
            g_autofree char *stray = listing_find_stray(listing, sheet_cell(entry->row, column));

            if (stray)
                error_at(error, table->sheet->place, entry->row->line,
                         "%s looks like a serial, but is not alone in the serials' column; mend "
                         "the row or delete it",
                         stray);
        }
    }
}

static void note_unread_columns(const struct review *table, struct listing *listing)
{
    for (int column = 0; column < table->sheet->columns; column++) {
        g_autofree char *stray = NULL;

        for (guint i = table->layout->first_row;
             i < MIN(table->sheet->rows->len, SAMPLED_ROWS) && !stray; i++)
            if (!layout_holds_serials(table->layout, column))
                stray = listing_find_stray(listing, sheet_cell(sheet_row(table->sheet, i), column));
        g_autofree char *name = layout_column_name(table->layout, column);
        if (stray)
            listing_note(listing,
                         "Not read: %s, though %s there looks like a serial. --column takes "
                         "several numbers.",
                         name, stray);
    }
}

/* The column of quantities, if any row gave one. */
static int quantity_column(const struct review *table)
{
    for (guint i = 0; i < table->counted->len; i++)
        if (g_array_index(table->counted, struct counted_row, i).quantity != NO_COUNT)
            for (int block = 0; block < table->layout->count; block++)
                if (table->layout->blocks[block].quantity >= 0)
                    return table->layout->blocks[block].quantity;
    return -1;
}

bool review_table(const struct review *table, struct listing *listing, struct error *error)
{
    int64_t units = table->units;
    const struct layout *layout = table->layout;
    int quantity = quantity_column(table);
    const char *heading = quantity >= 0 ? sheet_cell(layout->headings, quantity) : NULL;
    g_autoptr(GString) text = g_string_new(NULL);

    if (heading && !counts_check(table->counted, table->sheet->place, heading, error))
        return false;
    if (layout->first_row && !table->ranges &&
        heading_is_start(sheet_cell(layout->headings, layout->blocks[0].serial)))
        error_at(error, table->sheet->place, layout->headings->line,
                 "the serials are headed as the starts of ranges, but no column has their ends; "
                 "give each last serial in full");
    check_skipped(table, listing, error);
    if (table->ranges)
        g_string_append_printf(text, ", with %ld %s", table->ranges,
                               table->ranges == 1 ? "range" : "ranges");
    if (layout->count > 1)
        g_string_append_printf(text, ", in %d blocks", layout->count);
    if (table->sheet->name)
        g_string_append_printf(text, ", on sheet \"%s\"", table->sheet->name);
    if (heading)
        g_string_append_printf(text, "; \"%s\" agrees", heading);
    else if (table->ranges)
        g_string_append(text, "; no column is headed \"Qty\" to check them by");
    g_autofree char *name = layout_column_name(layout, layout->blocks[0].serial);
    if (text->len || layout->headings)
        listing_note(listing, "Read %" PRId64 " %s from %s%s.", units,
                     units == 1 ? "serial" : "serials", name, g_strdelimit(text->str, "\n", ' '));
    note_unread_columns(table, listing);
    return !error_is_set(error);
}
