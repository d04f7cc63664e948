#include "bench/app/job/terminal_operator.h"

#include "bench/app/job/stop.h"
#include "reports/screen_dots.h"
#include "reports/terminal.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum { POLL_MS = 50, USUAL_COLUMNS = 80, BRAILLE_BLANK = 0x2800 };

static bool dot_at(const struct screen *screen, int x, int y)
{
    return screen_dot(screen, x, y) == DOT_ON;
}

static gunichar half_blocks(const struct screen *screen, int x, int y)
{
    static const gunichar blocks[] = {' ', 0x2580, 0x2584, 0x2588};

    return blocks[dot_at(screen, x, y) | dot_at(screen, x, y + 1) << 1];
}

static gunichar braille(const struct screen *screen, int x, int y)
{
    static const int bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    gunichar cell = BRAILLE_BLANK;

    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 2; column++)
            cell |= dot_at(screen, x + column, y + row) ? bits[row][column] : 0;
    return cell;
}

static int terminal_columns(FILE *out)
{
    struct winsize size;

    return ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

static void append_rule(GString *text, const char *left, int length, const char *right)
{
    g_string_append(text, left);
    for (int i = 0; i < length; i++)
        g_string_append(text, "─");
    g_string_append(text, right);
}

void terminal_operator_draw(FILE *out, const char *caption, const struct screen *screen)
{
    bool roomy = screen_dots_across(screen) + 2 <= terminal_columns(out);
    int step = roomy ? 1 : 2;
    int cells = (screen_dots_across(screen) + step - 1) / step;
    g_autoptr(GString) text = g_string_new(NULL);

    append_rule(text, "┌", cells, "┐\n");
    for (int y = 0; y < screen_dots_down(screen); y += 2 * step) {
        g_string_append(text, "│");
        for (int x = 0; x < screen_dots_across(screen); x += step)
            g_string_append_unichar(text, (roomy ? half_blocks : braille)(screen, x, y));
        g_string_append(text, "│\n");
    }
    append_rule(text, "└", cells, "┘\n");
    terminal_print(out, TONE_PLAIN, "%s\n%s", caption, text->str);
}

void terminal_operator_show(FILE *out, const struct question *question)
{
    if (question->expected)
        terminal_operator_draw(out, "The glass should show:", question->expected);
    if (question->count)
        terminal_print(out, TONE_PLAIN, "Question %d of %d. ", question->place, question->count);
    terminal_print(out, TONE_STRONG, "%s\n", question->text);
    if (question->unit)
        terminal_print(out, TONE_PLAIN, "= and the reading in %s, or s to skip: ", question->unit);
    else
        terminal_print(out, TONE_PLAIN, "y, n or s to skip, then a note if you wish: ");
    fflush(out);
}

/* A decimal comma is taken, unless it could be a thousands separator. */
static bool parse_reading(const char *word, double *number)
{
    enum { MOST_WHOLE_DIGITS = 5, DIGITS_IN_A_THOUSAND = 3 };
    const char *comma = strchr(word, ',');
    g_autofree char *dotted = g_strdelimit(g_strdup(word), ",", '.');
    char *end = NULL;

    if (word[strspn(word, "0123456789.,")] || strcspn(word, ".,") > MOST_WHOLE_DIGITS ||
        (comma && strlen(comma + 1) == DIGITS_IN_A_THOUSAND))
        return false;
    *number = g_ascii_strtod(dotted, &end);
    return end != dotted && *end == '\0';
}

static const char *after_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* A bare number could be a serial, so a reading has "=" before it or its unit after it. */
static const char *take_reading(const char *line, const char *unit, bool marked, double *number)
{
    const char *start = after_blanks(line + (*line == '='));
    g_autofree char *digits = g_strndup(start, strspn(start, "0123456789.,"));
    const char *end = start + strlen(digits), *rest = after_blanks(end);
    bool has_unit = *unit && g_ascii_strncasecmp(rest, unit, strlen(unit)) == 0;

    if (has_unit)
        end = rest + strlen(unit);
    if (!(marked || *line == '=' || has_unit) || !strchr(" \t", *end) ||
        !parse_reading(digits, number))
        return NULL;
    return after_blanks(end);
}

/* "N 1042" and "Y 24-A7" are labels; "n 3 dots are dead" is an answer. */
static bool looks_scanned(const char *note)
{
    bool has_digit = false;

    for (const char *at = note; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (g_unichar_isalpha(character) && !g_unichar_isupper(character) &&
            (at == note || at[-1] == ' ') &&
            g_unichar_isalpha(g_utf8_get_char(g_utf8_next_char(at))))
            return false;
        has_digit |= g_unichar_isdigit(character);
    }
    return has_digit;
}

static bool is_word(const char *word, const char *whole)
{
    return g_ascii_strncasecmp(word, whole, strlen(word) == 1 ? 1 : G_MAXSIZE) == 0;
}

/* Returns the note, or NULL if the line is no answer. */
static const char *take_answer(const struct question *question, const char *line,
                               struct answer *answer)
{
    bool is_command = *line == '/';
    g_autofree char *word = g_strndup(line + is_command, strcspn(line + is_command, " \t"));
    const char *note = after_blanks(line + is_command + strlen(word));

    if (question->unit && !is_word(word, "skip")) {
        answer->kind = ANSWER_NUMBER;
        if (is_command && !is_word(word, "reading"))
            return NULL;
        return take_reading(is_command ? note : line, question->unit, is_command, &answer->number);
    }
    if (is_word(word, "yes"))
        answer->kind = ANSWER_YES;
    else if (is_word(word, "no"))
        answer->kind = ANSWER_NO;
    else if (!is_word(word, "skip"))
        return NULL;
    return is_command || !looks_scanned(note) ? note : NULL;
}

bool terminal_operator_parse(const struct question *question, const char *line,
                             struct answer *answer, struct error *error)
{
    g_autofree char *valid = g_utf8_make_valid(line, -1);

    *answer = (struct answer){.kind = ANSWER_SKIPPED};
    const char *note = take_answer(question, g_strstrip(valid), answer);
    if (!note && question->unit)
        return error_set(error, ERROR_INPUT,
                         "answer the question first: = and the reading in %s, such as =12.5, or s "
                         "to skip",
                         question->unit);
    if (!note)
        return error_set(error, ERROR_INPUT, "answer the question first: y, n, or s to skip");

    g_strlcpy(answer->note, note, sizeof answer->note);
    const char *whole_characters_end = NULL;
    g_utf8_validate(answer->note, -1, &whole_characters_end);
    answer->note[whole_characters_end - answer->note] = '\0';
    return true;
}

/* A byte at a time, so that nothing waits unseen in a buffer while poll says there is none. */
enum typed terminal_operator_read(char line[TYPED_LINE_SIZE])
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    size_t length = 0;
    ssize_t got = 0;
    char byte = 0;

    if (poll(&input, 1, POLL_MS) <= 0)
        return TYPED_NOTHING_YET;
    while ((got = read(STDIN_FILENO, &byte, 1)) == 1 && byte != '\n')
        if (length < TYPED_LINE_SIZE - 1)
            line[length++] = byte;
    line[length] = '\0';
    if (got < 0 && errno == EINTR)
        return TYPED_NOTHING_YET;
    return got == 1 || length > 0 ? TYPED_LINE : TYPED_END;
}

struct answer terminal_operator_ask(void *context G_GNUC_UNUSED, const struct question *question)
{
    char line[TYPED_LINE_SIZE];
    struct answer answer;

    /* What was typed before the pattern was on the glass is no answer to it. */
    tcflush(STDIN_FILENO, TCIFLUSH);
    fputc('\n', stderr);
    terminal_operator_show(stderr, question);
    while (!stop_requested(NULL)) {
        struct error refusal = {0};
        enum typed typed = terminal_operator_read(line);

        if (typed == TYPED_END)
            break;
        if (typed == TYPED_NOTHING_YET)
            continue;
        if (terminal_operator_parse(question, line, &answer, &refusal))
            return answer;
        terminal_print(stderr, TONE_DOUBT, "Please %s: ", refusal.message);
    }
    fputc('\n', stderr);
    return (struct answer){.kind = ANSWER_SKIPPED};
}
