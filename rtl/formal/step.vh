// The prover's own clock, which rises once a step. yosys knows it only in the module that declares it.
/* verilator lint_off UNDRIVEN */  // the prover drives it
(* gclk *) wire step;
/* verilator lint_on UNDRIVEN */
