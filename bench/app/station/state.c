#include "bench/app/station/state.h"

#include "reports/lot/terminal.h"
#include "reports/plain.h"
#include "reports/screen_png.h"

enum { RECENT_RESULTS = 12 };

static json_t *picture_json(const struct screen *screen)
{
    if (!screen)
        return json_null();

    g_autoptr(GBytes) png = screen_png(screen);
    g_autofree char *base64 = g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png));
    return json_sprintf("data:image/png;base64,%s", base64);
}

static json_t *question_json(const struct bay *bay)
{
    if (bay->phase != PHASE_ASKING)
        return json_null();
    return json_pack("{si si si so so so so so}", "number", bay->question_number, "place",
                     bay->question->place, "count", bay->question->count, "id",
                     user_text_json(bay->question->id), "text", user_text_json(bay->question->text),
                     "unit", user_text_json(bay->question->unit), "expected",
                     picture_json(bay->question->expected), "glass", picture_json(bay->glass));
}

static json_t *result_json(const struct result *result)
{
    g_autofree char *caution = plain_text(result->caution);

    if (!result->number)
        return json_null();
    return json_pack(
        "{si si ss so so so so so so so sb}", "number", result->number, "bay", result->bay,
        "verdict", result_word(result), "serial", user_text_json(result->serial), "cause",
        user_text_json(result->cause), "proven", user_text_json(result->proven), "aspects",
        user_text_json(result->aspects), "trouble", user_text_json(result->trouble), "remark",
        user_text_json(result->remark), "caution",
        result->caution ? json_string(caution) : json_null(), "report", result->folder != NULL);
}

static json_t *bay_json(const struct bay *bay)
{
    static const char *const phases[] = {"idle", "testing", "asking"};
    g_autofree char *warning = wear_warning(&bay->wear);
    bool idle = bay->phase == PHASE_IDLE;
    const char *due = bay->known_good.due ? bay->known_good.baseline->serial : NULL;

    return json_pack(
        "{so ss so so sf so so so so}", "rig", user_text_json(bay->job.rig->name), "phase",
        phases[bay->phase], "serial", user_text_json(idle ? NULL : bay->serial), "suite",
        user_text_json(idle ? NULL : bay->suite), "fraction", fmin(fmax(bay->fraction, 0), 1),
        "question", question_json(bay), "result", result_json(&bay->last), "warning",
        user_text_json(warning), "check_due", user_text_json(due));
}

static json_t *counts_json(const struct station *station)
{
    json_t *counts = json_pack("{sI sI}", "units", (json_int_t)station->new_units, "first_pass",
                               (json_int_t)station->first_pass);

    for (int verdict = 0; verdict_names[verdict]; verdict++)
        json_object_set_new(counts, verdict_names[verdict],
                            json_integer(station->by_verdict[verdict]));
    return counts;
}

json_t *station_state(struct station *station)
{
    const struct job *job = &station->bays[0].job;
    json_t *bays = json_array(), *recent = json_array();

    /* Another station may have added to the lot. */
    if (g_mutex_trylock(&station->desk)) {
        station_read_lot(station, false, &(struct error){0});
        g_mutex_unlock(&station->desk);
    }

    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    for (int i = 0; i < station->bay_count; i++)
        json_array_append_new(bays, bay_json(&station->bays[i]));
    for (unsigned back = 0; back < MIN(station->finished, RECENT_RESULTS); back++)
        json_array_append_new(recent,
                              result_json(station_result(station, station->finished - back)));
    return json_pack("{so so so so so sb sb so so? so sI so so}", "module",
                     user_text_json(job->profile->name), "plan", user_text_json(job->plan->name),
                     "bus", user_text_json(job->bus), "variant", user_text_json(job->variant),
                     "operator", user_text_json(station->operator_name), "simulated", job->simulate,
                     "auto_serial", station->setup.auto_serial != NULL, "lot_name",
                     user_text_json(station->lot), "lot", json_deep_copy(station->lot_status),
                     "counts", counts_json(station), "defects_by_hand",
                     (json_int_t)station->defects_by_hand, "bays", bays, "recent", recent);
}
