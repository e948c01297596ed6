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
    wire [6:0] line_end = two_lines ? 7'd39 : 7'd79;

    // An address in a gap carries on into the next line: it loses 40, or 80, and with two lines bit 6 flips.
    function [2:0] less_five(input [1:0] n);
        less_five = {1'b0, n[1] && n[0], !n[0]};  // from the low bits of 5, 6 or 7
    endfunction
    function past_four(input [2:0] n);
        past_four = n[2] && n[1:0] != 0;
    endfunction

    wire [6:0] wanted = !value[7] ? {1'b0, value[5:0]} :
                        two_lines && past_four(value[5:3])  ? {!value[6], less_five(value[4:3]), value[2:0]} :
                        !two_lines && past_four(value[6:4]) ? {less_five(value[5:4]), value[3:0]} : value[6:0];

    // With two lines, bit 6 of AC is the line and stays out of the count.
    wire       has_line = two_lines && !in_cgram;
    wire [6:0] position;
    wire       wraps;

    hd44780_step ac_step (
        .position({ac[6] && !has_line, ac[5:0]}), .last(in_cgram ? 7'd63 : line_end), .down(ac_down),
        .next(position), .wraps(wraps));

    always @(posedge clk) begin
        if (go_home) {in_cgram, ac} <= 0;
        else if (set_address) {in_cgram, ac} <= {!value[7], wanted};
        else if (step_ac) ac <= {has_line ? ac[6] ^ wraps : position[6], position[5:0]};
    end

    wire [6:0] next_shift;

    /* verilator lint_off PINCONNECTEMPTY */  // nothing follows from the shift wrapping
    hd44780_step shift_step (.position(shift), .last(line_end), .down(shift_down), .next(next_shift), .wraps());
    /* verilator lint_on PINCONNECTEMPTY */

    always @(posedge clk) begin
        if (go_home) shift <= 0;
        else if (step_shift) shift <= next_shift;
    end
endmodule

`default_nettype wire
