#include "bench/app/station/input.h"

#include "bench/app/job/filing.h"
#include "bench/app/job/terminal_operator.h"
#include "bench/app/station/bay.h"
#include "bench/base/text.h"

#include <string.h>

struct request {
    struct station *station;
    struct bay *bay;
    const char *line;
    const char *argument; /* what follows a command's name */
    unsigned question;
    struct reply *reply;
};

#define REFUSE(request, ...) error_set(&(request)->reply->notice, ERROR_INPUT, __VA_ARGS__)
#define INFORM(request, ...)                                                                       \
    g_snprintf((request)->reply->notice.message, sizeof(request)->reply->notice.message,           \
               __VA_ARGS__)

static enum phase phase_of(const struct bay *bay)
{
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);

    return bay->phase;
}

static void answer(struct request *request, const char *words)
{
    struct bay *bay = request->bay;
    struct answer parsed;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&request->station->lock);

    if (bay->phase != PHASE_ASKING || bay->question_number != request->question)
        REFUSE(request, "that was not taken: look at the screen, then try again");
    else if (terminal_operator_parse(bay->question, words, &parsed, &request->reply->notice))
        bay_answer(bay, &parsed);
}

static int next_idle_bay(const struct station *station, int after)
{
    for (int step = 1; step < station->bay_count; step++) {
        int number = (after + step) % station->bay_count;

        if (phase_of(&station->bays[number]) == PHASE_IDLE)
            return number;
    }
    return after;
}

static const struct bay *bay_testing(const struct station *station, const char *serial)
{
    for (int i = 0; i < station->bay_count; i++) {
        const struct bay *bay = &station->bays[i];

        if (phase_of(bay) != PHASE_IDLE && (!serial || label_equal(bay->serial, serial)))
            return bay;
    }
    return NULL;
}

static bool may_test(struct request *request, const char *serial)
{
    struct station *station = request->station;
    struct error *notice = &request->reply->notice;
    const struct bay *other = bay_testing(station, serial);

    if (phase_of(request->bay) != PHASE_IDLE)
        return REFUSE(request, "rig %d is still testing, so %s was NOT started",
                      request->bay->number + 1, serial);
    if (other)
        return REFUSE(request, "unit %s is being tested on rig %d", serial, other->number + 1);
    if (!station_read_lot(station, false, notice))
        return false;
    return !station->inspection ||
           (filing_lot_takes_job(station->inspection, &request->bay->job, notice) &&
            filing_lot_takes_serial(station->inspection, serial, notice));
}

static struct serial_history history_of(struct request *request, const char *serial)
{
    const struct job *job = &request->bay->job;

    return store_serial_history(request->station->store, job->profile->name, job->simulate, serial,
                                &request->reply->notice);
}

/* With the desk. */
static void start(struct request *request, const char *serial, bool meant_as_retest)
{
    struct station *station = request->station;
    g_autofree char *unconfirmed = g_steal_pointer(&station->unconfirmed);

    if (!label_check("serial", serial, LABEL_MAX_CHARACTERS, &request->reply->notice) ||
        !may_test(request, serial))
        return;

    struct serial_history history = history_of(request, serial);
    if (history.attempts && !meant_as_retest &&
        !(unconfirmed && label_equal(unconfirmed, serial))) {
        station->unconfirmed = g_strdup(serial);
        REFUSE(request, "repeated serial: %s was tested before (%s). Scan it again to retest it",
               serial, verdict_names[history.last]);
    }
    if (error_is_set(&request->reply->notice))
        return;
    bay_start(request->bay, serial, history);
    request->reply->bay = next_idle_bay(station, request->bay->number);
}

static char *next_auto_serial(struct request *request)
{
    struct station *station = request->station;

    for (;;) {
        g_autofree char *serial =
            g_strdup_printf("%s%04u", station->setup.auto_serial, station->auto_number + 1);

        if (history_of(request, serial).attempts == 0 && !bay_testing(station, serial))
            return g_steal_pointer(&serial);
        station->auto_number++;
    }
}

static void take_serial(struct request *request)
{
    struct station *station = request->station;

    /* Many scanners end with two line ends. */
    if (!*request->line && !station->setup.auto_serial)
        return;

    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    g_autofree char *serial = *request->line ? g_strdup(request->line) : next_auto_serial(request);
    start(request, serial, false);
}

static void command_answer(struct request *request)
{
    answer(request, request->line + 1);
}

/* A scan moves the choice on, so from an idle bay this means the test that was just started. */
static void command_abort(struct request *request)
{
    struct station *station = request->station;

    for (int back = 0; back < station->bay_count; back++) {
        int number = (request->bay->number + station->bay_count - back) % station->bay_count;

        if (bay_abort(&station->bays[number])) {
            request->reply->bay = number;
            return;
        }
    }
    INFORM(request, "nothing is being tested");
}

static void command_retest(struct request *request)
{
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&request->station->desk);
    g_autofree char *serial = g_strdup(request->bay->serial);

    if (serial)
        start(request, serial, true);
    else
        REFUSE(request, "rig %d has tested nothing yet", request->bay->number + 1);
}

static void command_rig(struct request *request)
{
    int count = request->station->bay_count;
    gint64 number = 0;

    if (g_ascii_string_to_signed(request->argument, 10, 1, count, &number, NULL))
        request->reply->bay = (int)number - 1;
    else
        REFUSE(request, "give /rig a number from 1 to %d", count);
}

static void command_lot(struct request *request)
{
    struct station *station = request->station;
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);

    if (bay_testing(station, NULL))
        REFUSE(request, "the lot can change when every rig has finished");
    else if (station_change_lot(station, request->argument, &request->reply->notice))
        INFORM(request, "units now go to lot %s", station->lot);
}

static void command_next(struct request *request)
{
    struct station *station = request->station;
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);

    if (!station->trainer)
        REFUSE(request, "/next chooses a simulated unit's faults, and these units are real");
    else if (trainer_script(station->trainer, request->argument, &request->reply->notice))
        INFORM(request, "a coming unit is prepared");
}

static void take_command(struct request *request)
{
    static const char *const names[] = {"/yes", "/no",  "/skip", "/abort", "/retest",
                                        "/rig", "/lot", "/next", NULL};
    static void (*const commands[])(struct request *) = {
        command_answer, command_answer, command_answer, command_abort,
        command_retest, command_rig,    command_lot,    command_next,
    };
    g_autofree char *name = g_strndup(request->line, strcspn(request->line, " "));
    int found = text_index(name, names);

    request->argument = request->line + strlen(name);
    request->argument += strspn(request->argument, " ");
    if (found >= 0) {
        commands[found](request);
        return;
    }
    g_autofree char *cure = text_suggest(name, names);
    REFUSE(request, "there is no such command; %s", cure);
}

struct reply station_input(struct station *station, const struct input *input)
{
    g_autofree char *line = g_strstrip(g_strdup(input->line));
    struct reply reply = {.bay = input->bay};
    struct request request = {
        .station = station, .line = line, .question = input->question, .reply = &reply};

    if (input->bay < 0 || input->bay >= station->bay_count) {
        reply.bay = 0;
        REFUSE(&request, "there is no such rig");
        return reply;
    }
    request.bay = &station->bays[input->bay];
    if (line[0] == '/')
        take_command(&request);
    else if (!input->question)
        take_serial(&request);
    else if (line[0])
        answer(&request, line);
    reply.notice.message[0] = g_ascii_toupper(reply.notice.message[0]);
    return reply;
}
