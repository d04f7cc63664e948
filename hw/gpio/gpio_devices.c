#include "hw/gpio/libgpiod.h"

#include <errno.h>

/* Chip numbers have gaps: a Raspberry Pi 5 has 0 and 10 to 13. */
enum { CHIP_NUMBERS = 64 };

GArray *gpio_devices_list(void)
{
    GArray *devices = g_array_new(FALSE, FALSE, sizeof(struct gpio_device));

    for (int number = 0; number < CHIP_NUMBERS; number++) {
        struct gpio_device device = {0};

        g_snprintf(device.path, sizeof device.path, "/dev/gpiochip%d", number);
        struct gpiod_chip *chip = gpiod_chip_open(device.path);
        if (chip == NULL && errno != EACCES && errno != EPERM)
            continue;
        device.accessible = chip != NULL && libgpiod_describe(chip, &device);
        g_clear_pointer(&chip, gpiod_chip_close);
        g_array_append_val(devices, device);
    }
    return devices;
}

static bool refuse(const struct rig *rig, const GArray *devices, struct error *error)
{
    g_autofree char *wanted = g_strjoinv(" or ", (char **)rig->gpio_labels);
    g_autoptr(GString) found = g_string_new(NULL);

    for (size_t i = 0; i < devices->len; i++) {
        const struct gpio_device *device = &g_array_index(devices, struct gpio_device, i);

        if (!device->accessible)
            return error_set(error, ERROR_RIG,
                             "no permission to open %s; install 60-lcdbench.rules in "
                             "/etc/udev/rules.d, join the group that owns it, and log in again",
                             device->path);
        g_string_append_printf(found, "%s%s (%s)", i > 0 ? ", " : "", device->label, device->path);
    }
    if (devices->len == 0)
        return error_set(error, ERROR_RIG,
                         "this host has no GPIO chip, and rig %s needs one labelled %s; add "
                         "--simulate to try the bench without one",
                         rig->name, wanted);
    return error_set(error, ERROR_RIG,
                     "no GPIO chip is labelled %s; this host has %s; correct the labels in a copy "
                     "of %s",
                     wanted, found->str, rig->path);
}

bool gpio_devices_choose(const struct rig *rig, struct gpio_device *chosen, struct error *error)
{
    g_autoptr(GArray) devices = gpio_devices_list();

    for (const char *const *label = rig->gpio_labels; *label != NULL; label++) {
        for (size_t i = 0; i < devices->len; i++) {
            *chosen = g_array_index(devices, struct gpio_device, i);
            if (chosen->accessible && strcmp(chosen->label, *label) == 0)
                return true;
        }
    }
    return refuse(rig, devices, error);
}
