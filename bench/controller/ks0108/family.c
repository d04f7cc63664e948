/* The KS0108: what its instructions mean, and what a host can get wrong. */
#include "bench/controller/ks0108/opcodes.h"
#include "bench/controller/transfer.h"

static const struct opcode_run opcodes[] = {
    {KS0108_DISPLAY_OFF, 2, 1, SIGN_READ},
    {KS0108_COLUMN, KS0108_COLUMNS, 1, SIGN_READ},
    {KS0108_PAGE, KS0108_PAGES, 1, SIGN_READ},
    {KS0108_START_LINE, GLASS_LINES, 1, SIGN_GLASS},
    {0},
};

static void follow(const struct profile *profile G_GNUC_UNUSED, struct intent *intent, uint8_t byte)
{
    if (opcode_within(byte, KS0108_DISPLAY_OFF, 2))
        intent->display_on = byte == KS0108_DISPLAY_ON;
}

static const struct family_findings findings = {
    .sought = FINDING_BIT(FINDING_BUSY) | FINDING_BIT(FINDING_MAYBE_BUSY) |
              FINDING_BIT(FINDING_IN_RESET) | FINDING_BIT(FINDING_NO_DUMMY_READ) |
              FINDING_BIT(FINDING_BOTH_READ),
    /* KS0108B: at least one clock, of at least 2.5 us. */
    .least_busy = 2500 * NANOSECOND,
};

const struct family ks0108_family = {
    .dialects =
        (const struct dialect[]){{.name = "KS0108", .clones = "HD61202 NT7108 S6B0108 AIP31108"},
                                 {0}},
    .max_chips = 3,
    .segments = KS0108_COLUMNS,
    .busy_rows = 2,
    .busy_clocks = 3,
    .select_is_address = true,
    .opcodes = opcodes,
    .follow = follow,
    .driver = &ks0108_driver,
    .model = &ks0108_model,
    .findings = &findings,
};
