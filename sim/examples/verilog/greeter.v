// The design under test: a small host that greets on a 16x2 display through a 4-bit bus. Put yours in its place.
//
// It starts as the datasheet asks, on timed waits, and from then on polls the busy flag before each byte.
`timescale 1ns / 1ps
`default_nettype none

module greeter #(
    parameter CLK_HZ = 8_000_000
) (
    input  wire       clk,
    output reg        e = 0,
    output reg        rs = 0,
    output reg        rw = 0,
    inout  wire [7:4] db
);
    localparam [8*16-1:0] TOP = "Hello, Verilog! ";
    localparam [8*16-1:0] BOTTOM = {"4 bits, polled ", 8'h00};  // ends in custom character 0
    localparam [8*8-1:0] HEART = 64'h00_0a_1f_1f_0e_04_00_00;

    // What to send at each step, as {RS, byte}. Of the first four, only the high nibble goes out.
    localparam LONE_NIBBLES = 4, STEPS = 52;
    function [8:0] script(input integer n);
        case (n)
            0, 1, 2: script = 9'h030;  // 8 bits, from whatever state
            3:       script = 9'h020;  // 4 bits
            4:       script = 9'h028;  // two lines
            5:       script = 9'h008;  // display off
            6:       script = 9'h001;  // Clear
            7:       script = 9'h006;  // left to right
            8:       script = 9'h040;  // CGRAM address 0
            17:      script = 9'h080;  // line one
            34:      script = 9'h0c0;  // line two
            51:      script = 9'h00c;  // display on
            default: script = {1'b1, n < 17 ? HEART[8*(16-n)+:8] : n < 34 ? TOP[8*(33-n)+:8] : BOTTOM[8*(50-n)+:8]};
        endcase
    endfunction

    localparam [1:0] POLL_HIGH = 0, POLL_LOW = 1, WRITE_HIGH = 2, WRITE_LOW = 3;
    localparam [1:0] SET_UP = 0, RISE = 1, FALL = 2;
    localparam US = (CLK_HZ + 999_999) / 1_000_000;  // clocks in a microsecond

    integer    step = 0;
    integer    pause = 15_000 * US;
    reg  [1:0] strobe = WRITE_HIGH;
    reg  [1:0] phase = SET_UP;
    reg  [7:4] nibble = 0;
    reg        busy = 0;
    wire [8:0] word = script(step);

    assign db = rw ? 4'bzzzz : nibble;

    // Each phase of a strobe lasts a microsecond, which meets every bus limit.
    always @(posedge clk)
        if (pause != 0) pause <= pause - 1;
        else if (step != STEPS) begin
            pause <= US - 1;
            phase <= phase == FALL ? SET_UP : phase + 1;
            e     <= phase == RISE;
            if (phase == SET_UP) begin
                rw     <= strobe == POLL_HIGH || strobe == POLL_LOW;
                rs     <= (strobe == WRITE_HIGH || strobe == WRITE_LOW) && word[8];
                nibble <= strobe == WRITE_HIGH ? word[7:4] : word[3:0];
            end else if (phase == FALL && step < LONE_NIBBLES) begin
                pause  <= (step == 0 ? 4_100 : 100) * US;
                step   <= step + 1;
                strobe <= step == LONE_NIBBLES - 1 ? POLL_HIGH : WRITE_HIGH;
            end else if (phase == FALL) begin
                if (strobe == POLL_HIGH) busy <= db[7];
                if (strobe == WRITE_LOW) step <= step + 1;
                strobe <= strobe == POLL_LOW && busy ? POLL_HIGH : strobe + 1;
            end
        end
endmodule

`default_nettype wire
