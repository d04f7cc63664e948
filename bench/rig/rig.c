/* What a loaded rig can do. */
#include "bench/rig/rig.h"

#include "bench/pins/backpack.h"

const char *const rig_adapter_names[] = {"ft2232h", "ft232h", "gpio", "ideal", NULL};
const char *const chip_type_names[] = {"ads1115", "ina226", "mcp4728", "iio", "pca9555", NULL};

const struct rig *rig_as_designed(const struct rig *rig)
{
    return rig->as_designed != NULL ? rig->as_designed : rig;
}

double rig_i2c_rate(const struct rig *rig)
{
    return rig->adapter == ADAPTER_IDEAL ? BACKPACK_FASTEST_HZ : rig->i2c_rate;
}

int rig_i2c_pin(const struct rig *rig)
{
    return rig->adapter == ADAPTER_FT232H ? FTDI_PIN_AD0 : FTDI_PIN_BD0;
}

bool rig_drives(const struct rig *rig, const struct bus_spec *bus, enum line line)
{
    if (bus->backpack)
        return (rig->backpack || rig->adapter == ADAPTER_IDEAL) && bus->backpack->bit_of[line];

    struct wire wire = rig->wiring[bus->protocol].line[line];
    bool second_channel = rig->adapter == ADAPTER_FT2232H && wire.pin >= FTDI_PIN_BD0;

    /* A pin there can hold a strap, but cannot move in step with the bus. */
    return wire.kind == WIRE_PIN &&
           !(second_channel && (bus_spec_select_lines(bus) & LINE_BIT(line)));
}

/* Lines that may be tied, if to the level that they have while every chip is written. */
static lines may_be_tied(const struct bus_spec *bus)
{
    enum line read_line = bus->protocol == PROTOCOL_6800 ? LINE_RW : LINE_RD;
    bool lone_parallel_select = bus->selects == 1 && bus->protocol != PROTOCOL_SERIAL;

    return bus_spec_strap_lines(bus) | LINE_BIT(read_line) |
           (lone_parallel_select ? LINE_BIT(LINE_CS1) : 0);
}

int rig_missing_line(const struct rig *rig, const struct bus_spec *bus)
{
    const struct wiring *wiring = &rig->wiring[bus->protocol];
    lines writing = bus_spec_select(bus, bus_spec_idle(bus), ~0U);

    for (int line = 0; line < LINE_COUNT; line++) {
        bool tied_right =
            (may_be_tied(bus) & LINE_BIT(line)) &&
            wiring->line[line].kind == (writing & LINE_BIT(line) ? WIRE_TIED_HIGH : WIRE_TIED_LOW);

        if ((bus_spec_lines(bus) & LINE_BIT(line)) && !rig_drives(rig, bus, line) && !tied_right)
            return line;
    }
    return -1;
}

bool rig_wires(const struct rig *rig, const struct bus_spec *bus)
{
    return rig_missing_line(rig, bus) < 0;
}

bool rig_reads(const struct rig *rig, const struct bus_spec *bus)
{
    return bus->protocol != PROTOCOL_SERIAL && rig_wires(rig, bus) &&
           rig_drives(rig, bus, LINE_RW) && rig_drives(rig, bus, LINE_E);
}

bool rig_measures(const struct rig *rig, enum meter meter)
{
    return rig->adapter == ADAPTER_IDEAL || rig->meters[meter].range_count > 0;
}

bool rig_probes_vee(const struct rig *rig)
{
    return rig->adapter == ADAPTER_IDEAL || rig->meters[METER_VLCD].ranges[0].on_vee;
}

static double channel_uncertainty(const struct channel *channel, double value)
{
    return accuracy_at(channel->accuracy, value - channel->offset);
}

static bool channel_covers(const struct channel *channel, enum meter meter, double value)
{
    double volts = (value - channel->offset) / channel->scale;

    if (meter == METER_LED_CURRENT && channel->reverse != (value < 0))
        return false;
    return value > channel->min && value < channel->max &&
           (channel->full_scale == 0 || fabs(volts) < channel->full_scale);
}

const struct channel *rig_range_for(const struct rig *rig, enum meter meter, double value)
{
    const struct channel *finest = NULL;

    for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
        const struct channel *channel = &rig->meters[meter].ranges[i];

        if (channel_covers(channel, meter, value) &&
            (finest == NULL ||
             channel_uncertainty(channel, value) < channel_uncertainty(finest, value)))
            finest = channel;
    }
    return finest;
}

double rig_uncertainty(const struct rig *rig, enum meter meter, double value)
{
    const struct channel *channel = rig_range_for(rig, meter, value);

    if (rig->adapter == ADAPTER_IDEAL)
        return 0;
    return channel != NULL ? channel_uncertainty(channel, value) : NAN;
}

double rig_difference_uncertainty(const struct rig *rig, enum meter meter, double first,
                                  double second)
{
    const struct channel *channel = rig_range_for(rig, meter, first);

    if (channel == NULL || channel != rig_range_for(rig, meter, second))
        return rig_uncertainty(rig, meter, first) + rig_uncertainty(rig, meter, second);
    return channel->accuracy.gain * fabs(first - second) + 2 * channel->noise;
}

struct source_range rig_source(const struct rig *rig, enum source source)
{
    return rig->sources[source].range;
}

double rig_supply(const struct rig *rig, const struct profile *profile)
{
    struct source_range range = rig_source(rig, SOURCE_VDD);

    return range.by_hand ? profile->vdd_typ : CLAMP(profile->vdd_typ, range.min, range.max);
}

double rig_supply_error(const struct rig *rig, double volts)
{
    const struct rig_source *supply = &rig->sources[SOURCE_VDD];
    double measured = rig_uncertainty(rig, METER_VDD, volts);

    if (rig->adapter == ADAPTER_IDEAL)
        return 0;
    if (!supply->range.adjustable)
        return supply->tolerance * volts;
    if (isnan(measured))
        return accuracy_at(supply->control.accuracy, volts - supply->control.zero);
    return measured + control_tolerance(&supply->control, measured);
}
