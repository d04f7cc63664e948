#include "hw/sim/board.h"

#include "hw/sim/exact_instruments.h"
#include "hw/sim/i2c_chip.h"
#include "hw/sim/pcf8574.h"

#include <string.h>

static const double CHIP_CLOCK_TOLERANCE = 0.1;
/* Fine enough that an IIO converter's step is lost in any stated accuracy. */
static const double IIO_MILLIVOLTS_PER_CODE = 1e-3;

/* An IIO driver's last result for one input. */
struct iio_result {
    bool valid;
    picos read_at;
    double raw;
};

struct sim_board {
    struct sim_circuits circuits;
    struct sim_i2c_chip chips[RIG_MAX_CHIPS]; /* as rig.chips; an IIO one has no model */
    struct sim_i2c_chip *addressed;
    lines levels; /* of the socket, as the rig drives them or leaves them to rise */
    struct sim_pcf8574 backpack;
    struct iio_result iio[METER_COUNT][RIG_MAX_RANGES];
};

struct sim_board *sim_board_new(const struct rig *rig, struct sim_module *module, int64_t seed)
{
    static const struct sim_i2c_model *const models[] = {[CHIP_ADS1115] = &sim_ads1115,
                                                         [CHIP_INA226] = &sim_ina226,
                                                         [CHIP_MCP4728] = &sim_mcp4728,
                                                         [CHIP_IIO] = NULL,
                                                         [CHIP_PCA9555] = &sim_pca9555};
    struct sim_board *board = g_new0(struct sim_board, 1);

    sim_circuits_start(&board->circuits, rig, module, seed);
    board->backpack = sim_pcf8574_of(module, seed);
    for (size_t i = 0; i < rig->chip_count; i++) {
        struct sim_i2c_chip *chip = &board->chips[i];

        chip->model = models[rig->chips[i].type];
        chip->spec = &rig->chips[i];
        chip->circuits = &board->circuits;
        chip->clock = 1 + CHIP_CLOCK_TOLERANCE * sim_circuits_draw(&board->circuits);
        if (chip->model != NULL)
            chip->model->reset(chip);
    }
    return board;
}

void sim_board_free(struct sim_board *board)
{
    if (board != NULL)
        sim_circuits_end(&board->circuits);
    g_free(board);
}

struct sim_module *sim_board_module(const struct sim_board *board)
{
    return board->circuits.module;
}

picos sim_board_now(const struct sim_board *board)
{
    return board->circuits.now;
}

void sim_board_advance(struct sim_board *board, picos to)
{
    board->circuits.now = MAX(board->circuits.now, to);
}

void sim_board_drive(struct sim_board *board, lines levels, lines driven)
{
    const struct bus_spec *bus = sim_module_profile(board->circuits.module)->buses;

    /* The pull-downs that rig_cautions asks for. */
    if (bus->choice == CHOICE_STROBES && !rig_source(board->circuits.rig, SOURCE_VDD).switchable) {
        levels &= driven | ~bus_spec_strobes(bus);
        driven |= bus_spec_strobes(bus);
    }
    board->levels = levels | ~driven;
    sim_module_drive(board->circuits.module, board->circuits.now, levels, driven);
}

lines sim_board_sense(struct sim_board *board)
{
    return sim_module_sense(board->circuits.module, board->circuits.now);
}

bool sim_board_data_floats(const struct sim_board *board)
{
    const struct profile *profile = sim_module_profile(board->circuits.module);
    bool intel = profile->buses[0].has_straps && !(board->levels & LINE_BIT(LINE_C86));
    lines reading = LINE_BIT(LINE_RW) | LINE_BIT(LINE_E);

    if (profile->text)
        return false;
    return intel ? (board->levels & LINE_BIT(LINE_RD)) != 0 : (board->levels & reading) != reading;
}

void sim_board_set_pin(struct sim_board *board, int pin, bool high)
{
    if (board->circuits.pin_high[pin] == high)
        return;
    board->circuits.pin_high[pin] = high;
    for (size_t i = 0; i < board->circuits.rig->switch_count; i++)
        if (board->circuits.rig->switches[i].pin == pin)
            sim_circuits_update(&board->circuits);
}

bool sim_board_i2c_start(struct sim_board *board, uint8_t address_and_direction)
{
    board->addressed = NULL;
    if (sim_pcf8574_start(&board->backpack, board->circuits.now, address_and_direction >> 1))
        return true;
    for (size_t i = 0; i < board->circuits.rig->chip_count; i++) {
        struct sim_i2c_chip *chip = &board->chips[i];
        int address =
            chip->spec->address ^ (chip->fault == SIM_CHIP_OTHER_VARIANT ? MCP4728_VARIANT_BIT : 0);

        if (chip->model != NULL && address == address_and_direction >> 1 &&
            chip->fault != SIM_CHIP_MISSING) {
            chip->position = 0;
            board->addressed = chip;
        }
    }
    return board->addressed != NULL;
}

bool sim_board_i2c_write(struct sim_board *board, uint8_t byte)
{
    if (board->backpack.addressed)
        return sim_pcf8574_write(&board->backpack, board->circuits.now, byte);
    if (board->addressed != NULL)
        sim_i2c_chip_write(board->addressed, byte);
    return board->addressed != NULL;
}

uint8_t sim_board_i2c_read(struct sim_board *board)
{
    if (board->backpack.addressed)
        return sim_pcf8574_read(&board->backpack, board->circuits.now);
    return board->addressed != NULL ? sim_i2c_chip_read(board->addressed) : UINT8_MAX;
}

void sim_board_i2c_stop(struct sim_board *board)
{
    board->addressed = NULL;
}

/* A read within two conversion times of the last one gets the same result again. */
static double iio_raw(struct sim_board *board, enum meter meter, size_t range)
{
    const struct channel *channel = &board->circuits.rig->meters[meter].ranges[range];
    struct iio_result *result = &board->iio[meter][range];

    if (!result->valid || board->circuits.now - result->read_at >= 2 * channel->conversion) {
        double millivolts = 1e3 * sim_circuits_channel(&board->circuits, meter, range);

        *result = (struct iio_result){true, board->circuits.now,
                                      round(millivolts / IIO_MILLIVOLTS_PER_CODE)};
    }
    return result->raw;
}

static bool read_iio(void *context, const struct rig_chip *chip, const char *attribute,
                     double *value, struct error *error)
{
    struct sim_board *board = context;
    const struct rig *rig = board->circuits.rig;

    if (board->chips[chip - rig->chips].fault == SIM_CHIP_MISSING)
        return error_set(error, ERROR_RIG, "no IIO device is called %s", chip->iio_device);
    *value = strcmp(attribute, "scale") == 0 ? IIO_MILLIVOLTS_PER_CODE : NAN;
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct channel *channel = &rig->meters[meter].ranges[i];
            g_autofree char *raw = g_strconcat("in_", channel->iio_input, "_raw", NULL);

            if (channel->chip == chip && strcmp(attribute, raw) == 0)
                *value = iio_raw(board, meter, i);
        }
    }
    return true;
}

struct iio_files sim_board_iio(struct sim_board *board)
{
    return (struct iio_files){read_iio, board};
}

void sim_board_spoil(struct sim_board *board, const struct rig_chip *chip,
                     enum sim_chip_fault fault)
{
    board->chips[chip - board->circuits.rig->chips].fault = fault;
}

struct instruments *sim_board_exact_instruments(struct sim_board *board)
{
    return exact_instruments_new(board->circuits.module, &board->circuits.now);
}
