#include "hw/sigrok/analyser.h"

#include "bench/capture/channel_names.h"
#include "hw/sigrok/session.h"

#include <glib/gstdio.h>

/* Uploading an analyser's firmware takes up to three seconds. */
#define PATIENCE (4 * SECOND)
/* For the burst to reach the adapter over USB, on a busy host. */
#define SLACK (250 * MILLISECOND)
/* A burst that is still going this near the end may have been cut off. */
#define QUIET_TAIL (10 * MILLISECOND)
#define LEAD_IN MICROSECOND

enum { MOST_EVENTS = 1 << 20 };

struct sigrok_analyser {
    struct analyser base;
    const struct rig *rig;
    char *program, *folder, *path;
    struct sigrok_session *session;
    lines recorded;
    picos duration;
};

struct collection {
    struct trace *trace;
    lines recorded;
    picos period;
    struct error *error;
};

static char *channel_option(const struct sigrok_analyser *analyser)
{
    GString *list = g_string_new("--channels=");

    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (analyser->recorded & LINE_BIT(line))
            g_string_append_printf(list, "%s,", analyser->rig->analyser_channel[line]);
    }
    return g_string_free(g_string_truncate(list, list->len - 1), FALSE);
}

static bool arm(struct analyser *self, const struct bus_spec *bus, picos expected_duration,
                struct error *error)
{
    struct sigrok_analyser *analyser = (struct sigrok_analyser *)self;
    double rate = analyser->rig->analyser_rate;
    g_autoptr(GPtrArray) argv = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    g_clear_pointer(&analyser->session, sigrok_session_free);
    g_unlink(analyser->path);
    analyser->recorded = self->probed & bus_spec_lines(bus);
    analyser->duration = 2 * expected_duration + SLACK;

    g_ptr_array_add(argv, g_strdup(analyser->program));
    g_ptr_array_add(argv, g_strdup("--loglevel=4"));
    g_ptr_array_add(argv, g_strconcat("--driver=", analyser->rig->analyser_driver, NULL));
    g_ptr_array_add(argv, g_strdup_printf("--config=samplerate=%.0f", rate));
    g_ptr_array_add(argv, channel_option(analyser));
    g_ptr_array_add(argv,
                    g_strdup_printf("--samples=%.0f", picos_to_seconds(analyser->duration) * rate));
    g_ptr_array_add(argv, g_strdup("--output-format=srzip"));
    g_ptr_array_add(argv, g_strconcat("--output-file=", analyser->path, NULL));
    analyser->session = sigrok_session_start((char **)argv->pdata, PATIENCE, error);
    return analyser->session != NULL;
}

static void keep_change(void *context, const struct change *change)
{
    const struct collection *collection = context;
    struct trace_event event = {
        .time = change->time,
        .fastest = change->time,
        .slowest = change->time,
        .window = collection->period,
        .levels = change->levels,
        .unknown = ~collection->recorded,
    };

    if (collection->trace->count < MOST_EVENTS)
        trace_append(collection->trace, &event);
    else
        error_set(collection->error, ERROR_RIG, "it holds far more edges than were sent");
}

static bool read_trace(const struct sigrok_analyser *analyser, struct reader *reader,
                       struct trace *trace, struct error *error)
{
    struct collection collection = {trace, analyser->recorded, 0, error};
    int channel_of[LINE_COUNT];

    for (enum line line = 0; line < LINE_COUNT; line++) {
        channel_of[line] = analyser->recorded & LINE_BIT(line)
                               ? channel_named(reader, analyser->rig->analyser_channel[line], error)
                               : NO_CHANNEL;
    }
    /* The device may have rounded the rate that it was asked for. */
    if (reader->sample_rate > 0)
        collection.period = (picos)ceil((double)SECOND / reader->sample_rate);
    if (error_is_set(error) || !reader_read(reader, channel_of, keep_change, &collection, error))
        return false;
    if (trace->count < 2)
        return error_set(error, ERROR_RIG, "no line moved; check the probes and their ground");
    if (trace->events[trace->count - 1].time > reader->end - QUIET_TAIL ||
        reader->end < analyser->duration - QUIET_TAIL)
        return error_set(error, ERROR_RIG, "it ends before the burst does; lower the rate");
    return true;
}

static bool collect(struct analyser *self, struct trace *captured, struct error *error)
{
    struct sigrok_analyser *analyser = (struct sigrok_analyser *)self;
    struct error cause = {0};

    trace_clear(captured);
    if (analyser->session == NULL)
        return error_set(error, ERROR_RIG, "the analyser was not armed");

    bool finished = sigrok_session_finish(analyser->session, analyser->duration + PATIENCE, error);
    g_clear_pointer(&analyser->session, sigrok_session_free);
    if (!finished)
        return false;

    struct reader *reader = reader_open(analyser->path, &cause);
    bool ok = reader != NULL && read_trace(analyser, reader, captured, &cause);
    reader_free(reader);
    if (!ok) {
        trace_clear(captured);
        return error_set(error, ERROR_RIG, "the analyser's recording is of no use: %s",
                         cause.message);
    }

    struct trace_event *first = &captured->events[0];
    first->time = first->fastest = first->slowest = MAX(first->time, first[1].time - LEAD_IN);
    return true;
}

static void free_analyser(struct analyser *self)
{
    struct sigrok_analyser *analyser = (struct sigrok_analyser *)self;

    sigrok_session_free(analyser->session);
    g_unlink(analyser->path);
    g_rmdir(analyser->folder);
    g_free(analyser->path);
    g_free(analyser->folder);
    g_free(analyser->program);
    g_free(analyser);
}

struct analyser *sigrok_analyser_open(const struct rig *rig, struct error *error)
{
    static const struct analyser_ops ops = {arm, collect, free_analyser};
    g_autofree char *program = g_find_program_in_path("sigrok-cli");
    g_autoptr(GError) failure = NULL;

    if (program == NULL) {
        error_set(error, ERROR_RIG,
                  "%s names an analyser, but sigrok-cli is not on PATH; run 'apt-get install "
                  "sigrok-cli', or remove 'analyser' from the rig",
                  rig->path);
        return NULL;
    }
    char *folder = g_dir_make_tmp("lcdbench-XXXXXX", &failure);
    if (folder == NULL) {
        error_set(error, ERROR_RIG, "no folder for the analyser's recordings: %s",
                  failure->message);
        return NULL;
    }

    struct sigrok_analyser *analyser = g_new0(struct sigrok_analyser, 1);
    analyser->base.ops = &ops;
    analyser->rig = rig;
    analyser->program = g_steal_pointer(&program);
    analyser->folder = folder;
    analyser->path = g_build_filename(folder, "burst.sr", NULL);
    for (enum line line = 0; line < LINE_COUNT; line++)
        analyser->base.probed |= rig->analyser_channel[line] != NULL ? LINE_BIT(line) : 0;
    return &analyser->base;
}
