/* libusb's opaque types, as the fake rig has them. */
#ifndef LCDBENCH_TESTS_SHIM_USB_H
#define LCDBENCH_TESTS_SHIM_USB_H

#include "tests/shim/world.h"

#include <libusb.h>

struct libusb_device {
    bool is_rig;
};

struct libusb_device_handle {
    libusb_device *device;
    bool detached; /* from the kernel's driver */
};

#endif
