/* The HD44780's bus interface: 8-bit and 4-bit mode, and the init by instruction between them. */
#include "bench/controller/hd44780/nibbles.h"

#include "bench/controller/hd44780/opcodes.h"

enum {
    WAKE = HD44780_FUNCTION | HD44780_FUNCTION_8BIT,
    WAKES_TO_SYNCHRONISE = 3,
};

#define FIRST_WAKE_WAIT (4100 * MICROSECOND)
#define SECOND_WAKE_WAIT (100 * MICROSECOND)

static bool is_function_set(const struct cycle *cycle)
{
    return !cycle->rs && !cycle->read && (cycle->data & HD44780_FUNCTION_MASK) == HD44780_FUNCTION;
}

/* Only the third function set shows that the first two were an init, and had waits to keep. */
static void watch_init(struct nibbles *nibbles, const struct cycle *cycle,
                       struct transfer *transfer)
{
    picos waited = cycle->end - nibbles->woken_at;

    if (!is_function_set(cycle) || (cycle->data & HIGH_NIBBLE) != WAKE) {
        nibbles->wakes = 0;
        return;
    }
    nibbles->woken_at = cycle->end;
    nibbles->wakes = MIN(nibbles->wakes, WAKES_TO_SYNCHRONISE) + 1;
    if (nibbles->wakes == 2)
        nibbles->hurried = waited < FIRST_WAKE_WAIT;
    if (nibbles->wakes != WAKES_TO_SYNCHRONISE)
        return;
    nibbles->certain = true;
    if (nibbles->hurried || waited < SECOND_WAKE_WAIT)
        transfer_find(transfer, FINDING_INIT_WAIT);
}

bool nibbles_pair(struct nibbles *nibbles, const struct cycle *cycle, struct transfer *transfer)
{
    bool seen_first = nibbles->first.start != -UNBOUNDED;
    bool mismatch = nibbles->first.rs != cycle->rs || nibbles->first.read != cycle->read;

    if (!nibbles->guessed) {
        /* A status read may come first in either mode, but a lone one is rare. */
        nibbles->four_bit = !is_function_set(cycle);
        nibbles->guessed = true;
    }
    watch_init(nibbles, cycle, transfer);
    if (!nibbles->four_bit)
        return true;
    if (!nibbles->mid_byte || (mismatch && !nibbles->certain)) {
        nibbles->certain |= nibbles->mid_byte;
        nibbles->first = *cycle;
        nibbles->first_findings = transfer->findings;
        nibbles->mid_byte = true;
        return false;
    }
    nibbles->mid_byte = false;
    if (!seen_first)
        return false;
    transfer->findings |= nibbles->first_findings;
    if (mismatch)
        transfer_find(transfer, FINDING_NIBBLE_PHASE);
    transfer->start = nibbles->first.start;
    transfer->byte = (nibbles->first.data & HIGH_NIBBLE) | cycle->data >> NIBBLE_BITS;
    return true;
}

void nibbles_follow(struct nibbles *nibbles, uint8_t opcode)
{
    if ((opcode & HD44780_FUNCTION_MASK) == HD44780_FUNCTION)
        nibbles->four_bit = !(opcode & HD44780_FUNCTION_8BIT);
}
