/*
 * Instructions as tables of trials. A trial sets the chip up, sends one instruction byte and looks
 * for the effect that the datasheet promises.
 *
 * Setting up takes other instructions and RAM, which may be what is faulty. So a trial that fails
 * is run again with `again` set, when it must use other helpers and other cells wherever there are
 * any, and an instruction is blamed only if it fails both times.
 */
#ifndef LCDBENCH_SUITES_COMMANDS_TRIAL_H
#define LCDBENCH_SUITES_COMMANDS_TRIAL_H

#include "bench/unit/unit.h"

struct trial {
    struct unit *unit;
    int chip;
    uint8_t opcode;
    int again; /* 0, then 1 */

    bool blocked; /* the set-up failed, so the instruction itself was not tried */
    bool unsure;  /* the sign was too faint to say either way */
    char seen[160];
};

/* What a way of seeing an effect takes. */
enum sight {
    SIGHT_READS = 1 << 0,
    SIGHT_VLCD = 1 << 1,    /* of a working LCD supply that this chip controls */
    SIGHT_LEVELS = 1 << 2,  /* V1 to V3 as well */
    SIGHT_PICTURE = 1 << 3, /* IDD is seen to follow what the glass shows */
};

struct way {
    unsigned needs; /* enum sight */
    bool (*trial)(struct trial *trial);
    const char *how;
};

struct instruction {
    const char *key, *name;
    uint8_t first, last; /* its bytes */
    bool unsettles;      /* it leaves the interface in need of lcd_resync */
    bool slow;           /* each byte costs settling time: all are swept on one bus only */
    const char *cycle;   /* for a read or a data write, which has no bytes: "RS=1 write" */
    struct way ways[3];  /* the first that the rig and the bus allow is taken */
    const char *unseen;  /* with no ways: why no pin can show it; NULL is "only on the glass" */
    const char *never;   /* why it is never sent, or NULL */
    bool (*exists)(const struct profile *profile); /* NULL: on every chip of the family */
};

struct instruction_set {
    const struct instruction *instructions;
    size_t count;
    /* May be NULL. Puts an initialised chip where trials start; returns further enum sight. */
    unsigned (*prepare)(struct unit *unit, int chip);
};

void trial_send(struct trial *trial, uint8_t opcode);
/* These two flush. */
uint8_t trial_status(struct trial *trial);
uint8_t trial_read(struct trial *trial, int address);

/* Each returns `ok`, and if it is false keeps the words: of the set-up, and of the effect. */
bool trial_given(struct trial *trial, bool ok, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool trial_expect(struct trial *trial, bool ok, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* ---- Trials that several families share ---- */

/* Bytes written to RAM are read back, from one address after another. */
bool trial_data(struct trial *trial);
/* The byte moves the status bit `flag` to `set`, from where the caller has put it. */
bool trial_flag(struct trial *trial, uint8_t flag, bool set);
/* The status is not busy, and its bits outside `may_be_set` are 0. */
bool trial_quiet_status(struct trial *trial, uint8_t may_be_set);
/* Two RAM addresses, set by the same instructions but for the byte on trial, are two cells. */
bool trial_reaches(struct trial *trial, int target, int other, bool same_row);

/* A valid operand one or two away from `value`, for the first try or the second. */
int trial_neighbour(const struct trial *trial, int value);

#endif
