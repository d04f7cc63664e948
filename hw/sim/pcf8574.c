#include "hw/sim/pcf8574.h"

#include "bench/profile/profile.h"

static const double LEAST_SUPPLY = 2.5;
enum { ONE_IN_SO_MANY_TAKES_ONE_BYTE = 3 };

struct sim_pcf8574 sim_pcf8574_of(struct sim_module *module, int64_t seed)
{
    const struct backpack *wiring = profile_backpack(sim_module_profile(module));

    if (!wiring)
        return (struct sim_pcf8574){0};
    return (struct sim_pcf8574){
        .wiring = wiring,
        .module = module,
        .address = wiring->addresses[MAX(seed, 0) % (int64_t)wiring->address_count],
        .first_byte_only = seed > 0 && seed % ONE_IN_SO_MANY_TAKES_ONE_BYTE == 0,
        .latch = UINT8_MAX,
    };
}

/* Quasi-bidirectional pins: a 0 pulls down hard, and a 1 is a current source that anything beats.
 */
static void drive(struct sim_pcf8574 *chip, picos now, uint8_t latch)
{
    chip->latch = latch;
    sim_module_drive(chip->module, now, 0, backpack_lines(chip->wiring, ~latch));
}

bool sim_pcf8574_start(struct sim_pcf8574 *chip, picos now, uint8_t address)
{
    chip->addressed = chip->wiring && address == chip->address &&
                      !sim_module_is_absent(chip->module) &&
                      sim_module_probe(chip->module, now, METER_VDD) >= LEAST_SUPPLY;
    chip->written = 0;
    if (chip->addressed && chip->power_ups != sim_module_power_ups(chip->module)) {
        chip->power_ups = sim_module_power_ups(chip->module);
        drive(chip, now, UINT8_MAX);
    }
    return chip->addressed;
}

/*
 * The datasheet gives the pins no order, so they take the worst: a rising strobe is ahead of the
 * others, and a falling one behind them.
 */
bool sim_pcf8574_write(struct sim_pcf8574 *chip, picos now, uint8_t byte)
{
    uint8_t strobe = chip->wiring->bit_of[LINE_E];

    if (chip->written++ > 0 && chip->first_byte_only)
        return true;
    drive(chip, now, chip->latch | (byte & strobe));
    drive(chip, now, byte | (chip->latch & strobe));
    drive(chip, now, byte);
    return true;
}

/* The base of an NPN backlight transistor holds its pin below the input's threshold. */
uint8_t sim_pcf8574_read(struct sim_pcf8574 *chip, picos now)
{
    const struct backpack *wiring = chip->wiring;
    uint8_t wired = backpack_bits(wiring, UINT16_MAX);
    uint8_t others = chip->latch & ~wired & ~(wiring->backlight_low ? 0 : wiring->backlight);

    return backpack_bits(wiring, sim_module_sense(chip->module, now)) | others;
}
