#include "bench/capture/readers/format.h"

#include <string.h>

enum { LONGEST_NAME = 200 };

/* Names are shown to people, so they are kept as short, valid UTF-8. */
static const char *keep_name(struct reader *reader, const char *text)
{
    g_autofree char *cut = g_strndup(text, MIN(strlen(text), LONGEST_NAME));
    g_autofree char *valid = g_utf8_validate(text, -1, NULL)
                                 ? g_utf8_make_valid(cut, -1)
                                 : g_convert(cut, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);

    return g_string_chunk_insert_const(reader->strings, valid != NULL ? valid : "?");
}

bool reader_add_channel(struct reader *reader, struct logic_channel channel, long line,
                        struct error *error)
{
    if (reader->channels->len == CAPTURE_MAX_CHANNELS)
        return error_at(error, reader->path, line,
                        "has over %d channels, the limit; save only the module's pins",
                        CAPTURE_MAX_CHANNELS);
    channel.name = keep_name(reader, channel.name);
    channel.scope = keep_name(reader, channel.scope != NULL ? channel.scope : "");
    g_array_append_val(reader->channels, channel);
    return true;
}

void reader_send_held(struct reader *reader)
{
    if (reader->started && reader->held.levels == reader->sent.levels &&
        reader->held.unknown == reader->sent.unknown)
        return;
    reader->started = true;
    reader->sent = reader->held;
    reader->sink(reader->context, &reader->sent);
}

void reader_put(struct reader *reader, picos time, lines levels, lines unknown)
{
    if (reader->holding && time != reader->held.time)
        reader_send_held(reader);
    reader->holding = true;
    reader->held = (struct change){time, levels & ~unknown, unknown};
    reader->end = time;
}

double reader_parse_rate(const char *text)
{
    static const char prefixes[] = "kmg";
    const double slowest = 1, fastest = 1e12;
    char *rest;
    double rate = g_ascii_strtod(text, &rest);

    rest += strspn(rest, " ");
    const char *prefix = *rest != '\0' ? strchr(prefixes, g_ascii_tolower(*rest)) : NULL;
    if (prefix != NULL)
        rate *= pow(1000, (double)(prefix - prefixes + 1));
    return rate >= slowest && rate <= fastest ? rate : 0;
}
