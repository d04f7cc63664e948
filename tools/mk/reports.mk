# Independent readers of the reports, and the Slurm pool.

TEST_PACKAGES += sigrok-cli python3-junitparser libxml2-utils python3-pil python3-yaml
RIG_PACKAGES += slurmctld slurmd slurm-client munge
RIG_TESTS += test-slurm

.PHONY: test-slurm

test-slurm: $(PROGRAM) $(FAKE_RIG)
	@$(PYTEST) tests/rigs/test_slurm.py
