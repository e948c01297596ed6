.PHONY: coverage
coverage: ## check that the tests run every line of the RTL
	@$(call need,build test)
	@$(call build,lcdsim_coverage)
