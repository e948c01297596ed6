`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // no delays here, so any timescale will do

// Stands in for the chip's RC oscillator: `tick` is high for one clock, TICK_HZ times a second.
// The mean rate is exact. Tick j = 0, 1, ... is taken at clock edge 2 + floor(j * CLK_HZ / TICK_HZ).
module hd44780_oscillator #(
    parameter CLK_HZ = 12_000_000, TICK_HZ = 540_000
) (
    input  wire clk,
    output wire tick
);
    function integer gcd(input integer a, input integer b);
        integer rest, next;
        begin
            gcd = a;
            for (rest = b; rest > 0; rest = next) begin
                next = gcd % rest;
                gcd = rest;
            end
        end
    endfunction

    // The ratio in its lowest terms keeps the counter short: 9 ticks in 200 clocks, by default.
    localparam integer TICKS  = TICK_HZ / gcd(CLK_HZ, TICK_HZ);
    localparam integer CLOCKS = CLK_HZ / gcd(CLK_HZ, TICK_HZ);
    localparam integer SPEND  = -TICKS;
    localparam integer REFILL = CLOCKS - TICKS;
    localparam SIGN = $clog2(CLOCKS);

    reg [SIGN:0] credit = 0;
    assign tick = credit[SIGN];

    always @(posedge clk) credit <= credit + (tick ? REFILL[SIGN:0] : SPEND[SIGN:0]);
endmodule

`default_nettype wire
