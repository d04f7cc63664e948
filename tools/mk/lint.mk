# Linters on all code, and the scripts' type checker. `make lint C_FILES=...` narrows the C part.

LINT_PACKAGES += git clang-format clang-tidy shellcheck flake8 mypy
TRACKED = $(shell git ls-files --cached --others --exclude-standard)
C_FILES = $(filter %.c %.h,$(TRACKED))
SHELL_FILES = $(shell grep -lE '^#!/(usr/)?bin/(env )?(ba)?sh' $(TRACKED))
PYTHON_FILES = $(filter %.py,$(TRACKED))
PYTHON_SOURCES = $(filter-out tests/%,$(PYTHON_FILES))
# A fragment lists here the files that it lints itself, because they need other flags.
TIDY_FILES = $(filter-out $(TIDY_APART),$(filter %.c,$(C_FILES)))
TIDY = clang-tidy --quiet --extra-arg=-fno-caret-diagnostics

.PHONY: lint lint-c lint-scripts format

lint:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES)
	@$(SUBMAKE) lint-scripts $(LINTERS) lint-c

lint-c:
	@clang-format --dry-run --Werror $(C_FILES)
	@echo $(TIDY_FILES) | xargs -r -n 4 -P $(JOBS) sh -c \
		'$(TIDY) "$$@" -- -std=c11 $(subst ','\'',$(ALL_CPPFLAGS))' tidy

lint-scripts:
	shellcheck $(SHELL_FILES)
	$(PYTHON) -m flake8 $(PYTHON_FILES)
	$(if $(PYTHON_SOURCES),$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(PYTHON_SOURCES))

format:
	clang-format -i $(C_FILES)
