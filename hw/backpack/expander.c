#include "hw/backpack/expander.h"

enum {
    LONGEST_WRITE = 32, /* some Linux bus drivers take no more */
    MOST_REPEATS = 12,  /* a longer wait is slept */
};

static bool is_no_answer(const struct error *error, uint8_t address)
{
    g_autofree char *no_answer = g_strdup_printf(PORT_NO_ANSWER, address);

    return g_str_equal(error->message, no_answer);
}

/* A read moves no pin. False with no error if nothing has that address. */
static bool answers(struct expander *expander, uint8_t address, struct error *error)
{
    struct i2c_transfer read = {.address = address, .read = &expander->latch, .read_count = 1};
    struct error problem = {0};

    if (expander->host->ops->i2c(expander->host, &read, 1, &problem))
        return true;
    return !is_no_answer(&problem, address) &&
           error_set(error, problem.kind, "%s", problem.message);
}

static void list_address(GString *list, const char *between, uint8_t address)
{
    g_string_append_printf(list, "%s0x%02X", list->len ? between : "", address);
}

bool expander_find(struct expander *expander, const struct backpack *backpack, struct error *error)
{
    g_autoptr(GString) wanted = g_string_new(NULL);
    g_autoptr(GString) found = g_string_new(NULL);

    for (size_t i = 0; i < backpack->address_count && !error_is_set(error); i++) {
        expander->address = backpack->addresses[i];
        if (answers(expander, expander->address, error))
            return true;
        list_address(wanted, " or ", expander->address);
    }
    /* Another kind of chip may have one of these addresses, so none is ever written to. */
    for (int i = 0; i < BACKPACK_MAX_ADDRESSES && !error_is_set(error); i++)
        if (answers(expander, backpack_possible_address(i), error))
            list_address(found, " and ", backpack_possible_address(i));
    if (found->len > 0)
        return error_set(error, ERROR_RIG,
                         "no backpack answers at I2C address %s, but something does at %s; if "
                         "that is the backpack, give its address in a copy of the module's profile",
                         wanted->str, found->str);
    return error_set(error, ERROR_RIG,
                     "nothing makes contact: no backpack answers at I2C address %s, or at any "
                     "other that it can have; check its supply, and that SDA and SCL are not "
                     "open or swapped",
                     wanted->str);
}

static bool exchange(struct expander *expander, const struct i2c_transfer *transfers, size_t count,
                     struct error *error)
{
    struct error problem = {0};

    if (error_is_set(error))
        return false;
    if (expander->host->ops->i2c(expander->host, transfers, count, &problem))
        return true;
    if (!is_no_answer(&problem, expander->address))
        return error_set(error, problem.kind, "%s", problem.message);
    return error_set(error, ERROR_RIG,
                     "the backpack at I2C address 0x%02X stopped answering; check its four wires",
                     expander->address);
}

bool expander_read(struct expander *expander, uint8_t *levels, struct error *error)
{
    return exchange(expander, &(struct i2c_transfer){expander->address, NULL, 0, levels, 1}, 1,
                    error);
}

/* One maker's datasheet has the chip ignore every byte of a write but the first. */
bool expander_try_streaming(struct expander *expander, uint8_t harmless, struct error *error)
{
    const uint8_t pulse[] = {expander->latch & ~harmless, expander->latch};
    uint8_t found = 0;
    const struct i2c_transfer trial[] = {{expander->address, pulse, 2, &found, 1},
                                         {expander->address, &expander->latch, 1, NULL, 0}};

    if (!exchange(expander, trial, G_N_ELEMENTS(trial), error))
        return false;
    expander->streams = found & harmless;
    return true;
}

/* A sample ends a transfer: it is the read after the repeated start. */
static size_t pack(const struct expander *expander, uint8_t *bytes, struct i2c_transfer *transfers)
{
    size_t count = 0, longest = expander->streams ? LONGEST_WRITE : 1;

    for (size_t i = 0; i < expander->count; i++) {
        bool sample = expander->slots[i].kind == SLOT_SAMPLE;

        bytes[i] = expander->slots[i].latch;
        if (count == 0 || transfers[count - 1].read_count > 0 ||
            (!sample && transfers[count - 1].write_count == longest))
            transfers[count++] = (struct i2c_transfer){expander->address, &bytes[i], 0, NULL, 0};
        if (sample) {
            transfers[count - 1].read = &bytes[i];
            transfers[count - 1].read_count = 1;
        } else {
            transfers[count - 1].write_count++;
        }
    }
    return count;
}

/* Only a batch's start and end are on the clock, so its slots are taken to be evenly spread. */
static void send_batch(struct expander *expander, struct error *error)
{
    struct i2c_transfer transfers[EXPANDER_BATCH];
    uint8_t bytes[EXPANDER_BATCH];
    picos began = expander->host->ops->now(expander->host);
    size_t count = expander->count;
    bool sent = count > 0 && exchange(expander, transfers, pack(expander, bytes, transfers), error);
    picos took = expander->host->ops->now(expander->host) - began;

    expander->count = 0;
    for (size_t i = 0; sent && i < count; i++) {
        struct expander_slot slot = expander->slots[i];

        expander->least += expander->byte_time;
        if (slot.kind != SLOT_REPEAT && expander->report)
            expander->report(expander->context,
                             &(struct expander_event){
                                 slot.latch, slot.kind == SLOT_SAMPLE, bytes[i],
                                 began + took * (picos)(i + 1) / (picos)count, expander->least});
    }
}

static void queue(struct expander *expander, struct expander_slot slot, struct error *error)
{
    expander->slots[expander->count++] = slot;
    if (expander->count == EXPANDER_BATCH)
        send_batch(expander, error);
}

bool expander_flush(struct expander *expander, struct error *error)
{
    send_batch(expander, error);
    if (expander->owed > 0 && !error_is_set(error)) {
        expander->host->ops->sleep(expander->host, expander->owed);
        expander->least += expander->owed;
    }
    expander->owed = 0;
    return !error_is_set(error);
}

/* The next slot comes a whole byte after the last, and so pays for that much of the wait. */
static void pay_wait(struct expander *expander, struct error *error)
{
    picos repeats = (expander->owed + EXPANDER_OUTPUT_DELAY - 1) / expander->byte_time;

    if (repeats > MOST_REPEATS) {
        expander_flush(expander, error);
        return;
    }
    for (; repeats > 0; repeats--)
        queue(expander, (struct expander_slot){SLOT_REPEAT, expander->latch}, error);
    expander->owed = 0;
}

void expander_set(struct expander *expander, uint8_t latch, struct error *error)
{
    if (latch == expander->latch)
        return;
    pay_wait(expander, error);
    expander->latch = latch;
    queue(expander, (struct expander_slot){SLOT_CHANGE, latch}, error);
}

void expander_sample(struct expander *expander, struct error *error)
{
    pay_wait(expander, error);
    queue(expander, (struct expander_slot){SLOT_SAMPLE, expander->latch}, error);
}

void expander_wait(struct expander *expander, picos time)
{
    expander->owed += time;
}
