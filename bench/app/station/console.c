#include "bench/app/station/console.h"

#include "bench/app/job/stop.h"
#include "bench/app/job/terminal_operator.h"
#include "bench/app/station/bay.h"
#include "bench/app/station/input.h"
#include "reports/lot/terminal.h"
#include "reports/lot/wording.h"
#include "reports/reports.h"
#include "reports/terminal.h"

#include <inttypes.h>
#include <unistd.h>

#define REST (10 * G_TIME_SPAN_MILLISECOND)

struct console {
    struct station *station;
    struct terminal_progress *progress;
    int bay;           /* the chosen one */
    unsigned question; /* on show, or 0 */
    unsigned results_shown;
    bool stay; /* the last line was an answer or a command, so more may follow for its bay */
    bool prompted, input_over;
    bool unannounced; /* the question on show is none of the plan's numbered ones */
};

/* Letters five rows tall, to be read from across the bench. */
static void print_banner(enum verdict verdict)
{
    static const char pass[] = "####   ###   ####  ####\n"
                               "#   # #   # #     #    \n"
                               "####  #####  ###   ### \n"
                               "#     #   #     #     #\n"
                               "#     #   # ####  #### \n";
    static const char fail[] = "#####  ###  ### #    \n"
                               "#     #   #  #  #    \n"
                               "####  #####  #  #    \n"
                               "#     #   #  #  #    \n"
                               "#     #   # ### #####\n";

    if (!isatty(STDOUT_FILENO) || (verdict != VERDICT_PASS && verdict != VERDICT_FAIL))
        return;
    g_autoptr(GString) banner = g_string_new(verdict == VERDICT_PASS ? pass : fail);
    g_string_replace(banner, " ", "  ", 0);
    g_string_replace(banner, "#", "██", 0);
    terminal_print(stdout, tone_of_verdict(verdict), "%s", banner->str);
}

static void print_result(const struct station *station, const struct result *result)
{
    g_autofree char *word = g_ascii_strup(result_word(result), -1);
    g_autofree char *warning = wear_warning(&station->bays[result->bay].wear);

    putchar('\n');
    if (result->task != TASK_CHECK)
        print_banner(result->verdict);
    terminal_print(stdout, tone_of_verdict(result->verdict), "%s", word);
    terminal_print(stdout, TONE_PLAIN, "  %s on rig %d%s%s%s\n", result->serial, result->bay + 1,
                   station->trainer ? " (simulated)" : "", result->proven ? ": " : "",
                   result->proven ? result->proven : "");
    if (result->aspects)
        terminal_print(stdout, TONE_PLAIN, "%s\n", result->aspects);
    if (result->cause)
        terminal_print(stdout, TONE_STRONG, "%s\n", result->cause);
    if (result->remark)
        terminal_print(stdout, TONE_DOUBT, "%s\n", result->remark);
    if (result->caution)
        terminal_print(stdout, TONE_DOUBT, "%s\n", result->caution);
    if (result->trouble)
        terminal_print(stdout, TONE_DOUBT, "%s\n", result->trouble);
    if (warning)
        terminal_print(stdout, TONE_DOUBT, "%s\n", warning);
    if (result->folder)
        terminal_print(stdout, TONE_FAINT, "%s/" REPORTS_PAGE_FILE "\n", result->folder);
}

static void print_counts(const struct station *station)
{
    for (int verdict = 0; verdict_names[verdict]; verdict++)
        printf("%" PRId64 " %s, ", station->by_verdict[verdict], verdict_names[verdict]);
    printf("first-pass yield %s\n",
           lot_wording_percent(station->first_pass, station->new_units).text);
    if (station->inspection)
        lot_terminal_line(stdout, station->inspection);
}

static void show_results(struct console *console)
{
    const struct station *station = console->station;

    if (console->results_shown == station->finished)
        return;
    terminal_progress_clear(console->progress);
    while (console->results_shown < station->finished)
        print_result(station, station_result(station, ++console->results_shown));
    print_counts(station);
    console->prompted = false;
}

/* A bay that has nothing for the operator to do yields to one that has. */
static void choose_bay(struct console *console)
{
    const struct station *station = console->station;

    for (int i = 0; i < station->bay_count; i++) {
        enum phase chosen = station->bays[console->bay].phase, other = station->bays[i].phase;

        if (chosen == PHASE_ASKING || (chosen == PHASE_TESTING && console->stay))
            return;
        if (other == PHASE_ASKING || (other == PHASE_IDLE && chosen == PHASE_TESTING)) {
            console->bay = i;
            console->prompted = false;
        }
    }
}

static void prompt(struct console *console)
{
    const struct bay *bay = &console->station->bays[console->bay];

    if (bay->phase == PHASE_TESTING) {
        terminal_progress_update(console->progress, bay->suite, NULL, bay->fraction);
        return;
    }
    if (console->prompted)
        return;
    terminal_progress_clear(console->progress);
    if (bay->phase == PHASE_ASKING) {
        terminal_print(stdout, TONE_PLAIN, "\nRig %d, %s:\n", bay->number + 1, bay->serial);
        if (bay->glass)
            terminal_operator_draw(stdout, "The simulated glass:", bay->glass);
        terminal_operator_show(stdout, bay->question);
        console->question = bay->question_number;
        console->unannounced = bay->question->count == 0;
    } else if (!console->input_over && bay->known_good.due) {
        terminal_print(stdout, TONE_DOUBT,
                       "\nPut the known-good unit in rig %d and scan %s: ", bay->number + 1,
                       bay->known_good.baseline->serial);
    } else if (!console->input_over) {
        printf("\nSerial for rig %d: ", bay->number + 1);
    }
    console->prompted = true;
}

/* Also counts the bays in each phase. */
static void refresh(struct console *console, int in_phase[PHASE_ASKING + 1])
{
    struct station *station = console->station;
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);

    for (int i = 0; i < station->bay_count; i++)
        in_phase[station->bays[i].phase]++;
    if (station->bays[console->bay].phase != PHASE_ASKING)
        console->question = 0;
    show_results(console);
    choose_bay(console);
    prompt(console);
    fflush(stdout);
}

static void send_line(struct console *console, const char *line)
{
    struct input input = {console->bay, line, console->question};
    struct reply reply = station_input(console->station, &input);

    terminal_progress_clear(console->progress);
    if (*reply.notice.message)
        terminal_print(stdout, error_is_set(&reply.notice) ? TONE_DOUBT : TONE_PLAIN, "%s.\n",
                       reply.notice.message);
    console->stay = console->question || line[0] == '/';
    console->bay = reply.bay;
    console->question = 0;
    console->prompted = false;
}

/* A script cannot foresee a question that only a faulty unit brings, so its next line must wait. */
static bool talks_past_question(const struct console *console, const char *line)
{
    struct answer answer;

    return console->question && console->unannounced && !g_str_has_prefix(line, "/abort") &&
           !terminal_operator_parse(&(struct question){0}, line, &answer, &(struct error){0});
}

void console_run(struct station *station)
{
    struct console console = {.station = station, .progress = terminal_progress_new(stdout)};
    bool scripted = !isatty(STDIN_FILENO);
    char line[TYPED_LINE_SIZE];
    bool line_waits = false;

    puts("Scan or type a serial. /abort ends a test, /retest repeats it, /defect NOTE records\n"
         "what the bench cannot see, /operator NAME starts a shift, and Ctrl-D leaves.");
    while (!stop_requested(NULL)) {
        int in_phase[PHASE_ASKING + 1] = {0};

        refresh(&console, in_phase);
        if (console.input_over && in_phase[PHASE_IDLE] == station->bay_count)
            break;
        if (console.input_over && console.question) {
            send_line(&console, "/skip");
        } else if (console.input_over || (scripted && in_phase[PHASE_TESTING])) {
            g_usleep(REST);
        } else {
            enum typed typed = line_waits ? TYPED_LINE : terminal_operator_read(line);

            console.input_over = typed == TYPED_END;
            line_waits = typed == TYPED_LINE && scripted && talks_past_question(&console, line);
            if (typed == TYPED_LINE)
                send_line(&console, line_waits ? "/skip" : line);
        }
    }
    terminal_progress_free(console.progress);
    putchar('\n');
}
