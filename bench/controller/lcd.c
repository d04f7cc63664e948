#include "bench/controller/driver.h"
#include "bench/controller/transfer.h"

#include <string.h>

/* Far above any tRW and tR, so that a slow reset is left for the reset suite to name. */
#define RESET_PULSE (100 * MICROSECOND)
#define RESET_RECOVERY (200 * MICROSECOND)

picos lcd_with_margin(picos time)
{
    return time + time / 2;
}

picos lcd_rated_busy(const struct lcd *lcd, enum wait_class kind)
{
    static const char *const keys[] = {"command", "data", "clear", "home"};
    const struct row *row = profile_row(lcd->profile, TABLE_BUSY, keys[kind]);

    if (row && !isnan(row->max))
        return picos_from_seconds(row->max);
    return lcd->driver->default_busy[kind];
}

static void start_unpaced(struct lcd *lcd)
{
    for (int kind = 0; kind < WAIT_CLASS_COUNT; kind++) {
        picos rated = lcd_rated_busy(lcd, kind);

        lcd->wait[kind] = bus_can_read(lcd->bus) ? rated * LCD_SLOW : lcd_with_margin(rated);
    }
    lcd->paced = !bus_can_read(lcd->bus) || lcd->driver->default_busy[WAIT_COMMAND] == 0;
}

void lcd_forget_pace(struct lcd *lcd)
{
    start_unpaced(lcd);
    lcd->wary = true;
}

struct lcd *lcd_new(const struct profile *profile, struct bus *bus)
{
    struct lcd *lcd = g_new0(struct lcd, 1);

    lcd->profile = profile;
    lcd->driver = profile->family->driver;
    lcd->bus = bus;
    lcd->ram = lcd->driver->ram_shape(lcd);
    lcd->reset_pulse = RESET_PULSE;
    start_unpaced(lcd);
    return lcd;
}

void lcd_free(struct lcd *lcd)
{
    g_free(lcd);
}

unsigned lcd_all_chips(const struct lcd *lcd)
{
    return (1U << lcd->profile->chips) - 1;
}

picos lcd_busy_wait(const struct lcd *lcd, enum reg reg, uint8_t byte)
{
    return lcd->wait[driver_wait_class(lcd->driver, reg, byte)];
}

static void wait_after(struct lcd *lcd, enum reg reg, uint8_t byte)
{
    picos time = lcd_busy_wait(lcd, reg, byte);

    if (time > 0)
        bus_wait(lcd->bus, time);
}

bool lcd_command(struct lcd *lcd, unsigned chips, uint8_t opcode)
{
    const struct regulator *regulator = lcd->profile->family->regulator;

    if (family_is_test_opcode(lcd->profile, opcode))
        return false;
    if (regulator && opcode_within(opcode, regulator->power_opcode + 1, SUPPLY_ALL))
        lcd->supply_started = true;
    bus_write(lcd->bus, chips, REG_INSTRUCTION, opcode);
    wait_after(lcd, REG_INSTRUCTION, opcode);
    return true;
}

void lcd_data(struct lcd *lcd, unsigned chips, uint8_t byte)
{
    bus_write(lcd->bus, chips, REG_DATA, byte);
    wait_after(lcd, REG_DATA, byte);
}

void lcd_read_data(struct lcd *lcd, int chip, uint8_t *into)
{
    bus_read(lcd->bus, 1U << chip, REG_DATA, into);
    wait_after(lcd, REG_DATA, 0);
}

void lcd_status(struct lcd *lcd, int chip, uint8_t *into)
{
    bus_read(lcd->bus, 1U << chip, REG_INSTRUCTION, into);
}

uint8_t lcd_status_now(struct lcd *lcd, int chip)
{
    uint8_t status = 0;

    lcd_status(lcd, chip, &status);
    bus_flush(lcd->bus);
    return status;
}

picos lcd_reset_pulse(const struct lcd *lcd)
{
    return lcd->reset_pulse;
}

void lcd_set_reset_pulse(struct lcd *lcd, picos width)
{
    lcd->reset_pulse = width;
}

void lcd_hold_reset(struct lcd *lcd)
{
    bus_set_reset(lcd->bus, true);
    bus_wait(lcd->bus, lcd->reset_pulse);
}

void lcd_pulse_reset(struct lcd *lcd)
{
    if (!bus_get_spec(lcd->bus)->has_reset)
        return;
    lcd_hold_reset(lcd);
    bus_set_reset(lcd->bus, false);
    bus_wait(lcd->bus, RESET_RECOVERY);
}

static void clear_ram(struct lcd *lcd, unsigned chips)
{
    uint8_t blank[LCD_RAM_MAX];

    memset(blank, lcd->driver->harmless[WAIT_DATA], sizeof blank);
    lcd_write_ram(lcd, chips, 0, blank, lcd_ram_size(lcd));
    lcd_seek(lcd, chips, 0);
}

void lcd_init_step(struct lcd *lcd, const struct init_step *step)
{
    switch (step->kind) {
    case INIT_RESET:
        lcd_pulse_reset(lcd);
        break;
    case INIT_COMMAND:
        lcd_command(lcd, step->chips, step->byte);
        break;
    case INIT_NIBBLE:
        bus_write_cycle(lcd->bus, step->chips, REG_INSTRUCTION, (uint8_t)(step->byte << 4));
        bus_wait(lcd->bus, lcd->wait[WAIT_COMMAND]);
        break;
    case INIT_DATA:
        lcd_data(lcd, step->chips, step->byte);
        break;
    case INIT_WAIT:
        bus_wait(lcd->bus, step->time);
        break;
    case INIT_CLEAR_RAM:
        clear_ram(lcd, step->chips);
        break;
    }
}

void lcd_init(struct lcd *lcd, const struct init_sequence *sequence)
{
    for (size_t i = 0; i < sequence->step_count; i++)
        lcd_init_step(lcd, &sequence->steps[i]);
}

void lcd_init_plainly(struct lcd *lcd, const struct init_sequence *sequence, bool clears)
{
    const struct family_findings *widths = lcd->profile->family->findings;
    bool has_widths = lcd->driver->widen != NULL;

    if (has_widths)
        lcd_resync(lcd);
    for (size_t i = 0; i < sequence->step_count; i++) {
        struct init_step step = sequence->steps[i];

        if (has_widths && step.kind == INIT_COMMAND &&
            (step.byte & widths->function_mask) == widths->narrows)
            step.byte =
                (step.byte & ~widths->widens) |
                (bus_get_spec(lcd->bus)->width == NIBBLE_BITS ? widths->narrows : widths->widens);
        if (step.kind == INIT_CLEAR_RAM
                ? clears
                : !has_widths || (step.kind != INIT_NIBBLE && step.kind != INIT_WAIT))
            lcd_init_step(lcd, &step);
    }
}

int lcd_init_setting(const struct lcd *lcd, uint8_t opcode, uint8_t mask)
{
    const struct init_sequence *own = profile_init(lcd->profile, bus_get_spec(lcd->bus));

    for (size_t i = own ? own->step_count : 0; i-- > 0;) {
        if (own->steps[i].kind == INIT_COMMAND && (own->steps[i].byte & mask) == opcode)
            return own->steps[i].byte;
    }
    return -1;
}

void lcd_resync(struct lcd *lcd)
{
    lcd->driver->resync(lcd);
}

void lcd_widen(struct lcd *lcd)
{
    if (lcd->driver->widen)
        lcd->driver->widen(lcd);
}

bool lcd_supply_started(const struct lcd *lcd)
{
    return lcd->supply_started || lcd->lines_faulty;
}

void lcd_shut_down(struct lcd *lcd)
{
    if (lcd->driver->shut_down)
        lcd->driver->shut_down(lcd);
}

void lcd_distrust_lines(struct lcd *lcd)
{
    lcd->lines_faulty = true;
}

size_t lcd_ram_size(const struct lcd *lcd)
{
    return (size_t)lcd->ram.rows * lcd->ram.row_bytes;
}

int lcd_ram_address(const struct lcd *lcd, size_t index)
{
    return (int)index / lcd->ram.row_bytes * lcd->ram.stride + (int)index % lcd->ram.row_bytes;
}

static size_t ram_index(const struct lcd *lcd, int address)
{
    return (size_t)(address / lcd->ram.stride) * lcd->ram.row_bytes + address % lcd->ram.stride;
}

uint8_t lcd_ram_mask(const struct lcd *lcd, int address)
{
    return family_ram_mask(lcd->profile->family, address);
}

void lcd_seek(struct lcd *lcd, unsigned chips, int address)
{
    lcd->driver->seek(lcd, chips, address / lcd->ram.stride, address % lcd->ram.stride);
}

void lcd_rewind(struct lcd *lcd, int chip)
{
    for (size_t i = 0; i < lcd->driver->rewind_count; i++)
        lcd_command(lcd, 1U << chip, lcd->driver->rewind[i]);
}

void lcd_begin_reads(struct lcd *lcd, int chip)
{
    if (lcd->driver->dummy_read)
        lcd_read_data(lcd, chip, NULL);
}

void lcd_write_ram(struct lcd *lcd, unsigned chips, int address, const uint8_t *bytes, size_t count)
{
    size_t index = ram_index(lcd, address);

    for (size_t i = 0; i < count && index < lcd_ram_size(lcd); i++, index++) {
        if (i == 0 || index % lcd->ram.row_bytes == 0)
            lcd_seek(lcd, chips, lcd_ram_address(lcd, index));
        lcd_data(lcd, chips, bytes[i]);
    }
}

void lcd_read_ram(struct lcd *lcd, int chip, int address, uint8_t *into, size_t count)
{
    size_t index = ram_index(lcd, address);

    for (size_t i = 0; i < count && index < lcd_ram_size(lcd); i++, index++) {
        if (i == 0 || index % lcd->ram.row_bytes == 0) {
            lcd_seek(lcd, 1U << chip, lcd_ram_address(lcd, index));
            lcd_begin_reads(lcd, chip);
        }
        lcd_read_data(lcd, chip, &into[i]);
    }
}

static void read_each_chip(struct lcd *lcd, uint8_t into[][LCD_RAM_MAX], size_t index)
{
    for (int chip = 0; chip < lcd->profile->chips; chip++)
        bus_read(lcd->bus, 1U << chip, REG_DATA, into ? &into[chip][index] : NULL);
    wait_after(lcd, REG_DATA, 0);
}

void lcd_read_chips(struct lcd *lcd, uint8_t into[][LCD_RAM_MAX])
{
    for (size_t i = 0; i < lcd_ram_size(lcd); i++) {
        if (i % lcd->ram.row_bytes == 0) {
            lcd_seek(lcd, lcd_all_chips(lcd), lcd_ram_address(lcd, i));
            if (lcd->driver->dummy_read)
                read_each_chip(lcd, NULL, i);
        }
        read_each_chip(lcd, into, i);
    }
}

/* Each chip's busy time passes while the others are written. */
void lcd_fill_chips(struct lcd *lcd, const uint8_t *ram, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned like_first = lcd_all_chips(lcd);

        if (i % lcd->ram.row_bytes == 0)
            lcd_seek(lcd, lcd_all_chips(lcd), lcd_ram_address(lcd, i));
        for (int chip = 1; chip < lcd->profile->chips; chip++) {
            if (ram[chip * size + i] == ram[i])
                continue;
            bus_write(lcd->bus, 1U << chip, REG_DATA, ram[chip * size + i]);
            like_first &= ~(1U << chip);
        }
        lcd_data(lcd, like_first, ram[i]);
    }
}

void lcd_seek_cgram(struct lcd *lcd, unsigned chips, int address)
{
    lcd_command(lcd, chips, lcd->driver->cgram_address | address);
}

void lcd_write_cgram(struct lcd *lcd, unsigned chips, const uint8_t *bytes)
{
    lcd_seek_cgram(lcd, chips, 0);
    for (int i = 0; i < CGRAM_BYTES; i++)
        lcd_data(lcd, chips, bytes[i]);
}

void lcd_read_cgram(struct lcd *lcd, int chip, uint8_t *into)
{
    lcd_seek_cgram(lcd, 1U << chip, 0);
    for (int i = 0; i < CGRAM_BYTES; i++)
        lcd_read_data(lcd, chip, &into[i]);
}

uint8_t lcd_page_byte(const struct screen *screen, int x, int page)
{
    uint8_t byte = 0;

    for (int bit = 0; bit < 8 && page * 8 + bit < screen->height; bit++) {
        if (screen->cells[(page * 8 + bit) * screen->width + x])
            byte |= 1U << bit;
    }
    return byte;
}

void lcd_show(struct lcd *lcd, const struct screen *screen)
{
    lcd->driver->show(lcd, screen);
}
