# Bitstreams, and the core's size. docs/hardware.md describes the options.
.PHONY: bench-size

bench:: bench-size
bench-size: ## measure the core's logic cells, block RAMs and maximum clock on an iCE40
	@$(call need,fpga)
	@python3 -B fpga/flow/size.py $(BUILD)/fpga/size
