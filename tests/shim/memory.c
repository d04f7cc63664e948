#include "tests/shim/memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

/* The linker sends the simulation's calls to these by way of the wrappers below. */
// NOLINTBEGIN(bugprone-reserved-identifier)
__typeof__(sim_socket_set) __real_sim_socket_set, __wrap_sim_socket_set;
__typeof__(sim_board_i2c_start) __real_sim_board_i2c_start, __wrap_sim_board_i2c_start;
__typeof__(sim_board_i2c_write) __real_sim_board_i2c_write, __wrap_sim_board_i2c_write;
__typeof__(sim_board_i2c_stop) __real_sim_board_i2c_stop, __wrap_sim_board_i2c_stop;
// NOLINTEND(bugprone-reserved-identifier)

static struct i2c_write pending;

struct memory *memory_get(void)
{
    static struct memory *memory;

    if (memory != NULL)
        return memory;
    const char *path = fake_text("FAKE_STATE", NULL);
    int file = path != NULL ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666)
                            : memfd_create("fake-rig", MFD_CLOEXEC);
    if (file < 0 || ftruncate(file, sizeof *memory) != 0)
        g_error("cannot open FAKE_STATE");
    memory = mmap(NULL, sizeof *memory, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    return memory;
}

void memory_restore(const struct world *world)
{
    const struct memory *memory = memory_get();

    for (size_t i = 0; i < memory->write_count; i++) {
        const struct i2c_write *write = &memory->writes[i];

        __real_sim_board_i2c_start(world->board, write->address_and_direction);
        for (size_t byte = 0; byte < write->count; byte++)
            __real_sim_board_i2c_write(world->board, write->bytes[byte]);
        __real_sim_board_i2c_stop(world->board);
    }
    for (int pin = 0; pin < SIM_PINS; pin++)
        __real_sim_socket_set(world->socket, pin, memory->pins[pin]);
    sim_socket_commit(world->socket);
}

static bool same_register(const struct i2c_write *a, const struct i2c_write *b)
{
    return a->address_and_direction == b->address_and_direction && a->count == b->count &&
           a->bytes[0] == b->bytes[0];
}

static void remember_pending(void)
{
    struct memory *memory = memory_get();
    size_t kept = 0;

    if (pending.count == 0)
        return;
    for (size_t i = memory->write_count == MEMORY_WRITES; i < memory->write_count; i++)
        if (!same_register(&memory->writes[i], &pending))
            memory->writes[kept++] = memory->writes[i];
    memory->writes[kept] = pending;
    memory->write_count = kept + 1;
    pending.count = 0;
}

void __wrap_sim_socket_set(struct sim_socket *socket, int pin, enum pin_state state)
{
    memory_get()->pins[pin] = state;
    __real_sim_socket_set(socket, pin, state);
}

bool __wrap_sim_board_i2c_start(struct sim_board *board, uint8_t address_and_direction)
{
    remember_pending();
    pending.address_and_direction = address_and_direction;
    return !world_is_cut(CUT_NAK) && !world_is_cut(CUT_I2C_DEAD) &&
           __real_sim_board_i2c_start(board, address_and_direction);
}

bool __wrap_sim_board_i2c_write(struct sim_board *board, uint8_t byte)
{
    if (pending.count < MEMORY_WRITE_SIZE)
        pending.bytes[pending.count++] = byte;
    return __real_sim_board_i2c_write(board, byte);
}

void __wrap_sim_board_i2c_stop(struct sim_board *board)
{
    remember_pending();
    __real_sim_board_i2c_stop(board);
}
