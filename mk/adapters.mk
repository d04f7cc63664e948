# The FTDI and GPIO adapters.

# libgpiod's two major versions each have a source file. Direction changes came in 1.5.
GPIOD_VERSION := $(shell pkg-config --modversion libgpiod 2>/dev/null)
ifneq ($(filter 0.% 1.0% 1.1% 1.2% 1.3% 1.4%,$(GPIOD_VERSION)),)
$(error libgpiod $(GPIOD_VERSION) cannot turn a bus round; install version 1.6 or 2)
endif
GPIOD_UNUSED := hw/gpio/libgpiod_v$(if $(filter 1.%,$(GPIOD_VERSION)),2,1).c
SOURCES := $(filter-out $(GPIOD_UNUSED),$(SOURCES))
TIDY_APART += $(GPIOD_UNUSED)
