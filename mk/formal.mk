FORMAL_JOBS ?= 8-24 24-48 48-72 72-96 96-100 timer

.PHONY: formal
formal: ## prove the core's properties, at every clock rate
	@$(call need,formal)
	@printf '%s\n' $(FORMAL_JOBS) | xargs -P $(JOBS) -n 1 rtl/formal/prove.sh $(BUILD)/formal
