# The core beside the tests' behavioural model, for a hundred times as long as in `make test`.
TRANSFERS ?= 20000000
SEED ?= 0

.PHONY: lockstep
lockstep: ## compare the core with an independent model on random traffic (TRANSFERS=20000000, SEED=0)
	@$(call build,lockstep_test)
	LCDSIM_TRANSFERS='$(TRANSFERS)' LCDSIM_SEED='$(SEED)' $(BUILD)/sim/tests/lockstep/lockstep_test
