#include "hw/sim/module_nets.h"

#include "bench/base/text.h"

#include <string.h>

/* The pins that shorts have joined into one. */
struct net {
    lines logic;
    bool vdd, vss, analogue;
    unsigned terminals; /* a bit for each enum terminal */
    int pins;           /* that do something */
    int led_pins;
    unsigned idle_leds; /* a bit for each colour with its pin here that the rig is not on */
};

static bool has_role(const struct pin *pin, const char *role)
{
    return strcmp(pin->role, role) == 0;
}

/* Its enum terminal, or -1. */
static int terminal_of(const struct specimen *specimen, const struct pin *pin)
{
    const struct backlight *led = specimen->leds[specimen->lead].rated;
    static const char *const roles[] = {"V0", "VLCD", "V1",   "V2",        "V3",
                                        "V4", "LED+", "LED-", "capacitor", NULL};

    if (led && led->lead && pin != led->lead && has_role(pin, led->lead->role))
        return -1;
    return has_role(pin, "VEE") ? TERMINAL_VLCD : text_index(pin->role, roles);
}

static void add_pin(struct net *net, const struct specimen *specimen, const struct pin *pin)
{
    int terminal = terminal_of(specimen, pin);

    net->vdd |= has_role(pin, "VDD") || has_role(pin, "tie-high");
    net->vss |= has_role(pin, "VSS") || has_role(pin, "tie-low");
    net->pins += strcmp(pin->name, "NC") != 0;
    net->analogue |= pin->line < 0 && strcmp(pin->name, "NC") != 0;
    if (pin->line >= 0)
        net->logic |= LINE_BIT(pin->line);
    if (terminal >= 0)
        net->terminals |= 1U << terminal;
    net->led_pins += g_str_has_prefix(pin->role, "LED");
    for (size_t i = 0; specimen->backlight && i < specimen->backlight->led_count; i++)
        if (i != specimen->lead && pin == specimen->leds[i].rated->lead)
            net->idle_leds |= 1U << i;
}

static void apply_net(struct nets *nets, const struct specimen *specimen, const struct net *net)
{
    enum damage damage = net->vss ? DAMAGE_TO_VSS : net->vdd ? DAMAGE_TO_VDD : DAMAGE_TO_OTHER;

    if (net->pins < 2)
        return;
    /* A bridge from one of the lit LED's ends to another colour's pin does not short it. */
    if (net->idle_leds && net->led_pins == net->pins &&
        net->terminals != (1U << TERMINAL_ANODE | 1U << TERMINAL_CATHODE)) {
        int own = terminal_of(specimen, specimen->leds[specimen->lead].rated->lead);

        nets->parallel_leds |= net->terminals == 1U << own ? net->idle_leds : 0;
        return;
    }
    nets->supply_shorted |= net->vdd && net->vss;
    /* Every analogue pin has a path to ground that is stronger than a logic driver. */
    if (net->vss || (net->analogue && !net->vdd))
        nets->low |= net->logic;
    else if (net->vdd)
        nets->high |= net->logic;
    else
        nets->groups[nets->group_count++] = net->logic;
    for (int terminal = 0; terminal < TERMINAL_COUNT; terminal++)
        if (net->terminals & 1U << terminal)
            nets->damage[terminal] = damage;
}

static void apply_shorts(struct nets *nets, const struct specimen *specimen)
{
    const struct profile *profile = specimen->profile;
    size_t *net_of = g_new(size_t, profile->pin_count);
    struct net *joined = g_new0(struct net, profile->pin_count);

    for (size_t i = 0; i < profile->pin_count; i++)
        net_of[i] = i;
    for (size_t i = 0; i < specimen->bridge_count; i++) {
        size_t from = net_of[specimen->bridges[i].a - profile->pins];
        size_t to = net_of[specimen->bridges[i].b - profile->pins];

        if (specimen->absent && !specimen->bridges[i].on_rig)
            continue;
        for (size_t pin = 0; pin < profile->pin_count; pin++)
            net_of[pin] = net_of[pin] == from ? to : net_of[pin];
    }
    for (size_t i = 0; i < profile->pin_count; i++)
        add_pin(&joined[net_of[i]], specimen, &profile->pins[i]);
    for (size_t i = 0; i < profile->pin_count; i++)
        apply_net(nets, specimen, &joined[i]);
    g_free(joined);
    g_free(net_of);
}

static void apply_open(struct nets *nets, const struct specimen *specimen, const struct pin *pin)
{
    int terminal = terminal_of(specimen, pin);

    /* The one tied pin that the datasheets have, IRS, chooses the regulator's resistors. */
    if (has_role(pin, "tie-high") || has_role(pin, "tie-low"))
        terminal = TERMINAL_BOOSTER;
    nets->supply_open |= has_role(pin, "VDD") || has_role(pin, "VSS");
    if (pin->line >= 0)
        nets->open |= LINE_BIT(pin->line);
    if (terminal >= 0)
        nets->damage[terminal] = DAMAGE_OPEN;
}

struct nets nets_of(const struct specimen *specimen)
{
    const struct profile *profile = specimen->profile;
    struct nets nets = {0};

    apply_shorts(&nets, specimen);
    for (size_t i = 0; i < profile->pin_count; i++) {
        const struct pin *pin = &profile->pins[i];
        int terminal = terminal_of(specimen, pin);

        if (specimen->open[i] || specimen->absent)
            apply_open(&nets, specimen, pin);
        if (terminal >= 0)
            nets.terminals |= 1U << terminal;
        if (pin->line >= 0 && !specimen->absent)
            nets.present |= LINE_BIT(pin->line);
    }
    return nets;
}
