#include "tools/campaign/opcodes.h"

#include "bench/controller/hd44780/opcodes.h"
#include "bench/controller/ks0108/opcodes.h"
#include "bench/controller/st7565/opcodes.h"
#include "bench/screen/screen.h"

enum { START_LINES = 64 };

static const struct opcode_run hd44780[] = {
    {HD44780_CLEAR, 2, 1, SIGN_READ},
    {HD44780_ENTRY, 4, 1, SIGN_READ},
    {HD44780_DISPLAY, 8, 1, SIGN_GLASS},
    {HD44780_SHIFT, 2, HD44780_SHIFT_RIGHT, SIGN_READ},
    {HD44780_SHIFT | HD44780_SHIFT_DISPLAY, 2, HD44780_SHIFT_RIGHT, SIGN_GLASS},
    {HD44780_FUNCTION, 4, HD44780_FUNCTION_TWO_LINES, SIGN_READ},
    {HD44780_CGRAM_ADDRESS, CGRAM_BYTES, 1, SIGN_READ},
    {HD44780_DDRAM_ADDRESS, HD44780_LINE_BYTES, 1, SIGN_READ},
    {HD44780_DDRAM_ADDRESS | HD44780_SECOND_LINE, HD44780_LINE_BYTES, 1, SIGN_READ},
    {0},
};

static const struct opcode_run ks0108[] = {
    {KS0108_DISPLAY_OFF, 2, 1, SIGN_READ},
    {KS0108_COLUMN, KS0108_COLUMNS, 1, SIGN_READ},
    {KS0108_PAGE, KS0108_PAGES, 1, SIGN_READ},
    {KS0108_START_LINE, START_LINES, 1, SIGN_GLASS},
    {0},
};

/* Display off with all points on is power save, which stops the LCD supply. */
static const struct opcode_run st7565[] = {
    {ST7565_COLUMN_LOW, 16, 1, SIGN_READ},
    {ST7565_COLUMN_HIGH, ST7565_COLUMNS / 16 + 1, 1, SIGN_READ},
    {ST7565_RATIO, 8, 1, SIGN_VLCD},
    {ST7565_POWER, ST7565_POWER_ALL + 1, 1, SIGN_VLCD},
    {ST7565_START_LINE, START_LINES, 1, SIGN_GLASS},
    {ST7565_VOLUME, 1, 1, SIGN_VLCD},
    {ST7565_ADC_NORMAL, 2, 1, SIGN_READ},
    {ST7565_BIAS_9, 2, 1, SIGN_VLCD},
    {ST7565_ALL_POINTS_OFF, 2, 1, SIGN_VLCD | SIGN_IDD},
    {ST7565_NORMAL, 2, 1, SIGN_GLASS},
    {ST7565_DISPLAY_OFF, 2, 1, SIGN_READ | SIGN_VLCD | SIGN_IDD},
    {ST7565_PAGE, ST7565_PAGES + 1, 1, SIGN_READ},
    {ST7565_COM_NORMAL, 2, ST7565_COM_REVERSE - ST7565_COM_NORMAL, SIGN_GLASS},
    {ST7565_MODIFY_START, 2, ST7565_MODIFY_END - ST7565_MODIFY_START, SIGN_READ},
    {ST7565_RESET, 1, 1, SIGN_READ | SIGN_VLCD},
    {0},
};

const struct opcode_run *opcode_runs(const struct profile *profile)
{
    static const struct opcode_run *const runs[] = {
        [FAMILY_HD44780] = hd44780,
        [FAMILY_KS0108] = ks0108,
        [FAMILY_ST7565] = st7565,
    };

    return runs[profile->family];
}

unsigned opcode_signs(const struct profile *profile, int opcode)
{
    for (const struct opcode_run *run = opcode_runs(profile); run->count; run++)
        for (int i = 0; i < run->count; i++)
            if (run->first + i * run->stride == opcode)
                return run->signs;
    return SIGN_GLASS;
}
