/* The HD44780's instructions, and what shows that each was obeyed: mostly the address counter. */
#include "suites/commands/trial.h"

#include "bench/controller/hd44780/opcodes.h"

#include <string.h>

enum {
    FUNCTION_4BIT = HD44780_FUNCTION,
    FUNCTION_8BIT = HD44780_FUNCTION | HD44780_FUNCTION_8BIT,
    LINE_END = HD44780_LINE_BYTES - 1,
    LAST_ADDRESS = HD44780_SECOND_LINE + LINE_END,
};

static bool narrow(const struct trial *trial)
{
    return trial->unit->spec->width == 4;
}

/* The lowest bit of a function set means nothing, so the second try has a byte of its own. */
static void set_lines(struct trial *trial, bool two)
{
    trial_send(trial, (narrow(trial) ? FUNCTION_4BIT : FUNCTION_8BIT) |
                          (two ? HD44780_FUNCTION_TWO_LINES : 0) | trial->again);
}

/* That of an entry mode only shifts the picture. */
static void set_direction(struct trial *trial, bool upwards)
{
    trial_send(trial, HD44780_ENTRY | (upwards ? HD44780_ENTRY_INCREMENT : 0) | trial->again);
}

static bool start_at(struct trial *trial, int address)
{
    uint8_t status;

    trial_send(trial, HD44780_DDRAM_ADDRESS | address);
    status = trial_status(trial);
    return trial_given(trial, status == address, "the address counter is 0x%02X, not 0x%02X",
                       status, address);
}

static bool counter_is(struct trial *trial, int address)
{
    uint8_t status = trial_status(trial);

    return trial_expect(trial, status == address, "the address counter is 0x%02X, not 0x%02X",
                        status, address);
}

/* An address inside line 1 whose nibbles differ. */
static int somewhere(const struct trial *trial)
{
    return trial->again ? 0x16 : 0x25;
}

static void step(struct trial *trial)
{
    lcd_data(trial->unit->lcd, 1U << trial->chip, ' ');
}

/* Where the counter goes from the end of line 1; -1 if it cannot be put there. */
static int after_line_end(struct trial *trial)
{
    set_direction(trial, true);
    if (!start_at(trial, LINE_END - trial->again))
        return -1;
    for (int i = 0; i <= trial->again; i++)
        step(trial);
    return trial_status(trial);
}

static int next_line(bool two_lines)
{
    return two_lines ? HD44780_SECOND_LINE : LINE_END + 1;
}

static bool function_lines(struct trial *trial)
{
    bool two = trial->opcode & HD44780_FUNCTION_TWO_LINES;
    int next;

    set_lines(trial, !two);
    if (!trial_given(trial, after_line_end(trial) == next_line(!two), "the lines cannot be set"))
        return false;
    trial_send(trial, trial->opcode);
    next = after_line_end(trial);
    return trial_expect(trial, next == next_line(two), "address 0x%02X leads to 0x%02X, not 0x%02X",
                        LINE_END, next, next_line(two));
}

/* Two strobes give the counter's two nibbles in 4-bit mode, and its high one twice in 8-bit. */
static bool function_width(struct trial *trial)
{
    struct unit *unit = trial->unit;
    int address = somewhere(trial);
    int expected = narrow(trial) ? (address >> 4) * 0x11 : address;
    uint8_t first = 0, second = 0;

    if (!start_at(trial, address))
        return false;
    trial_send(trial, trial->opcode);
    bus_read_cycle(unit->bus, 1U << trial->chip, REG_INSTRUCTION, &first);
    bus_read_cycle(unit->bus, 1U << trial->chip, REG_INSTRUCTION, &second);
    lcd_resync(unit->lcd);
    bus_flush(unit->bus);
    return trial_expect(trial, ((first & 0xF0) | second >> 4) == expected,
                        "the interface stays %d bits wide", unit->spec->width);
}

static bool function_8bit(struct trial *trial)
{
    return narrow(trial) ? function_width(trial) : function_lines(trial);
}

static bool function_4bit(struct trial *trial)
{
    return narrow(trial) ? function_lines(trial) : function_width(trial);
}

static bool ddram_address(struct trial *trial)
{
    int address = trial->opcode - HD44780_DDRAM_ADDRESS;

    /* The addresses between the two lines exist only when there is one. */
    set_lines(trial, address <= LINE_END || address >= HD44780_SECOND_LINE);
    if (!start_at(trial, address ^ (1 + trial->again)))
        return false;
    trial_send(trial, trial->opcode);
    return counter_is(trial, address);
}

static bool cgram_address(struct trial *trial)
{
    set_lines(trial, true);
    if (!start_at(trial, HD44780_SECOND_LINE + trial->again))
        return false;
    trial_send(trial, trial->opcode);
    return counter_is(trial, trial->opcode - HD44780_CGRAM_ADDRESS);
}

static bool entry_mode(struct trial *trial)
{
    bool upwards = trial->opcode & HD44780_ENTRY_INCREMENT;
    int address = somewhere(trial);

    set_direction(trial, !upwards);
    if (!start_at(trial, address))
        return false;
    step(trial);
    if (!trial_given(trial, trial_status(trial) == address + (upwards ? -1 : 1),
                     "the other direction cannot be set"))
        return false;
    trial_send(trial, trial->opcode);
    step(trial);
    return counter_is(trial, address);
}

static bool cursor_shift(struct trial *trial)
{
    if (!start_at(trial, somewhere(trial)))
        return false;
    trial_send(trial, trial->opcode);
    return counter_is(trial, somewhere(trial) + (trial->opcode & HD44780_SHIFT_RIGHT ? 1 : -1));
}

static bool data(struct trial *trial)
{
    set_direction(trial, true);
    return trial_data(trial);
}

static bool status(struct trial *trial)
{
    trial_send(trial, HD44780_DDRAM_ADDRESS | somewhere(trial));
    return counter_is(trial, somewhere(trial));
}

static bool home(struct trial *trial)
{
    const uint8_t mark = 'H';

    lcd_write_ram(trial->unit->lcd, 1U << trial->chip, somewhere(trial), &mark, 1);
    if (!start_at(trial, somewhere(trial)))
        return false;
    trial_send(trial, trial->opcode);
    return counter_is(trial, 0) &&
           trial_expect(trial, trial_read(trial, somewhere(trial)) == mark, "RAM is not kept");
}

/* Each try looks at every other cell, so that one stuck bit cannot spoil both. */
static bool clear(struct trial *trial)
{
    struct lcd *lcd = trial->unit->lcd;
    uint8_t ram[HD44780_DDRAM_BYTES];

    memset(ram, ~' ', sizeof ram);
    set_direction(trial, true);
    lcd_write_ram(lcd, 1U << trial->chip, 0, ram, sizeof ram);
    set_direction(trial, false);
    if (!start_at(trial, somewhere(trial)))
        return false;
    trial_send(trial, trial->opcode);
    if (!counter_is(trial, 0))
        return false;
    step(trial);
    if (!counter_is(trial, 1))
        return false;
    lcd_read_ram(lcd, trial->chip, 0, ram, sizeof ram);
    bus_flush(trial->unit->bus);
    for (size_t i = trial->again; i < sizeof ram; i += 2) {
        if (ram[i] != ' ')
            return trial_expect(trial, false, "address 0x%02X holds 0x%02X, not a space",
                                lcd_ram_address(lcd, i), ram[i]);
    }
    return true;
}

static const char function_seen[] = "the interface width, or where line 1 ends, follows it";

static const struct instruction instructions[] = {
    {"function-8bit", "Function set, 8-bit", FUNCTION_8BIT, HD44780_CGRAM_ADDRESS - 1,
     .ways = {{SIGHT_READS, function_8bit, function_seen}}, .unsettles = true},
    {"function-4bit", "Function set, 4-bit", FUNCTION_4BIT, FUNCTION_8BIT - 1,
     .ways = {{SIGHT_READS, function_4bit, function_seen}}, .unsettles = true},
    {"status", "Read busy flag and address", .cycle = "RS=0 read",
     .ways = {{SIGHT_READS, status, "not busy, and gives the address that was set"}}},
    {"ddram-address", "Set DDRAM address", HD44780_DDRAM_ADDRESS,
     HD44780_DDRAM_ADDRESS + LAST_ADDRESS,
     .ways = {{SIGHT_READS, ddram_address, "the address counter takes each address"}}},
    {"cgram-address", "Set CGRAM address", HD44780_CGRAM_ADDRESS, HD44780_DDRAM_ADDRESS - 1,
     .ways = {{SIGHT_READS, cgram_address, "the address counter takes each address"}}},
    {"entry-mode", "Entry mode set", HD44780_ENTRY, HD44780_DISPLAY - 1,
     .ways = {{SIGHT_READS, entry_mode,
               "the counter turns round; the shift bit shows only on the glass"}}},
    {"cursor-shift", "Cursor shift", HD44780_SHIFT, HD44780_SHIFT + HD44780_SHIFT_DISPLAY - 1,
     .ways = {{SIGHT_READS, cursor_shift, "the address counter moves by one"}}},
    {"write", "Write data", .cycle = "RS=1 write",
     .ways = {{SIGHT_READS, data, "the bytes are read back"}}},
    {"read", "Read data", .cycle = "RS=1 read",
     .ways = {{SIGHT_READS, data, "gives the bytes written"}}},
    {"home", "Return home", HD44780_HOME, HD44780_ENTRY - 1,
     .ways = {{SIGHT_READS, home, "the address counter is 0 and RAM is kept"}}},
    {"clear", "Clear display", HD44780_CLEAR, HD44780_CLEAR,
     .ways = {{SIGHT_READS, clear, "RAM holds spaces; the counter is 0 and steps upwards"}}},
    {"display-shift", "Display shift", HD44780_SHIFT | HD44780_SHIFT_DISPLAY,
     .last = HD44780_FUNCTION - 1},
    {"display-control", "Display, cursor and blink on or off", HD44780_DISPLAY,
     .last = HD44780_SHIFT - 1},
};

const struct instruction_set hd44780_instructions = {instructions, G_N_ELEMENTS(instructions),
                                                     NULL};
