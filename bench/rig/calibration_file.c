/* A calibration on disk. Each entry names its part, so that it cannot outlive that part. */
#include "bench/base/document.h"
#include "bench/base/text.h"
#include "bench/rig/calibration.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

char *calibration_path(const struct rig *rig)
{
    g_autofree char *file = g_strconcat(rig->name, ".yaml", NULL);

    return g_build_filename(g_get_user_config_dir(), "lcdbench", "calibration", file, NULL);
}

/* Names from the rig file lose what YAML could take for its own. */
static char *plain(char *text)
{
    return g_strcanon(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS " .+-/", '_');
}

static char *adapter_part(const struct rig *rig)
{
    return plain(g_strjoin(" ", rig_adapter_names[rig->adapter], rig->usb_serial, NULL));
}

static char *channel_part(const struct channel *channel)
{
    const struct rig_chip *chip = channel->chip;
    g_autofree char *input = chip->type == CHIP_IIO
                                 ? g_strjoin(" ", chip->iio_device, channel->iio_input, NULL)
                                 : g_strdup_printf("0x%02X input %d to %g V", chip->address,
                                                   channel->input, channel->full_scale);

    return plain(g_strdup_printf("%s %s x %g %+g", chip_type_names[chip->type], input,
                                 channel->scale, channel->offset));
}

static bool read_date(const struct node *entry, struct date *date)
{
    const struct node *node = node_require(entry, "date");
    const char *text = node_text(node, "");
    g_autofree char *midnight = g_strconcat(text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) parsed = g_date_time_new_from_iso8601(midnight, NULL);

    if (parsed == NULL || !g_regex_match_simple("^\\d{4}-\\d\\d-\\d\\d$", text, 0, 0))
        return node_fail(node, "'%s' is no date like 2026-12-20", text);
    g_strlcpy(date->text, text, sizeof date->text);
    return true;
}

static bool is_of(const struct node *node, const char *part, const char *what)
{
    const char *stored = node_text(node, "");

    return strcmp(stored, part) == 0 ||
           node_fail(node, "%s was calibrated as '%s' and is now '%s'", what, stored, part);
}

static void read_step(const struct node *entry, struct calibration *calibration)
{
    NODE_ALLOW(entry, "date", "time");
    calibration->step = node_time(node_require(entry, "time"), 0);
    if (calibration->step > 0)
        read_date(entry, &calibration->step_date);
    else
        node_fail(entry, "a step cannot take no time");
}

static void read_correction(const struct node *entry, const struct channel *channel,
                            enum dimension dimension, struct correction *correction)
{
    g_autofree char *part = channel_part(channel);

    NODE_ALLOW(entry, "date", "gain", "offset", "part");
    correction->gain = node_value(node_require(entry, "gain"), DIMENSION_NONE, NAN);
    correction->offset = node_value(node_require(entry, "offset"), dimension, NAN);
    if (!correction_is_plausible(channel, correction))
        node_fail(entry, "the correction of %s is too large to be true", channel->name);
    else if (is_of(node_require(entry, "part"), part, channel->name))
        read_date(entry, &correction->date);
}

/* An entry for a meter that the rig no longer has corrects nothing, and is passed over. */
static void read_calibration(const struct rig *rig, const struct node *root,
                             struct calibration *calibration)
{
    g_autofree char *adapter = adapter_part(rig);

    NODE_ALLOW(root, "format", "adapter", "step", "meters");
    if (!is_of(node_require(root, "adapter"), adapter, "the adapter"))
        return;
    if (node_find(root, "step") != NULL)
        read_step(node_find(root, "step"), calibration);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct channel *channel = &rig->meters[meter].ranges[i];
            const struct node *entry = node_find(node_find(root, "meters"), channel->name);

            if (entry != NULL)
                read_correction(entry, channel, meter_dimension(meter),
                                &calibration->meters[meter][i]);
        }
    }
}

bool calibration_load(const struct rig *rig, struct calibration *calibration, struct error *error)
{
    g_autofree char *path = calibration_path(rig);

    *calibration = (struct calibration){0};
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return true;

    struct document *document = document_load(path, "calibration", CALIBRATION_FORMAT, error);
    if (document != NULL)
        read_calibration(rig, document_root(document), calibration);
    document_free(document);
    return !error_is_set(error);
}

static void write_corrections(GString *text, const struct rig *rig,
                              const struct calibration *calibration)
{
    const char *heading = "meters:\n";

    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct channel *channel = &rig->meters[meter].ranges[i];
            const struct correction *correction = &calibration->meters[meter][i];
            g_autofree char *part = channel_part(channel);

            if (correction->date.text[0] == '\0')
                continue;
            g_string_append_printf(
                text, "%s  %s:\n    date: %s\n    gain: %.6f\n    offset: %s\n    part: %s\n",
                heading, channel->name, correction->date.text, correction->gain,
                quantity_text(correction->offset, meter_dimension(meter)).text, part);
            heading = "";
        }
    }
}

static bool keep_old(const char *path, struct error *error)
{
    g_autofree char *old = g_strconcat(path, ".old", NULL);
    g_autofree char *bytes = NULL;
    gsize size;

    return !g_file_get_contents(path, &bytes, &size, NULL) ||
           text_write_file(old, bytes, size, true, error);
}

bool calibration_save(const struct rig *rig, const struct calibration *calibration,
                      struct error *error)
{
    g_autofree char *path = calibration_path(rig);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *adapter = adapter_part(rig);
    g_autoptr(GString) text = g_string_new("# Written by 'lcdbench calibrate'.\n");

    g_string_append_printf(text, "format: %d\nadapter: %s\n", CALIBRATION_FORMAT, adapter);
    if (calibration->step_date.text[0] != '\0')
        g_string_append_printf(text, "step: {date: %s, time: %s}\n", calibration->step_date.text,
                               picos_text(calibration->step).text);
    write_corrections(text, rig, calibration);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return error_set(error, ERROR_RIG, "cannot make %s: %s", folder, g_strerror(errno));
    return keep_old(path, error) && text_write_file(path, text->str, text->len, true, error);
}

bool calibration_forget(const struct rig *rig, struct error *error)
{
    g_autofree char *path = calibration_path(rig);

    return keep_old(path, error) &&
           (unlink(path) == 0 || errno == ENOENT ||
            error_set(error, ERROR_RIG, "cannot remove %s: %s", path, g_strerror(errno)));
}
