/* The FTDI chip's USB protocol: vendor requests, and bulk packets with their status bytes. */
#include "tests/shim/usb.h"

enum {
    REQUEST_RESET = 0x00,
    REQUEST_FLOW = 0x02,
    REQUEST_BAUD = 0x03,
    REQUEST_LATENCY = 0x09,
    REQUEST_BIT_MODE = 0x0B,
    RESET_PORT = 0,
    PURGE_OUT = 1,
    PURGE_IN = 2,
    MODE_MPSSE = 2,
    STATUS_SIZE = 2,
    /* The chip's timer may cut a reply anywhere: one read in so many is empty, and one short. */
    UNTIDY_READS = 7,
};

static int latency_ms[CHANNEL_COUNT] = {16, 16};

static int unreachable(unsigned timeout_ms)
{
    if (world_is_cut(CUT_UNPLUG))
        return LIBUSB_ERROR_NO_DEVICE;
    if (!world_is_cut(CUT_MUTE))
        return LIBUSB_SUCCESS;
    world_spend(timeout_ms * MILLISECOND);
    return LIBUSB_ERROR_TIMEOUT;
}

static int serve_request(struct sim_ftdi *chip, uint8_t request, uint16_t value, int channel)
{
    sim_ftdi_cross_usb(chip);
    if (request == REQUEST_RESET && (value == RESET_PORT || value == PURGE_OUT))
        sim_ftdi_drop_commands(chip, channel);
    if (request == REQUEST_RESET && (value == RESET_PORT || value == PURGE_IN))
        sim_ftdi_drop_replies(chip, channel);
    if (request == REQUEST_LATENCY)
        latency_ms[channel] = value;
    if (request == REQUEST_BIT_MODE)
        sim_ftdi_set_mpsse(chip, channel, value >> 8 == MODE_MPSSE);
    sim_ftdi_cross_usb(chip);

    bool known = request == REQUEST_RESET || request == REQUEST_FLOW || request == REQUEST_BAUD ||
                 request == REQUEST_LATENCY || request == REQUEST_BIT_MODE;
    return known ? 0 : LIBUSB_ERROR_PIPE;
}

EXPORT int libusb_control_transfer(libusb_device_handle *handle G_GNUC_UNUSED,
                                   uint8_t type G_GNUC_UNUSED, uint8_t request, uint16_t value,
                                   uint16_t index, unsigned char *data G_GNUC_UNUSED,
                                   uint16_t size G_GNUC_UNUSED, unsigned timeout_ms)
{
    struct world *world = world_enter();
    int status = unreachable(timeout_ms);

    if (status == LIBUSB_SUCCESS)
        status =
            serve_request(world->chip, request, value, (index & 0xFF) == 2 ? CHANNEL_B : CHANNEL_A);
    world_leave();
    return status;
}

static size_t payload_allowed(size_t room)
{
    static unsigned reads;

    if (++reads % UNTIDY_READS == 0)
        return 0;
    return reads % UNTIDY_READS == 3 ? MIN(room, 1 + reads % 40) : room;
}

/* A transfer is packets that each start with the modem and line status; a short one ends it. */
static int send_packets(struct sim_ftdi *chip, int channel, uint8_t *data, int size)
{
    size_t packet = (size_t)fake_number("FAKE_PACKET", 512), room = packet - STATUS_SIZE;
    size_t sent = 0, payload = room;
    uint8_t lost;

    if (sim_ftdi_replies_due(chip, channel) && world_is_cut(CUT_SHORT_READ))
        sim_ftdi_read(chip, channel, &lost, 1);
    while (payload == room && sent + packet <= (size_t)size) {
        bool due = sim_ftdi_replies_due(chip, channel);

        if (!due)
            world_spend(latency_ms[channel] * MILLISECOND);
        data[sent++] = 0x32;
        data[sent++] = 0x60;
        if (due && world_is_cut(CUT_EXTRA_BYTE)) {
            data[sent] = 0x60;
            payload = 1;
        } else {
            payload = sim_ftdi_read(chip, channel, data + sent, payload_allowed(room));
        }
        sent += payload;
    }
    sim_ftdi_cross_usb(chip);
    return (int)sent;
}

/* Channel A has endpoints 0x02 and 0x81, and channel B 0x04 and 0x83. */
EXPORT int libusb_bulk_transfer(libusb_device_handle *handle G_GNUC_UNUSED, unsigned char endpoint,
                                unsigned char *data, int size, int *done, unsigned timeout_ms)
{
    struct world *world = world_enter();
    int channel = (endpoint & LIBUSB_ENDPOINT_ADDRESS_MASK) > 2 ? CHANNEL_B : CHANNEL_A;
    int status = unreachable(timeout_ms);

    *done = 0;
    if (status == LIBUSB_SUCCESS && (endpoint & LIBUSB_ENDPOINT_IN)) {
        *done = send_packets(world->chip, channel, data, size);
    } else if (status == LIBUSB_SUCCESS) {
        sim_ftdi_cross_usb(world->chip);
        *done = (int)sim_ftdi_write(world->chip, channel, data, (size_t)size);
        if (*done < size) {
            world_misuse("a write stuck behind replies that nobody read");
            world_spend(timeout_ms * MILLISECOND);
            status = LIBUSB_ERROR_TIMEOUT;
        }
    }
    world_leave();
    return status;
}
