#include "reports/terminal.h"

#include "reports/plain.h"

#include <unistd.h>

enum { BAR_CELLS = 24, REDRAW_MICROSECONDS = 80000, LOG_MICROSECONDS = 5 * G_USEC_PER_SEC };

#define WIPE_LINE "\r\033[K"

static const char *const TONE_CODES[] = {
    [TONE_STRONG] = "1", [TONE_FAINT] = "2",    [TONE_GOOD] = "1;32",
    [TONE_BAD] = "1;31", [TONE_DOUBT] = "1;33", [TONE_ERROR] = "1;35",
};

struct terminal_progress {
    FILE *out;
    bool redraws;
    bool drawn;
    gint64 due;
};

static bool takes_escapes(FILE *out)
{
    return isatty(fileno(out)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static bool wants_colour(FILE *out)
{
    const char *no_colour = g_getenv("NO_COLOR");

    return (no_colour == NULL || *no_colour == '\0') && takes_escapes(out);
}

enum tone tone_of_verdict(enum verdict verdict)
{
    static const enum tone tones[] = {
        [VERDICT_PASS] = TONE_GOOD,
        [VERDICT_FAIL] = TONE_BAD,
        [VERDICT_INCONCLUSIVE] = TONE_DOUBT,
        [VERDICT_ERROR] = TONE_ERROR,
    };

    return tones[verdict];
}

void terminal_print(FILE *out, enum tone tone, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *plain = plain_text(text);
    if (tone != TONE_PLAIN && wants_colour(out))
        fprintf(out, "\033[%sm%s\033[0m", TONE_CODES[tone], plain);
    else
        fputs(plain, out);
}

struct terminal_progress *terminal_progress_new(FILE *out)
{
    struct terminal_progress *progress = g_new0(struct terminal_progress, 1);

    progress->out = out;
    progress->redraws = takes_escapes(out);
    progress->due = progress->redraws ? 0 : g_get_monotonic_time() + LOG_MICROSECONDS;
    return progress;
}

void terminal_progress_update(struct terminal_progress *progress, const char *suite,
                              const char *bus, double fraction)
{
    gint64 now = g_get_monotonic_time();

    if (now < progress->due)
        return;
    progress->due = now + (progress->redraws ? REDRAW_MICROSECONDS : LOG_MICROSECONDS);

    double done = fmin(fmax(fraction, 0), 1);
    g_autofree char *doing = g_strjoin(" on ", suite ? suite : "", bus, NULL);
    g_autofree char *plain = plain_line(doing);
    if (progress->redraws) {
        g_autofree char *bar = g_strnfill((gsize)(done * BAR_CELLS), '#');

        fprintf(progress->out, WIPE_LINE "[%-*s] %3.0f%%  %.40s", BAR_CELLS, bar, done * 100,
                plain);
        progress->drawn = true;
    } else {
        fprintf(progress->out, "%3.0f%%  %s\n", done * 100, plain);
    }
    fflush(progress->out);
}

void terminal_progress_clear(struct terminal_progress *progress)
{
    if (!progress->drawn)
        return;
    fputs(WIPE_LINE, progress->out);
    fflush(progress->out);
    progress->drawn = false;
    progress->due = 0;
}

void terminal_progress_free(struct terminal_progress *progress)
{
    if (progress == NULL)
        return;
    terminal_progress_clear(progress);
    g_free(progress);
}
