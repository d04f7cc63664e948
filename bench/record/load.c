#include "bench/record/json.h"

#include "bench/base/text.h"
#include "bench/record/aspect.h"
#include "bench/record/fields.h"

/* Each reader returns NULL, or what is wrong, to be freed with g_free. */
typedef char *item_reader(struct record *record, const json_t *item);

static char *within(const char *place, char *problem)
{
    char *placed = problem ? g_strdup_printf("%s: %s", place, problem) : NULL;

    g_free(problem);
    return placed;
}

static char *read_list(struct record *record, const json_t *json, const char *key,
                       item_reader *read)
{
    const json_t *list = json_object_get(json, key);

    if (list != NULL && !json_is_array(list))
        return g_strdup_printf("\"%s\" must be a list", key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        char *problem = read(record, json_array_get(list, i));

        if (problem != NULL) {
            g_autofree char *place = g_strdup_printf("%s[%zu]", key, i);
            return within(place, problem);
        }
    }
    return NULL;
}

static char *read_part(struct record *record, const json_t *json, const char *key,
                       const struct field *fields, void *into)
{
    const json_t *part = json_object_get(json, key);

    if (part == NULL || json_is_null(part))
        return NULL;
    return within(key, fields_read(part, fields, into, record->strings));
}

static char *read_check(struct record *record, const json_t *item)
{
    struct check check = check_blank(NULL, NULL);
    char *problem = fields_read(item, check_fields, &check, record->strings);

    check.repeat.mean = check.repeat.deviation = check.repeat.lowest = check.repeat.highest = NAN;
    if (problem == NULL)
        problem = read_part(record, item, "repeat", repeatability_fields, &check.repeat);
    if (problem != NULL)
        return problem;
    if (record_find(record, check.id) != NULL)
        return g_strdup_printf("the id \"%s\" is used twice", check.id);
    if (check.name == NULL)
        check.name = check.id;
    record_add(record, &check);
    return NULL;
}

static char *read_instruction(struct record *record, const json_t *item)
{
    struct instruction_result result = {0};
    char *problem = fields_read(item, instruction_fields, &result, record->strings);

    if (problem == NULL)
        g_array_append_val(record->instructions, result);
    return problem;
}

static char *read_waveform(struct record *record, const json_t *item)
{
    struct waveform *waveform = waveform_new("", "", PROVENANCE_COMMANDED);

    g_ptr_array_add(record->waveforms, waveform);
    return fields_read(item, waveform_fields, waveform, record->strings);
}

static char *read_point(struct record *record, const json_t *item)
{
    struct plot *plot = record->plots->pdata[record->plots->len - 1];
    struct plot_point point = {.x = NAN, .y = NAN};
    char *problem = fields_read(item, plot_point_fields, &point, record->strings);

    g_array_append_val(plot->points, point);
    return problem;
}

static char *read_plot(struct record *record, const json_t *item)
{
    struct plot *plot = plot_new(PLOT_CURVE, "", "", PROVENANCE_COMMANDED);

    g_ptr_array_add(record->plots, plot);
    char *problem = fields_read(item, plot_fields, plot, record->strings);
    return problem ? problem : read_list(record, item, "points", read_point);
}

static char *read_text(struct record *record, const json_t *item, GPtrArray *texts)
{
    if (!json_is_string(item))
        return g_strdup("it must be text");
    g_ptr_array_add(texts, (void *)record_keep(record, json_string_value(item)));
    return NULL;
}

static char *read_warning(struct record *record, const json_t *item)
{
    return read_text(record, item, record->warnings);
}

static char *read_note(struct record *record, const json_t *item)
{
    return read_text(record, item, record->notes);
}

/* The checks tell all else; but --only can leave a record with no row of the backlight. */
static char *read_unseen(struct record *record, const json_t *item)
{
    if (!json_is_string(item))
        return g_strdup("it must be text");
    record->has_backlight |= text_index(json_string_value(item), aspect_names) == ASPECT_BACKLIGHT;
    return NULL;
}

static char *read_record(struct record *record, const json_t *json)
{
    static const struct {
        const char *key;
        item_reader *read;
    } lists[] = {
        {"checks", read_check},  {"instructions", read_instruction}, {"waveforms", read_waveform},
        {"plots", read_plot},    {"warnings", read_warning},         {"notes", read_note},
        {"unseen", read_unseen},
    };
    const struct {
        const char *key;
        struct record_file *file;
    } files[] = {
        {"profile", &record->module},
        {"rig", &record->rig},
        {"plan", &record->plan},
        {"capture", &record->capture},
    };
    char *problem = json_object_get(json, "checks") ? NULL : g_strdup("\"checks\" is missing");

    for (size_t i = 0; problem == NULL && i < G_N_ELEMENTS(files); i++)
        problem = read_part(record, json, files[i].key, record_file_fields, files[i].file);
    if (problem == NULL)
        problem = fields_read(json, record_fields, record, record->strings);
    if (problem == NULL)
        problem = read_part(record, json, "runs", runs_fields, record);
    for (size_t i = 0; problem == NULL && i < G_N_ELEMENTS(lists); i++)
        problem = read_list(record, json, lists[i].key, lists[i].read);
    return problem;
}

static bool check_format(const json_t *json, const char *path, struct error *error)
{
    json_int_t format = json_integer_value(json_object_get(json, "format"));

    if (format < 1)
        return error_at(error, path, 0,
                        "this is not an lcdbench record, as it has no \"format\" number; "
                        "name a run's folder or its " RECORD_FILE);
    if (format > RECORD_FORMAT)
        return error_at(error, path, 0,
                        "this record has format %lld, and lcdbench " LCDBENCH_VERSION
                        " reads up to format %d; use a newer lcdbench",
                        (long long)format, RECORD_FORMAT);
    return true;
}

struct record *record_from_json(json_t *json, const char *path, struct error *error)
{
    if (!check_format(json, path, error))
        return NULL;

    struct record *record = record_new();
    /* What the file does not say must not be filled in from this host and this moment. */
    record->tool_version = record->host = record->run_id = record->started = NULL;
    g_autofree char *problem = read_record(record, json);
    if (problem != NULL) {
        error_at(error, path, 0, "%s; use the file as lcdbench wrote it", problem);
        record_free(record);
        return NULL;
    }
    return record;
}

struct record *record_load(const char *path_or_folder, struct error *error)
{
    g_autofree char *path = g_file_test(path_or_folder, G_FILE_TEST_IS_DIR)
                                ? g_build_filename(path_or_folder, RECORD_FILE, NULL)
                                : g_strdup(path_or_folder);
    g_autofree char *text = text_read_file(path, RECORD_MAX_BYTES, error);
    json_error_t syntax;

    if (text == NULL)
        return NULL;
    json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &syntax);
    if (json == NULL) {
        error_at(error, path, MAX(syntax.line, 0),
                 "this is cut short or not JSON (%s); name a run's folder or its " RECORD_FILE,
                 syntax.text);
        return NULL;
    }
    struct record *record = record_from_json(json, path, error);
    json_decref(json);
    return record;
}
