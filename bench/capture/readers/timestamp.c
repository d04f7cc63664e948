#include "bench/capture/readers/timestamp.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 30, MOST_WHOLE_DIGITS = 19, DATE_LENGTH = sizeof "2026-01-30T14:06:09" - 1 };

static bool is_point(char c)
{
    return c == '.' || c == ',';
}

/* Returns the end of the number, or NULL if there is none or it is absurdly large. */
static const char *parse_decimal(const char *text, struct timestamp *timestamp)
{
    __int128_t digits = 0;
    int count = 0;
    long places = 0;
    bool negative = *text == '-';

    text += negative || *text == '+';
    for (bool after_point = false;; text++) {
        if (is_point(*text) && !after_point) {
            after_point = true;
        } else if (!g_ascii_isdigit(*text)) {
            break;
        } else if (count < MOST_DIGITS) {
            digits = digits * 10 + (*text - '0');
            count++;
            places += after_point;
        }
    }
    if (count > 0 && (*text == 'e' || *text == 'E')) {
        char *end;
        long exponent = strtol(text + 1, &end, 10);

        if (end == text + 1)
            return NULL;
        places -= CLAMP(exponent, -MOST_DIGITS, MOST_DIGITS);
        text = end;
    }
    if (count == 0 || count - places > MOST_WHOLE_DIGITS)
        return NULL;

    timestamp->places = (int)CLAMP(places, 0, TIMESTAMP_PLACES);
    for (; places < TIMESTAMP_PLACES; places++)
        digits *= 10;
    for (; places > TIMESTAMP_PLACES; places--)
        digits = (digits + (places == TIMESTAMP_PLACES + 1 ? 5 : 0)) / 10;
    timestamp->trillionths = negative ? -digits : digits;
    return text;
}

/* GLib keeps only microseconds, so the fraction is read apart. */
static bool parse_date(const char *text, struct timestamp *timestamp)
{
    const char *zone = text + DATE_LENGTH;

    if (is_point(*zone) && (zone = parse_decimal(zone, timestamp)) == NULL)
        return false;

    g_autofree char *whole =
        g_strdup_printf("%.*s%s", DATE_LENGTH, text, *zone != '\0' ? zone : "Z");
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(whole, NULL);
    if (date == NULL)
        return false;
    timestamp->trillionths += (__int128_t)g_date_time_to_unix(date) * SECOND;
    timestamp->is_date = true;
    return true;
}

bool timestamp_parse(const char *text, struct timestamp *timestamp)
{
    *timestamp = (struct timestamp){0};

    const char *end = parse_decimal(text, timestamp);
    if (end == NULL || *end == '\0')
        return end != NULL;
    *timestamp = (struct timestamp){0};
    return *end == '-' && strlen(text) >= DATE_LENGTH && parse_date(text, timestamp);
}
