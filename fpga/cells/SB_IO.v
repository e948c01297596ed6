// For lint and simulation only: as much of the iCE40's I/O cell as the boards use.
`default_nettype none

module SB_IO #(
    parameter [5:0] PIN_TYPE = 6'b0000_01,
    parameter [0:0] PULLUP   = 1'b0
) (
    inout  wire PACKAGE_PIN,
    input  wire OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output wire D_IN_0
);
    wire unused = &{OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_1};

    assign D_IN_0 = PACKAGE_PIN;

    if (PULLUP) begin : pulled
        pullup (PACKAGE_PIN);
    end

    if (PIN_TYPE == 6'b1010_01) begin : three_state
        assign PACKAGE_PIN = OUTPUT_ENABLE ? D_OUT_0 : 1'bz;
    end else if (PIN_TYPE == 6'b0101_01) begin : registered
        reg level = 0;
        always @(posedge OUTPUT_CLK) level <= D_OUT_0;
        assign PACKAGE_PIN = level;
    end else if (PIN_TYPE == 6'b0100_01) begin : ddr_of_constants
        assign PACKAGE_PIN = OUTPUT_CLK ? D_OUT_0 : D_OUT_1;
    end else begin : other
        this_PIN_TYPE_is_not_modelled stop ();
    end
endmodule

`default_nettype wire
