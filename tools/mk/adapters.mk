# The FTDI and GPIO adapters.

# libgpiod's two major versions each have a source file. Direction changes came in 1.5.
GPIOD_VERSION := $(shell pkg-config --modversion libgpiod 2>/dev/null)
ifneq ($(filter 0.% 1.0% 1.1% 1.2% 1.3% 1.4%,$(GPIOD_VERSION)),)
$(error libgpiod $(GPIOD_VERSION) cannot turn a bus round; install version 1.6 or 2)
endif
GPIOD_OTHER := $(if $(filter 1.%,$(GPIOD_VERSION)),2,1)
GPIOD_UNUSED := hw/gpio/libgpiod_v$(GPIOD_OTHER).c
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

# These tests listen in on what reaches the simulated board and module.
$(BUILD)/tests/test_port_bounds: private LIBRARY_LIBS += -Wl,--wrap=sim_board_drive,--wrap=sim_board_sense
$(BUILD)/tests/test_backpack_port: private LIBRARY_LIBS += -Wl,--wrap=sim_module_drive
TEST_HELPERS += $(BUILD)/tests/test_port_contract

# The slow tests: whole plans and cut runs over the real libraries, flashrom, and a real kernel.
RIG_PACKAGES += flashrom qemu-system-x86 busybox-static cpio linux-source xz-utils flex bison bc \
	libelf-dev
RIG_TESTS += test-adapters test-gpio-kernel
RIG_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/lcdbench
OTHER_GPIOD := $(RIG_CACHE)/libgpiod$(GPIOD_OTHER)
OTHER_BUILD := $(BUILD)/other-gpiod
GPIO_PROGRAMS := lcdbench tests/test_port_contract tests/gpio_sim_checks
LINTERS += lint-other-gpiod

.PHONY: test-adapters test-gpio-kernel other-gpiod lint-other-gpiod

$(BUILD)/tests/gpio_sim_checks: $(BUILD)/obj/tests/rigs/gpio_sim_checks.o $(BUILD)/tests/support.a \
		$(ARCHIVE)
	@$(LINK) $(shell pkg-config --libs check)

# A second build, against the libgpiod that this host does not have. Only hw/gpio is compiled anew.
other-gpiod: $(GPIO_PROGRAMS:%=$(BUILD)/%)
	@tests/rigs/fetch-libgpiod $(GPIOD_OTHER) $(OTHER_GPIOD)
	@mkdir -p $(OTHER_BUILD)
	@tar -C $(BUILD) --format=posix --exclude='*.d' -cf - obj | tar -C $(OTHER_BUILD) -xf -
	@rm -r $(OTHER_BUILD)/obj/hw/gpio
	+@PKG_CONFIG_PATH=$(OTHER_GPIOD) $(SUBMAKE) BUILD=$(OTHER_BUILD) \
		$(GPIO_PROGRAMS:%=$(OTHER_BUILD)/%)

test-adapters: other-gpiod $(FAKE_RIG)
	@$(PYTEST) tests/rigs/test_adapters.py

test-gpio-kernel: other-gpiod
	@tests/rigs/build-gpio-sim-kernel $(RIG_CACHE)/gpio-sim-bzImage
	@GPIO_SIM_KERNEL=$(RIG_CACHE)/gpio-sim-bzImage $(PYTEST) tests/rigs/test_gpio_kernel.py

lint-other-gpiod:
	@tests/rigs/fetch-libgpiod $(GPIOD_OTHER) $(OTHER_GPIOD)
	@$(TIDY) $(GPIOD_UNUSED) -- -std=c11 -isystem $(OTHER_GPIOD)/include $(ALL_CPPFLAGS)
