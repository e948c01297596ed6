# Bitstreams, and the core's size. docs/hardware.md describes the options; an empty one takes its default.
.PHONY: bitstream flash bench-size

bitstream_flow = python3 -B fpga/flow/bitstream.py $(BUILD)/fpga --remember --board='$(BOARD)' --module='$(MODULE)' \
  --geometry='$(GEOMETRY)' --font='$(FONT)' --demo='$(DEMO)' --listen='$(LISTEN)'

bitstream: ## build/fpga/BOARD.bin: BOARD=icebreaker|icestick|hx8k MODULE= GEOMETRY= FONT= DEMO=1 LISTEN=1
	@$(call need,fpga)
	@$(bitstream_flow)

flash: ## write a bitstream to its board; takes the same options, or else the last ones
	@$(call need,fpga)
	@$(bitstream_flow) --flash

bench:: bench-size
bench-size: ## measure the core's logic cells, block RAMs and maximum clock on an iCE40
	@$(call need,fpga)
	@python3 -B fpga/flow/size.py $(BUILD)/fpga/size
