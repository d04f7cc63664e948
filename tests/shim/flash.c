/* Enough of a Winbond W25X10 for flashrom to read: AD0 clock, AD1 in, AD2 out, AD3 CS. */
#include "tests/shim/world.h"

enum { CHIP_SELECT = 0x08, READ_DATA = 0x03, READ_ID = 0x9F, ADDRESS_BYTES = 3 };

static struct {
    uint8_t pins;
    unsigned clocks;
    uint8_t incoming, command;
    uint32_t address;
    bool output;
} flash;

/* The test computes the same. */
static uint8_t content(uint32_t address)
{
    return (uint8_t)(address + (address >> 8) * 7 + (address >> 16));
}

static uint8_t answer(unsigned position)
{
    static const uint8_t id[] = {0xEF, 0x30, 0x11};

    if (flash.command == READ_ID && position >= 1 && position <= sizeof id)
        return id[position - 1];
    if (flash.command == READ_DATA && position > ADDRESS_BYTES)
        return content(flash.address + position - ADDRESS_BYTES - 1);
    return 0;
}

static void take_bit(bool bit)
{
    flash.incoming = (uint8_t)(flash.incoming << 1 | bit);
    if (++flash.clocks == 8)
        flash.command = flash.incoming;
    else if (flash.clocks % 8 == 0 && flash.clocks <= 8 * (1 + ADDRESS_BYTES))
        flash.address = flash.address << 8 | flash.incoming;
}

/* SPI mode 0. The input is taken as it stood before the rising edge. */
static void set(struct sim_pins *self G_GNUC_UNUSED, picos at G_GNUC_UNUSED, int first,
                uint8_t value, uint8_t direction)
{
    uint8_t before = flash.pins;

    if (first != FTDI_PIN_AD0)
        return;
    flash.pins = value | ~direction;
    if (flash.pins & CHIP_SELECT)
        flash.clocks = flash.address = flash.command = 0;
    else if (flash.pins & ~before & MPSSE_CLOCK)
        take_bit(before & MPSSE_OUT);
    else if (before & ~flash.pins & MPSSE_CLOCK)
        flash.output = answer(flash.clocks / 8) & 0x80 >> flash.clocks % 8;
}

static uint8_t get(struct sim_pins *self G_GNUC_UNUSED, picos at G_GNUC_UNUSED,
                   int first G_GNUC_UNUSED)
{
    return (flash.pins & ~MPSSE_IN) | (flash.output ? MPSSE_IN : 0);
}

struct sim_pins *flash_pins(void)
{
    static struct sim_pins pins = {set, get};

    return &pins;
}
