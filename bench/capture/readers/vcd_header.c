/* A value change dump's declarations (IEEE 1364): time scale, scopes and variables. */
#include "bench/capture/readers/vcd.h"

#include "bench/base/text.h"

#include <stdlib.h>
#include <string.h>

/* A wider vector is a memory, not pins. */
enum { WIDEST_VECTOR = 64, LONGEST_SECTION = 4096, DEEPEST_SCOPE = 256 };

struct header {
    struct reader *reader;
    struct vcd *vcd;
    GPtrArray *scopes;
    GString *section; /* the words up to $end, with a space between them */
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

char *vcd_word(struct vcd *vcd, struct error *error)
{
    for (;;) {
        while (vcd->rest != NULL && is_blank(*vcd->rest))
            vcd->rest++;
        if (vcd->rest != NULL && *vcd->rest != '\0')
            break;
        vcd->rest = line_reader_next(vcd->text, error);
        if (vcd->rest == NULL)
            return NULL;
    }

    char *word = vcd->rest;
    while (*vcd->rest != '\0' && !is_blank(*vcd->rest))
        vcd->rest++;
    if (*vcd->rest != '\0')
        *vcd->rest++ = '\0';
    return word;
}

static bool read_section(struct header *header, struct error *error)
{
    const char *word;

    g_string_truncate(header->section, 0);
    while ((word = vcd_word(header->vcd, error)) != NULL && strcmp(word, "$end") != 0) {
        if (header->section->len < LONGEST_SECTION)
            g_string_append_printf(header->section, "%s%s", header->section->len ? " " : "", word);
    }
    return word != NULL;
}

static bool read_timescale(struct header *header, struct error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s", NULL};
    const double longest_femtos = 1e17;
    char *unit;
    double count = g_ascii_strtod(header->section->str, &unit);
    int thousands = text_index(unit + strspn(unit, " "), units);
    double femtos = count * pow(1000, thousands);

    if (thousands < 0 || !(femtos >= 1 && femtos <= longest_femtos))
        return line_reader_fail(header->vcd->text, error,
                                "the timescale '%.40s' is not a time such as 1 ns or 100 ps",
                                header->section->str);
    header->vcd->tick_femtos = llround(femtos);
    header->reader->resolution = MAX(header->vcd->tick_femtos / FEMTOS_PER_PICO, 1);
    return true;
}

static const char *after(const char *text, const char *part)
{
    const char *found = strstr(text, part);

    return found != NULL ? found + strlen(part) : NULL;
}

/* sigrok says "Acquisition with 8/16 channels at 50 MHz". */
static void read_comment(struct reader *reader, const char *comment)
{
    const char *rate = after(comment, " channels at ");
    const char *provenance = after(comment, "lcdbench provenance: ");
    const char *window = after(comment, "lcdbench window: ");

    if (rate != NULL)
        reader->sample_rate = reader_parse_rate(rate);
    if (window != NULL && g_ascii_strtod(window, NULL) >= 1)
        reader->sample_rate = (double)SECOND / MIN(g_ascii_strtod(window, NULL), (double)SECOND);
    if (provenance != NULL && text_index(provenance, provenance_names) >= 0) {
        reader->provenance = text_index(provenance, provenance_names);
        reader->exact = reader->provenance != PROVENANCE_CAPTURED;
        reader->from_rig = true;
    }
}

static void read_version(struct reader *reader, const char *version)
{
    static const char *const simulators[] = {"Icarus", "GHDL",  "Verilat", "ModelSim", "Questa",
                                             "VCS",    "xmsim", "ncsim",   "Vivado",   "NVC"};

    for (size_t i = 0; i < G_N_ELEMENTS(simulators); i++) {
        if (strstr(version, simulators[i]) != NULL) {
            reader->exact = true;
            reader->provenance = PROVENANCE_SIMULATED;
        }
    }
}

static int signal_of(struct vcd *vcd, const char *code)
{
    if (!g_hash_table_contains(vcd->signals, code)) {
        g_hash_table_insert(vcd->signals, g_strdup(code),
                            GUINT_TO_POINTER(g_hash_table_size(vcd->signals) + 1));
    }
    return GPOINTER_TO_INT(g_hash_table_lookup(vcd->signals, code)) - 1;
}

/* Cuts "[7:0]" or "[0:7]" off a name, giving the index of the last bit and the step to the next. */
static void take_range(char *name, int *last, int *step)
{
    char *bracket = strrchr(name, '['), *colon = bracket != NULL ? strchr(bracket, ':') : NULL;

    *last = 0;
    *step = 1;
    if (colon == NULL)
        return;
    *last = (int16_t)strtol(colon + 1, NULL, 10);
    *step = strtol(bracket + 1, NULL, 10) < *last ? -1 : 1;
    *bracket = '\0';
    g_strchomp(name);
}

static bool add_bits(struct header *header, char *name, int signal, int width, struct error *error)
{
    g_autofree char *scope =
        header->scopes->len > 0 ? g_strjoinv(".", (char **)header->scopes->pdata) : NULL;
    long line = line_reader_number(header->vcd->text);
    char *gap = strstr(name, " [");
    int last, step;

    if (gap != NULL)
        memmove(gap, gap + 1, strlen(gap));
    take_range(name, &last, &step);
    for (int bit = 0; bit < width; bit++) {
        g_autofree char *bit_name =
            width > 1 ? g_strdup_printf("%s[%d]", name, last + step * bit) : g_strdup(name);

        if (!reader_add_channel(header->reader,
                                (struct logic_channel){bit_name, scope, signal, bit}, line, error))
            return false;
    }
    return true;
}

static bool read_variable(struct header *header, struct error *error)
{
    static const char *const not_logic[] = {"real",      "realtime", "string",
                                            "parameter", "event",    NULL};
    enum { TYPE, WIDTH, CODE, NAME, FIELDS };
    g_auto(GStrv) fields = g_strsplit(header->section->str, " ", FIELDS);

    if (g_strv_length(fields) < FIELDS || !g_ascii_isdigit(fields[WIDTH][0]))
        return line_reader_fail(header->vcd->text, error,
                                "'$var %.60s' should give a type, a width, a code and a name",
                                header->section->str);
    if (g_hash_table_size(header->vcd->signals) > CAPTURE_MAX_CHANNELS)
        return line_reader_fail(header->vcd->text, error,
                                "has over %d channels, the limit; save only the module's pins",
                                CAPTURE_MAX_CHANNELS);

    long width = strtol(fields[WIDTH], NULL, 10);
    int signal = signal_of(header->vcd, fields[CODE]);
    if (width > WIDEST_VECTOR || text_index(fields[TYPE], not_logic) >= 0)
        return true;
    return add_bits(header, fields[NAME], signal, (int)width, error);
}

static bool enter_scope(struct header *header, struct error *error)
{
    const char *name = after(header->section->str, " ");

    if (header->scopes->len == DEEPEST_SCOPE)
        return line_reader_fail(header->vcd->text, error, "nests over %d scopes, the limit",
                                DEEPEST_SCOPE);
    g_ptr_array_add(header->scopes, g_strdup(name != NULL ? name : ""));
    return true;
}

static bool act_on_section(struct header *header, const char *keyword, struct error *error)
{
    if (strcmp(keyword, "$var") == 0)
        return read_variable(header, error);
    if (strcmp(keyword, "$timescale") == 0)
        return read_timescale(header, error);
    if (strcmp(keyword, "$scope") == 0)
        return enter_scope(header, error);
    if (strcmp(keyword, "$upscope") == 0 && header->scopes->len > 0)
        g_ptr_array_set_size(header->scopes, (gint)header->scopes->len - 1);
    else if (strcmp(keyword, "$comment") == 0)
        read_comment(header->reader, header->section->str);
    else if (strcmp(keyword, "$version") == 0)
        read_version(header->reader, header->section->str);
    return true;
}

bool vcd_read_header(struct reader *reader, struct error *error)
{
    g_autoptr(GPtrArray) scopes = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_autoptr(GString) section = g_string_new(NULL);
    struct header header = {reader, reader->state, scopes, section};
    const char *word;

    while ((word = vcd_word(header.vcd, error)) != NULL) {
        if (word[0] != '$')
            continue;

        g_autofree char *keyword = g_strdup(word);
        if (!read_section(&header, error) || !act_on_section(&header, keyword, error))
            break;
        if (strcmp(keyword, "$enddefinitions") != 0)
            continue;
        return header.vcd->tick_femtos > 0 ||
               line_reader_fail(header.vcd->text, error,
                                "has no $timescale, so its times mean nothing; add a line such as "
                                "'$timescale 1 ns $end' at the top");
    }
    return line_reader_fail(header.vcd->text, error,
                            "ends before $enddefinitions; it is truncated, or not a VCD file");
}
