# The plans' speed, as the tables of docs/speed.md.
# `make bench-speed SPEED_UNITS=0 SPEED_PLANS=line` is the short form.

SPEED_UNITS ?= 10000
SPEED_PLANS ?= line incoming regression
BENCHMARKS += bench-speed

.PHONY: bench-speed
bench-speed: $(BUILD)/tools/bench_speed $(PROGRAM)
	@$< $(PROGRAM) $(SPEED_UNITS) $(SPEED_PLANS)

$(BUILD)/tools/bench_speed: $(BUILD)/obj/tools/bench/speed.o $(BUILD)/obj/tools/bench/floor.o
$(BUILD)/tests/test_floor: $(BUILD)/obj/tools/bench/floor.o
