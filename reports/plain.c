#include "reports/plain.h"

#include <glib.h>
#include <stdbool.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

static bool is_harmful(gunichar c)
{
    bool reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    bool not_in_xml = c == 0xFFFE || c == 0xFFFF;

    return g_unichar_iscntrl(c) || reorders || not_in_xml;
}

char *plain_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    GString *plain = g_string_sized_new(strlen(valid));

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        if (*at == '\n' || g_ascii_isprint(*at)) {
            g_string_append_c(plain, *at);
        } else if (*at == '\t' || *at == '\r') {
            g_string_append_c(plain, ' ');
        } else {
            gunichar c = g_utf8_get_char(at);
            g_string_append_unichar(plain, is_harmful(c) ? REPLACEMENT_CHARACTER : c);
        }
    }
    return g_string_free(plain, FALSE);
}

char *plain_line(const char *text)
{
    return g_strdelimit(plain_text(text), "\n", ' ');
}

char *plain_file_name(const char *text)
{
    char *name = g_strndup(text && *text ? text : "_", PLAIN_FILE_NAME_MAX);

    g_strcanon(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS ".-", '_');
    if (name[0] == '.' || name[0] == '-')
        name[0] = '_';
    return name;
}
