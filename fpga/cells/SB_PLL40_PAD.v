// For lint and simulation only: an iCE40 PLL that passes its input through. A test bench must itself supply the
// frequency that the real one would make.
`default_nettype none

module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE",
    parameter [3:0] DIVR = 0,
    parameter [6:0] DIVF = 0,
    parameter [2:0] DIVQ = 0, FILTER_RANGE = 0
) (
    input  wire PACKAGEPIN, RESETB, BYPASS,
    output wire PLLOUTGLOBAL, LOCK
);
    wire unused = &{FEEDBACK_PATH, DIVR, DIVF, DIVQ, FILTER_RANGE};

    assign PLLOUTGLOBAL = PACKAGEPIN && RESETB;
    assign LOCK         = RESETB && !BYPASS;
endmodule

`default_nettype wire
