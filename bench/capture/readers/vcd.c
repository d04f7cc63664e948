/* A value change dump's times and values. */
#include "bench/capture/readers/vcd.h"

#include <string.h>

/* The lines that a signal's bits are mapped to. */
struct tap {
    int count;
    struct {
        int bit;
        lines line;
    } bits[LINE_COUNT];
};

struct dump {
    struct reader *reader;
    struct vcd *vcd;
    struct tap **tap_of; /* by signal; NULL for one that is not mapped */
    struct tap taps[LINE_COUNT];
    bool timed, valued;
    picos time;
    lines levels, unknown;
    GString *value;
};

static bool open_vcd(struct reader *reader, struct error *error)
{
    struct vcd *vcd = reader->state = g_new0(struct vcd, 1);

    vcd->signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    vcd->text = line_reader_open(reader->path, error);
    return vcd->text != NULL && vcd_read_header(reader, error);
}

static void put_state(struct dump *dump)
{
    if (dump->valued)
        reader_put(dump->reader, dump->time, dump->levels, dump->unknown);
}

static bool read_time(struct dump *dump, const char *word, struct error *error)
{
    char *end;
    uint64_t ticks = g_ascii_strtoull(word + 1, &end, 10);
    __uint128_t time = (__uint128_t)ticks * (uint64_t)dump->vcd->tick_femtos / FEMTOS_PER_PICO;

    if (!g_ascii_isdigit(word[1]) || *end != '\0')
        return line_reader_fail(dump->vcd->text, error,
                                "'%.40s' is not a time; the file is truncated or damaged", word);
    if (ticks == UINT64_MAX || time > CAPTURE_MAX_TIME)
        return line_reader_fail(dump->vcd->text, error, "'%.40s' is over the limit of 11 days",
                                word);
    if ((picos)time < dump->time)
        return line_reader_fail(dump->vcd->text, error,
                                "time runs backwards at '%.40s'; the file is truncated or damaged",
                                word);
    /* Values that come before any time are the state at the first. */
    if (dump->timed)
        put_state(dump);
    dump->timed = true;
    dump->time = (picos)time;
    return true;
}

/* VHDL's weak levels, L and H, count as levels. */
static bool is_level(char digit, bool high)
{
    return high ? digit == '1' || digit == 'h' || digit == 'H'
                : digit == '0' || digit == 'l' || digit == 'L';
}

/* A value shorter than its vector is filled out with zeros, or with its leading x or z. */
static char digit_of(const char *digits, size_t length, int bit)
{
    if ((size_t)bit < length)
        return digits[length - 1 - (size_t)bit];
    return (char)(is_level(digits[0], true) ? '0' : digits[0]);
}

static bool set_signal(struct dump *dump, const char *code, const char *digits, size_t length,
                       struct error *error)
{
    int signal = code != NULL ? GPOINTER_TO_INT(g_hash_table_lookup(dump->vcd->signals, code)) : 0;

    if (signal == 0)
        return line_reader_fail(dump->vcd->text, error,
                                "a value is for '%.20s', which no $var declares; the file is "
                                "truncated or damaged",
                                code != NULL ? code : "");

    const struct tap *tap = dump->tap_of[signal - 1];
    for (int i = 0; tap != NULL && length > 0 && i < tap->count; i++) {
        char digit = digit_of(digits, length, tap->bits[i].bit);
        lines line = tap->bits[i].line;

        dump->levels &= ~line;
        dump->unknown &= ~line;
        if (is_level(digit, true))
            dump->levels |= line;
        else if (!is_level(digit, false))
            dump->unknown |= line;
    }
    dump->valued = true;
    return true;
}

static bool skip_comment(struct dump *dump, struct error *error)
{
    const char *word;

    while ((word = vcd_word(dump->vcd, error)) != NULL) {
        if (strcmp(word, "$end") == 0)
            return true;
    }
    return line_reader_fail(dump->vcd->text, error, "ends inside a $comment; it is truncated");
}

static bool read_item(struct dump *dump, const char *word, struct error *error)
{
    static const char digits[] = "01xzXZuUwWlLhH-";

    if (word[0] == '#')
        return read_time(dump, word, error);
    if (strchr(digits, word[0]) != NULL)
        return set_signal(dump, word[1] != '\0' ? word + 1 : NULL, word, 1, error);
    if (word[0] == '$')
        return strcmp(word, "$comment") != 0 || skip_comment(dump, error);
    if ((word[0] == 'b' || word[0] == 'B') && word[1 + strspn(word + 1, digits)] == '\0') {
        g_string_assign(dump->value, word + 1);
        return set_signal(dump, vcd_word(dump->vcd, error), dump->value->str, dump->value->len,
                          error);
    }
    if (strchr("rRsS", word[0]) != NULL)
        return set_signal(dump, vcd_word(dump->vcd, error), "", 0, error);
    return line_reader_fail(dump->vcd->text, error,
                            "'%.40s' is neither a time nor a value; the file is damaged", word);
}

static void add_tap(struct dump *dump, enum line line, const struct logic_channel *channel)
{
    struct tap **tap = &dump->tap_of[channel->source];

    if (*tap == NULL)
        *tap = &dump->taps[line];
    (*tap)->bits[(*tap)->count].bit = channel->bit;
    (*tap)->bits[(*tap)->count++].line = LINE_BIT(line);
    dump->unknown |= LINE_BIT(line);
}

static bool read_vcd(struct reader *reader, const int channel_of[LINE_COUNT], struct error *error)
{
    struct vcd *vcd = reader->state;
    g_autofree struct tap **tap_of = g_new0(struct tap *, g_hash_table_size(vcd->signals));
    g_autoptr(GString) value = g_string_new(NULL);
    struct dump dump = {.reader = reader, .vcd = vcd, .tap_of = tap_of, .value = value};
    const char *word;

    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (channel_of[line] != NO_CHANNEL)
            add_tap(&dump, line, reader_channel(reader, channel_of[line]));
    }
    while (!error_is_set(error) && (word = vcd_word(vcd, error)) != NULL)
        read_item(&dump, word, error);
    put_state(&dump);
    return !error_is_set(error);
}

static void free_vcd(void *state)
{
    struct vcd *vcd = state;

    line_reader_free(vcd->text);
    g_hash_table_unref(vcd->signals);
    g_free(vcd);
}

const struct reader_ops vcd_format = {"VCD", open_vcd, read_vcd, free_vcd};
