// A still screen is printed again every two seconds. That is too long for a whole board, so the clock here is 1 kHz.
`default_nettype none

module print_timer_tb;
    reg  clk = 0, rst = 1;
    wire printing;

    standin_print_timer #(.CLK_HZ(1000)) timer (
        .clk(clk), .rst(rst), .changed(1'b0), .printed(printing), .printing(printing));

    integer ms, prints = 0;
    initial begin
        for (ms = 0; ms < 6100; ms = ms + 1) begin
            #1 clk = 1;
            #1 {clk, rst} = 0;
            if (printing) begin
                if (ms < 2000 * prints + 20 || ms > 2000 * prints + 30) $fatal(1, "print %0d at %0d ms", prints, ms);
                prints = prints + 1;
            end
        end
        if (prints != 4) $fatal(1, "%0d prints in 6.1 s", prints);
        $finish;
    end
endmodule

`default_nettype wire
