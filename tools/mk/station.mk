# The station's page: built into the program, linted, type-checked, and tested in a browser.

STATION := bench/app/station
$(BUILD)/obj/$(STATION)/routes.o: $(wildcard $(STATION)/page.*)

LINT_PACKAGES += eslint node-typescript
LINTERS += lint-station
RIG_PACKAGES += chromium chromium-driver python3-selenium
RIG_TESTS += test-station-page

.PHONY: lint-station test-station-page

# A Node.js that is not Debian's own does not look in Debian's folders.
lint-station:
	NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix $(STATION)/page.js
	tsc --noEmit --allowJs --checkJs --strict --target es2020 --typeRoots $(STATION) $(STATION)/page.js

test-station-page: $(PROGRAM)
	@$(PYTEST) tests/rigs/test_station_page.py tests/rigs/test_station_shift.py
