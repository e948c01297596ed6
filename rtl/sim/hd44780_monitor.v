// For simulation only: a glass on the scan pins of `hd44780` that prints its dots whenever they change.
//
// A frame that the host wrote into is torn, so a frame counts as the screen only when it repeats the one before.
// If the host never lets it settle, every eighth frame counts. The module has no delays and needs no clock.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // no delays here, so any timescale will do

module hd44780_monitor #(
    parameter COLUMNS  = 16,  // up to 40, or 20 with four rows
    parameter ROWS     = 2,   // 1, 2 or 4; rows three and four continue lines one and two
    parameter DOT_ROWS = 8    // or 11, for one row of 5x10 characters
) (
    input wire [15:0] com,
    input wire [39:0] seg,
    input wire        cl1,
    input wire        cl2,
    input wire        d,

    output reg [5*COLUMNS*DOT_ROWS*ROWS-1:0] dots = 0,      // the screen in reading order, top left in the top bit
    output reg                               refreshed = 0  // rises when a frame has been taken as the screen
);
    localparam WIDTH = 5 * COLUMNS;
    localparam DOTS = WIDTH * DOT_ROWS * ROWS;
    localparam LINE = 200;  // dots in a line of 40 characters
    localparam PATIENCE = 8;  // frames

    // No such modules exist: the tool stops and prints the name.
    generate
        if (ROWS != 1 && ROWS != 2 && ROWS != 4) begin : bad_rows
            ROWS_must_be_1_2_or_4 stop ();
        end
        if (COLUMNS < 1 || COLUMNS > (ROWS == 4 ? 20 : 40)) begin : bad_columns
            COLUMNS_must_be_1_to_40_or_with_four_rows_to_20 stop ();
        end
        if (DOT_ROWS != 8 && (DOT_ROWS != 11 || ROWS != 1)) begin : bad_dot_rows
            DOT_ROWS_must_be_8_or_with_one_row_11 stop ();
        end
    endgenerate

    // The extension drivers, for the dots after the 40th.
    reg [LINE-1:40] chain = 0;
    reg [LINE-1:40] latched = 0;
    always @(negedge cl2) chain <= {chain[LINE-2:40], d};
    always @(negedge cl1) latched <= chain;

    // `frame` with a line's dots added to every dot row that `selected` drives.
    function [DOTS-1:0] lit(input [DOTS-1:0] frame, input [15:0] selected, input [LINE-1:0] line);
        integer row, y, x;
        begin
            lit = frame;
            for (row = 0; row < ROWS; row = row + 1)
                for (y = 0; y < DOT_ROWS; y = y + 1)
                    if (selected[row%2*8+y])
                        for (x = 0; x < WIDTH; x = x + 1)
                            lit[DOTS-1-(row*DOT_ROWS+y)*WIDTH-x] = line[row/2*WIDTH+x];
        end
    endfunction

    task print(input [DOTS-1:0] frame);
        integer y, x;
        begin
            for (y = 0; y < DOT_ROWS * ROWS; y = y + 1) begin
                if (y != 0 && y % DOT_ROWS == 0) $write("\n");
                for (x = 0; x < WIDTH; x = x + 1) begin
                    if (x != 0 && x % 5 == 0) $write(" ");
                    $write("%c", frame[DOTS-1-y*WIDTH-x] ? "#" : ".");
                end
                $write("\n");
            end
        end
    endtask

    reg     [DOTS-1:0] building = 0;
    reg     [DOTS-1:0] previous = 0;
    integer            unsettled = 0;

    // COM and SEG change as CL1 falls, so its rise finds them steady, at the end of their row.
    always @(posedge cl1) begin
        refreshed <= 0;
        building  <= lit(com[0] ? {DOTS{1'b0}} : building, com, {latched, seg});
        if (com[0]) begin
            previous  <= building;
            unsettled <= unsettled + 1;
            if (building === previous || unsettled == PATIENCE - 1) begin
                if (building !== dots) begin
                    $display("%m at %0t:", $realtime);
                    print(building);
                end
                dots      <= building;
                refreshed <= 1;
                unsettled <= 0;
            end
        end
    end
endmodule

`default_nettype wire
