/* The HD44780's bus interface, as its model's `pair` and `follow_width`. */
#ifndef LCDBENCH_CONTROLLER_HD44780_NIBBLES_H
#define LCDBENCH_CONTROLLER_HD44780_NIBBLES_H

#include "bench/controller/model_chip.h"

bool nibbles_pair(struct nibbles *nibbles, const struct cycle *cycle, struct transfer *transfer);
void nibbles_follow(struct nibbles *nibbles, uint8_t opcode);

#endif
