/* The KS0108's instructions, and what shows that each was obeyed. */
#include "suites/commands/trial.h"

#include "bench/controller/ks0108/opcodes.h"
#include "suites/procedures.h"

static bool status(struct trial *trial)
{
    return trial_quiet_status(trial, KS0108_STATUS_OFF);
}

static bool display_on(struct trial *trial)
{
    if (trial->again)
        lcd_pulse_reset(trial->unit->lcd);
    else
        trial_send(trial, KS0108_DISPLAY_OFF);
    return trial_flag(trial, KS0108_STATUS_OFF, false);
}

static bool display_off(struct trial *trial)
{
    trial_send(trial, KS0108_DISPLAY_ON);
    return trial_flag(trial, KS0108_STATUS_OFF, true);
}

static bool column(struct trial *trial)
{
    int row = trial->again * KS0108_COLUMNS;
    int target = trial->opcode - KS0108_COLUMN;

    return trial_reaches(trial, row + target, row + trial_neighbour(trial, target), true);
}

static bool page(struct trial *trial)
{
    int target = trial->opcode - KS0108_PAGE;

    return trial_reaches(trial, target * KS0108_COLUMNS + trial->again,
                         trial_neighbour(trial, target) * KS0108_COLUMNS + trial->again, false);
}

static const struct instruction instructions[] = {
    {"status", "Read status", .cycle = "D/I=0 read",
     .ways = {{SIGHT_READS, status, "not busy, and the unused bits are 0"}}},
    {"display-on", "Display on", KS0108_DISPLAY_ON, KS0108_DISPLAY_ON,
     .ways = {{SIGHT_READS, display_on, "status bit 5 clears"}}},
    {"display-off", "Display off", KS0108_DISPLAY_OFF, KS0108_DISPLAY_OFF,
     .ways = {{SIGHT_READS, display_off, "status bit 5 is set"}}},
    {"write", "Write display data", .cycle = "D/I=1 write",
     .ways = {{SIGHT_READS, trial_data, "the bytes are read back"}}},
    {"read", "Read display data", .cycle = "D/I=1 read",
     .ways = {{SIGHT_READS, trial_data, "gives the bytes written, after a dummy read"}}},
    {"column", "Set column (Y) address", KS0108_COLUMN, KS0108_COLUMN + KS0108_COLUMNS - 1,
     .ways = {{SIGHT_READS, column, "each column reaches its own RAM cell"}}},
    {"page", "Set page (X) address", KS0108_PAGE, KS0108_PAGE + KS0108_PAGES - 1,
     .ways = {{SIGHT_READS, page, "each page reaches its own RAM cell"}}},
    {"start-line", "Display start line", KS0108_START_LINE, .last = UINT8_MAX},
};

static uint8_t status_of(const struct intent *intent)
{
    return intent->display_on ? 0 : KS0108_STATUS_OFF;
}

const struct procedures ks0108_procedures = {
    .family = &ks0108_family,
    .instructions = &(const struct instruction_set){instructions, G_N_ELEMENTS(instructions), NULL},
    .status_of = status_of,
};
