/* What an ST7565P or S1D10605 does with each byte. */
#include "bench/controller/model_chip.h"
#include "bench/controller/st7565/opcodes.h"

enum {
    LAST_COLUMN = ST7565_COLUMNS - 1,
    COM_OPCODES = 0x10,
    PAGE_OPCODES = 0x10,
    INDICATOR_MODES = 0x03,
};

struct st7565_state {
    enum { AWAIT_NOTHING, AWAIT_VOLUME, AWAIT_INDICATOR, AWAIT_BOOSTER } awaited;
    bool adc_reverse, com_reverse, inverse, all_on, bias_7, indicator;
    bool modifying;
    bool past_end; /* the column has tried to step beyond the last */
    int modify_column;
    unsigned power;
    int ratio, volume;
};

static struct st7565_state *state_of(const struct chip *chip)
{
    return chip->registers;
}

/* The Epson part applies ADC as it stores a byte, the Sitronix part as it shows one. */
static bool stores_by_segment(const struct chip *chip)
{
    return st7565_has_indicator(chip->model->profile);
}

static int mirror(const struct chip *chip, int column)
{
    return state_of(chip)->adc_reverse ? LAST_COLUMN - column : column;
}

static struct cell *addressed_cell(struct chip *chip, struct transfer *transfer)
{
    bool outside = chip->page > ST7565_ICON_PAGE || chip->column > LAST_COLUMN;
    int column = stores_by_segment(chip) ? mirror(chip, chip->column) : chip->column;

    if (state_of(chip)->awaited != AWAIT_NOTHING)
        transfer_find(transfer, FINDING_OPERAND_MISSING);
    if (outside)
        transfer_find(transfer, FINDING_ADDRESS_RANGE);
    else if (state_of(chip)->past_end && !transfer->read)
        transfer_find(transfer, FINDING_PAST_END);
    return outside ? NULL : &chip->ram[chip->page * ST7565_COLUMNS + column];
}

static void step_column(struct chip *chip)
{
    if (chip->column < LAST_COLUMN)
        chip->column++;
    else
        state_of(chip)->past_end = true;
}

static void assume(struct chip *chip)
{
    state_of(chip)->adc_reverse = chip->model->profile->mirrored;
    state_of(chip)->power = ST7565_POWER_ALL;
}

static void scramble(struct chip *chip, GRand *random)
{
    struct st7565_state *state = state_of(chip);

    chip->page = g_rand_int_range(random, 0, ST7565_PAGES);
    chip->column = g_rand_int_range(random, 0, ST7565_COLUMNS);
    chip->start_line = g_rand_int_range(random, 0, GLASS_LINES);
    state->adc_reverse = g_rand_boolean(random);
    state->com_reverse = g_rand_boolean(random);
    state->inverse = g_rand_boolean(random);
    state->all_on = g_rand_boolean(random);
    state->bias_7 = g_rand_boolean(random);
    state->power = g_rand_int(random) & ST7565_POWER_ALL;
    state->ratio = g_rand_int_range(random, 0, ST7565_RATIOS);
    state->volume = g_rand_int_range(random, 0, ST7565_VOLUME_MAX + 1);
    for (int column = 0; column < ST7565_COLUMNS; column++)
        chip->ram[ST7565_ICON_PAGE * ST7565_COLUMNS + column].value &= 1;
}

static void software_reset(struct chip *chip)
{
    struct st7565_state *state = state_of(chip);

    chip->start_line = chip->page = chip->column = 0;
    state->com_reverse = state->modifying = state->past_end = state->indicator = false;
    state->volume = ST7565_VOLUME_AT_RESET;
    state->ratio = 0;
    chip->knows |= KNOWS_ADDRESS | KNOWS_VOLUME;
    if (chip->model->follower)
        chip->knows &= ~KNOWS_RATIO; /* the datasheet says "cleared", and gives no value */
}

static void reset(struct chip *chip)
{
    *state_of(chip) = (struct st7565_state){0};
    chip->display_on = false;
    chip->knows |= KNOWS_DISPLAY | KNOWS_ADC;
    software_reset(chip);
}

static void take_operand(struct chip *chip, struct transfer *transfer)
{
    struct st7565_state *state = state_of(chip);

    if (state->awaited == AWAIT_VOLUME) {
        state->volume = transfer->byte & ST7565_VOLUME_MAX;
        chip->knows |= KNOWS_VOLUME;
        transfer_means(transfer, "volume", OPERAND_HEX, state->volume);
    } else if (state->awaited == AWAIT_INDICATOR) {
        state->indicator = transfer->byte & INDICATOR_MODES;
        transfer_means(transfer, "indicator mode", OPERAND_DECIMAL,
                       transfer->byte & INDICATOR_MODES);
    } else {
        transfer_means(transfer, "booster ratio", OPERAND_HEX, transfer->byte);
    }
    state->awaited = AWAIT_NOTHING;
}

static void set_column(struct chip *chip, struct transfer *transfer)
{
    bool high = transfer->byte >= ST7565_COLUMN_HIGH;
    int nibble = transfer->byte & LOW_NIBBLE;

    transfer_means(transfer, high ? "column high" : "column low", OPERAND_DECIMAL, nibble);
    if (state_of(chip)->modifying) {
        transfer_find(transfer, FINDING_COLUMN_LOCKED);
        return;
    }
    chip_end_reads(chip, transfer);
    chip->column = high ? nibble << NIBBLE_BITS | (chip->column & LOW_NIBBLE)
                        : (chip->column & ~LOW_NIBBLE) | nibble;
    chip->knows |= high ? KNOWS_COLUMN_HIGH : KNOWS_COLUMN_LOW;
    state_of(chip)->past_end = false;
}

/* The instructions with a number in their low bits. False if it is none of them. */
static bool set_register(struct chip *chip, struct transfer *transfer)
{
    struct st7565_state *state = state_of(chip);
    uint8_t opcode = transfer->byte;

    if (opcode < ST7565_RATIO) {
        set_column(chip, transfer);
    } else if (opcode_within(opcode, ST7565_RATIO, ST7565_RATIOS)) {
        state->ratio = opcode - ST7565_RATIO;
        chip->knows |= KNOWS_RATIO;
        transfer_means(transfer, "resistor ratio", OPERAND_DECIMAL, state->ratio);
    } else if (opcode_within(opcode, ST7565_POWER, ST7565_POWER_ALL + 1)) {
        state->power = opcode & ST7565_POWER_ALL;
        transfer_means(transfer, "power circuits", OPERAND_DECIMAL, (int)state->power);
    } else if (opcode_within(opcode, ST7565_START_LINE, GLASS_LINES)) {
        chip->start_line = opcode - ST7565_START_LINE;
        transfer_means(transfer, "start line", OPERAND_DECIMAL, chip->start_line);
    } else if (opcode_within(opcode, ST7565_PAGE, PAGE_OPCODES)) {
        chip_end_reads(chip, transfer);
        chip->page = opcode - ST7565_PAGE;
        chip->knows |= KNOWS_PAGE;
        transfer_means(transfer, "page", OPERAND_DECIMAL, chip->page);
    } else if (opcode_within(opcode, ST7565_COM_NORMAL, COM_OPCODES)) {
        state->com_reverse = opcode >= ST7565_COM_REVERSE;
        transfer->action = state->com_reverse ? "COM reversed" : "COM normal";
    } else {
        return false;
    }
    return true;
}

/* The pairs whose lowest bit turns something on. Returns the meaning, or NULL for no such pair. */
static const char *set_switch(struct chip *chip, uint8_t opcode)
{
    struct st7565_state *state = state_of(chip);
    bool on = opcode & 1;

    switch (opcode & ~1) {
    case ST7565_ADC_NORMAL:
        state->adc_reverse = on;
        chip->knows |= KNOWS_ADC;
        return on ? "ADC reversed" : "ADC normal";
    case ST7565_BIAS_9:
        state->bias_7 = on;
        return on ? "bias 1/7" : "bias 1/9";
    case ST7565_ALL_POINTS_OFF:
        state->all_on = on;
        return on ? "all points on" : "show RAM";
    case ST7565_NORMAL:
        state->inverse = on;
        return on ? "inverse" : "not inverse";
    case ST7565_DISPLAY_OFF:
        chip->display_on = on;
        chip->knows |= KNOWS_DISPLAY;
        return on ? "display on" : "display off";
    case ST7565_INDICATOR_OFF:
        if (!st7565_has_indicator(chip->model->profile))
            return NULL;
        state->indicator = false;
        state->awaited = on ? AWAIT_INDICATOR : AWAIT_NOTHING;
        return on ? "indicator on" : "indicator off";
    default:
        return NULL;
    }
}

/* The instructions that stand alone. Returns the meaning, or NULL for no such instruction. */
static const char *do_single(struct chip *chip, struct transfer *transfer)
{
    struct st7565_state *state = state_of(chip);

    switch (transfer->byte) {
    case ST7565_VOLUME:
        state->awaited = AWAIT_VOLUME;
        return "volume follows";
    case ST7565_MODIFY_START:
        state->modifying = true;
        state->modify_column = chip->column;
        return "read-modify-write";
    case ST7565_MODIFY_END:
        if (state->modifying) {
            chip_end_reads(chip, transfer);
            chip->column = state->modify_column;
            state->modifying = state->past_end = false;
        }
        return "end read-modify-write";
    case ST7565_RESET:
        chip_end_reads(chip, transfer);
        software_reset(chip);
        return "reset";
    case ST7565_NOP:
        return "no operation";
    default:
        return NULL;
    }
}

static enum busy_class instruction(struct chip *chip, struct transfer *transfer)
{
    uint8_t opcode = transfer->byte;

    if (state_of(chip)->awaited != AWAIT_NOTHING) {
        take_operand(chip, transfer);
    } else if (opcode == ST7565_BOOSTER_RATIO && st7565_has_booster_ratio(chip->model->profile)) {
        state_of(chip)->awaited = AWAIT_BOOSTER;
        transfer->action = "booster ratio follows";
    } else if (opcode >= ST7565_TEST) {
        transfer->action = "test opcode";
        transfer_find(transfer, FINDING_TEST_OPCODE);
    } else if (!set_register(chip, transfer)) {
        const char *action = set_switch(chip, opcode);

        action = action ? action : do_single(chip, transfer);
        transfer->action = action ? action : "no instruction";
        if (!action)
            transfer_find(transfer, FINDING_UNKNOWN_OPCODE);
    }
    return BUSY_COMMAND;
}

static void write_ram(struct chip *chip, struct transfer *transfer)
{
    struct cell *cell = addressed_cell(chip, transfer);
    uint8_t held = chip->page == ST7565_ICON_PAGE ? 1 : ALL_BITS;

    chip_end_reads(chip, transfer);
    transfer_means(transfer, "write", OPERAND_HEX, transfer->byte);
    if (!chip_knows(chip, KNOWS_ADDRESS))
        transfer_find(transfer, FINDING_ADDRESS_UNKNOWN);
    else if (cell)
        chip_store(chip, cell, transfer->byte & held);
    chip->latch.value = transfer->byte; /* one bus holder serves both directions */
    step_column(chip);
}

static void read_ram(struct chip *chip, struct transfer *transfer)
{
    chip_count_read(chip, transfer);
    chip_load_latch(chip, addressed_cell(chip, transfer), false,
                    chip->page * ST7565_COLUMNS + chip->column);
    if (chip->page == ST7565_ICON_PAGE)
        chip->latch.known = false; /* the datasheet does not say what D7-D1 read as */
    if (!state_of(chip)->modifying)
        step_column(chip);
}

static struct answer status(const struct chip *chip, picos now)
{
    uint8_t unsure = ST7565_STATUS_BUSY |
                     (chip_knows(chip, KNOWS_ADC) ? 0 : ST7565_STATUS_ADC_NORMAL) |
                     (chip_knows(chip, KNOWS_DISPLAY) ? 0 : ST7565_STATUS_OFF);

    (void)now;
    return (struct answer){
        .value = (state_of(chip)->adc_reverse ? 0 : ST7565_STATUS_ADC_NORMAL) |
                 (chip->display_on ? 0 : ST7565_STATUS_OFF),
        .known = (uint8_t)~unsure,
    };
}

static uint64_t segment_dots(const struct chip *chip, int segment)
{
    int column = mirror(chip, segment);
    int stored = stores_by_segment(chip) ? segment : column;
    uint64_t dots = 0;

    if (state_of(chip)->all_on)
        return UINT64_MAX;
    for (int page = 0; page < ST7565_PAGES; page++) {
        int start = page * ST7565_COLUMNS;

        dots |= (uint64_t)chip_stick(chip, false, start + column, chip->ram[start + stored].value)
                << (page * PAGE_LINES);
    }
    return state_of(chip)->inverse ? ~dots : dots;
}

static void draw(const struct chip *chip, struct screen *screen)
{
    const struct profile *profile = chip->model->profile;
    int width = screen->width / profile->chips;

    for (int x = 0; x < width; x++) {
        int segment = profile->first_column + (profile->mirrored ? -x : x);

        if (segment >= 0 && segment <= LAST_COLUMN)
            chip_draw_column(chip, screen, chip->index * width + x, segment_dots(chip, segment),
                             state_of(chip)->com_reverse);
    }
}

static bool awaits_operand(const struct chip *chip)
{
    return state_of(chip)->awaited != AWAIT_NOTHING;
}

static void describe_supply(const struct chip *chip, struct lcd_drive *drive)
{
    const struct st7565_state *state = state_of(chip);

    drive->asleep = !chip->display_on && state->all_on;
    drive->indicator = state->indicator;
    drive->power = state->power;
    drive->bias = state->bias_7 ? 7 : 9;
    drive->ratio = state->ratio;
    drive->volume = state->volume;
    if (chip_knows(chip, KNOWS_RATIO | KNOWS_VOLUME))
        drive->volts = st7565_lcd_volts(state->ratio, state->volume);
}

const struct family_model st7565_model = {
    .assume = assume,
    .scramble = scramble,
    .reset = reset,
    .instruction = instruction,
    .write = write_ram,
    .read = read_ram,
    .status = status,
    .draw = draw,
    .awaits_operand = awaits_operand,
    .describe_supply = describe_supply,
    .busy_flag = ST7565_STATUS_BUSY,
    .reset_flags = ST7565_STATUS_BUSY | ST7565_STATUS_RESET,
    .registers_size = sizeof(struct st7565_state),
    .ram_bytes = ST7565_COLUMNS * (ST7565_PAGES + 1),
};
