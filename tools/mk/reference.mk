# The circuits of the reference fixture and the starter rig, simulated in ngspice.

TEST_PACKAGES += python3-yaml
RIG_PACKAGES += ngspice python3-numpy
RIG_TESTS += test-circuits

.PHONY: test-circuits

test-circuits:
	@$(PYTEST) tests/rigs/test_reference_circuits.py tests/rigs/test_starter_circuits.py
