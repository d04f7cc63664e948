#include "bench/app/station/input.h"

#include "bench/app/job/terminal_operator.h"
#include "bench/app/station/bay.h"
#include "bench/app/station/request.h"
#include "bench/base/text.h"

#include <string.h>

static void answer(struct request *request)
{
    struct bay *bay = request->bay;
    struct answer parsed;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&request->station->lock);

    if (bay->phase != PHASE_ASKING || bay->question_number != request->question)
        REFUSE(request, "that was not taken: look at the screen, then try again");
    else if (terminal_operator_parse(bay->question, request->line, &parsed,
                                     &request->reply->notice))
        bay_answer(bay, &parsed);
}

/* A lot may have a serial that reads as an answer, such as "Y" or "N AB". */
static bool is_listed_serial(struct request *request)
{
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&request->station->desk);
    const struct inspection *inspection = request->station->inspection;

    return inspection && g_hash_table_contains(inspection->on_list, request->line);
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

static void command_rig(struct request *request)
{
    int count = request->station->bay_count;
    gint64 number = 0;

    if (g_ascii_string_to_signed(request->argument, 10, 1, count, &number, NULL))
        request->reply->bay = (int)number - 1;
    else
        REFUSE(request, "give /rig a number from 1 to %d", count);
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
    static const struct {
        const char *name;
        void (*act)(struct request *request);
    } commands[] = {
        {"/yes", answer},
        {"/no", answer},
        {"/skip", answer},
        {"/reading", answer},
        {"/abort", command_abort},
        {"/retest", request_retest},
        {"/check", request_check},
        {"/rig", command_rig},
        {"/lot", request_lot},
        {"/operator", request_operator},
        {"/defect", request_major_defect},
        {"/minor", request_minor_defect},
        {"/dismiss", request_dismissal},
        {"/next", command_next},
    };
    const char *names[G_N_ELEMENTS(commands) + 1] = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        names[i] = commands[i].name;

    g_autofree char *name = g_strndup(request->line, strcspn(request->line, " "));
    int found = text_index(name, names);

    request->argument = request->line + strlen(name);
    request->argument += strspn(request->argument, " ");
    if (found >= 0) {
        commands[found].act(request);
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
        request_scan(&request);
    else if (is_listed_serial(&request))
        REFUSE(&request, "answer the question first, with /yes, /no or /skip: %s is a serial",
               line);
    else if (line[0])
        answer(&request);
    reply.notice.message[0] = g_ascii_toupper(reply.notice.message[0]);
    return reply;
}
