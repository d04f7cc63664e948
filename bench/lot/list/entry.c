#include "bench/lot/list/entry.h"

#include "bench/lot/list/counts.h"
#include "bench/lot/list/range.h"
#include "bench/lot/lot.h"

#include <string.h>

enum { SHORTEST_COUNTER = 3 };

/* How the rest of a row compares with that of a row that lists units. */
struct company {
    int expected, filled; /* cells of that row, and of this */
    int alike, changed;   /* `changed`: of those alike, the ones that are not equal */
    int missing;          /* numbers and codes that this row lacks */
    int labels;           /* words of its own */
    int labels_for_numbers;
};

static struct company company_of(const struct entry *entry, const struct entry *reference)
{
    const struct block *block = entry->block;
    struct company company = {0};

    for (int column = block->left; reference && column < block->right; column++) {
        const char *cell = sheet_cell(entry->row, column);
        const char *usual =
            sheet_cell(reference->row, column - block->serial + reference->block->serial);
        bool equal = *cell && label_equal(cell, usual);
        bool alike = equal || (shape_has_digit(usual) && shape_same(cell, usual));
        bool label = *cell && !equal && !shape_has_digit(cell);

        if (column == block->serial || column == block->last || column == block->quantity)
            continue;
        company.expected += *usual != '\0';
        company.filled += *cell != '\0';
        company.alike += alike;
        company.changed += alike && !equal;
        company.missing += shape_has_digit(usual) && !alike;
        company.labels += label;
        company.labels_for_numbers += label && shape_is_number(usual);
    }
    return company;
}

static bool is_sum(int64_t number, const struct surroundings *around)
{
    return number > 0 && (number == around->units || number == around->block_units ||
                          number == around->units_since_sum);
}

/* "2,000" is 2 where that is the sum. */
int64_t entry_quantity(const struct entry *entry, const struct surroundings *around)
{
    const char *cell = sheet_cell(entry->row, entry->block->quantity);
    int64_t leading = g_ascii_strtoll(cell, NULL, 10);

    return count_in_cell(cell, is_sum(leading, around) ? leading : 1);
}

/* "6", "Total: 6", "合计6": its only number is the count so far. */
static bool cell_is_sum(const char *cell, const struct surroundings *around)
{
    const char *number = strpbrk(cell, DIGITS);

    return number && *number != '0' && is_sum(count_in_cell(number, 0), around);
}

static bool follows(const char *earlier, const char *serial)
{
    struct range range;

    return range_between(earlier, serial, &range) && range.count == 2;
}

static bool is_in_sequence(const struct entry *entry, const struct surroundings *around)
{
    return (around->reference && follows(around->reference->lead, entry->lead)) ||
           (around->next && follows(entry->lead, around->next->lead));
}

/* A second kind of serial shows itself by coming in a run. */
static bool has_sibling(const struct entry *entry, const struct surroundings *around)
{
    const struct entry *neighbours[] = {around->reference, around->next};

    for (size_t i = 0; i < G_N_ELEMENTS(neighbours); i++)
        if (neighbours[i] && shape_same_but_digits(entry->lead, neighbours[i]->lead) &&
            strcmp(entry->lead, neighbours[i]->lead) != 0)
            return shape_longest_number(entry->lead) >= SHORTEST_COUNTER &&
                   !shape_is_date(entry->lead);
    return false;
}

static enum role role_of_code(const struct entry *entry, const struct surroundings *around,
                              const struct company *company)
{
    const char *cell = entry->cell;
    bool odd = entry->look == LOOK_ODD;
    bool like_a_count = shape_is_number(cell) || (odd && !g_str_is_ascii(cell));

    if (!odd && !company->labels)
        return ROLE_UNITS;
    bool stands_apart = company->labels && company->missing && !company->alike && !around->next;
    if (!stands_apart && is_in_sequence(entry, around) && shape_same(entry->lead, around->model))
        return ROLE_UNITS;
    if ((like_a_count || company->labels_for_numbers) && cell_is_sum(cell, around) &&
        (company->labels || company->missing || !company->alike))
        return ROLE_SUM;
    if (!odd && (is_in_sequence(entry, around) ||
                 strncmp(entry->lead, around->model, strlen(around->model) / 2) == 0))
        return ROLE_UNITS;
    if (company->labels_for_numbers && !company->alike && !has_sibling(entry, around))
        return ROLE_REMARK;
    if (odd && !company->filled && company->expected >= 2 && !has_sibling(entry, around) &&
        entry_quantity(entry, around) != 1)
        return ROLE_REMARK;
    return odd ? ROLE_ODD_UNITS : ROLE_UNITS;
}

static enum role role_of_words(const struct entry *entry, const struct surroundings *around,
                               const struct company *company)
{
    int64_t quantity = entry_quantity(entry, around);
    bool sum = is_sum(quantity, around) || cell_is_sum(entry->cell, around);
    bool like_a_unit = company->alike && !company->missing;

    /* A subtotal of one row has the quantity that the next row would. */
    if (like_a_unit && sum && *entry->cell && (around->rows_since_sum != 1 || !company->changed) &&
        quantity != 1)
        return ROLE_SUM;
    if (!company->expected && !company->filled && quantity == 1 && (around->next || !sum))
        like_a_unit = true;
    if (sum && !like_a_unit)
        return ROLE_SUM;
    if (has_sibling(entry, around) ||
        (like_a_unit && shape_longest_number(entry->cell) >= SHORTEST_COUNTER &&
         !shape_is_date(entry->cell)))
        return ROLE_ODD_UNITS;
    if (!*entry->cell && around->layout->across && entry->block != around->layout->blocks)
        return ROLE_REMARK;
    return like_a_unit && (around->layout->first_row || around->units) ? ROLE_UNIT_WITHOUT_SERIAL
                                                                       : ROLE_REMARK;
}

bool entry_is_comment(const struct sheet_row *row)
{
    int column = 0;

    while (!*row->cells[column])
        column++;
    const char *first = row->cells[column];
    return *first == '#' && (!shape_has_digit(first) || strchr(first, ' '));
}

enum role entry_role(const struct entry *entry, const struct surroundings *around)
{
    const struct sheet_row *headings = around->layout->headings;
    struct company company = company_of(entry, around->reference);

    if (entry_is_comment(entry->row) ||
        (around->layout->first_row && *entry->cell &&
         label_equal(entry->cell, sheet_cell(headings, entry->block->serial))))
        return ROLE_REMARK;
    return entry->look == LOOK_FOREIGN ? role_of_words(entry, around, &company)
                                       : role_of_code(entry, around, &company);
}
