# Tests: a Check program for each tests/*/test_*.c, then pytest on tests/e2e against the real program.

TEST_PACKAGES += check python3-pytest
CHECK_SOURCES := $(filter-out tests/support/%,$(sort $(wildcard tests/*/test_*.c)))
CHECK_PROGRAMS := $(patsubst %.c,$(BUILD)/tests/%,$(notdir $(CHECK_SOURCES)))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))
PYTEST = LCDBENCH_BUILD=$(abspath $(BUILD)) $(PYTHON) -m pytest -q -p no:cacheprovider
SUBMAKE = $(MAKE) --no-print-directory

.PHONY: test test-check test-e2e test-rigs bench

test:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) --output-sync=target test-e2e test-check

test-check: $(CHECK_PROGRAMS:%=%.run)

test-e2e: $(PROGRAM) $(TEST_HELPERS)
	@$(PYTEST) tests/e2e

$(BUILD)/tests/%.run: $(BUILD)/tests/% $(PROGRAM) $(TEST_HELPERS)
	@LCDBENCH_BUILD=$(abspath $(BUILD)) $<

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcsT $@ $^

$(foreach test,$(CHECK_SOURCES:.c=),$(eval $(BUILD)/tests/$(notdir $(test)): $(BUILD)/obj/$(test).o))
$(CHECK_PROGRAMS): $(BUILD)/tests/support.a $(ARCHIVE)
	@$(LINK) $(shell pkg-config --libs check)

test-rigs:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES) $(RIG_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) all $(TEST_HELPERS)
	@$(SUBMAKE) $(RIG_TESTS)

bench:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(BENCH_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) all
	@$(SUBMAKE) -j1 $(BENCHMARKS)
