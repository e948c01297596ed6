// The timing of every module. This is the only place where it is written down: the build derives the C++
// table and the boards' timing limits from these rows, so keep each on one line.
//
// Times are in ns. The four execution times hold at 270 kHz, except `fast`'s, which do not follow the
// oscillator. Bus times are minima, except the read delay; the core meets them all and enforces none.

// The four execution times as {power-on, Clear and Home, other, data}, or zero for an unknown name.
function [127:0] module_times(input [127:0] name);
    reg [415:0] row;
    begin
        case (name)
            //                           power-on    Clear, Home  other   data    cycle high low  address  data     read
            //                                                                                   set hold set hold delay hold
            "hd44780":    row = timing(10_000_000, 1_520_000, 37_000, 37_000,  500, 230, 150, 40, 10,  80, 10, 160,  5);
            "wp1602b":    row = timing(10_000_000, 1_520_000, 37_000, 37_000,  500, 230, 150, 40, 10,  80, 10, 160,  5);
            "wp2002a":    row = timing(10_000_000, 1_520_000, 37_000, 37_000,  500, 230, 150, 40, 10,  80, 10, 160,  5);
            "wp1602a":    row = timing(10_000_000, 1_530_000, 39_000, 43_000,  500, 230, 150, 40, 10,  80, 10, 160,  5);
            "pc2002":     row = timing(10_000_000, 1_520_000, 37_000, 43_000,  400, 150, 150, 30, 10,  40, 10, 100, 10);
            "wc2002a":    row = timing(30_000_000, 1_530_000, 39_000, 43_000,  500, 230, 230, 40, 10,  80, 10, 120,  5);
            "hd44780-3v": row = timing(10_000_000, 1_520_000, 37_000, 37_000, 1000, 450, 150, 60, 20, 195, 10, 360,  5);
            "st7066u":    row = timing(40_000_000, 1_520_000, 37_000, 37_000, 1200, 140, 150,  0, 10,  40, 10, 100, 10);
            "fast":       row = timing(    50_000,    15_000,  1_000,  1_000,  400, 140, 150,  0, 10,  40, 10, 100, 10);
            default:      row = 0;
        endcase
        module_times = row[415:288];
    end
endfunction
