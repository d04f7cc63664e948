/* The FTDI chips on the host's USB, and choosing a rig's from among them. */
#ifndef LCDBENCH_FTDI_USB_DEVICES_H
#define LCDBENCH_FTDI_USB_DEVICES_H

#include "hw/ftdi/mpsse.h"

struct usb_device {
    enum rig_adapter adapter;
    char path[32];   /* "1-4.2" */
    char serial[32]; /* empty if it has none, or may not be asked */
    uint8_t bus, address;
    bool accessible; /* this user may open it */
};

/* Every FT2232H and FT232H, as an array of struct usb_device. Empty on a host with no USB. */
GArray *usb_devices_list(void);

/* The one chip that fits the rig's type, serial and path. The error lists what there is instead. */
bool usb_devices_choose(const struct rig *rig, struct usb_device *chosen, struct error *error);

/* Writes "FT2232H FT4X9K2A at 1-4.2". */
void usb_device_describe(const struct usb_device *device, char *text, size_t size);

#endif
