#include "tests/support/tap.h"

#include "bench/app/hardware/hardware.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

#include <math.h>

struct tap tap;

static const struct port_ops *real_port;
static const struct instruments_ops *real;
static struct port_ops tapped_port;
static struct instruments_ops tapped;

static uint32_t mixed(uint32_t digest, int64_t number)
{
    uint64_t product = (digest ^ (uint64_t)number) * 0x9E3779B97F4A7C15U;

    return (uint32_t)(product >> 32) + (uint32_t)(product >> 7) + 1;
}

uint32_t tap_digest_text(const char *text)
{
    uint32_t digest = 0;

    for (; *text; text++)
        digest = mixed(digest, (unsigned char)*text);
    return digest;
}

static void mix_value(double value)
{
    tap.digest = mixed(tap.digest, isfinite(value) ? llround(value * 1e6) : -1);
}

/* False if the call is to fail. */
static bool heard(const char *name, double value, struct error *error)
{
    struct call call = {name, value, unit_now(tap.unit)};

    g_array_append_val(tap.calls, call);
    tap.digest = mixed(tap.digest, tap_digest_text(name));
    mix_value(value);
    return g_strcmp0(name, tap.failing) != 0 || error_set(error, ERROR_RIG, "%s failed", name);
}

static bool attach(struct port *port, const struct bus_spec *bus, lines levels, struct error *error)
{
    mix_value(levels);
    return heard("attach", NAN, error) && real_port->attach(port, bus, levels, error);
}

static bool release(struct port *port, struct error *error)
{
    return heard("release", NAN, error) && real_port->release(port, error);
}

static void keep_cycle(void *context G_GNUC_UNUSED, const struct bus_cycle *cycle)
{
    g_array_append_val(tap.cycles, *cycle);
}

static bool run(struct port *port, const struct program *program, uint8_t *samples,
                struct trace *trace, struct error *error)
{
    struct trace own = {0};
    lines levels = 0;

    for (size_t i = 0; i < program->count; i++) {
        const struct step *step = &program->steps[i];

        levels = step->levels;
        tap.digest = mixed(tap.digest, levels << 2 | step->drive << 1 | step->sample);
        tap.digest = mixed(tap.digest, step->hold / NANOSECOND);
    }
    if (!trace && tap.cycles)
        trace = &own;

    bool ran = heard("run", levels, error) && real_port->run(port, program, samples, trace, error);
    if (ran && tap.cycles)
        decoder_run(tap.unit->spec, trace, keep_cycle, NULL);
    trace_free(&own);
    return ran;
}

static void sleep_for(struct port *port, picos time)
{
    heard("sleep", picos_to_seconds(time), &(struct error){0});
    real_port->sleep(port, time);
}

static bool set_supply(struct instruments *self, double volts, struct error *error)
{
    return heard("supply", volts, error) && real->set_supply(self, volts, error);
}

static bool set_contrast(struct instruments *self, double volts, struct error *error)
{
    return heard("contrast", volts, error) && real->set_contrast(self, volts, error);
}

static bool set_led(struct instruments *self, struct led_drive drive, struct error *error)
{
    mix_value(drive.voltage);
    return heard("led", drive.reverse ? -drive.current : drive.current, error) &&
           real->set_led(self, drive, error);
}

static bool read_meters(struct instruments *self, const enum meter *meters, size_t count,
                        struct reading *readings, struct error *error)
{
    double seconds = picos_to_seconds(unit_now(tap.unit) - tap.script_from);

    for (size_t i = 0; i < count; i++)
        if (!heard("read", meters[i], error))
            return false;
    if (!real->read(self, meters, count, readings, error))
        return false;
    for (size_t i = 0; tap.script && i < count; i++)
        tap.script(meters[i], seconds, &readings[i]);
    return true;
}

static bool check_meter(struct instruments *self, enum meter meter, bool *checked,
                        struct error *error)
{
    return heard("control", meter, error) && real->check_meter(self, meter, checked, error);
}

static bool all_off(struct instruments *self, struct error *error)
{
    return heard("off", NAN, error) && real->all_off(self, error);
}

void tap_begin(struct unit *unit)
{
    tap = (struct tap){.unit = unit, .calls = g_array_new(FALSE, FALSE, sizeof(struct call))};
    real_port = unit->port->ops;
    tapped_port = *real_port;
    tapped_port.attach = attach;
    tapped_port.release = release;
    tapped_port.run = run;
    tapped_port.sleep = sleep_for;
    unit->port->ops = &tapped_port;

    real = unit->instruments->ops;
    tapped = *real;
    tapped.set_supply = set_supply;
    tapped.set_contrast = set_contrast;
    tapped.set_led = set_led;
    tapped.read = read_meters;
    tapped.check_meter = check_meter;
    tapped.all_off = all_off;
    unit->instruments->ops = &tapped;
}

void tap_end(void)
{
    tap.unit->port->ops = real_port;
    tap.unit->instruments->ops = real;
    g_clear_pointer(&tap.calls, g_array_unref);
    g_clear_pointer(&tap.cycles, g_array_unref);
}

void tap_clear(void)
{
    g_array_set_size(tap.calls, 0);
    g_array_set_size(tap.cycles, 0);
}

bool tap_should_stop(void *context G_GNUC_UNUSED)
{
    return tap.stop_at > 0 && unit_now(tap.unit) >= tap.stop_at;
}

static struct {
    struct profile *profile;
    struct rig *rig;
    struct sim_module *module;
    struct hardware *hardware;
    struct unit unit;
} opened;

static struct sim_module *new_module(struct trial_run run, const struct backlight *backlight)
{
    g_auto(GStrv) faults = g_strsplit(run.faults ? run.faults : "", " ", 0);
    g_auto(GStrv) traits = g_strsplit(run.traits ? run.traits : "", " ", 0);
    struct sim_unit which = {-1, (const char *const *)faults, (const char *const *)traits};
    struct error error = {0};
    struct sim_module *module = sim_module_new(opened.profile, backlight, &which, &error);

    ck_assert_msg(module != NULL, "%s", error.message);
    return module;
}

struct unit *tap_open(struct trial_run run)
{
    static const struct observer observer = {.should_stop = tap_should_stop};
    struct unit *unit = &opened.unit;

    *unit = (struct unit){.observer = &observer, .record = record_new()};
    unit->record->simulated = true;
    unit->profile = opened.profile = loaded_profile(run.module);
    unit->rig = opened.rig = rig_load(run.rig ? run.rig : "ideal", &unit->error);
    unit->backlight = profile_backlight(unit->profile, run.variant, &unit->error);
    unit->spec = run.bus ? profile_bus(unit->profile, run.bus, &unit->error) : unit->profile->buses;
    ck_assert_msg(!error_is_set(&unit->error), "%s", unit->error.message);

    opened.module = new_module(run, unit->backlight);
    opened.hardware = hardware_simulate(unit->rig, opened.module, -1, &unit->error);
    unit->port = opened.hardware->port;
    unit->instruments = opened.hardware->instruments;
    unit->bus = bus_new(unit->port, unit->rig, unit->profile, unit->spec, &unit->error);
    unit->lcd = lcd_new(unit->profile, unit->bus);
    tap_begin(unit);
    tap.cycles = g_array_new(FALSE, FALSE, sizeof(struct bus_cycle));
    return unit;
}

void tap_close(void)
{
    struct unit *unit = &opened.unit;

    unit_power_off(unit);
    tap_end();
    g_clear_pointer(&unit->lcd, lcd_free);
    g_clear_pointer(&unit->bus, bus_free);
    record_free(unit->record);
    hardware_close(opened.hardware);
    sim_module_free(opened.module);
    rig_free(opened.rig);
    profile_free(opened.profile);
}

struct sim_module *tap_module(void)
{
    return opened.module;
}

const char *tap_story(const char *names)
{
    static char text[1024];
    g_auto(GStrv) wanted = g_strsplit(names, " ", 0);
    g_autoptr(GString) story = g_string_new(NULL);

    for (guint i = 0; i < tap.calls->len; i++) {
        struct call call = g_array_index(tap.calls, struct call, i);

        if (!g_strv_contains((const char *const *)wanted, call.name))
            continue;
        g_string_append_printf(story, "%s%s", story->len ? " " : "", call.name);
        if (g_str_equal(call.name, "read") || g_str_equal(call.name, "control"))
            g_string_append_printf(story, "=%s", meter_names[(int)call.value]);
        else if (!isnan(call.value) && !g_str_equal(call.name, "run"))
            g_string_append_printf(story, "=%.4g", call.value);
    }
    g_strlcpy(text, story->str, sizeof text);
    return text;
}

int tap_count(const char *name)
{
    int count = 0;

    for (guint i = 0; i < tap.calls->len; i++)
        count += g_str_equal(g_array_index(tap.calls, struct call, i).name, name);
    return count;
}

struct call tap_last(const char *name)
{
    for (guint i = tap.calls->len; i-- > 0;)
        if (g_str_equal(g_array_index(tap.calls, struct call, i).name, name))
            return g_array_index(tap.calls, struct call, i);
    ck_abort_msg("nothing called %s", name);
    return (struct call){0};
}
