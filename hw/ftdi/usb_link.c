#include "hw/ftdi/usb_link.h"

#include "hw/common/host_clock.h"

#include <ftdi.h>

enum {
    /* Replies are always sent for at once, so the timer only paces empty reads. */
    LATENCY_MS = 2,
    /* One transfer for a whole batch: a gap between transfers would stall the engine. */
    WRITE_CHUNK = 64 * 1024,
    OPEN_CANNOT_CLAIM = -5,
};

struct usb_link {
    struct ftdi_link link;
    struct host_clock clock;
    struct ftdi_context *contexts[CHANNEL_COUNT];
};

static struct usb_link *link_of(struct ftdi_link *link)
{
    return (struct usb_link *)link;
}

static bool lost(const struct ftdi_link *link, const char *how, struct error *error)
{
    return error_set(error, ERROR_RIG, "%s stopped answering (%s); check its USB cable and power",
                     link->identity, how);
}

/* The mode is reset first: that stops the engine and releases the pins, whatever fails after. */
static bool restart(struct ftdi_link *link, int channel, struct error *error)
{
    struct ftdi_context *ftdi = link_of(link)->contexts[channel];

    if (ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 || ftdi_usb_reset(ftdi) < 0 ||
        ftdi_set_latency_timer(ftdi, LATENCY_MS) < 0 ||
        ftdi_setflowctrl(ftdi, SIO_RTS_CTS_HS) < 0 || ftdi_tcioflush(ftdi) < 0 ||
        ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0)
        return lost(link, ftdi_get_error_string(ftdi), error);
    return true;
}

static picos now(struct ftdi_link *link)
{
    return host_clock_now(&link_of(link)->clock);
}

static bool exchange(struct ftdi_link *link, int channel, const uint8_t *commands, size_t count,
                     uint8_t *replies, size_t reply_count, struct error *error)
{
    struct ftdi_context *ftdi = link_of(link)->contexts[channel];

    if (ftdi_write_data(ftdi, commands, (int)count) != (int)count)
        return lost(link, ftdi_get_error_string(ftdi), error);

    /* A read returns early, perhaps with nothing, whenever the chip's latency timer runs out. */
    picos deadline = now(link) + LINK_TIMEOUT;
    for (size_t have = 0; have < reply_count;) {
        bool late = now(link) > deadline;
        int got = ftdi_read_data(ftdi, replies + have, (int)(reply_count - have));

        if (got < 0)
            return lost(link, ftdi_get_error_string(ftdi), error);
        if (got == 0 && late)
            return lost(link, "a reply did not come", error);
        have += (size_t)got;
    }
    return true;
}

static void sleep_for(struct ftdi_link *link, picos time)
{
    host_clock_sleep(&link_of(link)->clock, time);
}

static void free_link(struct ftdi_link *link)
{
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        struct ftdi_context *ftdi = link_of(link)->contexts[channel];

        if (ftdi != NULL) {
            ftdi_usb_close(ftdi);
            ftdi_free(ftdi);
        }
    }
    g_free(link);
}

static const struct ftdi_link_ops ops = {restart, exchange, now, sleep_for, free_link};

static bool open_channel(struct usb_link *self, const struct usb_device *device, int channel,
                         struct error *error)
{
    struct ftdi_context *ftdi = self->contexts[channel] = ftdi_new();

    if (ftdi == NULL)
        return error_set(error, ERROR_RIG, "libftdi1 could not start; is USB available here?");
    ftdi->usb_read_timeout = ftdi->usb_write_timeout = LINK_TIMEOUT / MILLISECOND;
    ftdi_set_interface(ftdi, channel == CHANNEL_A ? INTERFACE_A : INTERFACE_B);
    ftdi_write_data_set_chunksize(ftdi, WRITE_CHUNK);

    int status = ftdi_usb_open_bus_addr(ftdi, device->bus, device->address);
    if (status == OPEN_CANNOT_CLAIM)
        return error_set(error, ERROR_RIG, "%s is in use by another program; close that first",
                         self->link.identity);
    if (status < 0)
        return lost(&self->link, ftdi_get_error_string(ftdi), error);
    self->link.packet_size = ftdi->max_packet_size;
    return true;
}

struct ftdi_link *usb_link_open(const struct usb_device *device, struct error *error)
{
    struct usb_link *self = g_new0(struct usb_link, 1);

    self->link.ops = &ops;
    self->clock = host_clock_start();
    usb_device_describe(device, self->link.identity, sizeof self->link.identity);
    for (int channel = 0; channel < ftdi_model_of(device->adapter).channels; channel++) {
        if (!open_channel(self, device, channel, error)) {
            free_link(&self->link);
            return NULL;
        }
    }
    return &self->link;
}
