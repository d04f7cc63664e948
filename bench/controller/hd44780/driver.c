/* Driving the HD44780 and its clones. */
#include "bench/controller/driver.h"
#include "bench/controller/hd44780/opcodes.h"

/* Lines and font as the module's own init sets them, at the width of the bus. */
static uint8_t function_set(const struct lcd *lcd)
{
    int function = lcd_init_setting(lcd, HD44780_FUNCTION, HD44780_FUNCTION_MASK);

    if (function < 0)
        function = HD44780_FUNCTION | (lcd->profile->height > 1 ? HD44780_FUNCTION_TWO_LINES : 0);
    if (bus_get_spec(lcd->bus)->width == 4)
        return function & ~HD44780_FUNCTION_8BIT;
    return function | HD44780_FUNCTION_8BIT;
}

static struct ram_shape ram_shape(const struct lcd *lcd)
{
    if (function_set(lcd) & HD44780_FUNCTION_TWO_LINES)
        return (struct ram_shape){2, HD44780_LINE_BYTES, HD44780_SECOND_LINE};
    return (struct ram_shape){1, HD44780_DDRAM_BYTES, HD44780_DDRAM_BYTES};
}

static void seek(struct lcd *lcd, unsigned chips, int row, int column)
{
    lcd_command(lcd, chips, HD44780_DDRAM_ADDRESS | (row * HD44780_SECOND_LINE + column));
}

static void strobe_once(struct lcd *lcd, uint8_t data, picos wait)
{
    bus_write_cycle(lcd->bus, lcd_all_chips(lcd), REG_INSTRUCTION, data);
    bus_wait(lcd->bus, wait);
}

/* The first strobe may complete a slow instruction. */
static void widen(struct lcd *lcd)
{
    uint8_t wide = function_set(lcd) | HD44780_FUNCTION_8BIT;
    /* Should the rated time prove too short, the pace is not learnt and the next resync goes on. */
    picos slow = lcd->paced ? MAX(lcd->wait[WAIT_HOME], lcd->wait[WAIT_CLEAR])
                            : lcd_rated_busy(lcd, WAIT_HOME);

    strobe_once(lcd, wide, slow);
    strobe_once(lcd, wide, lcd->wait[WAIT_COMMAND]);
    strobe_once(lcd, wide, lcd->wait[WAIT_COMMAND]);
}

static void resync(struct lcd *lcd)
{
    uint8_t function = function_set(lcd);

    widen(lcd);
    if (!(function & HD44780_FUNCTION_8BIT))
        strobe_once(lcd, function, lcd->wait[WAIT_COMMAND]);
    lcd_command(lcd, lcd_all_chips(lcd), function);
    lcd_command(lcd, lcd_all_chips(lcd), HD44780_ENTRY | HD44780_ENTRY_INCREMENT);
}

static void write_glyphs_in_use(struct lcd *lcd, const struct screen *screen)
{
    unsigned used = 0;

    for (int i = 0; i < screen->width * screen->height; i++)
        used |= hd44780_glyph_bit(screen->cells[i]);
    for (int i = 0; i < CGRAM_BYTES; i++) {
        if (!(used >> i / GLYPH_HEIGHT & 1))
            continue;
        if (i % GLYPH_HEIGHT == 0)
            lcd_command(lcd, lcd_all_chips(lcd), HD44780_CGRAM_ADDRESS | i);
        lcd_data(lcd, lcd_all_chips(lcd), screen->cgram[i]);
    }
}

/* Rows 3 and 4 are a second chip's, or continue lines 1 and 2. A lone row of 16 is half of each. */
static void show(struct lcd *lcd, const struct screen *screen)
{
    bool split_row =
        screen->height == 1 && screen->width == HD44780_SPLIT_ROW && lcd->ram.rows == 2;
    int width = split_row ? screen->width / 2 : screen->width;
    int rows = split_row ? 2 : screen->height;
    int rows_each = rows / lcd->profile->chips;

    write_glyphs_in_use(lcd, screen);
    for (int row = 0; row < rows; row++) {
        int address = row % 2 * HD44780_SECOND_LINE + row % rows_each / 2 * width;

        lcd_write_ram(lcd, 1U << row / rows_each, address, &screen->cells[row * width], width);
    }
}

static enum wait_class wait_class(uint8_t opcode)
{
    if (opcode >= HD44780_ENTRY || opcode == 0)
        return WAIT_COMMAND;
    return opcode == HD44780_CLEAR ? WAIT_CLEAR : WAIT_HOME;
}

const struct driver hd44780_driver = {
    /* At the slowest oscillator that the HD44780U allows, 190 kHz. */
    .default_busy = {[WAIT_COMMAND] = 53 * MICROSECOND,
                     [WAIT_DATA] = 61 * MICROSECOND,
                     [WAIT_CLEAR] = 2160 * MICROSECOND,
                     [WAIT_HOME] = 2160 * MICROSECOND},
    .harmless = {HD44780_DDRAM_ADDRESS, ' ', HD44780_CLEAR, HD44780_HOME},
    .display_on = HD44780_DISPLAY | HD44780_DISPLAY_ON,
    .display_off = HD44780_DISPLAY,
    .cgram_address = HD44780_CGRAM_ADDRESS,
    .rewind = {HD44780_DDRAM_ADDRESS},
    .rewind_count = 1,
    .ram_shape = ram_shape,
    .seek = seek,
    .resync = resync,
    .show = show,
    .widen = widen,
    .wait_class = wait_class,
};
