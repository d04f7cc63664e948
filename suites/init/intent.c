#include "suites/init/intent.h"

#include "bench/controller/hd44780/opcodes.h"
#include "bench/controller/ks0108/opcodes.h"
#include "bench/controller/st7565/opcodes.h"

static bool within(uint8_t byte, int first, int count)
{
    return byte >= first && byte < first + count;
}

static void follow_hd44780(struct intent *intent, uint8_t byte)
{
    if (within(byte, HD44780_FUNCTION, HD44780_FUNCTION))
        intent->two_lines = byte & HD44780_FUNCTION_TWO_LINES;
    if (within(byte, HD44780_ENTRY, HD44780_ENTRY))
        intent->decrement = !(byte & HD44780_ENTRY_INCREMENT);
    if (byte == HD44780_CLEAR) {
        intent->blank = true;
        intent->decrement = false;
    }
}

static void follow_ks0108(struct intent *intent, uint8_t byte)
{
    if (within(byte, KS0108_DISPLAY_OFF, 2))
        intent->display_on = byte == KS0108_DISPLAY_ON;
}

static void reset_settings(struct intent *intent)
{
    intent->ratio = -1;
    intent->volume = ST7565_VOLUME_AT_RESET;
}

/* `opcode` is the instruction that awaits an operand, or 0; so is what is returned. */
static uint8_t follow_st7565(struct intent *intent, uint8_t opcode, uint8_t byte)
{
    if (opcode == ST7565_VOLUME)
        intent->volume = byte & ST7565_VOLUME_MAX;
    if (opcode)
        return 0;
    if (within(byte, ST7565_DISPLAY_OFF, 2))
        intent->display_on = byte == ST7565_DISPLAY_ON;
    else if (within(byte, ST7565_ADC_NORMAL, 2))
        intent->adc_reverse = byte == ST7565_ADC_REVERSE;
    else if (within(byte, ST7565_ALL_POINTS_OFF, 2))
        intent->all_points_on = byte == ST7565_ALL_POINTS_ON;
    else if (within(byte, ST7565_POWER, ST7565_POWER_ALL + 1))
        intent->power = byte - ST7565_POWER;
    else if (within(byte, ST7565_RATIO, ST7565_POWER - ST7565_RATIO))
        intent->ratio = byte - ST7565_RATIO;
    else if (byte == ST7565_RESET)
        reset_settings(intent);
    return byte == ST7565_VOLUME || byte == ST7565_BOOSTER_RATIO || byte == ST7565_INDICATOR_ON
               ? byte
               : 0;
}

double intent_lcd_volts(const struct intent *intent)
{
    const unsigned makes_vlcd = ST7565_POWER_BOOSTER | ST7565_POWER_REGULATOR;

    if ((intent->power & makes_vlcd) != makes_vlcd ||
        (intent->all_points_on && !intent->display_on))
        return 0;
    return intent->ratio < 0 ? NAN : st7565_lcd_volts(intent->ratio, intent->volume);
}

struct intent intent_of(const struct profile *profile, const struct init_sequence *sequence,
                        int chip)
{
    struct intent intent = {0};
    uint8_t awaiting = 0;

    reset_settings(&intent);
    for (size_t i = 0; i < sequence->step_count; i++) {
        const struct init_step *step = &sequence->steps[i];

        if (step->kind == INIT_RESET) {
            intent = (struct intent){.blank = intent.blank, .peak_volts = intent.peak_volts};
            reset_settings(&intent);
        } else if (!(step->chips & 1U << chip)) {
            continue;
        } else if (step->kind == INIT_CLEAR_RAM || step->kind == INIT_DATA) {
            intent.blank = step->kind == INIT_CLEAR_RAM;
        } else if (step->kind == INIT_COMMAND && profile->family == FAMILY_HD44780) {
            follow_hd44780(&intent, step->byte);
        } else if (step->kind == INIT_COMMAND && profile->family == FAMILY_KS0108) {
            follow_ks0108(&intent, step->byte);
        } else if (step->kind == INIT_COMMAND) {
            awaiting = follow_st7565(&intent, awaiting, step->byte);
        }
        intent.peak_volts = fmax(intent.peak_volts, intent_lcd_volts(&intent));
    }
    return intent;
}
