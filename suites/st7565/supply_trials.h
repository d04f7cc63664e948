/* Trials of the ST7565's instructions that watch its LCD supply, and so need no reads. */
#ifndef LCDBENCH_SUITES_ST7565_SUPPLY_TRIALS_H
#define LCDBENCH_SUITES_ST7565_SUPPLY_TRIALS_H

#include "suites/commands/trial.h"

/* Finds what the supplies can show of that chip, and leaves VLCD at its lowest setting. */
unsigned st7565_find_sight(struct unit *unit, int chip);

bool st7565_power_by_vlcd(struct trial *trial);
bool st7565_volume_by_vlcd(struct trial *trial);
bool st7565_ratio_by_vlcd(struct trial *trial);
bool st7565_bias_by_levels(struct trial *trial);
bool st7565_all_points_by_vlcd(struct trial *trial);
bool st7565_display_by_vlcd(struct trial *trial);
bool st7565_reset_by_vlcd(struct trial *trial);
bool st7565_operand_by_vlcd(struct trial *trial);

bool st7565_display_by_current(struct trial *trial);
bool st7565_write_by_current(struct trial *trial);

#endif
