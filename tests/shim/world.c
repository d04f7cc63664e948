#include "tests/shim/world.h"

#include "tests/shim/clock.h"
#include "tests/shim/memory.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static GRecMutex mutex;
static struct world world;
static struct profile *profile;
static struct sim_module *module;
static struct ftdi_fixture *fixture;
static unsigned hazards_counted;
static bool was_cut_here;

const char *fake_text(const char *name, const char *fallback)
{
    const char *text = getenv(name);

    return text != NULL && text[0] != '\0' ? text : fallback;
}

long fake_number(const char *name, long fallback)
{
    const char *text = fake_text(name, NULL);

    return text != NULL ? strtol(text, NULL, 0) : fallback;
}

static void require(const void *made, const struct error *error)
{
    if (made == NULL)
        g_error("fake rig: %s", error->message);
}

const struct rig *fake_rig(void)
{
    g_autoptr(GRecMutexLocker) locker G_GNUC_UNUSED = g_rec_mutex_locker_new(&mutex);
    const char *name = fake_text("FAKE_RIG", NULL);
    struct error error = {0};

    if (world.rig == NULL && name != NULL)
        require(world.rig = rig_load(name, &error), &error);
    return world.rig != NULL ? rig_as_designed(world.rig) : NULL;
}

static void fit_module(int64_t seed)
{
    g_auto(GStrv) faults = g_strsplit(fake_text("FAKE_FAULTS", ""), " ", -1);
    const struct sim_unit unit = {.seed = seed, .faults = (const char *const *)faults};
    struct error error = {0};

    if (profile == NULL)
        require(profile = profile_load(fake_text("FAKE_MODULE", ""), &error), &error);
    const char *variant = fake_text("FAKE_VARIANT", NULL);
    module = sim_module_new(profile, profile_backlight(profile, variant, &error), &unit, &error);
    require(module, &error);
    hazards_counted = 0;
}

static void tear_down(void)
{
    g_clear_pointer(&world.chip, sim_ftdi_free);
    if (fixture != NULL)
        world.socket = NULL;
    g_clear_pointer(&fixture, ftdi_fixture_free);
    g_clear_pointer(&world.socket, sim_socket_free);
    g_clear_pointer(&world.board, sim_board_free);
    g_clear_pointer(&module, sim_module_free);
}

static void build(void)
{
    const struct rig *rig = fake_rig();
    struct sim_ftdi_spec spec = {
        .model = ftdi_model_of(rig != NULL ? rig->adapter : ADAPTER_FT2232H),
        .packet_size = (size_t)fake_number("FAKE_PACKET", 512),
        .step =
            fake_number("FAKE_STEP_NS", rig != NULL ? rig->step / NANOSECOND : 200) * NANOSECOND,
        .skew = rig != NULL ? rig->skew : 0,
        .seed = fake_number("FAKE_SEED", -1),
    };

    tear_down();
    world.observed = &memory_get()->observed;
    if (rig == NULL) {
        world.chip = sim_ftdi_new(&spec, flash_pins());
        return;
    }
    fit_module(spec.seed);
    spec.read_bytes = sim_module_trait(module, TRAIT_FTDI_READ);
    world.board = sim_board_new(rig, module, spec.seed);
    if (rig->adapter == ADAPTER_GPIO) {
        world.socket = sim_socket_new(rig, world.board);
    } else {
        fixture = ftdi_fixture_new(rig, world.board);
        world.socket = fixture->socket;
        world.chip = sim_ftdi_new(&spec, &fixture->pins);
    }
    memory_restore(&world);
    for (int pin = 0; fixture != NULL && pin < 32; pin++) {
        fixture->direction[pin / 8] |= (memory_get()->pins[pin] != PIN_RELEASED) << pin % 8;
        fixture->value[pin / 8] |= (memory_get()->pins[pin] == PIN_HIGH) << pin % 8;
    }
}

static picos rig_time(void)
{
    return MAX(world.chip != NULL ? sim_ftdi_now(world.chip) : 0,
               world.board != NULL ? sim_board_now(world.board) : 0);
}

static void advance(picos to)
{
    if (world.chip != NULL)
        sim_ftdi_advance(world.chip, to);
    if (world.board != NULL)
        sim_board_advance(world.board, to);
}

void world_spend(picos time)
{
    advance(rig_time() + time);
}

static void close_the_pipe(void)
{
    int ends[2];

    if (pipe(ends) != 0)
        abort();
    dup2(ends[1], STDOUT_FILENO);
    dup2(ends[1], STDERR_FILENO);
    close(ends[0]);
    close(ends[1]);
}

static void make_cut(const char *name)
{
    static const char *const names[] = {"",    "unplug", "mute",  "i2c-dead",
                                        "nak", "short",  "extra", NULL};

    was_cut_here = true;
    world.observed->cut_ms = world.observed->last_call_ms = rig_time() / MILLISECOND;
    for (int cut = CUT_NONE; names[cut] != NULL; cut++)
        if (strcmp(name, names[cut]) == 0)
            memory_get()->cut = cut;
    if (strcmp(name, "pipe") == 0)
        close_the_pipe();
    else if (g_ascii_isdigit(name[0]))
        raise((int)strtol(name, NULL, 10));
}

bool world_is_cut(enum cut cut)
{
    struct memory *memory = memory_get();

    if (memory->cut != cut)
        return false;
    if (cut >= CUT_NAK)
        memory->cut = CUT_NONE;
    return true;
}

struct world *world_enter(void)
{
    static long cut_at;
    static int32_t process;

    g_rec_mutex_lock(&mutex);
    if (process == 0 || memory_get()->owner != process) {
        memory_get()->owner = process = getpid();
        cut_at = fake_number("FAKE_CUT_AT", 0);
        build();
    }
    advance(fake_clock_now());
    if (++world.observed->calls == cut_at)
        make_cut(fake_text("FAKE_CUT", ""));
    return &world;
}

void world_misuse(const char *misuse)
{
    if (misuse != NULL && world.observed->misuse[0] == '\0')
        g_strlcpy(world.observed->misuse, misuse, sizeof world.observed->misuse);
}

static unsigned count_driven(const struct wiring *wiring)
{
    unsigned count = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        count += wiring->line[line].kind == WIRE_PIN &&
                 memory_get()->pins[wiring->line[line].pin] != PIN_RELEASED;
    return count;
}

static void observe_module(struct observed *observed)
{
    struct sim_hazards hazards = sim_module_hazards(module);
    unsigned total = sim_hazards_total(hazards);
    unsigned driven = 0;

    observed->hazards += total - hazards_counted;
    hazards_counted = total;
    observed->energised = sim_module_energised(module);
    observed->ever_energised |= observed->energised;
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++)
        driven = MAX(driven, count_driven(&world.rig->wiring[protocol]));
    observed->pins_driven = driven;
}

/* A call returns no sooner than the rig has done the work, so the host's clock tells the truth. */
void world_leave(void)
{
    picos done = rig_time();

    advance(done);
    if (module != NULL)
        observe_module(world.observed);
    if (world.chip != NULL)
        world_misuse(sim_ftdi_misuse(world.chip));
    if (world.socket != NULL)
        world_misuse(fixture != NULL ? ftdi_fixture_misuse(fixture)
                                     : sim_socket_misuse(world.socket));
    if (was_cut_here)
        world.observed->last_call_ms = done / MILLISECOND;
    g_rec_mutex_unlock(&mutex);
    fake_clock_reach(done);
}
