#include "suites/timing/shape.h"

enum { HIGH_NIBBLE = 0xF0 };

struct shape shape_relaxed(const struct unit *unit)
{
    const struct bus *bus = unit->bus;

    return (struct shape){
        .active = MAX(bus_relaxed(bus, INTERVAL_ACTIVE), bus_relaxed(bus, INTERVAL_ACCESS)),
        .address_setup = bus_relaxed(bus, INTERVAL_ADDRESS_SETUP),
        .address_hold = bus_relaxed(bus, INTERVAL_ADDRESS_HOLD),
        .data_setup = bus_relaxed(bus, INTERVAL_DATA_SETUP),
        .data_hold = bus_relaxed(bus, INTERVAL_DATA_HOLD),
        .sample_at = -1,
    };
}

int shape_cycles_per_byte(const struct unit *unit)
{
    return unit->spec->width == NIBBLE_BITS ? 2 : 1;
}

static lines address_mask(const struct unit *unit)
{
    return bus_spec_address_lines(unit->spec) | bus_spec_select_lines(unit->spec);
}

static lines data_mask(const struct unit *unit, const struct transfer *transfer)
{
    return transfer->direction == DIRECTION_WRITE ? bus_spec_data_lines(unit->spec) : 0;
}

static lines right_levels(const struct unit *unit, const struct transfer *transfer, int cycle)
{
    lines address =
        bus_addressed(unit->bus, 1U << transfer->chip, transfer->reg, transfer->direction);

    return (address & ~LINES_DATA) | (uint8_t)(transfer->byte << (NIBBLE_BITS * cycle));
}

picos shape_prepare(struct timeline *timeline, const struct unit *unit,
                    const struct transfer *transfer, int cycle, const struct shape *shape)
{
    timeline_set(timeline, 0, address_mask(unit) | data_mask(unit, transfer),
                 right_levels(unit, transfer, cycle) ^ shape->decoys);
    return bus_relaxed(unit->bus, INTERVAL_ADDRESS_SETUP) +
           MAX(shape->address_setup, shape->data_setup);
}

void shape_place(struct timeline *timeline, const struct unit *unit, picos leading,
                 struct transfer *transfer, int cycle, const struct shape *shape)
{
    enum line strobe = bus_spec_chip_strobe(unit->spec, transfer->chip, transfer->direction);
    bool active_high = bus_spec_strobe_high(unit->spec);
    lines right = right_levels(unit, transfer, cycle);
    lines address = address_mask(unit), data = data_mask(unit, transfer);
    picos trailing = leading + shape->active;

    timeline_set(timeline, leading - shape->address_setup, address, right);
    timeline_set(timeline, trailing - shape->data_setup, data, right);
    timeline_line(timeline, leading, strobe, active_high);
    timeline_line(timeline, trailing, strobe, !active_high);
    if (shape->split)
        timeline_split(timeline, leading + shape->active / 2);
    if (shape->decoys & address)
        timeline_set(timeline, trailing + shape->address_hold, shape->decoys & address, ~right);
    if (shape->decoys & data)
        timeline_set(timeline, trailing + shape->data_hold, shape->decoys & data, ~right);
    if (shape->sample_at >= 0)
        timeline_sample(timeline, leading + shape->sample_at, &transfer->got[cycle]);
}

void shape_play(struct timeline *timeline, struct unit *unit, enum direction direction)
{
    picos rest = bus_relaxed_cycle(unit->bus);

    timeline_play(timeline, unit->bus, direction == DIRECTION_WRITE,
                  MAX(rest, bus_relaxed(unit->bus, INTERVAL_IDLE)));
}

void shape_wait_for(struct unit *unit, const struct transfer *transfer)
{
    if (transfer->direction == DIRECTION_WRITE || transfer->reg == REG_DATA)
        bus_wait(unit->bus, lcd_busy_wait(unit->lcd, transfer->reg, transfer->byte));
}

void shape_transfer(struct unit *unit, struct transfer *transfer, const struct shape *shape)
{
    struct timeline timeline = {0};

    for (int cycle = 0; cycle < shape_cycles_per_byte(unit); cycle++) {
        picos leading = shape_prepare(&timeline, unit, transfer, cycle, shape);

        shape_place(&timeline, unit, leading, transfer, cycle, shape);
        shape_play(&timeline, unit, transfer->direction);
    }
    shape_wait_for(unit, transfer);
}

uint8_t transfer_result(const struct unit *unit, const struct transfer *transfer)
{
    if (shape_cycles_per_byte(unit) == 1)
        return transfer->got[0];
    return (transfer->got[0] & HIGH_NIBBLE) | transfer->got[1] >> NIBBLE_BITS;
}
