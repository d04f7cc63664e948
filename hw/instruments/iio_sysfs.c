/* Finds IIO devices by name in sysfs, whose numbering changes from boot to boot, and reads them. */
#include "hw/instruments/iio.h"

#include <string.h>

static char *name_of(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "name", NULL);
    char *name = NULL;

    return g_file_get_contents(path, &name, NULL, NULL) ? g_strstrip(name) : NULL;
}

static char *find_by_name(const char *devices, const struct rig_chip *chip, struct error *error)
{
    g_autoptr(GDir) listing = g_dir_open(devices, 0, NULL);
    g_autoptr(GString) present = g_string_new("");
    g_autofree char *found = NULL;

    for (const char *entry; listing != NULL && (entry = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *folder = g_build_filename(devices, entry, NULL);
        g_autofree char *name = name_of(folder);

        if (name == NULL)
            continue;
        g_string_append_printf(present, "%s%s", present->len > 0 ? ", " : "", name);
        if (strcmp(name, chip->iio_device) != 0)
            continue;
        if (found != NULL) {
            error_set(error, ERROR_RIG,
                      "two IIO devices are called %s; give %s the folder of one as its device",
                      name, chip->name);
            return NULL;
        }
        found = g_steal_pointer(&folder);
    }
    if (found == NULL)
        error_set(error, ERROR_RIG,
                  "no IIO device is called %s (there is: %s); load its driver or overlay",
                  chip->iio_device, present->len > 0 ? present->str : "none");
    return g_steal_pointer(&found);
}

static char *find_device(const char *devices, const struct rig_chip *chip, struct error *error)
{
    if (!g_path_is_absolute(chip->iio_device))
        return find_by_name(devices, chip, error);
    if (g_file_test(chip->iio_device, G_FILE_TEST_IS_DIR))
        return g_strdup(chip->iio_device);
    error_set(error, ERROR_RIG, "%s is not there; load the driver or overlay of %s",
              chip->iio_device, chip->name);
    return NULL;
}

static bool read_attribute(void *devices, const struct rig_chip *chip, const char *attribute,
                           double *value, struct error *error)
{
    g_autofree char *folder = find_device(devices, chip, error);
    if (folder == NULL)
        return false;

    g_autofree char *path = g_build_filename(folder, attribute, NULL);
    g_autofree char *text = NULL;
    g_autoptr(GError) failure = NULL;
    *value = NAN;
    if (!g_file_get_contents(path, &text, NULL, &failure))
        return failure->code == G_FILE_ERROR_NOENT ||
               error_set(error, ERROR_RIG, "%s does not answer: %s", chip->name, failure->message);

    char *end;
    *value = g_ascii_strtod(g_strstrip(text), &end);
    if (end != text && *end == '\0' && isfinite(*value))
        return true;
    return error_set(error, ERROR_RIG, "%s holds no number; check the driver of %s", path,
                     chip->name);
}

struct iio_files iio_sysfs(const char *devices_folder)
{
    return (struct iio_files){
        read_attribute, (void *)(devices_folder != NULL ? devices_folder : IIO_SYSTEM_FOLDER)};
}
