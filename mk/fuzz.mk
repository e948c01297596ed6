# libFuzzer on the capture readers. What a run learns stays in the tree's corpus/ for the next.
FUZZERS ?= vcd csv zipped traffic
FUZZ_SECONDS ?= 120
FUZZ_TREE = $(BUILD)/fuzz
FUZZ_BIN = $(FUZZ_TREE)/sim/tests/input/fuzz

.PHONY: fuzz
fuzz: ## fuzz the capture readers (FUZZ_SECONDS=120 for each of FUZZERS="vcd csv zipped traffic")
	@$(call need,build test clang)
	@scripts/build.sh $(FUZZ_TREE) fuzzers -DLCDSIM_SANITIZE=ON $(WITH_CLANG) \
	  -DCMAKE_CXX_FLAGS='-gline-tables-only -fsanitize=fuzzer-no-link,float-cast-overflow' $(CMAKE_ARGS)
	@$(FUZZ_BIN)/fuzz_seeds $(FUZZ_TREE)/corpus
	@for name in $(FUZZERS); do \
	  $(FUZZ_BIN)/fuzz_$$name -max_total_time=$(FUZZ_SECONDS) -timeout=20 -print_final_stats=1 \
	    -artifact_prefix=$(FUZZ_TREE)/$$name- $(FUZZ_TREE)/corpus/$$name || exit; done
