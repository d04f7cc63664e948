#include "bench/controller/family.h"

extern const struct family hd44780_family, ks0108_family, st7565_family;

const struct family *const families[] = {&hd44780_family, &ks0108_family, &st7565_family, NULL};
