/* Driving the ST7565P and the S1D10605. They are never busy for longer than a bus cycle. */
#include "bench/controller/driver.h"
#include "bench/controller/st7565/opcodes.h"

enum { RAM_PAGES = ST7565_PAGES + 1, ADC_MASK = 0xFE };

static struct ram_shape ram_shape(const struct lcd *lcd G_GNUC_UNUSED)
{
    return (struct ram_shape){RAM_PAGES, ST7565_COLUMNS, ST7565_COLUMNS};
}

static void seek(struct lcd *lcd, unsigned chips, int page, int column)
{
    lcd_command(lcd, chips, ST7565_PAGE | page);
    lcd_command(lcd, chips, ST7565_COLUMN_HIGH | column >> 4);
    lcd_command(lcd, chips, ST7565_COLUMN_LOW | (column & 0x0F));
}

/* A zero is harmless as an instruction, and the lowest setting as any awaited operand. */
static void resync(struct lcd *lcd)
{
    lcd_command(lcd, lcd_all_chips(lcd), ST7565_COLUMN_LOW);
    lcd_command(lcd, lcd_all_chips(lcd), ST7565_NOP);
    lcd_command(lcd, lcd_all_chips(lcd), ST7565_MODIFY_END);
}

/* Power save. The reset line then discharges the LCD supply while VDD is still there. */
static void shut_down(struct lcd *lcd)
{
    if (lcd->lines_faulty)
        return;
    lcd_command(lcd, lcd_all_chips(lcd), ST7565_DISPLAY_OFF);
    lcd_command(lcd, lcd_all_chips(lcd), ST7565_ALL_POINTS_ON);
}

/* The chips share the glass equally, the first on the left. */
static void show(struct lcd *lcd, const struct screen *screen)
{
    const struct profile *profile = lcd->profile;
    bool reversed = lcd_init_setting(lcd, ST7565_ADC_NORMAL, ADC_MASK) == ST7565_ADC_REVERSE;
    int width = screen->width / profile->chips;
    uint8_t ram[MAX_CHIPS][RAM_PAGES][ST7565_COLUMNS] = {0};

    for (int x = 0; x < width * profile->chips; x++) {
        int segment = profile->first_column + (profile->mirrored ? -(x % width) : x % width);
        int column = reversed ? ST7565_COLUMNS - 1 - segment : segment;

        for (int page = 0; page < ST7565_PAGES && column >= 0 && column < ST7565_COLUMNS; page++)
            ram[x / width][page][column] = lcd_page_byte(screen, x, page);
    }
    lcd_fill_chips(lcd, (const uint8_t *)ram, sizeof ram[0]);
}

const struct driver st7565_driver = {
    .dummy_read = true,
    .display_on = ST7565_DISPLAY_ON,
    .display_off = ST7565_DISPLAY_OFF,
    .status_off = ST7565_STATUS_OFF,
    .status_reset = ST7565_STATUS_RESET,
    .rewind = {ST7565_COLUMN_HIGH, ST7565_COLUMN_LOW},
    .rewind_count = 2,
    .pinned_bits = 0xC0,
    .pinned_levels = ST7565_START_LINE,
    .ram_shape = ram_shape,
    .seek = seek,
    .resync = resync,
    .show = show,
    .shut_down = shut_down,
};
