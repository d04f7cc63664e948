# `make mutants [SEED=1] [COUNT=100] [SURVIVORS=1] [WITHOUT=FILE]` plants bugs and runs the tests.

RIG_PACKAGES += git
RIG_TESTS += test-mutants

.PHONY: mutants mutants-build test-mutants
mutants:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES) git
	@$(PYTHON) -B -m tools.mutants $(BUILD)/mutants $(SEED:%=--seed %) $(COUNT:%=--count %) \
		$(if $(filter-out 0,$(SURVIVORS)),--survivors) $(WITHOUT:%=--without %)

test-mutants:
	@$(PYTEST) tests/rigs/test_mutants.py

# The tool builds a copy of the tree with MUTABLE=1. There the code that it changes is one shared
# library, so that LD_LIBRARY_PATH gives any program a mutant, or the build that counts lines.
ifdef MUTABLE
SUBJECT := $(filter suites/% bench/unit/% bench/record/verdict.c,$(SOURCES))
SOURCES := $(filter-out $(SUBJECT),$(SOURCES))
SUBJECT_LIBRARY := $(abspath $(BUILD)/obj/libsubject.so)
SUBJECT_LINK = $(CC) -shared -Wl,-soname,libsubject.so
LDFLAGS += -rdynamic -Wl,--enable-new-dtags,-rpath,$(dir $(SUBJECT_LIBRARY)),--no-as-needed \
	$(SUBJECT_LIBRARY)

$(SUBJECT_LIBRARY): $(SUBJECT:%.c=$(BUILD)/obj/%.o)
	@$(SUBJECT_LINK) -o $@ $^

$(BUILD)/counting/libsubject.so: $(SUBJECT:%.c=$(BUILD)/counting/%.o)
	@$(SUBJECT_LINK) --coverage -o $@ $^

# The plain object stands for the source and the headers that it includes.
$(BUILD)/counting/%.o: $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	@$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -O0 --coverage -c -o $@ $*.c

$(ARCHIVE) $(PROGRAM): | $(SUBJECT_LIBRARY)

ONE_CASE := $(BUILD)/obj/tools/mutants/one_case.o
$(BUILD)/tests/support.a: | $(ONE_CASE)
$(BUILD)/tests/test_%: private LDFLAGS += $(ONE_CASE) -Wl,--wrap=_tcase_add_test

# The lists that this reads are complete only once every fragment has been read.
mutants-build: $(BUILD)/counting/libsubject.so
	@$(MAKE) --no-print-directory $(PROGRAM) $(TEST_HELPERS) $(CHECK_PROGRAMS)
	$(file >$(BUILD)/subject.txt,$(SUBJECT))
	$(file >$(BUILD)/checks.txt,$(CHECK_SOURCES))
	$(file >$(BUILD)/compile.txt,$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS))
	$(file >$(BUILD)/link.txt,$(SUBJECT_LINK))
endif
