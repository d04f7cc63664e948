# The fault campaign. tests/e2e/test_campaign.py runs a slice of it in `make test`.

CAMPAIGN := $(BUILD)/tools/campaign
TEST_HELPERS += $(CAMPAIGN)

$(CAMPAIGN): $(patsubst %.c,$(BUILD)/obj/%.o,tools/campaign.c $(wildcard tools/campaign/*.c)) \
		$(ARCHIVE)
	@mkdir -p $(@D)
	@$(LINK)

.PHONY: campaign
campaign:
	@scripts/install-packages $(BUILD_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) $(CAMPAIGN)
	@$(CAMPAIGN) --page docs/campaign.md
