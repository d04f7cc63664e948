#include "bench/app/hardware/hardware.h"

#include "bench/app/hardware/guardian.h"
#include "bench/app/hardware/rig_lock.h"
#include "hw/backpack/backpack_port.h"
#include "hw/ftdi/ftdi_port.h"
#include "hw/ftdi/usb_link.h"
#include "hw/gpio/gpio_port.h"
#include "hw/gpio/linux_lines.h"
#include "hw/instruments/instruments.h"
#include "hw/sim/ftdi_link.h"
#include "hw/sim/gpio_lines.h"
#include "hw/sim/ideal_port.h"

#include <unistd.h>

/* The kernel may still be closing a killed runner's devices when its guardian first tries them. */
enum { SAFE_ATTEMPTS = 5, SAFE_PAUSE_MICROSECONDS = 100000 };

struct opened {
    struct hardware hardware;
    const struct rig *rig;
    struct usb_device usb;
    struct gpio_device gpio;
    int lock;
    struct guardian *guardian;
};

static struct opened *opened_new(const struct rig *rig)
{
    struct opened *self = g_new0(struct opened, 1);

    self->rig = rig;
    self->lock = -1;
    return self;
}

static struct hardware *kept_if(bool ok, struct hardware *hardware)
{
    if (ok)
        return hardware;
    hardware_close(hardware);
    return NULL;
}

/* The lock is named after the device, so two rig files for one fixture share it. */
static bool find_and_lock(struct opened *self, bool wait, const struct observer *observer,
                          struct error *error)
{
    const struct rig *rig = self->rig;
    g_autofree char *device = NULL;

    if (rig->adapter == ADAPTER_IDEAL)
        return error_set(error, ERROR_INPUT, "rig %s exists only in simulation", rig->name);
    if (rig->adapter == ADAPTER_GPIO && rig->gpio_labels == NULL)
        device = g_path_get_basename(rig->i2c_device);
    else if (rig->adapter == ADAPTER_GPIO && gpio_devices_choose(rig, &self->gpio, error))
        device = g_strdup(self->gpio.name);
    if (rig->adapter != ADAPTER_GPIO && usb_devices_choose(rig, &self->usb, error))
        device = g_strconcat("usb-", self->usb.path, NULL);
    if (device != NULL)
        self->lock = rig_lock_take(device, wait, observer, error);
    self->hardware.iio = iio_sysfs(NULL);
    return self->lock >= 0;
}

static bool open_real_port(struct opened *self, struct error *error)
{
    if (self->rig->adapter == ADAPTER_GPIO) {
        struct gpio_lines *gpio = linux_lines_open(self->rig, &self->gpio, error);

        self->hardware.port = gpio != NULL ? gpio_port_open(self->rig, gpio, error) : NULL;
    } else {
        struct ftdi_link *link = usb_link_open(&self->usb, error);

        self->hardware.port = link != NULL ? ftdi_port_open(self->rig, link, error) : NULL;
    }
    if (self->hardware.port != NULL && self->rig->backpack)
        self->hardware.port = backpack_port_open(self->rig, self->hardware.port);
    return self->hardware.port != NULL;
}

struct hardware *hardware_open_port(const struct rig *rig, bool wait,
                                    const struct observer *observer, struct error *error)
{
    struct opened *self = opened_new(rig);

    if (find_and_lock(self, wait, observer, error))
        self->guardian = guardian_start(rig, self->lock, error);
    return kept_if(self->guardian != NULL && open_real_port(self, error), &self->hardware);
}

struct hardware *hardware_simulate_port(const struct rig *rig, struct sim_module *module,
                                        int64_t seed, struct error *error)
{
    struct hardware *hardware = &opened_new(rig)->hardware;
    struct sim_board *board = sim_board_new(rig, module, seed);

    hardware->board = board;
    hardware->iio = sim_board_iio(board);
    if (rig->adapter == ADAPTER_IDEAL)
        hardware->port = sim_ideal_port_open(rig, board);
    else if (rig->adapter == ADAPTER_GPIO)
        hardware->port = gpio_port_open(rig, sim_gpio_lines_new(rig, board, seed), error);
    else
        hardware->port =
            ftdi_port_open(rig, sim_ftdi_link_new(rig, board, HIGH_SPEED_PACKET, seed), error);
    if (hardware->port != NULL && (rig->backpack || (rig->adapter == ADAPTER_IDEAL &&
                                                     profile_backpack(sim_module_profile(module)))))
        hardware->port = backpack_port_open(rig, hardware->port);
    return kept_if(hardware->port != NULL, hardware);
}

bool hardware_open_instruments(struct hardware *hardware, struct error *error)
{
    const struct rig *rig = ((struct opened *)hardware)->rig;

    hardware->instruments = rig->adapter == ADAPTER_IDEAL
                                ? sim_board_exact_instruments(hardware->board)
                                : instruments_open_over(rig, hardware->port, hardware->iio, error);
    return hardware->instruments != NULL;
}

struct hardware *hardware_open(const struct rig *rig, bool wait, const struct observer *observer,
                               struct error *error)
{
    struct hardware *hardware = hardware_open_port(rig, wait, observer, error);

    return kept_if(hardware != NULL && hardware_open_instruments(hardware, error), hardware);
}

struct hardware *hardware_simulate(const struct rig *rig, struct sim_module *module, int64_t seed,
                                   struct error *error)
{
    struct hardware *hardware = hardware_simulate_port(rig, module, seed, error);

    return kept_if(hardware != NULL && hardware_open_instruments(hardware, error), hardware);
}

static void shut_down(struct port *port, struct instruments *instruments)
{
    struct error ignored = {0};

    if (instruments != NULL) {
        port->ops->release(port, &ignored);
        instruments->ops->all_off(instruments, &ignored);
        instruments->ops->free(instruments);
    }
    port->ops->close(port);
}

void hardware_close(struct hardware *hardware)
{
    struct opened *self = (struct opened *)hardware;

    if (hardware == NULL)
        return;
    if (hardware->port != NULL)
        shut_down(hardware->port, hardware->instruments);
    g_clear_pointer(&hardware->board, sim_board_free);
    guardian_dismiss(self->guardian);
    if (self->lock >= 0)
        close(self->lock);
    g_free(self);
}

static bool open_patiently(struct opened *self, struct error *error)
{
    for (int attempt = 1; attempt < SAFE_ATTEMPTS; attempt++) {
        gint64 began = g_get_monotonic_time();

        if (open_real_port(self, &(struct error){0}))
            return true;
        if (g_get_monotonic_time() - began > SAFE_PAUSE_MICROSECONDS)
            break; /* not busy, but dead */
        g_usleep(SAFE_PAUSE_MICROSECONDS);
    }
    return open_real_port(self, error);
}

/* Opening the port releases the lines and the switches; opening the instruments zeroes the DACs. */
bool hardware_make_safe(const struct rig *rig, bool wait, const struct observer *observer,
                        struct error *error)
{
    struct opened *self = opened_new(rig);
    bool safe = find_and_lock(self, wait, observer, error) && open_patiently(self, error) &&
                hardware_open_instruments(&self->hardware, error);

    hardware_close(&self->hardware);
    return safe;
}
