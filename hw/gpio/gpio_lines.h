/* A GPIO chip's lines and the I2C bus beside them: Linux's, or the simulation of them. */
#ifndef LCDBENCH_GPIO_GPIO_LINES_H
#define LCDBENCH_GPIO_GPIO_LINES_H

#include "bench/pins/port.h"

enum { GPIO_GROUP_MAX = 32 };

/* Lines that are held together and share a direction. In `values`, bit 0 is the first offset. */
struct gpio_group {
    size_t count;
    unsigned offsets[GPIO_GROUP_MAX];
    bool output;
    uint32_t values;
    void *claim; /* the back end's; NULL while the lines are not held */
};

struct gpio_lines;

/* A call takes effect at some moment before it returns, and not on all its lines at once. */
struct gpio_lines_ops {
    /* `claim` and `turn` apply the group's direction and values; `set` only its values. */
    bool (*claim)(struct gpio_lines *self, struct gpio_group *group, struct error *error);
    bool (*turn)(struct gpio_lines *self, const struct gpio_group *group, struct error *error);
    bool (*set)(struct gpio_lines *self, const struct gpio_group *group, struct error *error);
    bool (*get)(struct gpio_lines *self, const struct gpio_group *group, uint32_t *values,
                struct error *error);
    /* An output may stay driven afterwards, as it does on a Raspberry Pi. */
    void (*unclaim)(struct gpio_lines *self, struct gpio_group *group);
    bool (*i2c)(struct gpio_lines *self, const struct i2c_transfer *transfer, struct error *error);
    /* Whether the calling thread should run at real-time priority, if it is allowed to. */
    void (*hurry)(struct gpio_lines *self, bool on);
    picos (*now)(struct gpio_lines *self);
    void (*sleep)(struct gpio_lines *self, picos time);
    void (*free)(struct gpio_lines *self);
};

struct gpio_lines {
    const struct gpio_lines_ops *ops;
    char identity[96];
};

#endif
