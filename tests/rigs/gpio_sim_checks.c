/* The GPIO port on a real kernel, inside QEMU. GPIO_SIM names a gpio-sim chip in sysfs. */
#include "hw/gpio/gpio_port.h"
#include "hw/gpio/linux_lines.h"
#include "tests/support/harness.h"
#include "tests/support/port_bench.h"

#include <stdio.h>

static struct port_bench *bench;
static const struct wiring *wiring;

static FILE *open_attribute(int pin, const char *name, const char *mode)
{
    g_autofree char *path = g_strdup_printf("%s/sim_gpio%d/%s", g_getenv("GPIO_SIM"), pin, name);
    FILE *file = fopen(path, mode);

    ck_assert_msg(file != NULL, "cannot open %s", path);
    return file;
}

static bool is_high(struct wire wire)
{
    FILE *file = open_attribute(wire.pin, "value", "r");
    int value = fgetc(file);

    fclose(file);
    return value == '1';
}

static void pull(struct wire wire, bool up)
{
    FILE *file = open_attribute(wire.pin, "pull", "w");

    fputs(up ? "pull-up" : "pull-down", file);
    ck_assert_int_eq(fclose(file), 0);
}

static lines kernel_levels(void)
{
    lines levels = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        levels |= is_high(wiring->line[line]) << line;
    return levels;
}

static struct port *open_port(struct error *error)
{
    struct gpio_device device;

    ck_assert_msg(gpio_devices_choose(bench->rig, &device, error), "%s", error->message);
    return gpio_port_open(bench->rig, linux_lines_open(bench->rig, &device, error), error);
}

static void attach(const char *bus)
{
    bench = port_bench_new("rpi-gpio", NULL, -1);
    bench->port = open_port(&bench->error);
    ck_assert_msg(bench->port != NULL, "%s", bench->error.message);
    ck_assert(port_bench_attach(bench, bus));
    wiring = &bench->rig->wiring[bench->bus->protocol];
}

START_TEST(each_line_reaches_the_level_meant)
{
    static const char *const buses[] = {"8080", "6800", "serial"};

    attach(buses[_i]);
    lines used = bus_spec_lines(bench->bus);
    for (int line = 0; line < LINE_PS; line++) {
        lines levels = bench->idle ^ LINE_BIT(line);

        program_set(&bench->program, levels, true, MICROSECOND);
        port_bench_run(bench);
        ck_assert_uint_eq(kernel_levels() & used, levels & used);
        ck_assert(is_high(wiring->data_direction) && !is_high(wiring->data_enable));
    }
    port_bench_free(bench);
}
END_TEST

START_TEST(the_bus_turns_round_and_leaves_the_other_lines_alone)
{
    attach("8080");
    for (int byte = 0x01; byte <= 0xFF; byte = byte * 3 + 1) {
        program_set(&bench->program, bench->idle | (~byte & LINES_DATA), true, 0);
        port_bench_run(bench);
        ck_assert_uint_eq(kernel_levels(), bench->idle | (~byte & LINES_DATA));

        program_set(&bench->program, bench->idle, false, 0);
        port_bench_run(bench);
        for (int line = LINE_D0; line <= LINE_D7; line++)
            pull(wiring->line[line], byte & LINE_BIT(line));
        program_set(&bench->program, bench->idle, false, 0);
        program_sample(&bench->program, 0);
        port_bench_run(bench);
        ck_assert_uint_eq(bench->samples[0], byte);
        ck_assert_uint_eq(kernel_levels() & ~LINES_DATA, bench->idle);
        ck_assert(!is_high(wiring->data_direction));
    }
    port_bench_free(bench);
}
END_TEST

START_TEST(switches_start_off_and_follow)
{
    attach("8080");
    for (size_t i = 0; i < bench->rig->switch_count; i++) {
        struct wire wire = bench->rig->switches[i];

        ck_assert(is_high(wire));
        ck_assert(bench->port->ops->set_switch(bench->port, wire, true, &bench->error));
        ck_assert(!is_high(wire));
        ck_assert(bench->port->ops->set_switch(bench->port, wire, false, &bench->error));
        ck_assert(is_high(wire));
    }
    port_bench_free(bench);
}
END_TEST

START_TEST(a_line_in_use_is_refused_with_its_holder)
{
    struct error error = {0};

    attach("8080");
    ck_assert_ptr_null(open_port(&error));
    assert_contains(error.message, "is in use by lcdbench");
    port_bench_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_line_reaches_the_level_meant, 0, 3);
    tcase_add_test(tests, the_bus_turns_round_and_leaves_the_other_lines_alone);
    tcase_add_test(tests, switches_start_off_and_follow);
    tcase_add_test(tests, a_line_in_use_is_refused_with_its_holder);
}
