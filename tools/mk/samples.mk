# `make samples` renews tests/samples, and leaves each run's whole record in $(BUILD)/samples.

$(BUILD)/tests/test_samples: private LIBRARY_LIBS += -Wl,--wrap=runner_run

.PHONY: samples
samples: $(BUILD)/tests/test_samples
	@mkdir -p $(BUILD)/samples
	@LCDBENCH_RENEW_SAMPLES=$(BUILD)/samples $<
