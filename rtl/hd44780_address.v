`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // no delays here, so any timescale will do

// AC, and the display shift. Needs at most one of `go_home`, `set_address` and `step_ac` at a time.
// AC never enters a gap of the present mode, though a change of N may leave it in one.
module hd44780_address (
    input  wire       clk,
    input  wire       two_lines,
    input  wire       go_home,
    input  wire       set_address,
    input  wire [7:0] value,  // the Set CGRAM or Set DDRAM address instruction
    input  wire       step_ac, ac_down,
    input  wire       step_shift, shift_down,
    output reg  [6:0] ac = 0,
    output reg        in_cgram = 0,
    output reg  [6:0] shift = 0  // the position in its line of the leftmost character
);
    `include "hd44780_ring.vh"

    // 5, 6 and 7 become 0, 1 and 2, with a carry; the rest stay.
    function [3:0] modulo_five(input [2:0] n);
        modulo_five = n[2] && n[1:0] != 0 ? {2'b10, n[1] && n[0], !n[0]} : {1'b0, n};
    endfunction

    // An address in a gap carries on into the next line. A line is five blocks of 8 addresses, or of 16.
    function [6:0] out_of_gap(input [6:0] wanted);
        reg       carry;
        reg [2:0] block;
        begin
            {carry, block} = modulo_five(two_lines ? wanted[5:3] : wanted[6:4]);
            out_of_gap = two_lines ? {wanted[6] ^ carry, block, wanted[2:0]} : {block, wanted[3:0]};
        end
    endfunction

    // With two lines, bit 6 of a DDRAM address is the line and stays out of the count.
    function [6:0] next_address(input [6:0] present);
        reg       has_line;
        reg [6:0] position, end_of_ring;
        begin
            has_line = two_lines && !in_cgram;
            position = {present[6] && !has_line, present[5:0]};
            end_of_ring = in_cgram ? 7'd63 : line_end(two_lines);
            next_address = ring_step(position, end_of_ring, ac_down);
            if (has_line) next_address[6] = present[6] ^ ring_wraps(position, end_of_ring, ac_down);
        end
    endfunction

    always @(posedge clk) begin
        if (go_home) {in_cgram, ac} <= 0;
        else if (set_address) {in_cgram, ac} <= value[7] ? {1'b0, out_of_gap(value[6:0])} : {2'b10, value[5:0]};
        else if (step_ac) ac <= next_address(ac);

        if (go_home) shift <= 0;
        else if (step_shift) shift <= ring_step(shift, line_end(two_lines), shift_down);
    end
endmodule

`default_nettype wire
