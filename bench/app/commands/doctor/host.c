#include "bench/app/commands/doctor/doctor.h"
#include "hw/ftdi/usb_devices.h"
#include "hw/gpio/gpio_devices.h"

#include <glob.h>
#include <unistd.h>

static guint examine_usb(struct doctor *doctor)
{
    g_autoptr(GArray) devices = usb_devices_list();

    for (guint i = 0; i < devices->len; i++) {
        const struct usb_device *device = &g_array_index(devices, struct usb_device, i);
        char name[96];

        usb_device_describe(device, name, sizeof name);
        if (device->accessible)
            doctor_say(doctor, FINDING_OK, "%s: check it with --rig %s", name,
                       rig_adapter_names[device->adapter]);
        else
            doctor_say(doctor, FINDING_PROBLEM,
                       "%s: no permission; install 60-lcdbench.rules in /etc/udev/rules.d, join "
                       "the plugdev group, and plug the chip in again",
                       name);
    }
    return devices->len;
}

/* Any host may have GPIO chips and I2C buses of its own, so a closed one is no problem as yet. */
static guint examine_gpio(struct doctor *doctor)
{
    g_autoptr(GArray) devices = gpio_devices_list();
    guint usable = 0;

    for (guint i = 0; i < devices->len; i++) {
        const struct gpio_device *device = &g_array_index(devices, struct gpio_device, i);

        usable += device->accessible;
        if (device->accessible)
            doctor_say(doctor, FINDING_OK, "%s: label %s, %u lines", device->path, device->label,
                       device->line_count);
        else
            doctor_say(doctor, FINDING_NOTE,
                       "%s: no permission; to use it, join the group that owns it (often gpio)",
                       device->path);
    }
    return usable;
}

static void examine_i2c_bus(struct doctor *doctor, const char *path)
{
    if (access(path, R_OK | W_OK) == 0)
        doctor_say(doctor, FINDING_OK, "%s: an I2C bus", path);
    else
        doctor_say(doctor, FINDING_NOTE,
                   "%s: no permission; to use it, join the group that owns it (often i2c)", path);
}

static void examine_iio_device(struct doctor *doctor, const char *name_file)
{
    g_autofree char *name = NULL;

    if (g_file_get_contents(name_file, &name, NULL, NULL))
        doctor_say(doctor, FINDING_OK, "IIO device %s", g_strstrip(name));
}

static void examine_each(struct doctor *doctor, const char *pattern,
                         void (*examine)(struct doctor *, const char *))
{
    glob_t found = {0};

    if (glob(pattern, 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            examine(doctor, found.gl_pathv[i]);
    globfree(&found);
}

void doctor_examine_host(struct doctor *doctor)
{
    guint adapters = examine_usb(doctor);

    adapters += examine_gpio(doctor);
    examine_each(doctor, "/dev/i2c-*", examine_i2c_bus);
    examine_each(doctor, IIO_SYSTEM_FOLDER "/*/name", examine_iio_device);
    if (adapters == 0)
        doctor_say(doctor, FINDING_PROBLEM,
                   "no FT2232H, FT232H or usable GPIO chip; plug the rig in with a cable that "
                   "carries data, or try 'lcdbench doctor --rig ft2232h --simulate'");
}

void doctor_examine_calibration(struct doctor *doctor, const struct rig *rig)
{
    if (rig->calibration_problem != NULL)
        doctor_say(doctor, FINDING_PROBLEM, "%s", rig->calibration_problem);
    else if (rig->calibrated != NULL)
        doctor_say(doctor, FINDING_OK, "calibrated on %s", rig->calibrated);
    else
        doctor_say(doctor, FINDING_NOTE, "not calibrated; run 'lcdbench calibrate' on this rig");
}
