/* A PCF8574 on a port's I2C bus: port values, waits and samples, queued and sent in batches. */
#ifndef LCDBENCH_BACKPACK_EXPANDER_H
#define LCDBENCH_BACKPACK_EXPANDER_H

#include "bench/pins/backpack.h"
#include "bench/pins/port.h"

enum { EXPANDER_BATCH = 512 };

/* An output is valid within this of its byte's acknowledgement. */
#define EXPANDER_OUTPUT_DELAY (4 * MICROSECOND)

/* A change of the port, or a sample of it, that has been made. */
struct expander_event {
    uint8_t latch;
    bool sample;
    uint8_t found; /* of a sample */
    picos time;    /* an estimate, on the port's clock */
    picos least;   /* a clock on which no interval is longer than it really was */
};

struct expander {
    struct port *host;
    picos byte_time; /* the least that a byte on the bus can take */
    uint8_t address;
    bool streams; /* it takes each byte of a write, and not only the first */
    void (*report)(void *context, const struct expander_event *event); /* may be NULL */
    void *context;

    uint8_t latch; /* as the queue leaves it */
    picos least;
    picos owed; /* what must still pass before the next change or sample */
    size_t count;
    struct expander_slot {
        enum { SLOT_CHANGE, SLOT_REPEAT, SLOT_SAMPLE } kind;
        uint8_t latch;
    } slots[EXPANDER_BATCH];
};

/* Takes up the first of the backpack's addresses that answers; `latch` becomes the pins' levels. */
bool expander_find(struct expander *expander, const struct backpack *backpack, struct error *error);
/* Sets `streams`, by pulsing `harmless` low. That bit must be high in the latch. */
bool expander_try_streaming(struct expander *expander, uint8_t harmless, struct error *error);

/* These queue, and send a batch when it is full. Check `error` after the last flush. */
void expander_set(struct expander *expander, uint8_t latch, struct error *error);
void expander_sample(struct expander *expander, struct error *error);
void expander_wait(struct expander *expander, picos time);
/* Sends what is queued, and lets the last wait pass. */
bool expander_flush(struct expander *expander, struct error *error);

/* The pins' levels now. Nothing may be queued. */
bool expander_read(struct expander *expander, uint8_t *levels, struct error *error);

#endif
