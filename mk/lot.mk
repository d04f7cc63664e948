# The benchmark of large lots. Its store takes a few hundred megabytes until it ends.

BENCHMARKS += bench-lot

.PHONY: bench-lot
bench-lot: $(PROGRAM) $(BUILD)/tools/lot_benchmark
	@folder=$$(mktemp -d $(BUILD)/lot-XXXXXX) && trap 'rm -rf "$$folder"' EXIT INT TERM && \
		$(BUILD)/tools/lot_benchmark $(PROGRAM) "$$folder"
