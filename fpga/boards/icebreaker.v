// 1BitSquared's iCEBreaker, with the 3-bit DVI PMOD. Everything runs on the pixel clock.
`default_nettype none

module icebreaker #(
    parameter [127:0] MODULE = "hd44780", GEOMETRY = "", FONT = "a00",
    parameter DEMO = 0, LISTEN = 0
) (
    input  wire       clk, e, e2,
    inout  wire       rs, rw,
    inout  wire [7:0] db,
    output wire       dir, cl1, cl2, m, d, uart_tx, led_power_n, led_activity_n,
    output wire       dvi_clk, dvi_r, dvi_g, dvi_b, dvi_hs, dvi_vs, dvi_de
);
    wire        pixel_clk, locked, led_power, led_activity;
    wire [5:0]  video;
    wire [15:0] unused_com;
    wire [39:0] unused_seg;

    standin_pixel_clock pll (.clk_12mhz(clk), .pixel_clk(pixel_clk), .locked(locked));

    standin #(
        .CLK_HZ(25_125_000), .MODULE(MODULE), .GEOMETRY(GEOMETRY), .FONT(FONT), .DEMO(DEMO), .LISTEN(LISTEN), .VIDEO(1)
    ) lcd (
        .clk(pixel_clk), .clk_steady(locked), .e(e), .e2(e2), .rs(rs), .rw(rw), .db(db), .dir(dir),
        .uart_tx(uart_tx), .led_power(led_power), .led_activity(led_activity),
        .com(unused_com), .seg(unused_seg), .cl1(cl1), .cl2(cl2), .m(m), .d(d), .video(video));

    standin_dvi_pins dvi (
        .clk(pixel_clk), .video(video), .pins({dvi_r, dvi_g, dvi_b, dvi_hs, dvi_vs, dvi_de}), .clk_pin(dvi_clk));

    assign {led_power_n, led_activity_n} = ~{led_power, led_activity};
endmodule

`default_nettype wire
