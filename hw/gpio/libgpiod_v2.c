/* libgpiod 2. A claim is a request; turning it round restates every line, in the same order. */
#include "hw/gpio/libgpiod.h"

static void unpack(const struct gpio_group *group, enum gpiod_line_value *values)
{
    for (size_t i = 0; i < group->count; i++)
        values[i] = group->values >> i & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

const char *libgpiod_version(void)
{
    return gpiod_api_version();
}

bool libgpiod_describe(struct gpiod_chip *chip, struct gpio_device *device)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);

    if (info == NULL)
        return false;
    g_strlcpy(device->name, gpiod_chip_info_get_name(info), sizeof device->name);
    g_strlcpy(device->label, gpiod_chip_info_get_label(info), sizeof device->label);
    device->line_count = (unsigned)gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);
    return true;
}

bool libgpiod_holder(struct gpiod_chip *chip, unsigned offset, char *name, size_t size)
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info(chip, offset);
    bool used = info != NULL && gpiod_line_info_is_used(info);

    if (used) {
        const char *consumer = gpiod_line_info_get_consumer(info);

        g_strlcpy(name, consumer != NULL ? consumer : "", size);
    }
    gpiod_line_info_free(info);
    return used;
}

static struct gpiod_line_config *config_of(const struct gpio_group *group)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *config = gpiod_line_config_new();
    enum gpiod_line_direction direction =
        group->output ? GPIOD_LINE_DIRECTION_OUTPUT : GPIOD_LINE_DIRECTION_INPUT;
    enum gpiod_line_value values[GPIO_GROUP_MAX];

    unpack(group, values);
    if (settings == NULL || config == NULL ||
        gpiod_line_settings_set_direction(settings, direction) < 0 ||
        gpiod_line_config_add_line_settings(config, group->offsets, group->count, settings) < 0 ||
        (group->output && gpiod_line_config_set_output_values(config, values, group->count) < 0))
        g_clear_pointer(&config, gpiod_line_config_free);
    gpiod_line_settings_free(settings);
    return config;
}

bool libgpiod_claim(struct gpiod_chip *chip, struct gpio_group *group)
{
    struct gpiod_request_config *request = gpiod_request_config_new();
    struct gpiod_line_config *config = config_of(group);

    if (request != NULL && config != NULL) {
        gpiod_request_config_set_consumer(request, GPIO_CONSUMER);
        group->claim = gpiod_chip_request_lines(chip, request, config);
    }
    gpiod_line_config_free(config);
    gpiod_request_config_free(request);
    return group->claim != NULL;
}

bool libgpiod_turn(const struct gpio_group *group)
{
    struct gpiod_line_config *config = config_of(group);
    bool ok = config != NULL && gpiod_line_request_reconfigure_lines(group->claim, config) == 0;

    gpiod_line_config_free(config);
    return ok;
}

bool libgpiod_set(const struct gpio_group *group)
{
    enum gpiod_line_value values[GPIO_GROUP_MAX];

    unpack(group, values);
    return gpiod_line_request_set_values(group->claim, values) == 0;
}

bool libgpiod_get(const struct gpio_group *group, uint32_t *values)
{
    enum gpiod_line_value levels[GPIO_GROUP_MAX];

    if (gpiod_line_request_get_values(group->claim, levels) < 0)
        return false;
    *values = 0;
    for (size_t i = 0; i < group->count; i++)
        *values |= (uint32_t)(levels[i] == GPIOD_LINE_VALUE_ACTIVE) << i;
    return true;
}

void libgpiod_unclaim(struct gpio_group *group)
{
    gpiod_line_request_release(group->claim);
    group->claim = NULL;
}
