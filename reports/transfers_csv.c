#include "reports/transfers_csv.h"

#include "reports/csv.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    BUFFER_SIZE = 1 << 16,
    MEANINGS_KEPT = 1024,
    MEANING_SIZE = 2 * sizeof(struct meaning) + 8, /* with every character escaped */
    NUMBER_SIZE = 24,
    LONGEST_ROW = 3 * NUMBER_SIZE + MEANING_SIZE,
};

/* A row's last cell. Wording and escaping each afresh would take a third of a long check's time. */
struct kept_meaning {
    const char *action;
    int operand;
    enum operand_style style;
    size_t length;
    char cell[MEANING_SIZE];
};

struct transfers_csv {
    char *path;
    FILE *file;
    int failure; /* errno */
    size_t size;
    char rows[BUFFER_SIZE];
    struct kept_meaning meanings[MEANINGS_KEPT];
};

static bool cannot_write(const char *path, int failure, struct error *error)
{
    return error_set(error, ERROR_RIG, "%s cannot be written: %s", path, g_strerror(failure));
}

struct transfers_csv *transfers_csv_open(const char *path, struct error *error)
{
    FILE *file = fopen(path, "we");
    if (file == NULL) {
        cannot_write(path, errno, error);
        return NULL;
    }

    struct transfers_csv *csv = g_new0(struct transfers_csv, 1);
    csv->path = g_strdup(path);
    csv->file = file;
    setvbuf(file, NULL, _IONBF, 0);
    csv->size = g_strlcpy(csv->rows, "start_ns,end_ns,select,rs,rw,byte,meaning\n", BUFFER_SIZE);
    return csv;
}

static void flush_rows(struct transfers_csv *csv)
{
    if (fwrite(csv->rows, 1, csv->size, csv->file) != csv->size)
        csv->failure = errno;
    csv->size = 0;
}

static const struct kept_meaning *meaning_of(struct transfers_csv *csv,
                                             const struct transfer *transfer)
{
    size_t slot = ((uintptr_t)transfer->action * 61 + (unsigned)transfer->operand) % MEANINGS_KEPT;
    struct kept_meaning *kept = &csv->meanings[slot];

    if (kept->action == transfer->action && kept->operand == transfer->operand &&
        kept->style == transfer->style)
        return kept;

    g_autoptr(GString) cell = g_string_new(NULL);
    csv_text(cell, transfer_meaning(transfer).text);
    csv_end_row(cell);
    *kept = (struct kept_meaning){transfer->action, transfer->operand, transfer->style, 0, ""};
    g_strlcpy(kept->cell, cell->str, sizeof kept->cell);
    kept->length = strlen(kept->cell);
    return kept;
}

/* Writes backwards from `end`, and returns the start. printf would be several times slower. */
static char *prepend_nanoseconds(char *end, picos time)
{
    uint64_t count = (uint64_t)(ABS(time) + NANOSECOND / 2) / NANOSECOND;
    bool negative = time < 0 && count > 0;

    *--end = ',';
    do {
        *--end = (char)('0' + count % 10);
        count /= 10;
    } while (count > 0);
    if (negative)
        *--end = '-';
    return end;
}

void transfers_csv_add(void *context, const struct transfer *transfer)
{
    static const char digits[] = "0123456789ABCDEF";
    struct transfers_csv *csv = context;
    const struct kept_meaning *meaning = meaning_of(csv, transfer);
    char times[2 * NUMBER_SIZE], *times_end = times + sizeof times;
    char *times_start =
        prepend_nanoseconds(prepend_nanoseconds(times_end, transfer->end), transfer->start);
    char *out = mempcpy(csv->rows + csv->size, times_start, (size_t)(times_end - times_start));

    out = mempcpy(out, (char[]){digits[transfer->chips], ','}, 2);
    out = mempcpy(out, (char[]){digits[transfer->rs], ','}, 2);
    out = mempcpy(out, (char[]){digits[transfer->read], ','}, 2);
    out = mempcpy(out, (char[]){digits[transfer->byte / 16], digits[transfer->byte % 16], ','}, 3);
    out = mempcpy(out, meaning->cell, meaning->length);
    csv->size = (size_t)(out - csv->rows);
    if (csv->size > BUFFER_SIZE - LONGEST_ROW)
        flush_rows(csv);
}

bool transfers_csv_close(struct transfers_csv *csv, struct error *error)
{
    flush_rows(csv);
    if (fclose(csv->file) != 0)
        csv->failure = errno;

    bool ok = csv->failure == 0 || cannot_write(csv->path, csv->failure, error);
    g_free(csv->path);
    g_free(csv);
    return ok;
}
