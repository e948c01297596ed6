// Wires a host to a simulated display, which prints its screen, and waits for the right text.
// With RTL set to the folder that holds hd44780.v, run it in either simulator:
//
//   $ iverilog -I$RTL -y$RTL -y$RTL/sim -o greeter greeter_tb.v greeter.v && vvp greeter
//   $ verilator --binary -y $RTL -y $RTL/sim greeter_tb.v greeter.v && obj_dir/Vgreeter_tb
`timescale 1ns / 1ps
`default_nettype none

module greeter_tb;
    localparam CLK_HZ = 8_000_000;  // the slowest that the core takes, and so the quickest to simulate

    reg clk = 0;
    initial forever #(0.5e9 / CLK_HZ) clk = !clk;

    wire e, rs, rw;
    wire [7:0] db;  // DB3..DB0 stay open, as on a board
    wire [8*16*2-1:0] text;
    wire [5*16*8*2-1:0] unused_dots;

    greeter #(.CLK_HZ(CLK_HZ)) host (.clk(clk), .e(e), .rs(rs), .rw(rw), .db(db[7:4]));

    hd44780_display #(.CLK_HZ(CLK_HZ), .COLUMNS(16), .ROWS(2)) lcd (
        .clk(clk), .rst(1'b0), .e(e), .rs(rs), .rw(rw), .db(db), .text(text), .dots(unused_dots)
    );

    initial begin
        $timeformat(-3, 3, " ms", 0);
        wait (text == {"Hello, Verilog! ", "4 bits, polled ", 8'h00});
        $display("The greeting is on the screen.");
        $finish;
    end

    initial begin
        repeat (100) #1_000_000;
        $fatal(1, "No greeting after 100 ms.");
    end
endmodule

`default_nettype wire
