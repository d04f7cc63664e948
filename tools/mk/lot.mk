# The benchmark of large lots. Its store takes a few hundred megabytes until it ends.

BENCHMARKS += bench-lot

$(BUILD)/tools/lot_benchmark: $(BUILD)/obj/tools/bench/lot.o

.PHONY: bench-lot
bench-lot: $(PROGRAM) $(BUILD)/tools/lot_benchmark
	@folder=$$(mktemp -d $(BUILD)/lot-XXXXXX) && trap 'rm -rf "$$folder"' EXIT INT TERM && \
		$(BUILD)/tools/lot_benchmark $(PROGRAM) "$$folder"
