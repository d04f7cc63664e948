#include "hw/ftdi/usb_devices.h"

#include <libusb.h>

enum {
    MAX_HUB_DEPTH = 7,
    /* The older FT2232C and D share the FT2232H's product id, but not its clock or its pins. */
    FIRST_HIGH_SPEED_RELEASE = 0x0700,
};

static bool identify(const struct libusb_device_descriptor *descriptor, enum rig_adapter *adapter)
{
    bool single = descriptor->idProduct == ftdi_model_of(ADAPTER_FT232H).product;

    *adapter = single ? ADAPTER_FT232H : ADAPTER_FT2232H;
    return descriptor->idVendor == FTDI_VENDOR &&
           descriptor->idProduct == ftdi_model_of(*adapter).product &&
           descriptor->bcdDevice >= FIRST_HIGH_SPEED_RELEASE;
}

static void locate(libusb_device *usb, struct usb_device *device)
{
    uint8_t ports[MAX_HUB_DEPTH];
    int depth = libusb_get_port_numbers(usb, ports, MAX_HUB_DEPTH);

    device->bus = libusb_get_bus_number(usb);
    device->address = libusb_get_device_address(usb);
    int length = g_snprintf(device->path, sizeof device->path, "%u", device->bus);
    for (int i = 0; i < depth; i++)
        length += g_snprintf(device->path + length, sizeof device->path - length, "%c%u",
                             i == 0 ? '-' : '.', ports[i]);
}

static void read_serial(libusb_device *usb, uint8_t index, struct usb_device *device)
{
    libusb_device_handle *handle;

    device->accessible = libusb_open(usb, &handle) == 0;
    if (!device->accessible)
        return;
    if (index == 0 || libusb_get_string_descriptor_ascii(handle, index, (uint8_t *)device->serial,
                                                         sizeof device->serial) < 0)
        device->serial[0] = '\0';
    for (char *letter = device->serial; *letter != '\0'; letter++)
        if (!g_ascii_isprint(*letter))
            *letter = '?';
    libusb_close(handle);
}

GArray *usb_devices_list(void)
{
    GArray *devices = g_array_new(FALSE, FALSE, sizeof(struct usb_device));
    libusb_context *context;
    libusb_device **all;

    if (libusb_init(&context) != 0)
        return devices;
    ssize_t count = libusb_get_device_list(context, &all);
    for (ssize_t i = 0; i < count; i++) {
        struct libusb_device_descriptor descriptor;
        struct usb_device device = {0};

        if (libusb_get_device_descriptor(all[i], &descriptor) != 0 ||
            !identify(&descriptor, &device.adapter))
            continue;
        locate(all[i], &device);
        read_serial(all[i], descriptor.iSerialNumber, &device);
        g_array_append_val(devices, device);
    }
    if (count >= 0)
        libusb_free_device_list(all, 1);
    libusb_exit(context);
    return devices;
}

void usb_device_describe(const struct usb_device *device, char *text, size_t size)
{
    g_snprintf(text, size, "%s%s%s at %s", ftdi_model_of(device->adapter).name,
               device->serial[0] != '\0' ? " " : "", device->serial, device->path);
}

/* A chip that may not be opened keeps its serial to itself, so it may be the one. */
static bool may_fit(const struct rig *rig, const struct usb_device *device)
{
    return device->adapter == rig->adapter &&
           (rig->usb_path == NULL || strcmp(rig->usb_path, device->path) == 0) &&
           (rig->usb_serial == NULL || !device->accessible ||
            strcmp(rig->usb_serial, device->serial) == 0);
}

static char *list_text(const GArray *devices)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < devices->len; i++) {
        char name[96];

        usb_device_describe(&g_array_index(devices, struct usb_device, i), name, sizeof name);
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", name);
    }
    return g_string_free(text, FALSE);
}

static bool refuse_absent(const struct rig *rig, const GArray *devices, struct error *error)
{
    const char *model = ftdi_model_of(rig->adapter).name;
    g_autofree char *found = list_text(devices);

    if (devices->len == 0)
        return error_set(error, ERROR_RIG,
                         "no %s is attached to USB; plug in the rig, or add --simulate to try the "
                         "bench without one",
                         model);
    return error_set(error, ERROR_RIG,
                     "no %s%s%s%s%s is attached to USB, only %s; plug in the rig, or correct %s",
                     model, rig->usb_serial ? " " : "", rig->usb_serial ? rig->usb_serial : "",
                     rig->usb_path ? " at " : "", rig->usb_path ? rig->usb_path : "", found,
                     rig->path);
}

bool usb_devices_choose(const struct rig *rig, struct usb_device *chosen, struct error *error)
{
    g_autoptr(GArray) devices = usb_devices_list();
    const struct usb_device *forbidden = NULL;
    int fitting = 0;

    for (size_t i = 0; i < devices->len; i++) {
        const struct usb_device *device = &g_array_index(devices, struct usb_device, i);

        if (may_fit(rig, device) && !device->accessible) {
            forbidden = device;
        } else if (may_fit(rig, device)) {
            *chosen = *device;
            fitting++;
        }
    }
    if (fitting == 1)
        return true;
    if (fitting > 1) {
        g_autofree char *found = list_text(devices);

        return error_set(error, ERROR_RIG,
                         "more than one chip fits rig %s: %s; give the adapter's serial or "
                         "usb-path in a copy of %s",
                         rig->name, found, rig->path);
    }
    if (forbidden == NULL)
        return refuse_absent(rig, devices, error);
    return error_set(error, ERROR_RIG,
                     "no permission to open the %s at %s; install 60-lcdbench.rules in "
                     "/etc/udev/rules.d, join the plugdev group, and plug the chip in again",
                     ftdi_model_of(rig->adapter).name, forbidden->path);
}
