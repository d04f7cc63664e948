# The FTDI and GPIO adapters.

# libgpiod's two major versions each have a source file. Direction changes came in 1.5.
GPIOD_VERSION := $(shell pkg-config --modversion libgpiod 2>/dev/null)
ifneq ($(filter 0.% 1.0% 1.1% 1.2% 1.3% 1.4%,$(GPIOD_VERSION)),)
$(error libgpiod $(GPIOD_VERSION) cannot turn a bus round; install version 1.6 or 2)
endif
GPIOD_UNUSED := hw/gpio/libgpiod_v$(if $(filter 1.%,$(GPIOD_VERSION)),2,1).c
SOURCES := $(filter-out $(GPIOD_UNUSED),$(SOURCES))
TIDY_APART += $(GPIOD_UNUSED)

# The preloaded library that puts a simulated rig below libusb and the kernel's devices.
FAKE_RIG := $(BUILD)/tests/libfakerig.so
FAKE_RIG_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/shim/*.c))
FAKE_RIG_WRAPS := sim_socket_set sim_board_i2c_start sim_board_i2c_write sim_board_i2c_stop
TEST_HELPERS += $(FAKE_RIG)

$(FAKE_RIG_OBJECTS): ALL_CFLAGS += -fvisibility=hidden
$(FAKE_RIG): $(FAKE_RIG_OBJECTS) $(ARCHIVE)
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) -shared -o $@ $^ -Wl,--as-needed,--exclude-libs=ALL \
		$(FAKE_RIG_WRAPS:%=-Wl,--wrap=%) $(LIBRARY_LIBS)
