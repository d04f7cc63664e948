#include "reports/csv.h"

#include "reports/plain.h"

#include <math.h>
#include <stdbool.h>

static bool starts_a_formula(const char *text)
{
    char first = text[strspn(text, " ")];

    return first != '\0' && strchr("=+-@", first) != NULL;
}

void csv_text(GString *out, const char *text)
{
    g_autofree char *plain = plain_line(text);
    bool quoted = strpbrk(plain, ",;\"") != NULL;

    if (quoted)
        g_string_append_c(out, '"');
    if (starts_a_formula(plain))
        g_string_append_c(out, '\'');
    for (const char *at = plain; *at != '\0'; at++) {
        g_string_append_c(out, *at);
        if (*at == '"')
            g_string_append_c(out, '"');
        /* A spreadsheet set to split at semicolons starts a new cell here, quotes or not. */
        if (*at == ';' && starts_a_formula(at + 1 + strspn(at + 1, "\"")))
            g_string_append_c(out, '\'');
    }
    g_string_append(out, quoted ? "\"," : ",");
}

void csv_number(GString *out, double value)
{
    if (isfinite(value))
        g_string_append_printf(out, "%.15g", value);
    g_string_append_c(out, ',');
}

void csv_end_row(GString *out)
{
    if (out->len > 0 && out->str[out->len - 1] == ',')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}
