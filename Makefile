# `make` builds and installs nothing. `make demo` and `make test` first install what they need.

VERSION := 0.1.0
BUILD ?= build
PYTHON ?= /usr/bin/python3
JOBS := $(shell nproc)

LIBRARIES := glib-2.0 yaml-0.1 jansson libftdi1 libusb-1.0 libgpiod libpng cairo sqlite3 libzip \
	libmicrohttpd
BUILD_PACKAGES := gcc libc6-dev pkg-config libglib2.0-dev libyaml-dev libjansson-dev libftdi1-dev \
	libusb-1.0-0-dev libgpiod-dev libpng-dev libcairo2-dev libsqlite3-dev libzip-dev \
	libmicrohttpd-dev fonts-dejavu-core

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null))
LIBRARY_LIBS := $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) -lm
ALL_CPPFLAGS = -I. -D_GNU_SOURCE -DLCDBENCH_VERSION='"$(VERSION)"' $(LIBRARY_CFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread -fPIC -fno-semantic-interposition $(WARNINGS) $(CFLAGS)
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBRARY_LIBS)

SOURCES := $(sort $(shell find bench suites reports hw -name '*.c'))
PROGRAM := $(BUILD)/lcdbench
ARCHIVE := $(BUILD)/liblcdbench.a

.PHONY: all clean demo libraries
.SECONDARY:
.DELETE_ON_ERROR:
all: $(PROGRAM)

# A fragment adds to these lists and defines its own targets; test.mk comes last as it reads them.
#   SOURCES         what goes into the program
#   TEST_PACKAGES   Debian packages that `make test` needs
#   TEST_HELPERS    what `make test` builds beside the tests
#   RIG_PACKAGES, RIG_TESTS       the same for `make test-rigs`, and its targets
#   BENCH_PACKAGES, BENCHMARKS    the same for `make bench`
include $(filter-out tools/mk/test.mk,$(sort $(wildcard tools/mk/*.mk))) tools/mk/test.mk

OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)

$(PROGRAM): $(OBJECTS)
	@echo "LD $@"
	@$(LINK)

$(ARCHIVE): $(filter-out %/main.o,$(OBJECTS))
	@rm -f $@
	@$(AR) rcsT $@ $^

$(BUILD)/obj/%.o: %.c | libraries
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# A development tool is linked against everything; its fragment names its own objects.
$(BUILD)/tools/%: $(ARCHIVE)
	@mkdir -p $(@D)
	@$(LINK)

libraries:
	@pkg-config --exists $(LIBRARIES) 2>/dev/null || { \
		echo "Libraries are missing. Run 'make demo', or: apt-get install $(BUILD_PACKAGES)"; exit 1; }

demo:
	@tools/scripts/install-packages $(BUILD_PACKAGES)
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@tools/scripts/demo $(PROGRAM)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
