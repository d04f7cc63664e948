/* libusb's view of the bus: the fake rig's chip, and perhaps a second that is somebody else's. */
#include "tests/shim/usb.h"

#include "tests/shim/memory.h"

enum { BUS_NUMBER = 1, HUB_PORT = 4, SERIAL_INDEX = 3, FT2232H_RELEASE = 0x0700 };

static struct libusb_device devices[] = {{.is_rig = true}, {.is_rig = false}};

static bool has_usb_rig(void)
{
    return fake_rig() != NULL ? fake_rig()->adapter != ADAPTER_GPIO : fake_number("FAKE_FLASH", 0);
}

static struct ftdi_model model(void)
{
    return ftdi_model_of(fake_rig() != NULL ? fake_rig()->adapter : ADAPTER_FT2232H);
}

static uint8_t port_of(const libusb_device *device)
{
    return (uint8_t)(fake_number("FAKE_PORT", 2) + !device->is_rig);
}

EXPORT int libusb_init(libusb_context **context)
{
    if (context != NULL)
        *context = (libusb_context *)devices;
    return LIBUSB_SUCCESS;
}

EXPORT void libusb_exit(libusb_context *context G_GNUC_UNUSED)
{
}

EXPORT ssize_t libusb_get_device_list(libusb_context *context G_GNUC_UNUSED, libusb_device ***list)
{
    ssize_t count = 0;

    *list = g_new0(libusb_device *, G_N_ELEMENTS(devices) + 1);
    if (fake_number("FAKE_NEIGHBOUR", 0))
        (*list)[count++] = &devices[1];
    if (has_usb_rig() && memory_get()->cut != CUT_UNPLUG)
        (*list)[count++] = &devices[0];
    return count;
}

EXPORT void libusb_free_device_list(libusb_device **list, int unref G_GNUC_UNUSED)
{
    g_free(list);
}

EXPORT libusb_device *libusb_ref_device(libusb_device *device)
{
    return device;
}

EXPORT void libusb_unref_device(libusb_device *device G_GNUC_UNUSED)
{
}

EXPORT uint8_t libusb_get_bus_number(libusb_device *device G_GNUC_UNUSED)
{
    return BUS_NUMBER;
}

EXPORT uint8_t libusb_get_device_address(libusb_device *device)
{
    return 10 + port_of(device);
}

EXPORT int libusb_get_port_numbers(libusb_device *device, uint8_t *ports, int size G_GNUC_UNUSED)
{
    ports[0] = HUB_PORT;
    ports[1] = port_of(device);
    return 2;
}

EXPORT int libusb_get_device_descriptor(libusb_device *device G_GNUC_UNUSED,
                                        struct libusb_device_descriptor *descriptor)
{
    *descriptor = (struct libusb_device_descriptor){
        .idVendor = FTDI_VENDOR,
        .idProduct = model().product,
        .bcdDevice = model().channels == 2 ? FT2232H_RELEASE : 0x0900,
        .iSerialNumber = SERIAL_INDEX,
        .bNumConfigurations = 1,
    };
    return LIBUSB_SUCCESS;
}

EXPORT int libusb_get_config_descriptor(libusb_device *device G_GNUC_UNUSED,
                                        uint8_t index G_GNUC_UNUSED,
                                        struct libusb_config_descriptor **config)
{
    static struct libusb_endpoint_descriptor endpoint;
    static const struct libusb_interface_descriptor setting = {.bNumEndpoints = 1,
                                                               .endpoint = &endpoint};
    static const struct libusb_interface interfaces[] = {{&setting, 1}, {&setting, 1}};

    endpoint.wMaxPacketSize = (uint16_t)fake_number("FAKE_PACKET", 512);
    *config = g_new0(struct libusb_config_descriptor, 1);
    (*config)->bNumInterfaces = (uint8_t)model().channels;
    (*config)->bConfigurationValue = 1;
    (*config)->interface = interfaces;
    return LIBUSB_SUCCESS;
}

EXPORT void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
    g_free(config);
}

EXPORT int libusb_open(libusb_device *device, libusb_device_handle **handle)
{
    if (fake_number("FAKE_FORBIDDEN", 0) & (device->is_rig ? 1 : 2))
        return LIBUSB_ERROR_ACCESS;
    *handle = g_new0(libusb_device_handle, 1);
    (*handle)->device = device;
    return LIBUSB_SUCCESS;
}

EXPORT void libusb_close(libusb_device_handle *handle)
{
    g_free(handle);
}

EXPORT int libusb_get_string_descriptor_ascii(libusb_device_handle *handle,
                                              uint8_t index G_GNUC_UNUSED, unsigned char *text,
                                              int size)
{
    g_strlcpy((char *)text, handle->device->is_rig ? "FAKERIG" : "NEIGHBOUR", (size_t)size);
    return (int)strlen((char *)text);
}

EXPORT int libusb_get_configuration(libusb_device_handle *handle G_GNUC_UNUSED, int *configuration)
{
    *configuration = 1;
    return LIBUSB_SUCCESS;
}

EXPORT int libusb_detach_kernel_driver(libusb_device_handle *handle, int interface G_GNUC_UNUSED)
{
    handle->detached = true;
    return LIBUSB_SUCCESS;
}

EXPORT int libusb_set_auto_detach_kernel_driver(libusb_device_handle *handle, int enable)
{
    handle->detached = enable;
    return LIBUSB_SUCCESS;
}

/* The kernel's serial driver has every interface until it is detached. */
EXPORT int libusb_claim_interface(libusb_device_handle *handle, int interface)
{
    if (interface >= model().channels)
        return LIBUSB_ERROR_NOT_FOUND;
    if (!handle->detached || !handle->device->is_rig || fake_number("FAKE_BUSY", 0))
        return LIBUSB_ERROR_BUSY;
    return LIBUSB_SUCCESS;
}

EXPORT int libusb_release_interface(libusb_device_handle *handle G_GNUC_UNUSED,
                                    int interface G_GNUC_UNUSED)
{
    return LIBUSB_SUCCESS;
}
