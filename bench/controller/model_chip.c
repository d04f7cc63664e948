/* RAM, the output register and the glass, as every family has them. */
#include "bench/controller/model_chip.h"

uint8_t chip_stick(const struct chip *chip, bool cgram, int address, uint8_t value)
{
    const struct model_traits *traits = &chip->model->traits;

    for (size_t i = 0; i < traits->stuck_count; i++) {
        const struct stuck_bit *bit = &traits->stuck[i];

        if (bit->chip == chip->index && bit->cgram == cgram && bit->address == address)
            value = bit->high ? value | bit->mask : value & ~bit->mask;
    }
    return value;
}

/* RAM holds the addresses that exist, in order. */
static struct cell *cell_at(struct chip *chip, int address)
{
    bool (*has_address)(int) = chip->model->family->has_address;
    int index = 0;

    for (int below = 0; below < address; below++)
        index += !has_address || has_address(below);
    return &chip->ram[index];
}

void chip_store(struct chip *chip, struct cell *cell, uint8_t value)
{
    const struct coupling *coupling = &chip->model->traits.coupling;

    if (coupling->present && coupling->chip == chip->index && (value & ~cell->value & 1) &&
        cell == cell_at(chip, coupling->address))
        cell_at(chip, coupling->victim)->value ^= 1;
    *cell = (struct cell){value, true};
}

void chip_load_latch(struct chip *chip, struct cell *cell, bool cgram, int address)
{
    bool usable = cell && chip_knows(chip, KNOWS_ADDRESS);

    chip->latch_from = usable ? cell : NULL;
    chip->latch.known = usable && cell->known;
    chip->latch.value = cell ? chip_stick(chip, cgram, address, cell->value) : 0;
}

void chip_end_reads(struct chip *chip, struct transfer *transfer)
{
    if (chip->reads_in_a_row == 1 && chip_knows(chip, KNOWS_COLUMN))
        transfer_find(transfer, FINDING_NO_DUMMY_READ);
    chip->reads_in_a_row = 0;
    chip->latch_from = NULL;
    chip->latch.known = false;
}

void chip_count_read(struct chip *chip, struct transfer *transfer)
{
    if (chip->reads_in_a_row == 0 && chip_knows(chip, KNOWS_COLUMN))
        transfer_means(transfer, "dummy read", OPERAND_NONE, 0);
    else
        transfer_means(transfer, "read", OPERAND_HEX, transfer->byte);
    chip->reads_in_a_row = MIN(chip->reads_in_a_row + 1, 2);
}

void chip_draw_column(const struct chip *chip, struct screen *screen, int x, uint64_t dots,
                      bool upside_down)
{
    for (int y = 0; y < MIN(screen->height, GLASS_LINES); y++) {
        int common = upside_down ? GLASS_LINES - 1 - y : y;

        screen->cells[y * screen->width + x] =
            dots >> (common + chip->start_line) % GLASS_LINES & 1;
    }
}
