/* What an HD44780 does with each byte. RAM holds the 80 bytes of DDRAM, then CGRAM. */
#include "bench/controller/hd44780/nibbles.h"

#include "bench/controller/hd44780/opcodes.h"

enum { CGRAM_START = HD44780_DDRAM_BYTES, SHOWN_BITS = (1 << GLYPH_WIDTH) - 1 };

struct hd44780_state {
    int address;
    int shown_address; /* what status gives until the counter has caught up */
    bool in_cgram, decrement, shift_on_write, two_lines;
    int shift;
    uint8_t last_written;
};

static struct hd44780_state *state_of(const struct chip *chip)
{
    return chip->registers;
}

/* The counter moves 1.5 clocks after the busy flag clears; an instruction takes 10. */
static picos counter_delay(const struct chip *chip)
{
    return chip->model->slowest[BUSY_COMMAND] * 15 / 100;
}

static int two_line_address(int position)
{
    return position < HD44780_LINE_BYTES ? position
                                         : position - HD44780_LINE_BYTES + HD44780_SECOND_LINE;
}

/* Counts through DDRAM without the gap between the lines. */
static int position_of(const struct hd44780_state *state, int address)
{
    if (state->two_lines && address >= HD44780_SECOND_LINE)
        address += HD44780_LINE_BYTES - HD44780_SECOND_LINE;
    return address % HD44780_DDRAM_BYTES;
}

static int address_of(const struct hd44780_state *state, int position)
{
    return state->two_lines ? two_line_address(position) : position;
}

static struct cell *addressed_cell(struct chip *chip)
{
    const struct hd44780_state *state = state_of(chip);

    return &chip->ram[state->in_cgram ? CGRAM_START + state->address
                                      : position_of(state, state->address)];
}

static void load_latch(struct chip *chip)
{
    const struct hd44780_state *state = state_of(chip);
    enum spare_bits spare = chip->model->traits.spare_bits;
    int address =
        state->in_cgram ? state->address : two_line_address(position_of(state, state->address));

    chip_load_latch(chip, addressed_cell(chip), state->in_cgram, address);
    if (state->in_cgram && spare != SPARE_STORED)
        chip->latch.value = (chip->latch.value & SHOWN_BITS) |
                            (spare == SPARE_ECHO ? state->last_written & ~SHOWN_BITS : 0);
}

static void spoil_latch(struct chip *chip)
{
    chip->latch_from = NULL;
    chip->latch.known = false;
}

static void step_address(struct hd44780_state *state, bool down)
{
    int size = state->in_cgram ? CGRAM_BYTES : HD44780_DDRAM_BYTES;
    int position = state->in_cgram ? state->address : position_of(state, state->address);

    position = (position + (down ? size - 1 : 1)) % size;
    state->address = state->in_cgram ? position : address_of(state, position);
}

static void shift_display(struct hd44780_state *state, bool right)
{
    state->shift = (state->shift + (right ? HD44780_DDRAM_BYTES - 1 : 1)) % HD44780_DDRAM_BYTES;
}

static void home(struct chip *chip)
{
    state_of(chip)->address = state_of(chip)->shift = 0;
    state_of(chip)->in_cgram = false;
    chip->knows |= KNOWS_ADDRESS;
    spoil_latch(chip);
}

static void clear(struct chip *chip)
{
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++)
        chip->ram[i] = (struct cell){' ', true};
    state_of(chip)->decrement = false;
    home(chip);
}

static void assume(struct chip *chip)
{
    const struct profile *profile = chip->model->profile;

    state_of(chip)->two_lines =
        profile->height > 1 || intent_of(profile, &profile->inits[0], chip->index).two_lines;
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++)
        chip->ram[i].value = ' ';
}

static void scramble(struct chip *chip, GRand *random)
{
    struct hd44780_state *state = state_of(chip);

    state->two_lines = g_rand_boolean(random);
    state->decrement = g_rand_boolean(random);
    state->shift_on_write = g_rand_boolean(random);
    state->shift = g_rand_int_range(random, 0, HD44780_DDRAM_BYTES);
    state->address = address_of(state, g_rand_int_range(random, 0, HD44780_DDRAM_BYTES));
}

static void reset(struct chip *chip)
{
    *state_of(chip) = (struct hd44780_state){0};
    chip->display_on = false;
    clear(chip);
}

static void set_address(struct chip *chip, struct transfer *transfer, bool cgram, int address)
{
    struct hd44780_state *state = state_of(chip);

    transfer_means(transfer, cgram ? "CGRAM address" : "DDRAM address", OPERAND_HEX, address);
    state->in_cgram = cgram;
    state->address = cgram ? address : address_of(state, position_of(state, address));
    if (state->address != address)
        transfer_find(transfer, FINDING_ADDRESS_RANGE);
    chip->knows |= KNOWS_ADDRESS;
    load_latch(chip);
}

static void set_function(struct chip *chip, struct transfer *transfer, uint8_t opcode)
{
    static const char *const actions[] = {
        "function 4-bit 1 line",  "function 4-bit 1 line 5x10", "function 4-bit 2 lines",
        "function 4-bit 2 lines", "function 8-bit 1 line",      "function 8-bit 1 line 5x10",
        "function 8-bit 2 lines", "function 8-bit 2 lines",
    };

    /* On four wires in 8-bit mode, a recording does not show the lines that choose the rest. */
    if (chip->model->narrow_bus && !chip->model->nibbles[chip->index].four_bit) {
        transfer->action = opcode & HD44780_FUNCTION_8BIT ? "function 8-bit" : "function 4-bit";
        return;
    }
    transfer->action = actions[(opcode - HD44780_FUNCTION) / HD44780_FUNCTION_TALL_FONT];
    state_of(chip)->two_lines = opcode & HD44780_FUNCTION_TWO_LINES;
}

static void shift(struct chip *chip, struct transfer *transfer, uint8_t opcode)
{
    bool right = opcode & HD44780_SHIFT_RIGHT;

    if (opcode & HD44780_SHIFT_DISPLAY) {
        transfer->action = right ? "shift display right" : "shift display left";
        shift_display(state_of(chip), right);
        return;
    }
    transfer->action = right ? "cursor right" : "cursor left";
    step_address(state_of(chip), !right);
    load_latch(chip);
}

static void set_display(struct chip *chip, struct transfer *transfer, uint8_t opcode)
{
    static const char *const actions[] = {
        "display off", "display off blink", "display off cursor", "display off cursor blink",
        "display on",  "display on blink",  "display on cursor",  "display on cursor blink",
    };

    transfer->action = actions[opcode - HD44780_DISPLAY];
    chip->display_on = opcode & HD44780_DISPLAY_ON;
}

static void set_entry(struct chip *chip, struct transfer *transfer, uint8_t opcode)
{
    static const char *const actions[] = {"entry decrement", "entry decrement shift",
                                          "entry increment", "entry increment shift"};

    transfer->action = actions[opcode - HD44780_ENTRY];
    state_of(chip)->decrement = !(opcode & HD44780_ENTRY_INCREMENT);
    state_of(chip)->shift_on_write = opcode & HD44780_ENTRY_SHIFT;
}

static enum busy_class instruction(struct chip *chip, struct transfer *transfer)
{
    uint8_t opcode = transfer->byte;

    state_of(chip)->shown_address = state_of(chip)->address;
    if (opcode >= HD44780_DDRAM_ADDRESS) {
        set_address(chip, transfer, false, opcode - HD44780_DDRAM_ADDRESS);
    } else if (opcode >= HD44780_CGRAM_ADDRESS) {
        set_address(chip, transfer, true, opcode - HD44780_CGRAM_ADDRESS);
    } else if (opcode >= HD44780_FUNCTION) {
        set_function(chip, transfer, opcode);
    } else if (opcode >= HD44780_SHIFT) {
        shift(chip, transfer, opcode);
    } else if (opcode >= HD44780_DISPLAY) {
        set_display(chip, transfer, opcode);
    } else if (opcode >= HD44780_ENTRY) {
        set_entry(chip, transfer, opcode);
    } else if (opcode >= HD44780_HOME) {
        transfer->action = "home";
        home(chip);
        return BUSY_HOME;
    } else if (opcode == HD44780_CLEAR) {
        transfer->action = "clear";
        clear(chip);
        return BUSY_CLEAR;
    } else {
        transfer->action = "no instruction";
        transfer_find(transfer, FINDING_UNKNOWN_OPCODE);
    }
    return BUSY_COMMAND;
}

static void write_ram(struct chip *chip, struct transfer *transfer)
{
    struct hd44780_state *state = state_of(chip);

    if (state->in_cgram)
        transfer_means(transfer, "write CGRAM", OPERAND_HEX, transfer->byte);
    else
        transfer_means(transfer, "write", OPERAND_CHARACTER, transfer->byte);
    if (chip_knows(chip, KNOWS_ADDRESS))
        chip_store(chip, addressed_cell(chip), transfer->byte);
    else
        transfer_find(transfer, FINDING_ADDRESS_UNKNOWN);

    /* Reads and writes share one data register, which is why a read after a write is invalid. */
    chip->latch.value = state->last_written = transfer->byte;
    spoil_latch(chip);
    state->shown_address = state->address;
    step_address(state, state->decrement);
    if (state->shift_on_write && !state->in_cgram)
        shift_display(state, state->decrement);
}

static void read_ram(struct chip *chip, struct transfer *transfer)
{
    struct hd44780_state *state = state_of(chip);

    if (state->in_cgram)
        transfer_means(transfer, "read CGRAM", OPERAND_HEX, transfer->byte);
    else
        transfer_means(transfer, "read", OPERAND_CHARACTER, transfer->byte);
    if (!chip->latch_from && chip_knows(chip, KNOWS_ADDRESS))
        transfer_find(transfer, FINDING_STALE_READ);
    state->shown_address = state->address;
    step_address(state, state->decrement);
    load_latch(chip);
}

static struct answer status(const struct chip *chip, picos now)
{
    bool settled = now >= chip->ready_by + counter_delay(chip);

    return (struct answer){
        .value = (uint8_t)(settled ? state_of(chip)->address : state_of(chip)->shown_address),
        .known = settled && chip_knows(chip, KNOWS_ADDRESS) ? HD44780_STATUS_ADDRESS : 0,
    };
}

/* The place in DDRAM that a character cell shows, or -1 for a cell that is not being driven. */
static int shown_position(const struct hd44780_state *state, const struct screen *screen, int x,
                          int y)
{
    /* Rows 3 and 4 continue rows 1 and 2. A 16x1 run as two lines is two halves side by side. */
    int line = y % 2;
    int offset = y / 2 * screen->width + x;

    if (state->two_lines && screen->height == 1 && screen->width == HD44780_SPLIT_ROW) {
        line = x / (HD44780_SPLIT_ROW / 2);
        offset = x % (HD44780_SPLIT_ROW / 2);
    }
    if (!state->two_lines)
        return line == 0 ? (offset + state->shift) % HD44780_DDRAM_BYTES : -1;
    return line * HD44780_LINE_BYTES + (offset + state->shift) % HD44780_LINE_BYTES;
}

static void draw(const struct chip *chip, struct screen *screen)
{
    int rows = screen->height / chip->model->profile->chips;
    uint8_t *cells = &screen->cells[chip->index * rows * screen->width];
    unsigned glyphs = 0;

    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < screen->width; x++) {
            int position = shown_position(state_of(chip), screen, x, y);

            if (position >= 0)
                cells[y * screen->width + x] =
                    chip_stick(chip, false, two_line_address(position), chip->ram[position].value);
            glyphs |= hd44780_glyph_bit(cells[y * screen->width + x]);
        }
    }
    /* A screen has one set of glyphs, so a second chip adds only those that it shows. */
    for (int i = 0; i < CGRAM_BYTES; i++)
        if (chip->index == 0 || glyphs >> i / GLYPH_HEIGHT & 1)
            screen->cgram[i] = chip_stick(chip, true, i, chip->ram[CGRAM_START + i].value);
}

static bool has_address(int address)
{
    return address < 2 * HD44780_SECOND_LINE && address % HD44780_SECOND_LINE < HD44780_LINE_BYTES;
}

const struct family_model hd44780_model = {
    .assume = assume,
    .scramble = scramble,
    .reset = reset,
    .instruction = instruction,
    .write = write_ram,
    .read = read_ram,
    .status = status,
    .draw = draw,
    .pair = nibbles_pair,
    .follow_width = nibbles_follow,
    .has_address = has_address,
    .busy_flag = HD44780_STATUS_BUSY,
    .registers_size = sizeof(struct hd44780_state),
    .ram_bytes = HD44780_DDRAM_BYTES,
};
