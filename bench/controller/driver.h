/* What differs from one controller family to the next, behind lcd.h. */
#ifndef LCDBENCH_CONTROLLER_DRIVER_H
#define LCDBENCH_CONTROLLER_DRIVER_H

#include "bench/controller/family.h"
#include "bench/controller/lcd.h"

/* Transfers that keep a controller busy for the same time. */
enum wait_class { WAIT_COMMAND, WAIT_DATA, WAIT_CLEAR, WAIT_HOME, WAIT_CLASS_COUNT };

/* RAM is rows (pages, or text lines) of bytes, along which the address steps by itself. */
struct ram_shape {
    int rows, row_bytes;
    int stride; /* from the address of one row to the next */
};

struct driver {
    /* For a class that the profile has no row for. 0: the controller is never busy so. */
    picos default_busy[WAIT_CLASS_COUNT];
    /* A harmless byte of each class: data for WAIT_DATA, which shows nothing; else instructions. */
    uint8_t harmless[WAIT_CLASS_COUNT];
    bool dummy_read; /* the first read after an address is set gives stale data */

    /* A family that lacks one of these has 0. */
    uint8_t display_on, display_off, cgram_address;
    uint8_t status_off, status_reset;
    /* The instructions that go to column 0, the last of which takes a column below 16. */
    uint8_t rewind[2];
    size_t rewind_count;
    /* A byte whose `pinned_bits` are `pinned_levels` is harmless whatever its other bits. */
    uint8_t pinned_bits, pinned_levels;

    struct ram_shape (*ram_shape)(const struct lcd *lcd);
    void (*seek)(struct lcd *lcd, unsigned chips, int row, int column);
    void (*resync)(struct lcd *lcd);
    void (*show)(struct lcd *lcd, const struct screen *screen);
    /* These may be NULL. */
    void (*shut_down)(struct lcd *lcd);
    void (*widen)(struct lcd *lcd);
    enum wait_class (*wait_class)(uint8_t opcode);
};

static inline enum wait_class driver_wait_class(const struct driver *driver, enum reg reg,
                                                uint8_t byte)
{
    if (reg == REG_DATA)
        return WAIT_DATA;
    return driver->wait_class ? driver->wait_class(byte) : WAIT_COMMAND;
}

struct lcd {
    const struct profile *profile;
    const struct driver *driver;
    struct bus *bus;
    struct ram_shape ram;
    picos wait[WAIT_CLASS_COUNT];
    picos flag_seen[WAIT_CLASS_COUNT];
    picos reset_pulse;
    bool wary; /* a pace that the busy flag did not show has proved too quick */
    bool paced;
    bool lines_faulty;
    bool supply_started; /* a built-in LCD supply */
};

/* Times the rated busy time: the slowest unit that is driven blindly, and whose pace is learnt. */
enum { LCD_SLOW = 8, LCD_SLOWEST = 40 };

/* Covers drift with VDD, an address counter that lags the busy flag, and the clock's phase. */
picos lcd_with_margin(picos time);
/* How long after such a transfer the busy flag was last seen set; 0 if it never was. */
picos lcd_flag_seen(const struct lcd *lcd, enum wait_class kind);
/* The longest that a unit within its limits is busy. */
picos lcd_rated_busy(const struct lcd *lcd, enum wait_class kind);

/* The last instruction in the bench's own init that equals `opcode` under `mask`, or -1. */
int lcd_init_setting(const struct lcd *lcd, uint8_t opcode, uint8_t mask);

/* Fills each chip's RAM from its `size` bytes of `ram`, all at once where they are alike. */
void lcd_fill_chips(struct lcd *lcd, const uint8_t *ram, size_t size);

/* Eight dots of a graphic screen as a RAM byte, the top one in D0. */
uint8_t lcd_page_byte(const struct screen *screen, int x, int page);

#endif
