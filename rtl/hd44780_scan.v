`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // no delays here, so any timescale will do

// Walks the glass: five oscillator periods a cell, last cell first, row after row.
// Nothing stops or resets it; from a position that a new mode does not have, it runs on into one that it has.
// `address` and `glyph_row` name the cell that the next `next_cell` takes, and stand for eight ticks before it.
module hd44780_scan (
    input  wire       clk,
    input  wire       tick,  // twice an oscillator period
    input  wire       two_lines, tall,
    input  wire [6:0] shift,

    output reg        cl2 = 0,
    output wire       next_dot,   // cl2 is about to rise
    output wire       next_cell,  // every fifth next_dot
    output wire       row_ends,   // the next next_dot brings the last dot of the row before `row`

    output reg  [3:0] row = 0,
    output wire       line,
    output reg  [6:0] column = 0,
    output wire [6:0] address,
    output wire [3:0] glyph_row,
    output reg        cursor_row = 0,
    output wire       blink_lit
);
    `include "hd44780_ring.vh"

    // Three bits walk 000, 001, 011, 110, 100, so that two of them tell any step.
    reg [2:0] dot = 0;
    wire first_dot  = !dot[2] && !dot[0];
    wire fourth_dot = dot[2] && dot[1];
    wire last_dot   = dot[2] && !dot[1];

    assign next_dot  = tick && !cl2;
    assign next_cell = next_dot && last_dot;

    always @(posedge clk) begin
        if (tick) cl2 <= !cl2;
        if (next_dot) dot <= {dot[1:0], dot[2:1] == 0};
    end

    // `column` counts cells on the glass, and `position` the characters that they show. A row starts from the
    // leftmost character's position, since one step down from there is the last cell's.
    reg [6:0] position = 0;
    reg       first_cell = 0;
    reg       row_done = 0;  // the last cell's last dot

    always @(posedge clk) begin
        if (next_dot) row_done <= fourth_dot && column == 0;
        if (next_cell) begin
            first_cell <= row_done;
            column <= ring_step(column, line_end(two_lines), 1'b1);
        end
        if (next_dot && (first_dot || row_done))
            position <= row_done ? shift : ring_step(position, line_end(two_lines), 1'b1);
    end

    assign row_ends   = first_cell && fourth_dot;
    assign line       = two_lines && row[3];
    assign address    = {two_lines ? row[3] : position[6], position[5:0]};
    assign glyph_row  = {tall && row[3], row[2:0]};

    // Blink counts in 200 periods, 512 to a phase.
    reg [9:0] blink_count = 0;
    reg       last_row = 0;
    assign blink_lit = blink_count[9];

    always @(posedge clk) begin
        if (next_dot) begin
            cursor_row <= tall ? row[3] && row[1] : row[2:0] == 7;
            last_row <= cursor_row && (row[3] || !two_lines);
        end
        if (next_dot && row_done) begin
            row <= last_row ? 4'd0 : row + 1'b1;
            blink_count <= blink_count + (two_lines ? 10'd1 : 10'd2);
        end
    end
endmodule

`default_nettype wire
