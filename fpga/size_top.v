// What `make bench-size` measures: the core with default parameters, `rst` low, and `com` and `seg` left open.
`default_nettype none

module size_top (
    input  wire       clk, e, rs, rw,
    input  wire [7:0] db_in,
    output wire [7:0] db_out, db_oe,
    output wire       cl1, cl2, m, d
);
    wire [15:0] unused_com;
    wire [39:0] unused_seg;

    hd44780 core (
        .clk(clk), .rst(1'b0), .e(e), .rs(rs), .rw(rw), .db_in(db_in), .db_out(db_out), .db_oe(db_oe),
        .com(unused_com), .seg(unused_seg), .cl1(cl1), .cl2(cl2), .m(m), .d(d));
endmodule

`default_nettype wire
