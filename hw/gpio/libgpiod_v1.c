/* libgpiod 1.6. A claim is a bulk, always set whole: setting one of its lines zeroes the others. */
#include "hw/gpio/libgpiod.h"

static void unpack(const struct gpio_group *group, int *values)
{
    for (size_t i = 0; i < group->count; i++)
        values[i] = (int)(group->values >> i & 1);
}

const char *libgpiod_version(void)
{
    return gpiod_version_string();
}

bool libgpiod_describe(struct gpiod_chip *chip, struct gpio_device *device)
{
    g_strlcpy(device->name, gpiod_chip_name(chip), sizeof device->name);
    g_strlcpy(device->label, gpiod_chip_label(chip), sizeof device->label);
    device->line_count = gpiod_chip_num_lines(chip);
    return true;
}

bool libgpiod_holder(struct gpiod_chip *chip, unsigned offset, char *name, size_t size)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

    if (line == NULL || !gpiod_line_is_used(line))
        return false;
    g_strlcpy(name, gpiod_line_consumer(line) != NULL ? gpiod_line_consumer(line) : "", size);
    return true;
}

bool libgpiod_claim(struct gpiod_chip *chip, struct gpio_group *group)
{
    struct gpiod_line_bulk bulk;
    int values[GPIO_GROUP_MAX];

    unpack(group, values);
    if (gpiod_chip_get_lines(chip, group->offsets, (unsigned)group->count, &bulk) < 0)
        return false;
    if (group->output ? gpiod_line_request_bulk_output(&bulk, GPIO_CONSUMER, values) < 0
                      : gpiod_line_request_bulk_input(&bulk, GPIO_CONSUMER) < 0)
        return false;
    group->claim = g_memdup2(&bulk, sizeof bulk);
    return true;
}

bool libgpiod_turn(const struct gpio_group *group)
{
    int values[GPIO_GROUP_MAX];

    if (!group->output)
        return gpiod_line_set_direction_input_bulk(group->claim) == 0;
    unpack(group, values);
    return gpiod_line_set_direction_output_bulk(group->claim, values) == 0;
}

bool libgpiod_set(const struct gpio_group *group)
{
    int values[GPIO_GROUP_MAX];

    unpack(group, values);
    return gpiod_line_set_value_bulk(group->claim, values) == 0;
}

bool libgpiod_get(const struct gpio_group *group, uint32_t *values)
{
    int levels[GPIO_GROUP_MAX];

    if (gpiod_line_get_value_bulk(group->claim, levels) < 0)
        return false;
    *values = 0;
    for (size_t i = 0; i < group->count; i++)
        *values |= (uint32_t)(levels[i] != 0) << i;
    return true;
}

void libgpiod_unclaim(struct gpio_group *group)
{
    gpiod_line_release_bulk(group->claim);
    g_clear_pointer(&group->claim, g_free);
}
