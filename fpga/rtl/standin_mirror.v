// Mirrors the screen on a serial port at 115200 baud. The inputs are `hd44780_tapped`'s, side by side for each
// controller. The text is frozen while it is printed, so no print mixes what came before and after its start.
`default_nettype none

module standin_mirror #(
    parameter CLK_HZ      = 12_000_000,
    parameter COLUMNS     = 16,
    parameter ROWS        = 2,
    parameter SPLIT       = 0,
    parameter CONTROLLERS = 1,
    parameter [127:0] FONT = "a00"
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire [CONTROLLERS-1:0]   two_lines,
    input  wire [CONTROLLERS-1:0]   cell_valid,
    input  wire [CONTROLLERS-1:0]   cell_line,
    input  wire [CONTROLLERS*7-1:0] cell_column,
    input  wire [CONTROLLERS*8-1:0] cell_code,
    output wire                     tx
);
    localparam LINES  = ROWS > 1 || SPLIT ? 2 : 1;
    localparam PLACES = COLUMNS * ROWS / LINES / CONTROLLERS;

    wire [CONTROLLERS-1:0]   changed;
    wire [CONTROLLERS*8-1:0] codes;
    wire       printing, printed, controller, line, ready, valid;
    wire [1:0] row;
    wire [5:0] column, place;
    wire [7:0] character;
    reg  [7:0] code;

    standin_text_store #(.LINES(LINES), .PLACES(PLACES)) store [CONTROLLERS-1:0] (
        .clk(clk), .two_lines(two_lines), .cell_valid(cell_valid), .cell_line(cell_line),
        .cell_column(cell_column), .cell_code(cell_code),
        .frozen(printing), .line(line), .place(place), .code(codes), .changed(changed));

    always @(posedge clk) code <= controller ? codes[CONTROLLERS*8-1 -: 8] : codes[7:0];

    standin_cell_map #(.COLUMNS(COLUMNS), .SPLIT(SPLIT)) map (
        .row(row), .column(column), .controller(controller), .line(line), .place(place));

    standin_print_timer #(.CLK_HZ(CLK_HZ)) timer (
        .clk(clk), .rst(rst), .changed(|changed), .printed(printed), .printing(printing));

    standin_printer #(.COLUMNS(COLUMNS), .ROWS(ROWS), .FONT(FONT)) printer (
        .clk(clk), .printing(printing), .printed(printed), .row(row), .column(column), .code(code),
        .ready(ready), .valid(valid), .character(character));

    standin_uart_tx #(.CLK_HZ(CLK_HZ)) uart (.clk(clk), .valid(valid), .data(character), .ready(ready), .tx(tx));
endmodule

`default_nettype wire
