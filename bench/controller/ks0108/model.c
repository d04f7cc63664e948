/* What a KS0108 does with each byte. */
#include "bench/controller/model_chip.h"

#include "bench/controller/ks0108/opcodes.h"

static int address_of(const struct chip *chip)
{
    return chip->page * KS0108_COLUMNS + chip->column;
}

static void scramble(struct chip *chip, GRand *random)
{
    chip->page = g_rand_int_range(random, 0, KS0108_PAGES);
    chip->column = g_rand_int_range(random, 0, KS0108_COLUMNS);
    chip->start_line = g_rand_int_range(random, 0, GLASS_LINES);
}

static void reset(struct chip *chip)
{
    chip->display_on = false;
    chip->start_line = 0;
    chip->knows |= KNOWS_DISPLAY;
}

static enum busy_class instruction(struct chip *chip, struct transfer *transfer)
{
    uint8_t opcode = transfer->byte;

    if (opcode >= KS0108_START_LINE) {
        chip->start_line = opcode - KS0108_START_LINE;
        transfer_means(transfer, "start line", OPERAND_DECIMAL, chip->start_line);
    } else if (opcode >= KS0108_PAGE) {
        chip_end_reads(chip, transfer);
        chip->page = opcode - KS0108_PAGE;
        chip->knows |= KNOWS_PAGE;
        transfer_means(transfer, "page", OPERAND_DECIMAL, chip->page);
    } else if (opcode >= KS0108_COLUMN && opcode < KS0108_COLUMN + KS0108_COLUMNS) {
        chip_end_reads(chip, transfer);
        chip->column = opcode - KS0108_COLUMN;
        chip->knows |= KNOWS_COLUMN;
        transfer_means(transfer, "column", OPERAND_DECIMAL, chip->column);
    } else if (opcode == KS0108_DISPLAY_ON || opcode == KS0108_DISPLAY_OFF) {
        chip->display_on = opcode == KS0108_DISPLAY_ON;
        chip->knows |= KNOWS_DISPLAY;
        transfer->action = chip->display_on ? "display on" : "display off";
    } else {
        transfer->action = "no instruction";
        transfer_find(transfer, FINDING_UNKNOWN_OPCODE);
    }
    return BUSY_COMMAND;
}

static void write_ram(struct chip *chip, struct transfer *transfer)
{
    chip_end_reads(chip, transfer);
    transfer_means(transfer, "write", OPERAND_HEX, transfer->byte);
    if (chip_knows(chip, KNOWS_ADDRESS))
        chip_store(chip, &chip->ram[address_of(chip)], transfer->byte);
    else
        transfer_find(transfer, FINDING_ADDRESS_UNKNOWN);
    chip->column = (chip->column + 1) % KS0108_COLUMNS;
}

static void read_ram(struct chip *chip, struct transfer *transfer)
{
    chip_count_read(chip, transfer);
    chip_load_latch(chip, &chip->ram[address_of(chip)], false, address_of(chip));
    chip->column = (chip->column + 1) % KS0108_COLUMNS;
}

static struct answer status(const struct chip *chip, picos now)
{
    uint8_t unsure = KS0108_STATUS_BUSY | (chip_knows(chip, KNOWS_DISPLAY) ? 0 : KS0108_STATUS_OFF);

    (void)now;
    return (struct answer){chip->display_on ? 0 : KS0108_STATUS_OFF, (uint8_t)~unsure};
}

static void draw(const struct chip *chip, struct screen *screen)
{
    int left = chip->index * KS0108_COLUMNS;

    for (int column = 0; column < KS0108_COLUMNS && left + column < screen->width; column++) {
        uint64_t dots = 0;

        for (int page = 0; page < KS0108_PAGES; page++) {
            int address = page * KS0108_COLUMNS + column;

            dots |= (uint64_t)chip_stick(chip, false, address, chip->ram[address].value)
                    << (page * PAGE_LINES);
        }
        chip_draw_column(chip, screen, left + column, dots, false);
    }
}

const struct family_model ks0108_model = {
    .scramble = scramble,
    .reset = reset,
    .instruction = instruction,
    .write = write_ram,
    .read = read_ram,
    .status = status,
    .draw = draw,
    .busy_flag = KS0108_STATUS_BUSY,
    .reset_flags = KS0108_STATUS_RESET,
    .ram_bytes = KS0108_COLUMNS * KS0108_PAGES,
};
