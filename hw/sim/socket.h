/* The simulated fixture's logic side: from an adapter's pins, by the rig's wiring, to the board. */
#ifndef LCDBENCH_SIM_SOCKET_H
#define LCDBENCH_SIM_SOCKET_H

#include "hw/sim/board.h"

enum { SIM_PINS = WIRE_MAX_PINS };
enum pin_state { PIN_RELEASED, PIN_LOW, PIN_HIGH };

struct sim_socket;

struct sim_socket *sim_socket_new(const struct rig *rig, struct sim_board *board);
void sim_socket_free(struct sim_socket *socket);

/* Pins that are set before one commit reach the module together, at the board's time. */
void sim_socket_set(struct sim_socket *socket, int pin, enum pin_state state);
void sim_socket_commit(struct sim_socket *socket);
/* The levels of up to 32 pins, the first in bit 0. A pin that nothing drives is high. */
uint32_t sim_socket_get(struct sim_socket *socket, const unsigned *pins, size_t count);

/* The first thing that the adapter did which would harm a real fixture, or NULL. */
const char *sim_socket_misuse(const struct sim_socket *socket);

#endif
