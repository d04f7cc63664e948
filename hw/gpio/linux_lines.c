#include "hw/gpio/linux_lines.h"

#include "hw/common/host_clock.h"
#include "hw/gpio/i2c_dev.h"
#include "hw/gpio/libgpiod.h"

#include <errno.h>
#include <sched.h>

/* The Raspberry Pi 5's pins are across PCIe, where a write may land after its call has returned. */
#define POSTED_WRITES_LABEL "pinctrl-rp1"

struct linux_lines {
    struct gpio_lines lines;
    struct gpio_device device;
    struct gpiod_chip *chip;
    bool posts_writes;
    bool may_hurry;
    struct i2c_dev i2c;
    struct host_clock clock;
};

static struct linux_lines *lines_of(struct gpio_lines *gpio)
{
    return (struct linux_lines *)gpio;
}

static bool failed(const struct gpio_lines *gpio, struct error *error)
{
    return error_set(error, ERROR_RIG, "%s stopped working: %s", gpio->identity, g_strerror(errno));
}

static bool refuse_claim(struct linux_lines *self, const struct gpio_group *group,
                         struct error *error)
{
    int cause = errno;

    for (size_t i = 0; i < group->count; i++) {
        unsigned offset = group->offsets[i];
        char holder[32];

        if (offset >= self->device.line_count)
            return error_set(error, ERROR_RIG, "%s has no GPIO%u, only %u lines; correct the rig",
                             self->lines.identity, offset, self->device.line_count);
        if (libgpiod_holder(self->chip, offset, holder, sizeof holder))
            return error_set(error, ERROR_RIG,
                             "GPIO%u of %s is in use by %s; stop that, or wire another line",
                             offset, self->lines.identity, holder[0] ? holder : "the kernel");
    }
    errno = cause;
    return failed(&self->lines, error);
}

static bool claim(struct gpio_lines *gpio, struct gpio_group *group, struct error *error)
{
    return libgpiod_claim(lines_of(gpio)->chip, group) ||
           refuse_claim(lines_of(gpio), group, error);
}

/* A read cannot overtake the writes before it. */
static bool landed(struct gpio_lines *gpio, const struct gpio_group *group)
{
    uint32_t unwanted;

    return !lines_of(gpio)->posts_writes || libgpiod_get(group, &unwanted);
}

static bool turn(struct gpio_lines *gpio, const struct gpio_group *group, struct error *error)
{
    return (libgpiod_turn(group) && landed(gpio, group)) || failed(gpio, error);
}

static bool set(struct gpio_lines *gpio, const struct gpio_group *group, struct error *error)
{
    return (libgpiod_set(group) && landed(gpio, group)) || failed(gpio, error);
}

static bool get(struct gpio_lines *gpio, const struct gpio_group *group, uint32_t *values,
                struct error *error)
{
    return libgpiod_get(group, values) || failed(gpio, error);
}

static void unclaim(struct gpio_lines *gpio G_GNUC_UNUSED, struct gpio_group *group)
{
    libgpiod_unclaim(group);
}

static bool i2c(struct gpio_lines *gpio, const struct i2c_transfer *transfer, struct error *error)
{
    return i2c_dev_transfer(&lines_of(gpio)->i2c, transfer, error);
}

/* On Linux this changes the calling thread alone. The lowest such priority outranks all others. */
static void hurry(struct gpio_lines *gpio, bool on)
{
    struct sched_param priority = {.sched_priority = on ? 1 : 0};

    if (lines_of(gpio)->may_hurry)
        lines_of(gpio)->may_hurry =
            sched_setscheduler(0, on ? SCHED_FIFO : SCHED_OTHER, &priority) == 0;
}

static picos now(struct gpio_lines *gpio)
{
    return host_clock_now(&lines_of(gpio)->clock);
}

static void sleep_for(struct gpio_lines *gpio, picos time)
{
    host_clock_sleep(&lines_of(gpio)->clock, time);
}

static void free_lines(struct gpio_lines *gpio)
{
    i2c_dev_close(&lines_of(gpio)->i2c);
    g_clear_pointer(&lines_of(gpio)->chip, gpiod_chip_close);
    g_free(gpio);
}

static const struct gpio_lines_ops ops = {
    .claim = claim,
    .turn = turn,
    .set = set,
    .get = get,
    .unclaim = unclaim,
    .i2c = i2c,
    .hurry = hurry,
    .now = now,
    .sleep = sleep_for,
    .free = free_lines,
};

struct gpio_lines *linux_lines_open(const struct rig *rig, const struct gpio_device *device,
                                    struct error *error)
{
    struct gpiod_chip *chip = rig->gpio_labels != NULL ? gpiod_chip_open(device->path) : NULL;

    if (chip == NULL && rig->gpio_labels != NULL) {
        error_set(error, ERROR_RIG, "cannot open %s: %s", device->path, g_strerror(errno));
        return NULL;
    }
    struct linux_lines *self = g_new(struct linux_lines, 1);
    *self = (struct linux_lines){
        .lines.ops = &ops,
        .device = *device,
        .chip = chip,
        .posts_writes = strcmp(device->label, POSTED_WRITES_LABEL) == 0,
        /* A policy that the user chose, with chrt, is left alone. */
        .may_hurry = sched_getscheduler(0) == SCHED_OTHER,
        .i2c.path = rig->i2c_device,
        .clock = host_clock_start(),
    };
    if (chip == NULL)
        g_strlcpy(self->lines.identity, rig->i2c_device, sizeof self->lines.identity);
    else
        g_snprintf(self->lines.identity, sizeof self->lines.identity, "%s at %s (libgpiod %s)",
                   device->label, device->path, libgpiod_version());
    return &self->lines;
}
