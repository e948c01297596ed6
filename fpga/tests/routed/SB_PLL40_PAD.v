// The iCE40's PLL as icebox_vlog writes it: runs at the frequency that the bitstream's dividers make of 12 MHz.
// It needs no input, since icebox_vlog leaves the PLL's pin unconnected.
`timescale 1ns / 1ps
`default_nettype none

/* verilator lint_off UNUSED */  // most of the cell's settings and ports do not matter here
module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "", DELAY_ADJUSTMENT_MODE_RELATIVE = "",
    parameter PLLOUT_SELECT = "", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0, FDA_RELATIVE = 0,
    parameter DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, ENABLE_ICEGATE = 0, TEST_MODE = 0
) (
    input  wire       PACKAGEPIN, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire       PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
/* verilator lint_on UNUSED */
    localparam real PERIOD = 1000.0 / 12 * (DIVR + 1) * (1 << DIVQ) / (DIVF + 1);

    reg clock = 0;
    initial forever #(PERIOD / 2) clock = !clock;

    assign LOCK = RESETB && !BYPASS && FEEDBACK_PATH == "SIMPLE";
    assign {PLLOUTCORE, PLLOUTGLOBAL, SDO} = {{2{clock && LOCK}}, 1'b0};
endmodule

`default_nettype wire
