/* The instructions of the ST7565P and the S1D10605, and what shows that each was obeyed. */
#include "suites/st7565/supply_trials.h"

#include "bench/controller/st7565/opcodes.h"

enum { NIBBLE = 16, LAST_HIGH_NIBBLE = (ST7565_COLUMNS - 1) / NIBBLE };

static bool status(struct trial *trial)
{
    return trial_quiet_status(trial, ST7565_STATUS_ADC_NORMAL | ST7565_STATUS_OFF);
}

/* One of a pair: the byte with its lowest bit set clears a flag that reset sets. */
static bool toggles(struct trial *trial, uint8_t flag)
{
    bool clears = trial->opcode & 1;

    if (clears && trial->again)
        lcd_pulse_reset(trial->unit->lcd);
    else
        trial_send(trial, trial->opcode ^ 1);
    return trial_flag(trial, flag, !clears);
}

static bool display(struct trial *trial)
{
    return toggles(trial, ST7565_STATUS_OFF);
}

static bool adc(struct trial *trial)
{
    return toggles(trial, ST7565_STATUS_ADC_NORMAL);
}

static bool page(struct trial *trial)
{
    int target = trial->opcode - ST7565_PAGE, column = trial->again * (NIBBLE + 1);

    return trial_reaches(trial, target * ST7565_COLUMNS + column,
                         trial_neighbour(trial, target) * ST7565_COLUMNS + column, false);
}

static bool column_high(struct trial *trial)
{
    int target = trial->opcode - ST7565_COLUMN_HIGH, base = trial->again * (ST7565_COLUMNS + 1);

    return trial_reaches(trial, base + target * NIBBLE,
                         base + trial_neighbour(trial, target) * NIBBLE, true);
}

static bool column_low(struct trial *trial)
{
    int target = trial->opcode - ST7565_COLUMN_LOW, base = trial->again * (ST7565_COLUMNS + NIBBLE);

    return trial_reaches(trial, base + target, base + trial_neighbour(trial, target), true);
}

static const uint8_t marks[] = {0x96, 0x69, 0x3C};

static void write_marks(struct trial *trial)
{
    int address = trial->again ? 0x15 : 0x02;

    lcd_write_ram(trial->unit->lcd, 1U << trial->chip, address, marks, sizeof marks);
    lcd_seek(trial->unit->lcd, 1U << trial->chip, address);
}

/* At the address counter, after `dummies` reads. */
static uint8_t read_on(struct trial *trial, int dummies)
{
    uint8_t byte = 0;

    for (int i = 0; i <= dummies; i++)
        lcd_read_data(trial->unit->lcd, trial->chip, &byte);
    bus_flush(trial->unit->bus);
    return byte;
}

static bool modify_start(struct trial *trial)
{
    uint8_t byte;

    write_marks(trial);
    trial_send(trial, trial->opcode);
    byte = read_on(trial, 2);
    lcd_pulse_reset(trial->unit->lcd);
    return trial_expect(trial, byte == marks[0], "reads still step the column");
}

static bool modify_end(struct trial *trial)
{
    uint8_t byte;

    write_marks(trial);
    trial_send(trial, ST7565_MODIFY_START);
    trial->blocked = read_on(trial, 2) != marks[0];
    lcd_data(trial->unit->lcd, 1U << trial->chip, marks[0]);
    trial_send(trial, trial->opcode);
    byte = read_on(trial, 1);
    lcd_pulse_reset(trial->unit->lcd);
    return trial_expect(trial, byte == marks[0], "the column does not return to where it started");
}

static bool reset_by_address(struct trial *trial)
{
    struct lcd *lcd = trial->unit->lcd;
    uint8_t mark = trial->again ? 0x5A : 0xA5, other = ~mark;
    int elsewhere = (1 + trial->again) * (ST7565_COLUMNS + NIBBLE + 1);

    /* The reset line reaches the first cell with no instruction that might be at fault. */
    lcd_pulse_reset(lcd);
    lcd_data(lcd, 1U << trial->chip, mark);
    lcd_write_ram(lcd, 1U << trial->chip, elsewhere, &other, 1);
    lcd_seek(lcd, 1U << trial->chip, elsewhere);
    trial_send(trial, trial->opcode);
    return trial_expect(trial, read_on(trial, 1) == mark, "the address does not return to 0");
}

static bool lacks_booster_ratio(const struct profile *profile)
{
    return !st7565_has_booster_ratio(profile);
}

#define ONE(opcode) .first = (opcode), .last = (opcode)

static const char advised_against[] = "the datasheet advises against running with it";
static const char reserved[] = "reserved for testing the chip";
static const char takes_operand[] = "the byte after it is taken as an operand, and not obeyed";

/* Where a trial leans on an instruction that has no stand-in, that one comes first. */
static const struct instruction instructions[] = {
    {"status", "Read status", .cycle = "A0=0 read",
     .ways = {{SIGHT_READS, status, "not busy, and the unused bits are 0"}}},
    {"write", "Write display data", .cycle = "A0=1 write",
     .ways = {{SIGHT_READS, trial_data, "the bytes are read back"},
              {SIGHT_PICTURE, st7565_write_by_current, "a checkerboard raises IDD"}}},
    {"read", "Read display data", .cycle = "A0=1 read",
     .ways = {{SIGHT_READS, trial_data, "gives the bytes written, after a dummy read"}}},
    {"page", "Set page address", ST7565_PAGE, ST7565_PAGE + ST7565_ICON_PAGE,
     .ways = {{SIGHT_READS, page, "each page reaches its own RAM cell"}}},
    {"column-high", "Set column address, high nibble", ST7565_COLUMN_HIGH,
     ST7565_COLUMN_HIGH + LAST_HIGH_NIBBLE,
     .ways = {{SIGHT_READS, column_high, "each value reaches its own RAM cell"}}},
    {"column-low", "Set column address, low nibble", ST7565_COLUMN_LOW, ST7565_COLUMN_HIGH - 1,
     .ways = {{SIGHT_READS, column_low, "each value reaches its own RAM cell"}}},
    {"adc-reverse", "ADC reversed", ONE(ST7565_ADC_REVERSE),
     .ways = {{SIGHT_READS, adc, "status bit 6 clears"}}},
    {"adc-normal", "ADC normal", ONE(ST7565_ADC_NORMAL),
     .ways = {{SIGHT_READS, adc, "status bit 6 is set"}}},
    {"power", "Power control, all on", ONE(ST7565_POWER | ST7565_POWER_ALL),
     .ways = {{SIGHT_VLCD, st7565_power_by_vlcd, "VLCD rises"}}},
    {"power-off", "Power control, booster and regulator off", ST7565_POWER,
     ST7565_POWER | ST7565_POWER_FOLLOWER,
     .ways = {{SIGHT_VLCD, st7565_power_by_vlcd, "VLCD does not rise"}}},
    {"power-no-booster", "Power control, booster off",
     ONE(ST7565_POWER | ST7565_POWER_REGULATOR | ST7565_POWER_FOLLOWER),
     .ways = {{SIGHT_VLCD, st7565_power_by_vlcd, "VLCD does not rise"}}},
    {"power-other", "Power control, other mixtures", ONE(ST7565_POWER | ST7565_POWER_REGULATOR),
     .never = advised_against},
    {"power-other", "Power control, other mixtures", ST7565_POWER | ST7565_POWER_BOOSTER,
     ST7565_POWER + ST7565_POWER_ALL - 1, .never = advised_against},
    {"volume", "Electronic volume", ONE(ST7565_VOLUME), .unsettles = true,
     .ways = {{SIGHT_VLCD, st7565_volume_by_vlcd, "VLCD follows the datasheet's formula"}}},
    {"ratio", "Regulator resistor ratio", ST7565_RATIO, ST7565_POWER - 1, .slow = true,
     .ways = {{SIGHT_VLCD, st7565_ratio_by_vlcd, "VLCD follows the datasheet's formula"}}},
    {"bias-7", "Bias 1/7", ONE(ST7565_BIAS_7),
     .ways = {{SIGHT_LEVELS, st7565_bias_by_levels, "V2 and V3 move together"}}},
    {"bias-9", "Bias 1/9", ONE(ST7565_BIAS_9),
     .ways = {{SIGHT_LEVELS, st7565_bias_by_levels, "V2 and V3 move apart"}}},
    {"all-points-on", "All points on", ONE(ST7565_ALL_POINTS_ON),
     .ways = {{SIGHT_VLCD, st7565_all_points_by_vlcd, "with the display off, VLCD does not rise"}}},
    {"all-points-off", "Show RAM", ONE(ST7565_ALL_POINTS_OFF),
     .ways = {{SIGHT_VLCD, st7565_all_points_by_vlcd, "power save ends and VLCD rises"}}},
    {"display-on", "Display on", ONE(ST7565_DISPLAY_ON),
     .ways = {{SIGHT_READS, display, "status bit 5 clears"},
              {SIGHT_VLCD, st7565_display_by_vlcd, "all points on is no longer power save"},
              {SIGHT_PICTURE, st7565_display_by_current, "IDD rises for a checkerboard"}}},
    {"display-off", "Display off", ONE(ST7565_DISPLAY_OFF),
     .ways = {{SIGHT_READS, display, "status bit 5 is set"},
              {SIGHT_VLCD, st7565_display_by_vlcd, "with all points on, VLCD does not rise"},
              {SIGHT_PICTURE, st7565_display_by_current, "IDD falls for a checkerboard"}}},
    {"booster-ratio", "Booster ratio", ONE(ST7565_BOOSTER_RATIO),
     .exists = st7565_has_booster_ratio, .unsettles = true,
     .ways = {{SIGHT_VLCD, st7565_operand_by_vlcd, takes_operand}}},
    {"indicator-on", "Static indicator on", ONE(ST7565_INDICATOR_ON),
     .exists = st7565_has_indicator, .unsettles = true,
     .ways = {{SIGHT_VLCD, st7565_operand_by_vlcd, takes_operand}}},
    {"indicator-off", "Static indicator off", ONE(ST7565_INDICATOR_OFF),
     .exists = st7565_has_indicator,
     .unseen = "no indicator is wired, and it moves the sleep current by only a few microamperes"},
    {"modify-start", "Read-modify-write", ONE(ST7565_MODIFY_START), .unsettles = true,
     .ways = {{SIGHT_READS, modify_start, "reads no longer step the column"}}},
    {"modify-end", "End read-modify-write", ONE(ST7565_MODIFY_END),
     .ways = {{SIGHT_READS, modify_end, "the column returns to where it started"}}},
    {"start-line", "Display start line", ST7565_START_LINE, .last = ST7565_START_LINE + 63},
    {"inverse", "Normal or inverse display", ST7565_NORMAL, .last = ST7565_INVERSE},
    {"com-normal", "COM scan normal", ONE(ST7565_COM_NORMAL)},
    {"com-reverse", "COM scan reversed", ONE(ST7565_COM_REVERSE)},
    {"nop", "No operation", ONE(ST7565_NOP), .unseen = "it has no effect to see"},
    {"reset", "Software reset", ONE(ST7565_RESET),
     .ways = {{SIGHT_READS, reset_by_address, "page and column return to 0, and RAM is kept"},
              {SIGHT_VLCD, st7565_reset_by_vlcd, "the volume returns to 0x20"}}},
    {"test", "Test", ST7565_TEST, UINT8_MAX, .exists = lacks_booster_ratio, .never = reserved},
    {"test", "Test", ST7565_TEST, ST7565_BOOSTER_RATIO - 1, .exists = st7565_has_booster_ratio,
     .never = reserved},
    {"test", "Test", ST7565_BOOSTER_RATIO + 1, UINT8_MAX, .exists = st7565_has_booster_ratio,
     .never = reserved},
};

const struct instruction_set st7565_instructions = {instructions, G_N_ELEMENTS(instructions),
                                                    st7565_find_sight};
