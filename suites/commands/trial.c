#include "suites/commands/trial.h"

enum { MARK = 0x55, OTHER_MARK = 0xAA };

void trial_send(struct trial *trial, uint8_t opcode)
{
    lcd_command(trial->unit->lcd, 1U << trial->chip, opcode);
}

uint8_t trial_status(struct trial *trial)
{
    return lcd_status_now(trial->unit->lcd, trial->chip);
}

uint8_t trial_read(struct trial *trial, int address)
{
    uint8_t byte = 0;

    lcd_read_ram(trial->unit->lcd, trial->chip, address, &byte, 1);
    bus_flush(trial->unit->bus);
    return byte;
}

bool trial_given(struct trial *trial, bool ok, const char *format, ...)
{
    va_list arguments;

    if (ok)
        return true;
    va_start(arguments, format);
    g_vsnprintf(trial->seen, sizeof trial->seen, format, arguments);
    va_end(arguments);
    trial->blocked = true;
    return false;
}

bool trial_expect(struct trial *trial, bool ok, const char *format, ...)
{
    va_list arguments;

    if (ok)
        return true;
    va_start(arguments, format);
    g_vsnprintf(trial->seen, sizeof trial->seen, format, arguments);
    va_end(arguments);
    return false;
}

int trial_neighbour(const struct trial *trial, int value)
{
    return value < 2 ? value + 1 + trial->again : value - 1 - trial->again;
}

bool trial_data(struct trial *trial)
{
    static const uint8_t written[] = {0x96, 0x69, 0x3C};
    struct lcd *lcd = trial->unit->lcd;
    int address = trial->again ? 0x15 : 0x02;
    uint8_t got[sizeof written] = {0};

    lcd_write_ram(lcd, 1U << trial->chip, address, written, sizeof written);
    lcd_read_ram(lcd, trial->chip, address, got, sizeof got);
    bus_flush(trial->unit->bus);
    for (size_t i = 0; i < sizeof written; i++) {
        if (got[i] != written[i])
            return trial_expect(trial, false, "wrote 0x%02X, read 0x%02X", written[i], got[i]);
    }
    return true;
}

bool trial_flag(struct trial *trial, uint8_t flag, bool set)
{
    uint8_t before = trial_status(trial), after;

    if (!trial_given(trial, !!(before & flag) != set, "the status was 0x%02X already", before))
        return false;
    trial_send(trial, trial->opcode);
    after = trial_status(trial);
    return trial_expect(trial, after == (before ^ flag), "the status is 0x%02X, not 0x%02X", after,
                        before ^ flag);
}

bool trial_quiet_status(struct trial *trial, uint8_t may_be_set)
{
    uint8_t status = trial_status(trial);

    return trial_expect(trial, !(status & ~may_be_set), "an idle chip's status is 0x%02X", status);
}

bool trial_reaches(struct trial *trial, int target, int other, bool same_row)
{
    struct lcd *lcd = trial->unit->lcd;
    unsigned chips = 1U << trial->chip;
    uint8_t at_other, at_target;

    /* Along a row the counter carries the write, which shows how far apart the two really are. */
    lcd_seek(lcd, chips, MIN(target, other));
    for (int address = MIN(target, other); address <= MAX(target, other); address++) {
        if (!same_row && address == MAX(target, other))
            lcd_seek(lcd, chips, address);
        if (same_row || address == target || address == other)
            lcd_data(lcd, chips, address == target ? MARK : OTHER_MARK);
    }
    at_other = (trial_read(trial, other) ^ OTHER_MARK) & lcd_ram_mask(lcd, other);
    lcd_seek(lcd, chips, other);
    at_target = (trial_read(trial, target) ^ MARK) & lcd_ram_mask(lcd, target);
    return trial_expect(trial, !at_other && !at_target,
                        "what is written to addresses %d and %d is not read back from them", target,
                        other);
}
