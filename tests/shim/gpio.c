/* Both versions of the GPIO character device, behaving as a Raspberry Pi's does; and i2c-dev. */
#include "tests/shim/gpio.h"

#include "hw/sim/gpio_lines.h"
#include "tests/shim/clock.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sched.h>

enum { CHIP_LINES = 58 };

static uint64_t held;
static bool write_in_flight;
static _Thread_local bool hurried;

static const char *rig_label(void)
{
    return fake_text("FAKE_LABEL", "pinctrl-bcm2711");
}

static bool is_held(unsigned offset)
{
    return (held >> offset & 1) || fake_number("FAKE_BUSY_LINE", -1) == offset;
}

/* NULL if the chip has gone. On the host's clock a call takes what time it really does. */
static struct world *begin_call(void)
{
    struct world *world = world_enter();

    if (fake_clock_is_virtual())
        world_spend(world->rig->step);
    world->observed->hurried_calls += hurried;
    if (!world_is_cut(CUT_UNPLUG))
        return world;
    world_leave();
    return NULL;
}

/* Lines move one by one, in the order of their offsets. */
static int apply(const struct line_request *request, bool is_new)
{
    struct world *world = begin_call();

    if (world == NULL)
        return -ENODEV;
    if (write_in_flight && !is_new)
        world_misuse("a posted write was not known to have landed before the next");
    write_in_flight = !is_new && strcmp(rig_label(), "pinctrl-rp1") == 0;
    world->observed->line_requests += is_new;

    int8_t states[CHIP_LINES];
    memset(states, -1, sizeof states);
    for (size_t i = 0; i < request->count; i++)
        states[request->offsets[i]] = !(request->outputs >> i & 1) ? PIN_RELEASED
                                      : request->values >> i & 1   ? PIN_HIGH
                                                                   : PIN_LOW;
    for (int offset = 0; offset < CHIP_LINES; offset++) {
        if (states[offset] >= 0) {
            sim_socket_set(world->socket, offset, states[offset]);
            sim_socket_commit(world->socket);
        }
    }
    world_leave();
    return 0;
}

static int look(const struct line_request *request, uint64_t *values)
{
    struct world *world = begin_call();

    if (world == NULL)
        return -ENODEV;
    write_in_flight = false;
    *values = sim_socket_get(world->socket, request->offsets, request->count);
    world_leave();
    return 0;
}

static void configure_v1(struct line_request *request, uint32_t flags, const uint8_t *values)
{
    request->outputs = flags & GPIOHANDLE_REQUEST_OUTPUT ? UINT64_MAX : 0;
    request->values = 0;
    for (size_t i = 0; i < request->count; i++)
        request->values |= (uint64_t)(values[i] != 0) << i;
}

/* A line's first attribute of a kind counts. An output that is given no value goes low. */
static void configure_v2(struct line_request *request, const struct gpio_v2_line_config *config)
{
    request->outputs = config->flags & GPIO_V2_LINE_FLAG_OUTPUT ? UINT64_MAX : 0;
    request->values = 0;
    for (size_t i = config->num_attrs; i-- > 0;) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        uint64_t mask = config->attrs[i].mask;

        if (attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS)
            request->outputs = (request->outputs & ~mask) |
                               (attribute->flags & GPIO_V2_LINE_FLAG_OUTPUT ? mask : 0);
        if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
            request->values = (request->values & ~mask) | (attribute->values & mask);
    }
}

static int grant(struct line_request *request, const uint32_t *offsets, int *descriptor)
{
    uint64_t wanted = 0;

    for (size_t i = 0; i < request->count; i++) {
        if (offsets[i] >= CHIP_LINES)
            return -EINVAL;
        if (is_held(offsets[i]))
            return -EBUSY;
        request->offsets[i] = offsets[i];
        wanted |= UINT64_C(1) << offsets[i];
    }
    int status = apply(request, true);
    if (status == 0) {
        held |= wanted;
        *descriptor = files_open_request(g_memdup2(request, sizeof *request));
    }
    return status;
}

/* Outputs stay driven. */
void gpio_request_close(struct line_request *request)
{
    for (size_t i = 0; i < request->count; i++)
        held &= ~(UINT64_C(1) << request->offsets[i]);
    g_free(request);
}

static int describe_chip(int chip, struct gpiochip_info *info)
{
    g_snprintf(info->name, sizeof info->name, "gpiochip%d", chip);
    g_strlcpy(info->label, chip == RIG_CHIP ? rig_label() : "decoy", sizeof info->label);
    info->lines = CHIP_LINES;
    return 0;
}

static int describe_line(unsigned offset, char *consumer, bool *used)
{
    *used = offset < CHIP_LINES && is_held(offset);
    g_strlcpy(consumer, *used ? "spi0 CS1" : "", GPIO_MAX_NAME_SIZE);
    return offset < CHIP_LINES ? 0 : -EINVAL;
}

int gpio_chip_ioctl(int chip, unsigned long command, void *argument)
{
    struct gpioline_info *info = argument;
    struct gpio_v2_line_info *info_v2 = argument;
    struct gpiohandle_request *handle = argument;
    struct gpio_v2_line_request *lines_v2 = argument;
    struct line_request request = {0};
    bool used;
    int status;

    if (command == GPIO_GET_CHIPINFO_IOCTL)
        return describe_chip(chip, argument);
    switch (chip == RIG_CHIP ? command : 0) {
    case GPIO_GET_LINEINFO_IOCTL:
        status = describe_line(info->line_offset, info->consumer, &used);
        info->flags = used ? GPIOLINE_FLAG_KERNEL : 0;
        return status;
    case GPIO_V2_GET_LINEINFO_IOCTL:
        status = describe_line(info_v2->offset, info_v2->consumer, &used);
        info_v2->flags = used ? GPIO_V2_LINE_FLAG_USED : 0;
        return status;
    case GPIO_GET_LINEHANDLE_IOCTL:
        request.count = handle->lines;
        configure_v1(&request, handle->flags, handle->default_values);
        return grant(&request, handle->lineoffsets, &handle->fd);
    case GPIO_V2_GET_LINE_IOCTL:
        request.count = lines_v2->num_lines;
        configure_v2(&request, &lines_v2->config);
        return grant(&request, lines_v2->offsets, &lines_v2->fd);
    default:
        return -EINVAL;
    }
}

static int get_v1(const struct line_request *request, struct gpiohandle_data *data)
{
    uint64_t values = 0;
    int status = look(request, &values);

    for (size_t i = 0; i < request->count; i++)
        data->values[i] = values >> i & 1;
    return status;
}

int gpio_request_ioctl(struct line_request *request, unsigned long command, void *argument)
{
    const struct gpiohandle_config *config = argument;
    struct gpio_v2_line_values *values = argument;
    uint64_t bits = 0;
    int status;

    switch (command) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        return get_v1(request, argument);
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        status = look(request, &bits);
        values->bits = bits & values->mask;
        return status;
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        if (request->outputs == 0)
            return -EPERM;
        configure_v1(request, GPIOHANDLE_REQUEST_OUTPUT, argument);
        break;
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        if (values->mask & ~request->outputs)
            return -EPERM;
        request->values = (request->values & ~values->mask) | (values->bits & values->mask);
        break;
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        configure_v1(request, config->flags, config->default_values);
        break;
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        configure_v2(request, argument);
        break;
    default:
        return -EINVAL;
    }
    return apply(request, false);
}

int i2c_ioctl(unsigned long command, void *argument)
{
    const struct i2c_rdwr_ioctl_data *data = argument;
    struct i2c_transfer transfer = {0};

    if (command != I2C_RDWR)
        return -ENOTTY;
    for (const struct i2c_msg *message = data->msgs; message < data->msgs + data->nmsgs;
         message++) {
        if (message->len == 0)
            return -EOPNOTSUPP;
        transfer.address = (uint8_t)message->addr;
        if (message->flags & I2C_M_RD) {
            transfer.read = message->buf;
            transfer.read_count = message->len;
        } else {
            transfer.write = message->buf;
            transfer.write_count = message->len;
        }
    }

    struct world *world = world_enter();
    int status = (int)data->nmsgs;
    if (world_is_cut(CUT_UNPLUG)) {
        status = -ENODEV;
    } else if (world_is_cut(CUT_MUTE)) {
        world_spend(SECOND);
        status = -ETIMEDOUT;
    } else if (world_is_cut(CUT_SHORT_READ)) {
        status--;
    } else if (!sim_i2c_transfer(world->board, world->rig->i2c_rate, &transfer)) {
        status = -EREMOTEIO;
    }
    world_leave();
    return status;
}

/* Noted, but not done: a test that spins at real-time priority would starve its host. */
EXPORT int sched_setscheduler(pid_t process G_GNUC_UNUSED, int policy,
                              const struct sched_param *priority G_GNUC_UNUSED)
{
    if (fake_number("FAKE_NO_REALTIME", 0)) {
        errno = EPERM;
        return -1;
    }
    hurried = policy == SCHED_FIFO;
    return 0;
}
