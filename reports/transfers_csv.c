#include "reports/transfers_csv.h"

#include "reports/csv.h"

#include <errno.h>
#include <stdio.h>

enum { FLUSH_AT = 1 << 16 };

struct transfers_csv {
    char *path;
    FILE *file;
    GString *rows;
    int failure; /* errno */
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
    csv->rows = g_string_new("start_ns,end_ns,select,rs,rw,byte,meaning\n");
    return csv;
}

static void flush_rows(struct transfers_csv *csv)
{
    if (fwrite(csv->rows->str, 1, csv->rows->len, csv->file) != csv->rows->len)
        csv->failure = errno;
    g_string_truncate(csv->rows, 0);
}

/* With printf, these numbers would take most of a long check's time. */
static void append_nanoseconds(GString *out, picos time)
{
    char text[24], *start = text + sizeof text;
    picos count = (ABS(time) + NANOSECOND / 2) / NANOSECOND;
    bool negative = time < 0 && count > 0;

    *--start = ',';
    do {
        *--start = (char)('0' + count % 10);
        count /= 10;
    } while (count > 0);
    if (negative)
        *--start = '-';
    g_string_append_len(out, start, text + sizeof text - start);
}

void transfers_csv_add(void *context, const struct transfer *transfer)
{
    static const char digits[] = "0123456789ABCDEF";
    struct transfers_csv *csv = context;
    const char cells[] = {
        digits[transfer->chips],
        ',',
        digits[transfer->rs],
        ',',
        digits[transfer->read],
        ',',
        digits[transfer->byte / 16],
        digits[transfer->byte % 16],
        ',',
    };

    append_nanoseconds(csv->rows, transfer->start);
    append_nanoseconds(csv->rows, transfer->end);
    g_string_append_len(csv->rows, cells, sizeof cells);
    csv_text(csv->rows, transfer_meaning(transfer).text);
    csv_end_row(csv->rows);
    if (csv->rows->len >= FLUSH_AT)
        flush_rows(csv);
}

bool transfers_csv_close(struct transfers_csv *csv, struct error *error)
{
    flush_rows(csv);
    if (fclose(csv->file) != 0)
        csv->failure = errno;

    bool ok = csv->failure == 0 || cannot_write(csv->path, csv->failure, error);
    g_string_free(csv->rows, TRUE);
    g_free(csv->path);
    g_free(csv);
    return ok;
}
