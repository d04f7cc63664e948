#include "bench/record/json.h"

#include "bench/record/aspect.h"
#include "bench/record/fields.h"

/* Enough to print any rounded number as it was meant, and too few to show its binary error. */
enum { PRINTED_DIGITS = 15 };

static json_t *object_of(const struct field *fields, const void *from)
{
    return fields_write(json_object(), fields, from, RECORD_DIGITS);
}

static json_t *file_to_json(const struct record_file *file)
{
    return file->name || file->path ? object_of(record_file_fields, file) : json_null();
}

static json_t *counts_to_json(const char *const *names, const int *counts)
{
    json_t *object = json_object();

    for (int i = 0; names[i] != NULL; i++)
        json_object_set_new(object, names[i], json_integer(counts[i]));
    return object;
}

static bool any_counted(const char *const *names, const int *counts)
{
    for (int i = 0; names[i] != NULL; i++)
        if (counts[i] > 0)
            return true;
    return false;
}

static json_t *text_to_json(const void *text)
{
    return field_text(text);
}

static json_t *check_to_json(const void *item)
{
    const struct check *check = item;
    json_t *object = object_of(check_fields, check);

    json_object_set_new(object, "margin", field_number(check_proven_margin(check), RECORD_DIGITS));
    if (any_counted(status_names, check->repeat.by_status))
        json_object_set_new(object, "repeat", object_of(repeatability_fields, &check->repeat));
    return object;
}

static void set_picture_file(json_t *object, const char *name, const char *extension)
{
    g_autofree char *path = g_strdup_printf(RECORD_WAVES_FOLDER "/%s.%s", name, extension);

    json_object_set_new(object, extension, field_text(path));
}

static json_t *waveform_to_json(const void *item)
{
    const struct waveform *waveform = item;
    json_t *object = object_of(waveform_fields, waveform);

    set_picture_file(object, waveform->name, "png");
    set_picture_file(object, waveform->name, "vcd");
    return object;
}

static json_t *structs_to_json(GArray *items, const struct field *fields)
{
    json_t *array = json_array();

    for (size_t i = 0; i < items->len; i++)
        json_array_append_new(array,
                              object_of(fields, items->data + i * g_array_get_element_size(items)));
    return array;
}

static json_t *plot_to_json(const void *item)
{
    const struct plot *plot = item;
    json_t *object = object_of(plot_fields, plot);

    set_picture_file(object, plot->name, "png");
    json_object_set_new(object, "points", structs_to_json(plot->points, plot_point_fields));
    return object;
}

static json_t *list_to_json(const GPtrArray *items, json_t *(*convert)(const void *item))
{
    json_t *array = json_array();

    for (guint i = 0; i < items->len; i++)
        json_array_append_new(array, convert(items->pdata[i]));
    return array;
}

json_t *aspects_to_json(unsigned aspects)
{
    json_t *names = json_array();

    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (aspects & ASPECT_BIT(aspect))
            json_array_append_new(names, json_string(aspect_names[aspect]));
    return names;
}

json_t *record_to_json(const struct record *record)
{
    const struct check *cause = record_cause(record);
    struct tally tally = record_tally(record);
    json_t *json = json_pack("{si}", "format", RECORD_FORMAT);

    fields_write(json, record_fields, record, RECORD_DIGITS);
    json_object_set_new(json, "rows_proven", json_integer(tally.proven));
    json_object_set_new(json, "rows_total", json_integer(tally.rows));
    json_object_set_new(json, "rows_decidable", json_integer(tally.decidable));
    json_object_set_new(json, "unseen", aspects_to_json(record_unseen(record)));
    json_object_set_new(json, "counts", counts_to_json(status_names, tally.by_status));
    json_object_set_new(json, "cause", field_text(cause ? cause->id : NULL));
    if (any_counted(verdict_names, record->runs_by_verdict))
        json_object_set_new(json, "runs", object_of(runs_fields, record));
    json_object_set_new(json, "profile", file_to_json(&record->module));
    json_object_set_new(json, "rig", file_to_json(&record->rig));
    json_object_set_new(json, "plan", file_to_json(&record->plan));
    json_object_set_new(json, "capture", file_to_json(&record->capture));
    json_object_set_new(json, "warnings", list_to_json(record->warnings, text_to_json));
    json_object_set_new(json, "notes", list_to_json(record->notes, text_to_json));
    json_object_set_new(json, "checks", list_to_json(record->checks, check_to_json));
    json_object_set_new(json, "instructions",
                        structs_to_json(record->instructions, instruction_fields));
    json_object_set_new(json, "waveforms", list_to_json(record->waveforms, waveform_to_json));
    json_object_set_new(json, "plots", list_to_json(record->plots, plot_to_json));
    return json;
}

static int append_text(const char *bytes, size_t size, void *text)
{
    g_string_append_len(text, bytes, (gssize)size);
    return 0;
}

char *record_to_text(const struct record *record)
{
    json_t *json = record_to_json(record);
    GString *text = g_string_new(NULL);

    json_dump_callback(json, append_text, text,
                       JSON_INDENT(2) | JSON_REAL_PRECISION(PRINTED_DIGITS));
    json_decref(json);
    g_string_append_c(text, '\n');
    return g_string_free(text, FALSE);
}
