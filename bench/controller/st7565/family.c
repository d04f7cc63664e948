/* The ST7565P and the S1D10605: what its instructions mean, and what a host can get wrong. */
#include "bench/controller/st7565/opcodes.h"
#include "bench/controller/transfer.h"

/* Display off with all points on is power save, which stops the LCD supply. */
static const struct opcode_run opcodes[] = {
    {ST7565_COLUMN_LOW, 16, 1, SIGN_READ},
    {ST7565_COLUMN_HIGH, ST7565_COLUMNS / 16 + 1, 1, SIGN_READ},
    {ST7565_RATIO, 8, 1, SIGN_VLCD},
    /* The datasheet advises against the other four mixtures of the power circuits. */
    {ST7565_POWER, 2, ST7565_POWER_FOLLOWER, SIGN_VLCD},
    {ST7565_POWER | ST7565_POWER_REGULATOR | ST7565_POWER_FOLLOWER, 2, ST7565_POWER_BOOSTER,
     SIGN_VLCD},
    {ST7565_START_LINE, GLASS_LINES, 1, SIGN_GLASS},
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

G_STATIC_ASSERT((int)ST7565_POWER_BOOSTER == SUPPLY_BOOSTER &&
                (int)ST7565_POWER_FOLLOWER == SUPPLY_FOLLOWER);

static const struct regulator regulator = {
    .volts = st7565_lcd_volts,
    .tolerance = 0.015, /* 2.07 to 2.13 V */
    .ratios = ST7565_RATIOS,
    .max_volume = ST7565_VOLUME_MAX,
    .power_opcode = ST7565_POWER,
    .ratio_opcode = ST7565_RATIO,
    .volume_opcode = ST7565_VOLUME,
    .nop_opcode = ST7565_NOP,
};

static bool is_test_opcode(const struct profile *profile, uint8_t byte)
{
    return byte >= ST7565_TEST &&
           !(byte == ST7565_BOOSTER_RATIO && st7565_has_booster_ratio(profile));
}

static void follow(const struct profile *profile, struct intent *intent, uint8_t byte)
{
    if (intent->awaits) {
        if (intent->awaits == ST7565_VOLUME)
            intent->volume = byte & ST7565_VOLUME_MAX;
        intent->awaits = 0;
    } else if (byte == ST7565_VOLUME || byte == ST7565_BOOSTER_RATIO ||
               (byte == ST7565_INDICATOR_ON && st7565_has_indicator(profile))) {
        intent->awaits = byte;
    } else if (opcode_within(byte, ST7565_DISPLAY_OFF, 2)) {
        intent->display_on = byte == ST7565_DISPLAY_ON;
    } else if (opcode_within(byte, ST7565_ADC_NORMAL, 2)) {
        intent->mirrored = byte == ST7565_ADC_REVERSE;
    } else if (opcode_within(byte, ST7565_BIAS_9, 2)) {
        intent->bias = byte == ST7565_BIAS_7 ? 7 : 9;
    } else if (opcode_within(byte, ST7565_ALL_POINTS_OFF, 2)) {
        intent->all_points_on = byte == ST7565_ALL_POINTS_ON;
    } else if (opcode_within(byte, ST7565_POWER, ST7565_POWER_ALL + 1)) {
        intent->power = byte - ST7565_POWER;
    } else if (opcode_within(byte, ST7565_RATIO, ST7565_RATIOS)) {
        intent->ratio = byte - ST7565_RATIO;
    } else if (byte == ST7565_RESET) {
        intent->ratio = -1;
        intent->volume = ST7565_VOLUME_AT_RESET;
    }
}

static const struct family_findings findings = {
    .sought = FINDING_BIT(FINDING_IN_RESET) | FINDING_BIT(FINDING_NO_DUMMY_READ) |
              FINDING_BIT(FINDING_BOTH_READ) | FINDING_BIT(FINDING_ADDRESS_RANGE) |
              FINDING_BIT(FINDING_TEST_OPCODE) | FINDING_BIT(FINDING_PAST_END) |
              FINDING_BIT(FINDING_OPERAND_MISSING),
    .kinds =
        {
            [FINDING_PAST_END] = {"past-end",
                                  "Data written beyond the last column, which it overwrites",
                                  "set the page and column again at the end of each page", false},
            [FINDING_TEST_OPCODE] = {"test-opcode", "A test opcode was sent",
                                     "never send it; a NOP (0xE3) leaves test mode", true},
            [FINDING_OPERAND_MISSING] = {"operand-missing",
                                         "RAM access while an operand is awaited",
                                         "send the second byte of an instruction with A0 low",
                                         true},
            [FINDING_COLUMN_LOCKED] = {"column-locked", "Column set in read-modify-write mode",
                                       "end the mode with 0xEE first", true},
        },
};

const struct family st7565_family = {
    .dialects =
        (const struct dialect[]){{"ST7565P", false, ST7565_HAS_BOOSTER_RATIO, "ST7565"},
                                 {"S1D10605", true, ST7565_HAS_INDICATOR, "S1D15605 SED1565"},
                                 {0}},
    .max_chips = 2,
    .segments = ST7565_COLUMNS,
    .icon_address = ST7565_ICON_PAGE * ST7565_COLUMNS,
    .any_protocol = true,
    .regulator = &regulator,
    .is_test_opcode = is_test_opcode,
    .at_reset = {.ratio = -1, .volume = ST7565_VOLUME_AT_RESET, .bias = 9},
    .opcodes = opcodes,
    .follow = follow,
    .driver = &st7565_driver,
    .model = &st7565_model,
    .findings = &findings,
};
