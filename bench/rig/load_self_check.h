/* Reads what a rig checks itself with: a port expander's keys, under `chips`. */
#ifndef LCDBENCH_RIG_LOAD_SELF_CHECK_H
#define LCDBENCH_RIG_LOAD_SELF_CHECK_H

#include "bench/base/document.h"
#include "bench/rig/rig.h"

void rig_read_expander_sense(struct rig_chip *chip, const struct node *sense);
/* Of every expander, once the meters are read. One for a range that the rig lacks is passed over.
 */
void rig_read_standards(struct rig *rig);

#endif
