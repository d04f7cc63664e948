/* The link to a real chip, through libftdi1. */
#ifndef LCDBENCH_FTDI_USB_LINK_H
#define LCDBENCH_FTDI_USB_LINK_H

#include "hw/ftdi/link.h"
#include "hw/ftdi/usb_devices.h"

/* Claims every channel, taking it from the kernel's serial driver. No pin changes yet. */
struct ftdi_link *usb_link_open(const struct usb_device *device, struct error *error);

#endif
