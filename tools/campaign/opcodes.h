/* Each controller's instructions, and what would show that one had been ignored. */
#ifndef LCDBENCH_CAMPAIGN_OPCODES_H
#define LCDBENCH_CAMPAIGN_OPCODES_H

#include "bench/profile/profile.h"

enum sign {
    SIGN_GLASS = 0, /* only what the glass shows, if anything */
    SIGN_READ = 1 << 0,
    SIGN_VLCD = 1 << 1, /* or V1 to V4 */
    SIGN_IDD = 1 << 2,
};

/* `count` opcodes from `first`, `stride` apart. */
struct opcode_run {
    uint8_t first;
    int count, stride;
    unsigned signs;
};

/* Ends with a count of 0. Don't-care bits are 0, and test opcodes are left out. */
const struct opcode_run *opcode_runs(const struct profile *profile);
unsigned opcode_signs(const struct profile *profile, int opcode);

#endif
