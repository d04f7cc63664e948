# The fault campaign. tests/e2e/test_campaign.py runs a slice of it in `make test`.

CAMPAIGN := $(BUILD)/tools/campaign
TEST_HELPERS += $(CAMPAIGN)

$(CAMPAIGN): $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tools/campaign/*.c))

.PHONY: campaign
campaign:
	@tools/scripts/install-packages $(BUILD_PACKAGES)
	@$(SUBMAKE) -j$(JOBS) $(CAMPAIGN)
	@$(CAMPAIGN) --page docs/campaign.md
