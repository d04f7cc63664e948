/* Joins the parts of a simulated module, and keeps the count of hazards. */
#include "hw/sim/module.h"

#include "hw/sim/module_led.h"
#include "hw/sim/module_lines.h"

/* A power-on reset needs the supply below this, for this long. */
static const double OFF_VOLTS = 0.2;
#define OFF_TIME MILLISECOND

/* Shares: of the minimum VDD at which logic works; of the typical VLCD at which dots show. */
static const double LOGIC_WORKS = 0.6, DOTS_SHOW = 0.5;
/* How much longer every time is at the minimum VDD. */
static const double SLOWING_AT_MINIMUM = 0.05;
/* A source set to a rating may exceed it by its own error. */
static const double RATING_SLACK = 1.02;
/* What a backlight that is made for a supply rail is taken to stand. */
static const double SUPPLY_SLACK = 1.05;
/* The most that may be left on the glass when its driver loses its supply. */
static const double CHARGED_VOLTS = 1;
static const double AMBIENT_CELSIUS = 25;

struct sim_module {
    struct specimen specimen;
    struct nets nets;
    struct model *model;
    struct supply supply;
    struct module_bus buses[MAX_INTERFACES];
    int bus_count;

    struct wires wires;
    picos off_since; /* UNBOUNDED unless the supply is below OFF_VOLTS */
    bool rested;     /* it has been off for OFF_TIME since it last ran */

    bool led_on;
    struct led_drive led_drive;
    struct led_point led;
    double led_heat;
    picos led_time;      /* when `led_heat` was so */
    picos led_hot_since; /* UNBOUNDED unless the current is above the working one */

    unsigned power_ups;
    struct sim_hazards hazards;
    bool over_voltage, out_of_sequence;
};

struct sim_module *sim_module_new(const struct profile *profile, const struct backlight *backlight,
                                  const struct sim_unit *unit, struct error *error)
{
    struct sim_module *module = g_new0(struct sim_module, 1);
    struct specimen *specimen = &module->specimen;
    struct model_traits traits;

    struct traits untidy = traits_draw(unit->seed);

    for (size_t i = 0; unit->traits && unit->traits[i]; i++) {
        if (!traits_set(&untidy, unit->traits[i], error)) {
            g_free(module);
            return NULL;
        }
    }
    specimen_init(specimen, profile, backlight, unit->seed, &untidy);
    for (size_t i = 0; unit->faults && unit->faults[i]; i++) {
        if (!specimen_add_fault(specimen, unit->faults[i], error)) {
            sim_module_free(module);
            return NULL;
        }
    }
    traits = specimen_traits(specimen);
    module->nets = nets_of(specimen);
    module->model = model_new(profile, &traits);
    module->supply = (struct supply){
        .specimen = specimen, .nets = &module->nets, .model = module->model, .contrast = NAN};
    module->bus_count = bus_spec_interfaces(profile->buses);
    module->buses[0] = (struct module_bus){.specimen = specimen,
                                           .model = module->model,
                                           .supply = &module->supply,
                                           .hazards = &module->hazards,
                                           .random = g_rand_new_with_seed((guint32)unit->seed + 1)};
    module->buses[1] = module->buses[0];
    module->buses[1].interface = 1;
    module->wires = (struct wires){.specimen = specimen,
                                   .nets = &module->nets,
                                   .random = module->buses[0].random,
                                   .levels = (lines)~0U};
    module->off_since = -UNBOUNDED;
    module->led_hot_since = UNBOUNDED;
    return module;
}

void sim_module_free(struct sim_module *module)
{
    if (!module)
        return;
    g_clear_pointer(&module->buses[0].random, g_rand_free);
    model_free(module->model);
    specimen_free(&module->specimen);
    g_free(module);
}

const struct profile *sim_module_profile(const struct sim_module *module)
{
    return module->specimen.profile;
}

double sim_module_trait(const struct sim_module *module, enum trait trait)
{
    return specimen_trait(&module->specimen, trait);
}

double sim_module_meter_gain(const struct sim_module *module, enum meter meter)
{
    return module->specimen.meter_gain[meter];
}

bool sim_module_is_absent(const struct sim_module *module)
{
    return module->specimen.absent;
}

unsigned sim_module_power_ups(const struct sim_module *module)
{
    return module->power_ups;
}

lines sim_module_rig_opens(const struct sim_module *module)
{
    return module->specimen.rig_open;
}

void sim_module_use_real_wires(struct sim_module *module)
{
    module->wires.rise = picos_from_seconds(sim_module_trait(module, TRAIT_LINE_RISE));
    for (int i = 0; i < module->bus_count; i++)
        module->buses[i].round_trip =
            picos_from_seconds(sim_module_trait(module, TRAIT_ROUND_TRIP));
}

void sim_module_take_out(struct sim_module *module)
{
    module->specimen.absent = true;
    module->nets = nets_of(&module->specimen);
}

void sim_module_move_lead(struct sim_module *module, const char *colour)
{
    struct specimen *specimen = &module->specimen;

    for (size_t i = 0; specimen->backlight && i < specimen->backlight->led_count; i++)
        if (g_strcmp0(specimen->leds[i].rated->colour, colour) == 0)
            specimen->lead = i;
    module->nets = nets_of(specimen);
}

static void advance(struct sim_module *module, picos now)
{
    for (int i = 0; module->supply.running && i < module->bus_count; i++)
        module_bus_advance(&module->buses[i], now);
    if (now - module->led_hot_since > BACKLIGHT_PULSE_MAX) {
        module->hazards.led_overstress++;
        module->led_hot_since = UNBOUNDED;
    }
}

/* Counts each time that a harmful state is entered. */
static void count_entry(unsigned *count, bool *state, bool harmful)
{
    *count += harmful && !*state;
    *state = harmful;
}

static void watch_sequence(struct sim_module *module)
{
    const struct supply *supply = &module->supply;
    bool fed = module->wires.levels & module->wires.driven & module->nets.present;
    bool lcd_driven = fabs(supply->contrast - supply->vdd) > OFF_VOLTS;

    count_entry(&module->hazards.sequencing, &module->out_of_sequence,
                supply->vdd < OFF_VOLTS && (fed || lcd_driven));
}

static void watch_voltages(struct sim_module *module)
{
    const struct profile *profile = module->specimen.profile;

    count_entry(&module->hazards.over_voltage, &module->over_voltage,
                module->supply.vdd > profile->vdd_absolute ||
                    supply_lcd_volts(&module->supply) > profile->lcd.absolute_max);
}

void sim_module_drive(struct sim_module *module, picos now, lines levels, lines driven)
{
    lines pads, taken;

    advance(module, now);
    wires_drive(&module->wires, now, levels, driven);
    if (!module->supply.running) {
        watch_sequence(module);
        return;
    }
    pads = module->supply.pads = wires_at_pads(&module->wires);
    taken = module->wires.driven & ~module->nets.open;
    for (struct module_bus *bus = module->buses; bus < module->buses + module->bus_count; bus++) {
        if (pads != bus->levels)
            module_bus_change(bus, now, pads);
        wires_follow_output(&module->wires, bus);
        if (!bus->output.contended && (module_bus_driving(bus, now) & taken)) {
            bus->output.contended = true;
            module->hazards.contention++;
        }
        taken |= module_bus_driving(bus, now);
    }
}

lines sim_module_sense(struct sim_module *module, picos now)
{
    advance(module, now);
    return wires_at_socket(&module->wires, module->buses,
                           module->supply.running ? module->bus_count : 0, now);
}

/* Times are as stated down to half way from the typical supply to the minimum, then grow. */
static double slowness_at(const struct profile *profile, double volts)
{
    double knee = (profile->vdd_typ + profile->vdd_min) / 2;

    if (volts >= knee || knee <= profile->vdd_min)
        return 1;
    return 1 + SLOWING_AT_MINIMUM * (knee - volts) / (knee - profile->vdd_min);
}

void sim_module_set_supply(struct sim_module *module, picos now, double volts)
{
    const struct profile *profile = module->specimen.profile;
    struct supply *supply = &module->supply;
    bool was_running = supply->running;

    advance(module, now);
    module->power_ups += module->off_since != UNBOUNDED && volts >= OFF_VOLTS;
    module->rested |= now - module->off_since >= OFF_TIME;
    module->off_since = volts < OFF_VOLTS ? MIN(module->off_since, now) : UNBOUNDED;
    supply->vdd = volts;
    supply->running = volts >= LOGIC_WORKS * profile->vdd_min && !module->nets.supply_open &&
                      !module->nets.supply_shorted;
    module->hazards.left_charged += was_running && !supply->running && profile->lcd.internal &&
                                    supply_stored_volts(supply, now) > CHARGED_VOLTS;
    for (int i = 0; i < module->bus_count; i++) {
        module->buses[i].deaf =
            volts < module->specimen.works_from || volts > module->specimen.works_to;
        module_bus_set_slowness(&module->buses[i], slowness_at(profile, volts));
    }
    if (supply->running && !was_running) {
        model_power_on(module->model, now, module->rested);
        supply->pads = wires_at_pads(&module->wires);
        for (int i = 0; i < module->bus_count; i++)
            module_bus_start(&module->buses[i], now, supply->pads);
        module->rested = false;
    }
    supply_follow(supply, now);
    watch_sequence(module);
    watch_voltages(module);
}

void sim_module_set_contrast(struct sim_module *module, picos now, double volts)
{
    advance(module, now);
    module->supply.contrast = volts;
    supply_note_change(&module->supply, now);
    watch_sequence(module);
    watch_voltages(module);
}

static bool overstresses(const struct backlight *backlight, struct led_point point)
{
    return backlight->electroluminescent ||
           (backlight->own_resistor && point.voltage > SUPPLY_SLACK * backlight->test_voltage) ||
           fabs(point.current) > RATING_SLACK * backlight->max_current ||
           -point.voltage > (isnan(backlight->max_reverse) ? 0 : backlight->max_reverse);
}

static void follow_led(struct sim_module *module, picos now)
{
    now = MAX(now, module->led_time);
    if (module->specimen.backlight)
        module->led_heat = led_heat_after(&module->specimen, module->led_heat, module->led.current,
                                          now - module->led_time);
    module->led_time = now;
    module->led =
        led_operating_point(&module->specimen, &module->nets, module->led_heat, module->led_drive);
}

void sim_module_set_led(struct sim_module *module, picos now, struct led_drive drive)
{
    const struct backlight *backlight = module->specimen.leds[module->specimen.lead].rated;
    bool hot;

    advance(module, now);
    module->led_on = drive.current > 0;
    module->led_drive = drive;
    follow_led(module, now);
    if (!backlight || module->specimen.absent)
        return;
    module->hazards.led_overstress += module->led_on && overstresses(backlight, module->led);
    hot = fabs(module->led.current) >
          RATING_SLACK * backlight_working_current(backlight, AMBIENT_CELSIUS);
    module->led_hot_since = hot ? MIN(module->led_hot_since, now) : UNBOUNDED;
}

double sim_module_probe(struct sim_module *module, picos now, enum meter meter)
{
    advance(module, now);
    if (meter != METER_LED_VOLTAGE && meter != METER_LED_CURRENT)
        return supply_probe(&module->supply, now, meter);
    follow_led(module, now);
    return meter == METER_LED_VOLTAGE ? module->led.voltage : module->led.current;
}

double sim_module_true_value(const struct sim_module *module, const struct row *row)
{
    const struct specimen *specimen = &module->specimen;

    if (row->table == TABLE_BACKLIGHT && row->backlight->whole == specimen->backlight)
        return led_true_value(specimen, row);
    return specimen_value(specimen, row);
}

bool sim_module_energised(const struct sim_module *module)
{
    return module->supply.vdd >= OFF_VOLTS || module->led_on;
}

struct sim_hazards sim_module_hazards(const struct sim_module *module)
{
    return module->hazards;
}

/* A screen of text has no dots, so a character that the line runs through is shown as missing. */
static bool crosses(const struct screen *screen, struct dead_line line, int x, int y)
{
    uint8_t code = screen->cells[y * screen->width + x];
    unsigned lit = 0;

    if (!screen->text)
        return line.index == (line.column ? x : y);
    if (!line.column)
        return line.index / GLYPH_HEIGHT == y &&
               screen_glyph_row(screen, code, line.index % GLYPH_HEIGHT);
    for (int row = 0; row < GLYPH_HEIGHT; row++)
        lit |= screen_glyph_row(screen, code, row);
    return line.index / GLYPH_WIDTH == x && lit >> (GLYPH_WIDTH - 1 - line.index % GLYPH_WIDTH) & 1;
}

struct screen *sim_module_glass(struct sim_module *module, picos now)
{
    const struct specimen *specimen = &module->specimen;
    struct screen *screen;

    advance(module, now);
    for (int i = 0; module->supply.running && i < module->bus_count; i++)
        module_bus_finish(&module->buses[i]);
    if (supply_lcd_volts(&module->supply) < DOTS_SHOW * specimen->profile->lcd.typical)
        return screen_new(specimen->profile);
    screen = model_screen(module->model);
    for (size_t i = 0; i < specimen->dead_count; i++)
        for (int y = 0; y < screen->height; y++)
            for (int x = 0; x < screen->width; x++)
                if (crosses(screen, specimen->dead[i], x, y))
                    screen->cells[y * screen->width + x] = screen->text ? ' ' : 0;
    return screen;
}
