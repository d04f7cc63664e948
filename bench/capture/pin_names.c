#include "bench/capture/pin_names.h"

#include "bench/base/text.h"

#include <string.h>

/* How a name was bent to fit. A design's own "reset" must lose to its "lcd_reset". */
enum { FIT_FOR_LCD = 0, FIT_WHOLE = 100, FIT_BAR = 200, FIT_PART = 400 };

enum {
    ON_6800 = 1 << PROTOCOL_6800,
    ON_8080 = 1 << PROTOCOL_8080,
    ON_SERIAL = 1 << PROTOCOL_SERIAL,
    ON_ALL = ON_6800 | ON_8080 | ON_SERIAL,
    MOST_NAMES = 10,
};

static const struct usual_names {
    enum line line;
    unsigned protocols;
    bool active_low;
    const char *names[MOST_NAMES]; /* the likeliest first */
} usual_names[] = {
    {LINE_RS, ON_ALL, false, {"RS", "DI", "A0", "DC", "CD", "DNC", "DCX", "DCN", "AO"}},
    {LINE_E, ON_6800, false, {"E", "EN", "ENABLE", "ENA", "E1", "EN1"}},
    {LINE_E2, ON_6800, false, {"E2", "EN2"}},
    {LINE_RW, ON_6800, false, {"RW", "RNW", "RWN"}},
    {LINE_WR, ON_8080, true, {"WR", "WE", "WRITE"}},
    {LINE_RD, ON_8080, true, {"RD", "OE", "READ"}},
    {LINE_SCL, ON_SERIAL, false, {"SCL", "SCK", "SCLK", "CLK", "CLOCK"}},
    {LINE_SI, ON_SERIAL, false, {"SI", "MOSI", "SDA", "SDI", "SID", "DIN", "COPI", "DATA", "SDO"}},
    {LINE_CS1, ON_ALL, true, {"CS1", "CSA", "CS", "CSEL1", "SS", "CE"}},
    {LINE_CS1, ON_SERIAL, true, {"ENABLE"}},
    {LINE_CS2, ON_ALL, true, {"CS2", "CSB", "CSEL2"}},
    {LINE_CS3, ON_6800, true, {"CS3", "CSC", "CSEL3"}},
    {LINE_RESET, ON_ALL, true, {"RES", "RST", "RESET"}},
    {LINE_SUPPLY, ON_ALL, false, {"VDD", "VCC"}},
};

char *pin_name_key(const char *name)
{
    char *key = g_ascii_strup(name, -1), *to = key;

    for (const char *from = key; *from != '\0'; from++) {
        if (g_ascii_isalnum(*from))
            *to++ = *from;
    }
    *to = '\0';
    return key;
}

/* "NCS", "CSN", "RSTB" and "RESX" all spell a bar. */
static bool is_barred(const char *key, const char *name)
{
    size_t length = strlen(name);

    if (strlen(key) != length + 1)
        return false;
    return (key[0] == 'N' && strcmp(key + 1, name) == 0) ||
           (strncmp(key, name, length) == 0 && strchr("NBX", key[length]) != NULL);
}

static void rank_data_line(const char *key, int fit, int ranks[LINE_COUNT])
{
    static const char *const stems[] = {"DB", "D", "DATA", "DAT", NULL};
    size_t length = strlen(key);

    if (length < 2 || key[length - 1] < '0' || key[length - 1] > '7')
        return;

    g_autofree char *stem = g_strndup(key, length - 1);
    int index = text_index(stem, stems), line = LINE_D0 + key[length - 1] - '0';
    if (index >= 0)
        ranks[line] = MIN(ranks[line], fit + index);
}

static void rank_key(const char *key, enum protocol protocol, int fit, int ranks[LINE_COUNT])
{
    if (protocol != PROTOCOL_SERIAL)
        rank_data_line(key, fit, ranks);
    for (size_t i = 0; i < G_N_ELEMENTS(usual_names); i++) {
        const struct usual_names *usual = &usual_names[i];
        int *rank = &ranks[usual->line];

        for (int n = 0; usual->protocols & 1U << protocol && usual->names[n] != NULL; n++) {
            if (strcmp(key, usual->names[n]) == 0)
                *rank = MIN(*rank, fit + n);
            else if (usual->active_low && is_barred(key, usual->names[n]))
                *rank = MIN(*rank, fit + (fit == FIT_FOR_LCD ? MOST_NAMES : FIT_BAR) + n);
        }
    }
}

static void rank_name(const char *name, enum protocol protocol, bool whole, int ranks[LINE_COUNT])
{
    static const char *const prefixes[] = {"LCD", "GLCD", "DISPLAY", "DISP", "LCM", "SPI"};
    g_autofree char *key = pin_name_key(name);

    rank_key(key, protocol, whole ? FIT_WHOLE : FIT_PART, ranks);
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (g_str_has_prefix(key, prefixes[i]))
            rank_key(key + strlen(prefixes[i]), protocol, whole ? FIT_FOR_LCD : FIT_PART, ranks);
    }
}

static void rank_parts(const char *name, const char *marks, enum protocol protocol,
                       int ranks[LINE_COUNT])
{
    if (strpbrk(name, marks) == NULL)
        return;

    g_auto(GStrv) parts = g_strsplit_set(name, marks, -1);
    for (char **part = parts; *part != NULL; part++)
        rank_name(*part, protocol, false, ranks);
}

void pin_name_ranks(const char *name, enum protocol protocol, int ranks[LINE_COUNT])
{
    for (enum line line = 0; line < LINE_COUNT; line++)
        ranks[line] = NO_MATCH;
    rank_name(name, protocol, true, ranks);
    /* "R/W (pin 5)", "3: RS", then "D6/SCL". */
    rank_parts(name, "():|=", protocol, ranks);
    rank_parts(name, "():|=/", protocol, ranks);
}
