// Lattice's iCEstick.
`default_nettype none

module icestick #(
    parameter [127:0] MODULE = "hd44780", GEOMETRY = "", FONT = "a00",
    parameter DEMO = 0, LISTEN = 0
) (
    input  wire       clk, e, e2,
    inout  wire       rs, rw,
    inout  wire [7:0] db,
    output wire       dir, cl1, cl2, m, d, uart_tx, led_power, led_activity
);
    wire [15:0] unused_com;
    wire [39:0] unused_seg;
    wire [5:0]  unused_video;

    standin #(.MODULE(MODULE), .GEOMETRY(GEOMETRY), .FONT(FONT), .DEMO(DEMO), .LISTEN(LISTEN)) lcd (
        .clk(clk), .clk_steady(1'b1), .e(e), .e2(e2), .rs(rs), .rw(rw), .db(db), .dir(dir),
        .uart_tx(uart_tx), .led_power(led_power), .led_activity(led_activity),
        .com(unused_com), .seg(unused_seg), .cl1(cl1), .cl2(cl2), .m(m), .d(d), .video(unused_video));
endmodule

`default_nettype wire
