/*
 * The driver: what the bench sends to a module, with the waits that its controller needs.
 *
 * Calls queue on the bus unless they say otherwise; bus_flush runs them and fills in what was read.
 * `chips` is a mask and `chip` counts from 0. A RAM address is the DDRAM address, or
 * page x RAM columns + column.
 */
#ifndef LCDBENCH_CONTROLLER_LCD_H
#define LCDBENCH_CONTROLLER_LCD_H

#include "bench/pins/bus.h"
#include "bench/screen/screen.h"

struct lcd;

struct lcd *lcd_new(const struct profile *profile, struct bus *bus);
void lcd_free(struct lcd *lcd);

unsigned lcd_all_chips(const struct lcd *lcd);

/* One transfer, then the wait that lets the controller finish it. False refuses a test opcode. */
bool lcd_command(struct lcd *lcd, unsigned chips, uint8_t opcode);
void lcd_data(struct lcd *lcd, unsigned chips, uint8_t byte);
/* One read at the address counter, dummy or not. `into` may be NULL. */
void lcd_read_data(struct lcd *lcd, int chip, uint8_t *into);
void lcd_status(struct lcd *lcd, int chip, uint8_t *into);
/* As lcd_status, then flushes. 0 after an error. */
uint8_t lcd_status_now(struct lcd *lcd, int chip);
/* That wait, for a caller that makes its own cycles. */
picos lcd_busy_wait(const struct lcd *lcd, enum reg reg, uint8_t byte);

/*
 * Fits the waits to the busy times of a powered module; until then they are long enough for a very
 * slow one. Flushes, resynchronises and spoils RAM. Does nothing where the bus cannot read, where
 * the controller is never busy, or once it has succeeded.
 */
void lcd_learn_pace(struct lcd *lcd);
/* For a module that did not keep up: from now on, one whose flag never shows is given long waits.
 */
void lcd_forget_pace(struct lcd *lcd);
/* Flushes, and waits for a character module that is still busy with its power-on reset. */
void lcd_await_power_on(struct lcd *lcd);

/* A generous pulse on the reset line and the wait after it; nothing if the module has none. */
void lcd_pulse_reset(struct lcd *lcd);
/* The first half of that. */
void lcd_hold_reset(struct lcd *lcd);
picos lcd_reset_pulse(const struct lcd *lcd);
void lcd_set_reset_pulse(struct lcd *lcd, picos width);

void lcd_init(struct lcd *lcd, const struct init_sequence *sequence);
/*
 * A sequence's settings, after the bench's own way into the bus's width and with none of the
 * sequence's: it works from any state, however the sequence starts.
 */
void lcd_init_plainly(struct lcd *lcd, const struct init_sequence *sequence, bool clears);
void lcd_init_step(struct lcd *lcd, const struct init_step *step);
/*
 * From any state (a lost nibble, an operand awaited, read-modify-write) to one in which
 * instructions and RAM work, addresses step upwards and the interface is the bus's. RAM contents
 * and the LCD supply's settings are left alone where the controller allows.
 */
void lcd_resync(struct lcd *lcd);
/* Character modules: the first part of that, three strobes that end in 8-bit mode. */
void lcd_widen(struct lcd *lcd);
/* Whether a built-in LCD supply has been told to start. */
bool lcd_supply_started(const struct lcd *lcd);
/* The instructions that the datasheet asks for before the supply goes. */
void lcd_shut_down(struct lcd *lcd);
/* The lines are faulty, and could turn any byte into another: shutting down is to send none. */
void lcd_distrust_lines(struct lcd *lcd);

/* One chip's display RAM: its bytes, their addresses in order, and the bits that each holds. */
enum { LCD_RAM_MAX = 9 * 132 };
size_t lcd_ram_size(const struct lcd *lcd);
int lcd_ram_address(const struct lcd *lcd, size_t index);
uint8_t lcd_ram_mask(const struct lcd *lcd, int address);

void lcd_seek(struct lcd *lcd, unsigned chips, int address);
/* To column 0, with the fewest instructions. */
void lcd_rewind(struct lcd *lcd, int chip);
/* The dummy read, where the controller needs one after its address is set. */
void lcd_begin_reads(struct lcd *lcd, int chip);
/* These seek, cross pages and lines, and make the dummy reads. They stop at the end of RAM. */
void lcd_write_ram(struct lcd *lcd, unsigned chips, int address, const uint8_t *bytes,
                   size_t count);
void lcd_read_ram(struct lcd *lcd, int chip, int address, uint8_t *into, size_t count);

/* All the RAM of every chip, by turns, so that each is busy while another is read. */
void lcd_read_chips(struct lcd *lcd, uint8_t into[][LCD_RAM_MAX]);

/* Character modules: all CGRAM_BYTES of the character generator RAM. */
void lcd_seek_cgram(struct lcd *lcd, unsigned chips, int address);
void lcd_write_cgram(struct lcd *lcd, unsigned chips, const uint8_t *bytes);
void lcd_read_cgram(struct lcd *lcd, int chip, uint8_t *into);

/* Fills RAM, CGRAM too, so that an initialised module shows the screen. */
void lcd_show(struct lcd *lcd, const struct screen *screen);

#endif
