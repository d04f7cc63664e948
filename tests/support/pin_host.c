#include "tests/support/pin_host.h"

#include "tests/support/harness.h"
#include "tests/support/shipped.h"

#define STEP (50 * MICROSECOND)
#define REST (3 * MILLISECOND)

static struct pin_host host_with(const char *module, const char *bus, int64_t seed,
                                 const char *faults, const char *const *traits)
{
    struct error error = {0};
    struct pin_host host = {.profile = profile_load(module, &error)};
    g_auto(GStrv) list = g_strsplit(faults, " ", 0);

    ck_assert_msg(host.profile, "%s", error.message);
    host.bus = bus ? profile_bus(host.profile, bus, &error) : &host.profile->buses[0];
    host.module = sim_module_new(
        host.profile, NULL,
        &(struct sim_unit){.seed = seed, .faults = (const char *const *)list, .traits = traits},
        &error);
    ck_assert_msg(host.module, "%s", error.message);
    host.chips = (1U << host.profile->chips) - 1;
    return host;
}

struct pin_host pin_host_new(const char *module, const char *bus, int64_t seed, const char *faults)
{
    return host_with(module, bus, seed, faults, tidy_traits);
}

struct pin_host pin_host_untidy(const char *module, const char *traits)
{
    g_autofree char *tidy = g_strjoinv(" ", (char **)tidy_traits);
    g_autofree char *all = g_strconcat(tidy, " ", traits, NULL);
    g_auto(GStrv) list = g_strsplit(g_strchomp(all), " ", 0);

    return host_with(module, NULL, -1, "", (const char *const *)list);
}

void pin_host_free(struct pin_host *host)
{
    sim_module_free(host->module);
    profile_free(host->profile);
}

void pin_host_set(struct pin_host *host, lines levels, bool drive, picos hold)
{
    lines used = bus_spec_lines(host->bus);

    host->levels = levels;
    sim_module_drive(host->module, host->now, levels, drive ? used : used & ~LINES_DATA);
    host->now += hold;
}

void pin_host_power(struct pin_host *host)
{
    const struct profile *profile = host->profile;

    sim_module_set_supply(host->module, host->now, profile->vdd_typ);
    pin_host_set(host, bus_spec_idle(host->bus), false, profile->power_on_wait);
    if (!profile->lcd.internal)
        sim_module_set_contrast(host->module, host->now, profile->vdd_typ - profile->lcd.typical);
}

void pin_host_pulse_reset(struct pin_host *host, picos width)
{
    pin_host_set(host, bus_spec_idle(host->bus) & ~LINE_BIT(LINE_RESET), false, width);
    pin_host_set(host, bus_spec_idle(host->bus), false, 0);
}

lines pin_host_addressed(const struct pin_host *host, bool rs, bool read)
{
    lines levels = lines_with(bus_spec_idle(host->bus), LINE_RS, rs);

    if (host->bus->protocol == PROTOCOL_6800)
        levels = lines_with(levels, LINE_RW, read);
    return bus_spec_select(host->bus, levels, host->chips);
}

static uint8_t strobe(struct pin_host *host, bool rs, bool read, uint8_t data)
{
    lines levels = pin_host_addressed(host, rs, read) | data;
    lines line = LINE_BIT(bus_spec_strobe(host->bus, read ? DIRECTION_READ : DIRECTION_WRITE));
    uint8_t found;

    pin_host_set(host, levels, !read, STEP);
    pin_host_set(host, levels ^ line, !read, STEP);
    found = (uint8_t)sim_module_sense(host->module, host->now);
    pin_host_set(host, levels, !read, STEP);
    return found;
}

void pin_host_write(struct pin_host *host, bool rs, uint8_t byte)
{
    int width = host->bus->width;

    for (int sent = 0; sent < 8; sent += width)
        strobe(host, rs, false, (uint8_t)(byte << sent) & bus_spec_data_lines(host->bus));
    pin_host_set(host, bus_spec_idle(host->bus), true, REST);
}

uint8_t pin_host_read(struct pin_host *host, bool rs)
{
    uint8_t byte = strobe(host, rs, true, 0);

    if (host->bus->width == 4)
        byte = (byte & 0xF0) | strobe(host, rs, true, 0) >> 4;
    host->now += REST;
    return byte;
}

void pin_host_rewind(struct pin_host *host)
{
    static const uint8_t opcodes[][3] = {
        {0x80, 0x80, 0x80},
        {0xB8, 0x40, 0x40},
        {0xB0, 0x10, 0x00},
    };

    for (int i = 0; i < 3; i++)
        pin_host_write(host, false,
                       opcodes[host->profile->text           ? 0
                               : host->profile->lcd.internal ? 2
                                                             : 1][i]);
}

void pin_host_start(struct pin_host *host)
{
    const struct init_sequence *init = profile_init(host->profile, host->bus);

    pin_host_power(host);
    for (size_t i = 0; i < init->step_count; i++) {
        const struct init_step *step = &init->steps[i];

        if (step->kind == INIT_RESET)
            pin_host_pulse_reset(host, STEP);
        else if (step->kind == INIT_NIBBLE)
            strobe(host, false, false, (uint8_t)(step->byte << 4));
        else if (step->kind == INIT_COMMAND)
            pin_host_write(host, false, step->byte);
        host->now += REST;
    }
    pin_host_rewind(host);
}

double pin_host_probe(struct pin_host *host, enum meter meter)
{
    host->now += 40 * MILLISECOND;
    return sim_module_probe(host->module, host->now, meter);
}

char *pin_host_glass(struct pin_host *host)
{
    struct screen *screen = sim_module_glass(host->module, host->now);
    char *text = screen_to_text(screen);

    screen_free(screen);
    return text;
}
