.PHONY: mutation
mutation: ## inject faults into the RTL and check that the tests catch them (slow)
	@$(call need,build test formal)
	@FAULTS='$(FAULTS)' $(call build,lcdsim_mutation)
