#include "reports/lot/attempt.h"

#include "bench/record/json.h"
#include "reports/lot/terminal.h"
#include "reports/lot/wording.h"
#include "reports/plain.h"
#include "reports/terminal.h"

static const char *verdict_word(const struct attempt *attempt)
{
    return attempt->kind == ATTEMPT_DISMISSAL ? "dismissed" : verdict_names[attempt->verdict];
}

static void print_part(FILE *out, const char *label, const char *text)
{
    g_autofree char *line = plain_line(text);

    if (text)
        terminal_print(out, TONE_PLAIN, "%s%s", label, line);
}

void attempt_print(FILE *out, const struct attempt *attempt)
{
    g_autofree char *time = lot_wording_time(attempt->started);
    g_autofree char *word = g_ascii_strup(verdict_word(attempt), -1);
    g_autofree char *unseen = attempt->unseen ? aspects_text(attempt->unseen) : NULL;

    terminal_print(out, TONE_PLAIN, "%s  ", time ? time : "No time");
    terminal_print(out, tone_of_verdict(attempt->verdict), "%s", word);
    print_part(out, attempt->simulated ? "  simulated " : "  ", attempt->module);
    print_part(out, ", lot ", attempt->lot);
    print_part(out, ", by ", attempt->operator_name);
    print_part(out, "\n    plan ", attempt->plan);
    print_part(out, ", bus ", attempt->buses);
    print_part(out, ", variant ", attempt->variant);
    print_part(out, ", rig ", attempt->rig);
    print_part(out, " on ", attempt->rig ? attempt->host : NULL);
    print_part(out, ", calibrated ", attempt->calibrated);
    print_part(out, "\n    ", attempt->cause);
    print_part(out, "\n    not seen: ", unseen);
    print_part(out, "\n    ", attempt->warnings);
    print_part(out, "\n    ", attempt->folder);
    fputc('\n', out);
}

static json_t *list_json(const char *list)
{
    g_auto(GStrv) texts = g_strsplit(list ? list : "", "\n", -1);
    json_t *items = json_array();

    for (char **line = texts; *line; line++)
        if (**line)
            json_array_append_new(items, user_text_json(*line));
    return items;
}

json_t *attempt_json(const struct attempt *attempt)
{
    const char *const texts[][2] = {
        {"serial", attempt->serial},
        {"started", attempt->started},
        {"verdict", verdict_word(attempt)},
        {"kind", attempt_kind_names[attempt->kind]},
        {"cause", attempt->cause},
        {"module", attempt->module},
        {"lot", attempt->lot},
        {"operator", attempt->operator_name},
        {"plan", attempt->plan},
        {"buses", attempt->buses},
        {"variant", attempt->variant},
        {"rig", attempt->rig},
        {"host", attempt->host},
        {"calibrated", attempt->calibrated},
        {"run_id", attempt->run_id},
        {"folder", attempt->folder},
    };
    bool knows_aspects = attempt->detailed && attempt->kind == ATTEMPT_RUN;
    json_t *json = json_object();

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        json_object_set_new(json, texts[i][0], user_text_json(texts[i][1]));
    json_object_set_new(json, "simulated", json_boolean(attempt->simulated));
    json_object_set_new(json, "unseen",
                        knows_aspects ? aspects_to_json(attempt->unseen) : json_null());
    json_object_set_new(json, "warnings", list_json(attempt->warnings));
    return json;
}
