// Several glasses hear one host. Every character is a custom one, so the right dots follow from `pattern` alone.
`timescale 1ns / 1ps
`default_nettype none

module monitor_test;
    reg clk = 0;
    initial forever #62.5 clk = !clk;

    reg e = 0, rs = 0;
    reg [7:0] data = 0;
    wire [7:0] db_four = data, db_wide = data;

    wire [8*80-1:0] four_text, wide_text;
    wire [40*80-1:0] four_dots, wide_dots;
    wire [55*16-1:0] tall_dots;

    hd44780_display #(.CLK_HZ(8_000_000), .OSC_HZ(400_000), .MODULE("fast"), .COLUMNS(20), .ROWS(4)) four (
        .clk(clk), .rst(1'b0), .e(e), .rs(rs), .rw(1'b0), .db(db_four), .text(four_text), .dots(four_dots));
    hd44780_display #(.CLK_HZ(8_000_000), .OSC_HZ(400_000), .MODULE("fast"), .COLUMNS(40), .ROWS(2)) wide (
        .clk(clk), .rst(1'b0), .e(e), .rs(rs), .rw(1'b0), .db(db_wide), .text(wide_text), .dots(wide_dots));

    wire [15:0] com;
    wire [39:0] seg;
    wire [7:0] unused_out, unused_oe;
    wire cl1, cl2, d, unused_m, refreshed;
    hd44780 #(.CLK_HZ(8_000_000), .OSC_HZ(400_000), .MODULE("fast")) plain (
        .clk(clk), .rst(1'b0), .e(e), .rs(rs), .rw(1'b0), .db_in(data), .db_out(unused_out), .db_oe(unused_oe),
        .com(com), .seg(seg), .cl1(cl1), .cl2(cl2), .m(unused_m), .d(d));
    hd44780_monitor #(.COLUMNS(16), .ROWS(1), .DOT_ROWS(11)) tall (
        .com(com), .seg(seg), .cl1(cl1), .cl2(cl2), .d(d), .dots(tall_dots), .refreshed(refreshed));

    integer refreshes = 0;
    always @(posedge refreshed) refreshes <= refreshes + 1;

    task send(input register, input integer value);
        begin
            if (value > 255) $fatal(1, "%0d is no byte", value);
            {rs, data} = {register, value[7:0]};
            #500 e = 1;
            #500 e = 0;
            #3000;
        end
    endtask

    task idle(input integer milliseconds);
        repeat (milliseconds) #1_000_000;
    endtask

    function integer pattern(input integer cgram_address);
        pattern = (cgram_address * 7 + cgram_address / 32 + 1) % 32;
    endfunction

    function integer code(input integer ddram_address);
        code = ddram_address % 7 + 1;
    endfunction

    task check(input [8*24-1:0] what, input integer place, input integer got, input integer wanted);
        if (got !== wanted) $fatal(1, "%0s at %0d: got %0d, wanted %0d", what, place, got, wanted);
    endtask

    // `starts` holds the DDRAM address of each row, the top row's in its low byte.
    task check_glass(input [8*80-1:0] text, input [40*80-1:0] dots, input integer columns, input integer starts);
        integer n, y, wanted;
        for (n = 0; n < 80; n = n + 1) begin
            wanted = code((starts >> 8 * (n / columns)) % 256 + n % columns);
            check("text", n, {24'd0, text[8*(79-n)+:8]}, wanted);
            for (y = 0; y < 8; y = y + 1)
                check("dots", n, {27'd0, dots[3195-5*((n/columns*8+y)*columns+n%columns)+:5]}, pattern(8 * wanted + y));
        end
    endtask

    integer i, settled;
    initial begin
        idle(1);
        send(0, 'h38);
        send(0, 'h0c);
        send(0, 'h40);
        for (i = 0; i < 64; i = i + 1) send(1, pattern(i));
        send(0, 'h80);
        for (i = 0; i < 80; i = i + 1) send(1, code(i / 40 * 'h40 + i % 40));
        idle(25);
        check_glass(four_text, four_dots, 20, 'h54_14_40_00);
        check_glass(wide_text, wide_dots, 40, 'h40_00);

        // One line of 5x10 characters. The second line is no longer driven.
        send(0, 'h34);
        idle(35);
        for (i = 0; i < 16 * 11; i = i + 1)
            check("5x10 dots", i, {27'd0, tall_dots[875-5*i+:5]}, pattern(code(i % 16) / 2 * 16 + i / 16));
        for (i = 0; i < 40; i = i + 1) check("undriven text", i, {24'd0, wide_text[8*i+:8]}, 32);

        // A full turn of the display, during which no two of the 8 ms frames are alike.
        send(0, 'h38);
        for (i = 0; i < 40; i = i + 1) begin
            if (i == 8) settled = refreshes;
            send(0, 'h18);
            idle(2);
        end
        check("frames taken, unsettled", 0, refreshes - settled, 1);
        idle(25);
        check_glass(wide_text, wide_dots, 40, 'h40_00);

        $display("All glasses agree.");
        $finish;
    end
endmodule

`default_nettype wire
