/* Driving KS0108s, side by side with the first on the left. */
#include "bench/controller/driver.h"
#include "bench/controller/ks0108/opcodes.h"

static struct ram_shape ram_shape(const struct lcd *lcd G_GNUC_UNUSED)
{
    return (struct ram_shape){KS0108_PAGES, KS0108_COLUMNS, KS0108_COLUMNS};
}

static void seek(struct lcd *lcd, unsigned chips, int page, int column)
{
    lcd_command(lcd, chips, KS0108_PAGE | page);
    lcd_command(lcd, chips, KS0108_COLUMN | column);
}

/* It has no modes to be lost in: it can only be busy. */
static void resync(struct lcd *lcd)
{
    bus_wait(lcd->bus, lcd->wait[WAIT_COMMAND]);
}

static void show(struct lcd *lcd, const struct screen *screen)
{
    uint8_t ram[MAX_CHIPS][KS0108_PAGES][KS0108_COLUMNS] = {0};

    for (int x = 0; x < MIN(screen->width, MAX_CHIPS * KS0108_COLUMNS); x++) {
        for (int page = 0; page < KS0108_PAGES; page++)
            ram[x / KS0108_COLUMNS][page][x % KS0108_COLUMNS] = lcd_page_byte(screen, x, page);
    }
    lcd_fill_chips(lcd, (const uint8_t *)ram, sizeof ram[0]);
}

const struct driver ks0108_driver = {
    /* Three periods of the slowest clock allowed. */
    .default_busy = {[WAIT_COMMAND] = 60 * MICROSECOND, [WAIT_DATA] = 60 * MICROSECOND},
    .harmless = {KS0108_COLUMN},
    .dummy_read = true,
    .display_on = KS0108_DISPLAY_ON,
    .display_off = KS0108_DISPLAY_OFF,
    .status_off = KS0108_STATUS_OFF,
    .status_reset = KS0108_STATUS_RESET,
    .rewind = {KS0108_COLUMN},
    .rewind_count = 1,
    .ram_shape = ram_shape,
    .seek = seek,
    .resync = resync,
    .show = show,
};
