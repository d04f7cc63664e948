/* A simulated FT2232H or FT232H as USB sees it: modes, FIFOs and packets round its engines. */
#ifndef LCDBENCH_SIM_FTDI_CHIP_H
#define LCDBENCH_SIM_FTDI_CHIP_H

#include "hw/sim/mpsse_engine.h"

struct sim_ftdi_spec {
    struct ftdi_model model;
    size_t packet_size;
    picos step;
    picos skew;        /* a seeded chip's clock pulses are out by up to half of this */
    int64_t seed;      /* -1: the nominal chip. Its USB still pauses now and then. */
    double read_bytes; /* how many bytes' time a read of the pins takes; 0 is a pin command's */
};

struct sim_ftdi;

/* The pins stay the caller's. */
struct sim_ftdi *sim_ftdi_new(const struct sim_ftdi_spec *spec, struct sim_pins *pins);
void sim_ftdi_free(struct sim_ftdi *chip);

/* The chip's clock runs only as far as it has work, or is told to. It never goes back. */
picos sim_ftdi_now(const struct sim_ftdi *chip);
void sim_ftdi_advance(struct sim_ftdi *chip, picos to);
/* Lets pass the time that a request or its answer spends on USB and in the host. */
void sim_ftdi_cross_usb(struct sim_ftdi *chip);

void sim_ftdi_set_mpsse(struct sim_ftdi *chip, int channel, bool on);
void sim_ftdi_drop_commands(struct sim_ftdi *chip, int channel);
void sim_ftdi_drop_replies(struct sim_ftdi *chip, int channel);

/*
 * Takes whole packets and runs them. An engine halts when it has no room for a reply; then its
 * command FIFO fills, and fewer than `count` bytes are taken.
 */
size_t sim_ftdi_write(struct sim_ftdi *chip, int channel, const uint8_t *bytes, size_t count);
/* Whether the chip would send what it has now, rather than wait for more or for its timer. */
bool sim_ftdi_replies_due(const struct sim_ftdi *chip, int channel);
size_t sim_ftdi_read(struct sim_ftdi *chip, int channel, uint8_t *bytes, size_t most);

/* The first thing that the host did which a real chip would not stand, or NULL. */
const char *sim_ftdi_misuse(const struct sim_ftdi *chip);

#endif
