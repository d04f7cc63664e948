#include "bench/lot/sampling.h"

#include "bench/base/text.h"

#include <math.h>
#include <string.h>

const char *const level_names[] = {"S-1", "S-2", "S-3", "S-4", "I", "II", "III", NULL};
const char *const aql_names[] = {"0.010", "0.015", "0.025", "0.040", "0.065", "0.10",
                                 "0.15",  "0.25",  "0.40",  "0.65",  "1.0",   "1.5",
                                 "2.5",   "4.0",   "6.5",   "10",    NULL};

/* Table I: the code letter at each level, for lots up to a size. */
static const struct {
    int64_t up_to;
    const char *letters;
} code_letters[] = {
    {8, "AAAAAAB"},      {15, "AAAAABC"},     {25, "AABBBCD"},        {50, "ABBCCDE"},
    {90, "BBCCCEF"},     {150, "BBCDDFG"},    {280, "BCDEEGH"},       {500, "BCDEFHJ"},
    {1200, "CCEFGJK"},   {3200, "CDEGHKL"},   {10000, "CDFGJLM"},     {35000, "CDFHKMN"},
    {150000, "DEGJLNP"}, {500000, "DEGJMPQ"}, {INT64_MAX, "DEHKNQR"},
};

static const char row_letters[] = "ABCDEFGHJKLMNPQRS";
static const int row_samples[] = {2,   3,   5,   8,   13,  20,   32,   50,  80,
                                  125, 200, 315, 500, 800, 1250, 2000, 3150};
enum { ROW_A = 0, ROW_R = 15, AQL_0_015 = 1, AQL_10 = 15 };

/* Tables II-A and II-B are constant along each diagonal, row + AQL, but for two corners. */
enum { UP = -1, DOWN = -2, FIRST_DIAGONAL = 14, DIAGONALS = 11 };
static const int normal_diagonals[DIAGONALS] = {0, UP, DOWN, 1, 2, 3, 5, 7, 10, 14, 21};
static const int tightened_diagonals[DIAGONALS] = {DOWN, 0, DOWN, DOWN, 1, 2, 3, 5, 8, 12, 18};

/* An acceptance number, or an arrow. */
static int table_cell(int row, int aql, bool tightened)
{
    int diagonal = row + aql - FIRST_DIAGONAL;

    if (diagonal < 0 || (row == ROW_A && aql == AQL_10))
        return DOWN;
    if (diagonal >= DIAGONALS || (row == ROW_R && aql == AQL_0_015))
        return UP;
    return (tightened ? tightened_diagonals : normal_diagonals)[diagonal];
}

bool sampling_parse_level(const char *text, enum level *level, struct error *error)
{
    static const char *const plain_names[] = {"S1", "S2", "S3", "S4", "1", "2", "3", NULL};
    int found = MAX(text_index(text, level_names), text_index(text, plain_names));

    if (found < 0)
        return error_set(error, ERROR_INPUT,
                         "there is no inspection level \"%s\"; use I, II, III or S-1 to S-4", text);
    *level = (enum level)found;
    return true;
}

bool sampling_parse_aql(const char *text, int *aql, struct error *error)
{
    g_autofree char *number = g_strdelimit(g_strdup(text), ",", '.');
    char *end = NULL;
    double value = g_ascii_strtod(number, &end);

    end += strspn(end, " %");
    for (int i = 0; *end == '\0' && aql_names[i]; i++) {
        if (value == g_ascii_strtod(aql_names[i], NULL)) {
            *aql = i;
            return true;
        }
    }
    g_autofree char *choices = g_strjoinv(", ", (char **)aql_names);
    return error_set(error, ERROR_INPUT, "the tables have no AQL \"%s\"; use one of (percent): %s",
                     text, choices);
}

char sampling_code_letter(int64_t lot_size, enum level level)
{
    size_t range = 0;

    while (range + 1 < G_N_ELEMENTS(code_letters) && lot_size > code_letters[range].up_to)
        range++;
    return code_letters[range].letters[level];
}

static int first_row(int64_t lot_size, enum level level)
{
    return (int)(strchr(row_letters, sampling_code_letter(lot_size, level)) - row_letters);
}

static int follow_arrows(int row, int aql, bool tightened)
{
    int step = table_cell(row, aql, tightened) == UP ? -1 : 1;

    while (table_cell(row, aql, tightened) < 0)
        row += step;
    g_assert(row >= ROW_A && row < (int)G_N_ELEMENTS(row_samples));
    return row;
}

struct sampling_plan sampling_lookup(int64_t lot_size, enum level level, int aql, bool tightened)
{
    int row = follow_arrows(first_row(lot_size, level), aql, tightened);

    return (struct sampling_plan){MIN(row_samples[row], lot_size), table_cell(row, aql, tightened)};
}

/*
 * The class with the smaller sample takes the acceptance number of the larger's row. Where that
 * cell is an arrow it takes the nearest plan above, which errs on the buyer's side. Where the lot
 * is smaller than that row's sample, the row goes by the units that there are.
 */
void sampling_lookup_pair(int64_t lot_size, enum level level, const int aqls[2], bool tightened,
                          struct sampling_plan plans[2])
{
    int64_t sample = MAX(sampling_lookup(lot_size, level, aqls[0], tightened).sample,
                         sampling_lookup(lot_size, level, aqls[1], tightened).sample);

    for (int i = 0; i < 2; i++) {
        int row = follow_arrows(first_row(lot_size, level), aqls[i], tightened);

        plans[i] = (struct sampling_plan){sample, table_cell(row, aqls[i], tightened)};
        for (row++; row < (int)G_N_ELEMENTS(row_samples) && row_samples[row] <= sample; row++)
            plans[i].accept = MAX(plans[i].accept, table_cell(row, aqls[i], tightened));
    }
}

static double log_factorial(int64_t n)
{
    int sign = 0;

    return lgamma_r((double)n + 1, &sign);
}

static double log_choose(int64_t n, int64_t k)
{
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

double sampling_acceptance(struct sampling_plan plan, int64_t lot_size, int64_t nonconforming)
{
    int64_t good = lot_size - nonconforming;
    double chance = 0;

    for (int64_t k = MAX(0, plan.sample - good); k <= MIN(plan.accept, nonconforming); k++)
        if (k <= plan.sample)
            chance += exp(log_choose(nonconforming, k) + log_choose(good, plan.sample - k) -
                          log_choose(lot_size, plan.sample));
    return MIN(chance, 1);
}

int64_t sampling_limiting_quality(struct sampling_plan plan, int64_t lot_size, double chance)
{
    int64_t accepted = 0, rejected = lot_size;

    if (plan.accept >= plan.sample)
        return -1;
    while (rejected - accepted > 1) {
        int64_t middle = accepted + (rejected - accepted) / 2;

        if (sampling_acceptance(plan, lot_size, middle) <= chance)
            rejected = middle;
        else
            accepted = middle;
    }
    return rejected;
}
