`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // no delays here, so any timescale will do

// One step around the ring 0..last, which must be one less than a multiple of eight.
// From beyond `last`, the steps lead back into the ring.
module hd44780_step (
    input  wire [6:0] position,
    input  wire [6:0] last,
    input  wire       down,
    output wire [6:0] next,
    output wire       wraps
);
    // A bit flips when all those below it are ones, going up, or zeros, going down.
    wire [5:0] carries = position[5:0] ^ {6{down}};
    wire [6:0] flips = {&carries[5:0], &carries[4:0], &carries[3:0], &carries[2:0], &carries[1:0], carries[0], 1'b1};
    wire [6:0] stepped = position ^ flips;

    // The low three bits wrap by themselves.
    assign wraps = down ? position == 0 : (position & last) == last;
    assign next  = {!wraps ? stepped[6:3] : down ? last[6:3] : 4'd0, stepped[2:0]};
endmodule

`default_nettype wire
