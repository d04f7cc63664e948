/* What the families have in common: busy times, reset, and a follower's knowledge. */
#include "bench/controller/model_chip.h"

const struct row *model_busy_row(const struct profile *profile, enum busy_class busy)
{
    static const char *const keys[BUSY_CLASS_COUNT][2] = {
        [BUSY_COMMAND] = {"command", "data"}, [BUSY_DATA] = {"data", "command"},
        [BUSY_CLEAR] = {"clear", "home"},     [BUSY_HOME] = {"home", "clear"},
        [BUSY_POWER_ON] = {"power-on", NULL},
    };
    const struct row *row = profile_row(profile, TABLE_BUSY, keys[busy][0]);

    return row || !keys[busy][1] ? row : profile_row(profile, TABLE_BUSY, keys[busy][1]);
}

int model_ram_bytes(const struct profile *profile)
{
    return profile->family->model->ram_bytes;
}

bool model_has_address(const struct profile *profile, int address)
{
    const struct family_model *family = profile->family->model;

    return address >= 0 &&
           (family->has_address ? family->has_address(address) : address < family->ram_bytes);
}

static struct model *allocate(const struct profile *profile)
{
    struct model *model = g_new0(struct model, 1);

    model->profile = profile;
    model->family = profile->family->model;
    model->reset_until = -UNBOUNDED;
    for (int i = 0; i < profile->chips; i++) {
        struct chip *chip = &model->chips[i];

        chip->model = model;
        chip->index = i;
        model->nibbles[i].guessed = model->nibbles[i].certain = true;
        chip->registers = g_malloc0(model->family->registers_size);
        chip->busy_until = chip->ready_by = -UNBOUNDED;
    }
    return model;
}

struct model *model_new(const struct profile *profile, const struct model_traits *traits)
{
    struct model *model = allocate(profile);

    model->traits = *traits;
    memcpy(model->slowest, traits->busy, sizeof model->slowest);
    model->random = g_rand_new_with_seed(traits->seed);
    return model;
}

/* The first of two figures that the datasheet gives, or no time at all. */
static picos either_time(double first, double second)
{
    double seconds = isnan(first) ? second : first;

    return isnan(seconds) ? 0 : picos_from_seconds(seconds);
}

static void assume(struct chip *chip)
{
    chip->display_on = true;
    if (chip->model->family->assume)
        chip->model->family->assume(chip);
}

struct model *model_new_follower(const struct profile *profile, const struct bus_spec *bus)
{
    struct model *model = allocate(profile);

    model->follower = true;
    model->narrow_bus = bus->width == NIBBLE_BITS;
    for (enum busy_class busy = 0; busy < BUSY_CLASS_COUNT; busy++) {
        const struct row *row = model_busy_row(profile, busy);

        model->traits.busy[busy] = row ? either_time(row->min, row->typ) : 0;
        model->slowest[busy] = row ? either_time(row->max, row->typ) : 0;
    }
    for (int i = 0; i < profile->chips; i++) {
        model->nibbles[i].guessed = model->nibbles[i].certain = !model->narrow_bus;
        assume(&model->chips[i]);
    }
    return model;
}

void model_assume_four_bit(struct model *model, int chip, bool mid_byte)
{
    model->nibbles[chip] = (struct nibbles){
        .four_bit = true,
        .mid_byte = mid_byte,
        .guessed = true,
        .certain = true,
        .first = {.start = -UNBOUNDED},
    };
}

void model_free(struct model *model)
{
    if (!model)
        return;
    for (int i = 0; i < MAX_CHIPS; i++)
        g_free(model->chips[i].registers);
    g_clear_pointer(&model->random, g_rand_free);
    g_free(model);
}

static void become_busy(struct chip *chip, picos now, enum busy_class busy)
{
    const struct model *model = chip->model;
    int clocks = model->follower ? 0 : model->profile->family->busy_clocks;
    picos time = model->traits.busy[busy];

    if (clocks > 0)
        time = time * g_rand_int_range(model->random, 1, clocks + 1) / clocks;
    chip->busy_until = now + time;
    chip->ready_by = now + model->slowest[busy];
    /* A late flag rises a fifth of an ordinary instruction's time after the strobe. */
    chip->flag_from = model->traits.busy_flag == BUSY_FLAG_NEVER ? UNBOUNDED
                      : model->traits.busy_flag == BUSY_FLAG_LATE
                          ? now + model->traits.busy[BUSY_COMMAND] / 5
                          : -UNBOUNDED;
}

static void scramble(struct chip *chip, GRand *random)
{
    for (size_t i = 0; i < CHIP_RAM_BYTES; i++)
        chip->ram[i] = (struct cell){(uint8_t)g_rand_int(random), true};
    chip->latch = (struct cell){(uint8_t)g_rand_int(random), true};
    chip->display_on = g_rand_boolean(random);
    chip->knows = KNOWS_ALL;
    chip->model->family->scramble(chip, random);
}

void model_power_on(struct model *model, picos now, bool clean)
{
    bool resets_itself = model->profile->text;

    model->reset_until = -UNBOUNDED;
    for (int i = 0; i < model->profile->chips; i++) {
        struct chip *chip = &model->chips[i];
        struct nibbles *nibbles = &model->nibbles[i];

        *nibbles = (struct nibbles){.guessed = true, .certain = true};
        if (resets_itself && !clean && !model->follower) {
            nibbles->four_bit = g_rand_boolean(model->random);
            nibbles->mid_byte = nibbles->four_bit && g_rand_boolean(model->random);
        }
        *chip = (struct chip){.model = model,
                              .index = i,
                              .busy_until = now,
                              .ready_by = now,
                              .registers = chip->registers};
        if (chip->registers)
            memset(chip->registers, 0, model->family->registers_size);
        if (model->follower)
            assume(chip);
        else
            scramble(chip, model->random);
        if (resets_itself && clean) {
            model->family->reset(chip);
            become_busy(chip, now, BUSY_POWER_ON);
        }
    }
}

void model_set_reset(struct model *model, picos now, bool asserted)
{
    if (!asserted) {
        if (model->reset_until == UNBOUNDED)
            model->reset_until = now;
        return;
    }
    model->reset_until = UNBOUNDED;
    for (int i = 0; i < model->profile->chips; i++) {
        struct chip *chip = &model->chips[i];

        chip->busy_until = chip->ready_by = now;
        chip->reads_in_a_row = 0;
        model->family->reset(chip);
    }
}

static struct answer status_of(const struct chip *chip, picos now)
{
    const struct model *model = chip->model;
    const struct family_model *family = model->family;
    struct answer status = family->status(chip, now);

    if (now < chip->busy_until && now >= chip->flag_from)
        status.value |= family->busy_flag;
    if (now < model->reset_until)
        status.value |= family->reset_flags;
    if (now >= chip->ready_by && now >= model->reset_until)
        status.known |= family->busy_flag;
    /* A follower cannot know when a reset ends, and may have no reset line to look at. */
    status.known &= (uint8_t) ~(family->reset_flags & ~family->busy_flag);
    return status;
}

uint8_t model_output(const struct model *model, int chip, bool rs, picos now)
{
    const struct chip *source = &model->chips[chip];
    uint8_t byte = rs ? source->latch.value : status_of(source, now).value;

    return model->nibbles[chip].mid_byte ? (uint8_t)(byte << NIBBLE_BITS) : byte;
}

lines model_output_lines(const struct model *model, int chip)
{
    return model->nibbles[chip].four_bit ? HIGH_NIBBLE : LINES_DATA;
}

static void read_status(struct chip *chip, struct transfer *transfer)
{
    const struct model *model = chip->model;
    struct answer status = status_of(chip, transfer->start);
    bool busy = transfer->byte & model->family->busy_flag;

    transfer->expected = status.value;
    transfer->known = status.known;
    transfer_means(transfer, busy ? "status busy" : "status", OPERAND_HEX, transfer->byte);
    if (model->follower && !busy) {
        chip->busy_until = MIN(chip->busy_until, transfer->start);
        chip->ready_by = MIN(chip->ready_by, transfer->end);
    }
}

static void read_data(struct chip *chip, struct transfer *transfer)
{
    transfer->expected = chip->latch.value;
    transfer->known = chip->latch.known ? ALL_BITS : 0;
    if (chip->model->follower && chip->latch_from && !chip->latch.known)
        *chip->latch_from = (struct cell){transfer->byte, true};
    chip->model->family->read(chip, transfer);
}

static bool accepts(const struct chip *chip, struct transfer *transfer, picos arrival)
{
    const struct model *model = chip->model;

    if (arrival < model->reset_until) {
        transfer_find(transfer, FINDING_IN_RESET);
        transfer_means(transfer, "lost in reset", OPERAND_NONE, 0);
        return false;
    }
    if (arrival < chip->busy_until) {
        transfer_find(transfer, FINDING_BUSY);
        transfer_means(transfer, "lost while busy", OPERAND_NONE, 0);
        return model->follower;
    }
    if (arrival < chip->ready_by)
        transfer_find(transfer, FINDING_MAYBE_BUSY);
    return true;
}

static bool ignores(const struct chip *chip, uint8_t opcode)
{
    bool operand = chip->model->family->awaits_operand && chip->model->family->awaits_operand(chip);

    return chip->model->traits.ignores[opcode] && !operand;
}

static void execute(struct model *model, struct chip *chip, struct transfer *transfer)
{
    enum busy_class busy = BUSY_DATA;

    if (transfer->read) {
        read_data(chip, transfer);
    } else if (transfer->rs) {
        model->family->write(chip, transfer);
    } else if (ignores(chip, transfer->byte)) {
        transfer_means(transfer, "ignored", OPERAND_NONE, 0);
        return;
    } else {
        busy = model->family->instruction(chip, transfer);
        if (model->family->follow_width)
            model->family->follow_width(&model->nibbles[chip->index], transfer->byte);
    }
    become_busy(chip, transfer->end, busy);
}

bool model_cycle(struct model *model, const struct cycle *cycle, struct transfer *transfer)
{
    struct nibbles *nibbles = &model->nibbles[MAX(g_bit_nth_lsf(cycle->chips, -1), 0)];
    picos arrival = nibbles->mid_byte ? nibbles->first.end : cycle->end;

    *transfer = (struct transfer){
        .start = cycle->start,
        .end = cycle->end,
        .chips = cycle->chips,
        .rs = cycle->rs,
        .read = cycle->read,
        .byte = cycle->data,
        .action = "no chip selected",
    };
    if (model->family->pair && !model->family->pair(nibbles, cycle, transfer))
        return false;

    for (int i = 0; i < model->profile->chips; i++) {
        struct chip *chip = &model->chips[i];

        if (!(cycle->chips & 1U << i))
            continue;
        if (cycle->read && !cycle->rs)
            read_status(chip, transfer);
        else if (accepts(chip, transfer, arrival))
            execute(model, chip, transfer);
    }
    if (cycle->read && (cycle->chips & (cycle->chips - 1))) {
        transfer_find(transfer, FINDING_BOTH_READ);
        transfer->known = 0;
    }
    if (model->narrow_bus && !nibbles->four_bit)
        transfer->known &= HIGH_NIBBLE;
    return true;
}

struct lcd_drive model_lcd_drive(const struct model *model, int chip)
{
    struct lcd_drive drive = {.display_on = model->chips[chip].display_on, .volts = NAN};

    if (model->family->describe_supply)
        model->family->describe_supply(&model->chips[chip], &drive);
    return drive;
}

struct screen *model_screen(const struct model *model)
{
    struct screen *screen = screen_new(model->profile);

    /* A slave takes its clock from the master, so a sleeping master blanks both halves. */
    if (model_lcd_drive(model, 0).asleep)
        return screen;
    for (int i = 0; i < model->profile->chips; i++)
        if (model->chips[i].display_on)
            model->family->draw(&model->chips[i], screen);
    return screen;
}
