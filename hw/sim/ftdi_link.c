#include "hw/sim/ftdi_link.h"

#include "hw/sim/ftdi_chip.h"
#include "hw/sim/ftdi_fixture.h"

/* The real link's restart: reset, two flushes, latency, flow control and two changes of mode. */
enum { RESTART_REQUESTS = 7 };

struct sim_link {
    struct ftdi_link link;
    struct sim_board *board;
    struct ftdi_fixture *fixture;
    struct sim_ftdi *chip;
};

static struct sim_link *link_of(struct ftdi_link *link)
{
    return (struct sim_link *)link;
}

/* Brings the chip's clock and the board's to whichever is later. */
static void synchronise(struct sim_link *self)
{
    sim_ftdi_advance(self->chip, sim_board_now(self->board));
    sim_board_advance(self->board, sim_ftdi_now(self->chip));
}

static bool restart(struct ftdi_link *link, int channel, struct error *error G_GNUC_UNUSED)
{
    struct sim_link *self = link_of(link);

    synchronise(self);
    for (int crossing = 0; crossing < 2 * RESTART_REQUESTS; crossing++)
        sim_ftdi_cross_usb(self->chip);
    sim_ftdi_drop_commands(self->chip, channel);
    sim_ftdi_drop_replies(self->chip, channel);
    sim_ftdi_set_mpsse(self->chip, channel, true);
    synchronise(self);
    return true;
}

static bool exchange(struct ftdi_link *link, int channel, const uint8_t *commands, size_t count,
                     uint8_t *replies, size_t reply_count, struct error *error)
{
    struct sim_link *self = link_of(link);

    synchronise(self);
    picos deadline = sim_ftdi_now(self->chip) + LINK_TIMEOUT;
    sim_ftdi_cross_usb(self->chip);
    bool answered = sim_ftdi_write(self->chip, channel, commands, count) == count &&
                    sim_ftdi_replies_due(self->chip, channel) &&
                    sim_ftdi_read(self->chip, channel, replies, reply_count) == reply_count;
    sim_ftdi_cross_usb(self->chip);
    synchronise(self);

    const char *misuse = sim_ftdi_misuse(self->chip);
    if (misuse == NULL)
        misuse = ftdi_fixture_misuse(self->fixture);
    if (misuse == NULL && (!answered || sim_ftdi_now(self->chip) > deadline))
        misuse = "the chip did not answer in time";
    return misuse == NULL || error_set(error, ERROR_RIG, "%s: %s", link->identity, misuse);
}

static picos now(struct ftdi_link *link)
{
    return sim_board_now(link_of(link)->board);
}

static void sleep_for(struct ftdi_link *link, picos time)
{
    sim_board_advance(link_of(link)->board, now(link) + MAX(time, 0));
}

static void free_link(struct ftdi_link *link)
{
    sim_ftdi_free(link_of(link)->chip);
    ftdi_fixture_free(link_of(link)->fixture);
    g_free(link);
}

static const struct ftdi_link_ops ops = {restart, exchange, now, sleep_for, free_link};

struct ftdi_link *sim_ftdi_link_new(const struct rig *rig, struct sim_board *board,
                                    size_t packet_size, int64_t seed)
{
    struct sim_link *self = g_new0(struct sim_link, 1);
    struct sim_ftdi_spec spec = {
        .model = ftdi_model_of(rig->adapter),
        .packet_size = packet_size,
        .step = rig->step,
        .read_bytes = sim_module_trait(sim_board_module(board), TRAIT_FTDI_READ),
        .skew = rig->skew,
        .seed = seed,
    };

    self->link.ops = &ops;
    self->link.packet_size = packet_size;
    g_snprintf(self->link.identity, sizeof self->link.identity, "simulated %s", spec.model.name);
    self->board = board;
    self->fixture = ftdi_fixture_new(rig, board);
    self->chip = sim_ftdi_new(&spec, &self->fixture->pins);
    return &self->link;
}
