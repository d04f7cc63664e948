/* The HD44780: what its instructions mean, and what a host can get wrong. */
#include "bench/controller/hd44780/opcodes.h"
#include "bench/controller/transfer.h"
#include "bench/screen/screen.h"

static const struct opcode_run opcodes[] = {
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

static void follow(const struct profile *profile G_GNUC_UNUSED, struct intent *intent, uint8_t byte)
{
    if (opcode_within(byte, HD44780_FUNCTION, HD44780_FUNCTION))
        intent->two_lines = byte & HD44780_FUNCTION_TWO_LINES;
    if (opcode_within(byte, HD44780_DISPLAY, HD44780_DISPLAY))
        intent->display_on = byte & HD44780_DISPLAY_ON;
    if (opcode_within(byte, HD44780_ENTRY, HD44780_ENTRY))
        intent->decrement = !(byte & HD44780_ENTRY_INCREMENT);
    if (byte == HD44780_CLEAR) {
        intent->blank = true;
        intent->decrement = false;
    }
}

static const struct family_findings findings = {
    .sought = FINDING_BIT(FINDING_BUSY) | FINDING_BIT(FINDING_MAYBE_BUSY) |
              FINDING_BIT(FINDING_INIT_WAIT) | FINDING_BIT(FINDING_NIBBLE_PHASE) |
              FINDING_BIT(FINDING_STALE_READ) | FINDING_BIT(FINDING_ADDRESS_RANGE),
    /* HD44780U: 37 us and 1.52 ms at 270 kHz; its oscillator runs at 350 kHz at the most. */
    .least_busy = 37 * MICROSECOND * 270 / 350,
    .least_slow_busy = 1520 * MICROSECOND * 270 / 350,
    .power_on_wait = 15 * MILLISECOND,
    .power_on_chip = "HD44780U",
    .widens = HD44780_FUNCTION | HD44780_FUNCTION_8BIT,
    .narrows = HD44780_FUNCTION,
    .function_mask = HD44780_FUNCTION_MASK,
    .kinds =
        {
            [FINDING_INIT_WAIT] =
                {"init-wait", "Too short a wait in the init sequence",
                 "wait over 4.1 ms after the first function set and over 100 us after "
                 "the second",
                 true},
            [FINDING_NIBBLE_PHASE] = {"nibble-phase",
                                      "RS or R/W changed between the nibbles of a byte",
                                      "give every transfer two E pulses, status reads included",
                                      true},
            [FINDING_STALE_READ] = {"stale-read", "RAM read with no address set before it",
                                    "set the address between a write and a read", true},
        },
};

const struct family hd44780_family = {
    .dialects =
        (const struct dialect[]){
            {.name = "HD44780", .clones = "KS0066 KS0070 NT3881 S6A0069 SPLC780 ST7066 AIP31066"},
            {0}},
    .text = true,
    .max_chips = 2,
    .busy_rows = 5,
    .pulled_up = LINES_DATA | LINE_BIT(LINE_RS) | LINE_BIT(LINE_RW),
    .pull_up_current = 250e-6,
    .opcodes = opcodes,
    .follow = follow,
    .driver = &hd44780_driver,
    .model = &hd44780_model,
    .findings = &findings,
};
