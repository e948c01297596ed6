# How fast lcdsim replays captures. The real captures are in SHARED; without them, those lines are skipped.
SHARED ?= ../shared
.PHONY: bench-replay

bench:: bench-replay
bench-replay: ## measure how fast lcdsim replays captures, and in how much memory
	@$(call need,bench)
	@$(call build,lcdsim_cli)
	@python3 -B sim/bench/replay.py $(BUILD)/lcdsim '$(SHARED)/captures'
