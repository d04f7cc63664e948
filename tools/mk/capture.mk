# Checking captures: the tests' outside programs, the benchmark, and `make fuzz`.

TEST_PACKAGES += sigrok-cli python3-luma.lcd python3-pil
$(BUILD)/tests/test_analyser_run: private LIBRARY_LIBS += \
	-Wl,--wrap=sim_module_drive,--wrap=hardware_open,--wrap=sigrok_analyser_open

RIG_TESTS += test-own-waveforms
BENCH_PACKAGES += python3 sigrok-cli time
BENCHMARKS += bench-check

FUZZ_PACKAGES := clang libclang-rt-dev
FUZZ_SECONDS ?= 60
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_SOURCES := tests/fuzz/fuzz_capture.c tests/support/session_file.c \
	$(filter bench/%,$(filter-out bench/app/% bench/lot/% bench/regression/% bench/unit/%,$(SOURCES)))

.PHONY: test-own-waveforms bench-check fuzz

test-own-waveforms: $(PROGRAM)
	@$(PYTEST) tests/rigs/test_own_waveforms.py

bench-check: $(PROGRAM)
	@$(PYTHON) tools/bench/check.py $(PROGRAM)

$(BUILD)/fuzz_capture: $(FUZZ_SOURCES:%.c=$(BUILD)/obj/%.o)
	@$(LINK) -fsanitize=fuzzer

# What the fuzzer finds worth keeping stays in corpus/ for the next run; a crash is saved beside it.
fuzz:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) BUILD=$(FUZZ_BUILD) CC=clang $(FUZZ_BUILD)/fuzz_capture \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
	@mkdir -p $(FUZZ_BUILD)/corpus
	@G_DEBUG=fatal-criticals G_SLICE=always-malloc $(FUZZ_BUILD)/fuzz_capture -verbosity=0 \
		-print_final_stats=1 -print_funcs=0 -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 \
		-artifact_prefix=$(FUZZ_BUILD)/ $(FUZZ_BUILD)/corpus tests/fuzz/seeds
