#include "bench/lot/list/number_format.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

static const double FIRST_ROUNDED = 1e15;
enum { LAST_DAY = 2958465, LONGEST_CODE = 255 };
/* Stand for a code's 0 and #, once its literal text is unquoted. */
enum { PADDED_DIGIT = 1, OPTIONAL_DIGIT = 2 };

/* ECMA-376 part 1, 18.8.30: dates and times, the East Asian ones included. */
const char *number_format_built_in(int id)
{
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                (id >= 50 && id <= 58);

    return date ? "yyyy-mm-dd" : "General";
}

enum style { STYLE_PLAIN, STYLE_DIGITS, STYLE_DATE };

static enum style read_code(const char *code, GString *picture)
{
    enum style style = STYLE_PLAIN;

    for (const char *at = code; *at && *at != ';'; at++) {
        if (*at == '"' || *at == '[') {
            size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");

            g_string_append_len(picture, at + 1, *at == '"' ? (gssize)length : 0);
            at += length + (at[length + 1] != '\0');
        } else if (strchr("\\_*", *at) && at[1]) {
            const char *next = g_utf8_next_char(at + 1);

            g_string_append_len(picture, at + 1, *at == '\\' ? next - at - 1 : 0);
            at = next - 1;
        } else if (*at == '0' || *at == '#') {
            g_string_append_c(picture, *at == '0' ? PADDED_DIGIT : OPTIONAL_DIGIT);
            style = STYLE_DIGITS;
        } else if (g_ascii_strncasecmp(at, "General", strlen("General")) == 0) {
            g_string_append_c(picture, PADDED_DIGIT);
            at += strlen("General") - 1;
            style = STYLE_DIGITS;
        } else if (strchr("ymdhsYMDHS", *at)) {
            return STYLE_DATE;
        } else if (strchr(".,Ee%@?", *at)) {
            return STYLE_PLAIN;
        } else {
            g_string_append_c(picture, *at);
        }
    }
    return style;
}

/* From the right; the first place takes all the digits that are left. */
static char *fill_picture(const GString *picture, const char *digits)
{
    static const char places[] = {PADDED_DIGIT, OPTIONAL_DIGIT, 0};
    size_t first = strcspn(picture->str, places), left = strlen(digits);
    GString *text = g_string_new(NULL);

    for (size_t i = picture->len; i-- > 0;) {
        if (!strchr(places, picture->str[i]))
            g_string_prepend_c(text, picture->str[i]);
        else if (left)
            g_string_prepend_c(text, digits[--left]);
        else if (picture->str[i] == PADDED_DIGIT)
            g_string_prepend_c(text, '0');
        if (i == first)
            g_string_prepend_len(text, digits, (gssize)left);
    }
    return g_string_free(text, FALSE);
}

static char *date_text(double days)
{
    GDate date;

    g_date_clear(&date, 1);
    g_date_set_dmy(&date, 30, G_DATE_DECEMBER, 1899);
    g_date_add_days(&date, (guint)days);
    return g_strdup_printf("%04d-%02d-%02d", g_date_get_year(&date), g_date_get_month(&date),
                           g_date_get_day(&date));
}

char *number_format_apply(const char *stored, const char *code)
{
    char *end = NULL, text[G_ASCII_DTOSTR_BUF_SIZE];
    double value = g_ascii_strtod(stored, &end);
    g_autoptr(GString) picture = g_string_new(NULL);
    enum style style = strlen(code) <= LONGEST_CODE ? read_code(code, picture) : STYLE_PLAIN;

    if (end == stored || *end || !isfinite(value))
        return g_strdup(stored);
    if (style == STYLE_DATE && value >= 0 && value <= LAST_DAY)
        return date_text(value);
    if (fabs(value) >= FIRST_ROUNDED)
        return g_strdup(g_ascii_formatd(text, sizeof text, "%.5E", value));
    g_ascii_formatd(text, sizeof text, "%.15g", value);
    if (style == STYLE_DIGITS && value >= 0 && value == floor(value))
        return fill_picture(picture, text);
    return g_strdup(text);
}
