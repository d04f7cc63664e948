# `make install` and `make uninstall` (PREFIX, DESTDIR, UDEV_DIR), and `make deb`.

PREFIX ?= /usr/local
UDEV_DIR ?= $(PREFIX)/lib/udev/rules.d
DEB_PACKAGES := dpkg-dev binutils
GENERATED := $(BUILD)/lcdbench.1 $(BUILD)/lcdbench.bash

TEST_PACKAGES += groff-base
TEST_HELPERS += $(GENERATED)
RIG_PACKAGES += $(DEB_PACKAGES)
RIG_TESTS += test-deb

# Quoted, as either part may hold spaces.
ROOT = "$(DESTDIR)$(PREFIX)"
MAN_PAGE = $(ROOT)/share/man/man1/lcdbench.1
COMPLETION = $(ROOT)/share/bash-completion/completions/lcdbench
UDEV_RULE = "$(DESTDIR)$(UDEV_DIR)"/60-lcdbench.rules
MANUAL = $(wildcard README.md docs hw/reference)

.PHONY: install uninstall deb test-deb

$(BUILD)/tools/man_page: $(BUILD)/obj/tools/packaging/man_page.o
$(BUILD)/tools/completion: $(BUILD)/obj/tools/packaging/completion.o

$(BUILD)/lcdbench.1: $(BUILD)/tools/man_page
	@$< >$@

$(BUILD)/lcdbench.bash: $(BUILD)/tools/completion tools/packaging/completion.bash
	@{ tail -n +2 tools/packaging/completion.bash && $<; } >$@

install: $(PROGRAM) $(GENERATED)
	install -D -m 755 $(PROGRAM) $(ROOT)/bin/lcdbench
	install -D -m 644 -t $(ROOT)/share/lcdbench/modules fixtures/modules/*.yaml
	install -D -m 644 -t $(ROOT)/share/lcdbench/rigs fixtures/rigs/*.yaml
	install -D -m 644 -t $(ROOT)/share/lcdbench/plans fixtures/plans/*.yaml
	install -D -m 644 $(BUILD)/lcdbench.1 $(MAN_PAGE)
	install -D -m 644 $(BUILD)/lcdbench.bash $(COMPLETION)
	install -D -m 644 tools/packaging/60-lcdbench.rules $(UDEV_RULE)
	install -d $(ROOT)/share/doc/lcdbench
	cp -R --parents --no-preserve=mode $(MANUAL) $(ROOT)/share/doc/lcdbench
	chmod -R a+rX $(ROOT)/share/doc/lcdbench

# A profile that somebody has added beside the shipped ones stays.
uninstall:
	rm -f $(ROOT)/bin/lcdbench $(MAN_PAGE) $(COMPLETION) $(UDEV_RULE)
	@for file in fixtures/*/*.yaml; do \
		rm -f $(ROOT)/share/lcdbench/$${file#fixtures/}; done
	rm -rf $(ROOT)/share/doc/lcdbench
	@[ ! -d $(ROOT)/share/lcdbench ] || find $(ROOT)/share/lcdbench -type d -empty -delete

deb:
	@tools/scripts/install-packages $(BUILD_PACKAGES) $(DEB_PACKAGES)
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s -j$(JOBS) install PREFIX=/usr UDEV_DIR=/usr/lib/udev/rules.d DESTDIR=$(abspath $(BUILD))/deb
	@tools/scripts/build-deb $(BUILD)/deb $(VERSION) $(BUILD)

test-deb: deb
	@$(PYTEST) tests/rigs/test_deb.py
