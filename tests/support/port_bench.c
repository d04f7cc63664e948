#include "tests/support/port_bench.h"

#include "hw/ftdi/ftdi_port.h"
#include "hw/gpio/gpio_port.h"
#include "hw/sim/ftdi_link.h"
#include "hw/sim/gpio_lines.h"
#include "hw/sim/ideal_port.h"
#include "tests/support/harness.h"

struct port_bench *port_bench_new(const char *rig, const char *fault, int64_t seed)
{
    struct port_bench *bench = g_new0(struct port_bench, 1);
    const struct sim_unit unit = {.seed = seed, .faults = (const char *const[]){fault, NULL}};

    bench->rig = rig_load(rig, &bench->error);
    bench->profile = profile_load("bthq128064avd", &bench->error);
    ck_assert_msg(!error_is_set(&bench->error), "%s", bench->error.message);
    bench->module = sim_module_new(bench->profile, NULL, &unit, &bench->error);
    ck_assert_ptr_nonnull(bench->module);
    bench->board = sim_board_new(bench->rig, bench->module, seed);
    return bench;
}

void port_bench_use_link(struct port_bench *bench, struct ftdi_link *link)
{
    bench->port = ftdi_port_open(bench->rig, link, &bench->error);
    ck_assert_msg(bench->port != NULL, "%s", bench->error.message);
}

struct port_bench *port_bench_simulate(struct port_bench *bench, size_t packet_size, int64_t seed)
{
    const struct rig *rig = bench->rig;

    if (rig->adapter == ADAPTER_IDEAL)
        bench->port = sim_ideal_port_open(rig, bench->board);
    else if (rig->adapter == ADAPTER_GPIO)
        bench->port =
            gpio_port_open(rig, sim_gpio_lines_new(rig, bench->board, seed), &bench->error);
    else
        port_bench_use_link(bench, sim_ftdi_link_new(rig, bench->board, packet_size, seed));
    ck_assert_msg(bench->port != NULL, "%s", bench->error.message);
    return bench;
}

void port_bench_free(struct port_bench *bench)
{
    if (bench->port != NULL)
        bench->port->ops->close(bench->port);
    sim_board_free(bench->board);
    sim_module_free(bench->module);
    profile_free(bench->profile);
    rig_free(bench->rig);
    program_free(&bench->program);
    trace_free(&bench->trace);
    g_free(bench->samples);
    g_free(bench);
}

bool port_bench_attach(struct port_bench *bench, const char *bus)
{
    bench->bus = profile_bus(bench->profile, bus, &bench->error);
    if (!rig_wires(bench->rig, bench->bus))
        return false;
    bench->idle = bus_spec_idle(bench->bus);
    ck_assert_msg(bench->port->ops->attach(bench->port, bench->bus, bench->idle, &bench->error),
                  "%s", bench->error.message);
    return true;
}

void port_bench_run(struct port_bench *bench)
{
    bench->samples = g_realloc(bench->samples, bench->program.sample_count + 1);
    trace_clear(&bench->trace);
    ck_assert_msg(bench->port->ops->run(bench->port, &bench->program, bench->samples, &bench->trace,
                                        &bench->error),
                  "%s", bench->error.message);
    program_clear(&bench->program);
}

const struct trace_event *nth_change(const struct trace *trace, enum line line, int n)
{
    const struct trace_event *before = trace->events;

    for (const struct trace_event *event = before + 1; event < trace->events + trace->count;
         event++) {
        if (event->sample)
            continue;
        lines changed = (event->levels ^ before->levels) | (event->unknown ^ before->unknown);
        if ((changed & LINE_BIT(line)) && n-- == 0)
            return event;
        before = event;
    }
    ck_abort_msg("%s does not change so often", line_names[line]);
    return NULL;
}
