`default_nettype none

// Proves that a transfer, once taken, does what the instruction table says, and that nothing else changes
// the registers or RAM. The mode bits change at the edge that takes it, and AC and RAM at the next.
module execution (
    input wire       clk_rises, reset, taken,
    input wire [9:0] transfer,  // RS, R/W and the byte

    input wire [7:0] modes,     // not DL, N, F, D, C, B, not I/D, S
    input wire [7:0] address,   // in CGRAM, AC
    input wire [6:0] shift,
    input wire [7:0] dr,
    input wire       clearing,
    input wire       ram_writes,
    input wire [7:0] ram_address
);
    `include "step.vh"

    reg [9:0] running = 0;
    reg       due = 0;      // the next edge moves AC
    reg [2:0] reloads = 0;  // DR may be loaded when the one reaches the top

    wire n = modes[6], decrement = modes[1], shifts_on_write = modes[0];
    wire [6:0] length = n ? 7'd40 : 7'd80;

    function valid(input [7:0] a, input two_lines);
        valid = a[7] ? !a[6] : two_lines ? a[5:0] < 40 : a[6:0] < 80;
    endfunction

    function [6:0] around(input [6:0] from, input [6:0] size, input down);
        around = down ? (from == 0 ? size : from) - 7'd1 : from + 7'd1 == size ? 7'd0 : from + 7'd1;
    endfunction

    function [7:0] moved(input [7:0] a, input down);
        reg [6:0] place;  // among all 80 characters
        begin
            place = around(n && a[6] ? a[6:0] - 7'd24 : a[6:0], 80, down);
            moved = a[7] ? {1'b1, around(a[6:0], 64, down)} : {1'b0, n && place >= 40 ? place + 7'd24 : place};
        end
    endfunction

    reg [7:0] new_modes, new_address;
    reg [6:0] new_shift;

    always @* begin
        new_modes = modes;
        if (taken) casez (transfer)
            10'b00_0000_0001: new_modes[1] = 0;
            10'b00_0000_01??: new_modes[1:0] = {!transfer[1], transfer[0]};
            10'b00_0000_1???: new_modes[4:2] = transfer[2:0];
            10'b00_001?_????: new_modes[7:5] = {!transfer[4], transfer[3], transfer[3:2] == 2'b01};
            default: ;
        endcase

        {new_address, new_shift} = {address, shift};
        if (clk_rises && due) casez (running)
            10'b00_0000_0001, 10'b00_0000_001?: {new_address, new_shift} = 0;
            10'b00_0001_0???: new_address = moved(address, !running[2]);
            10'b00_0001_1???: new_shift = around(shift, length, running[2]);
            10'b00_01??_????: new_address = {2'b10, running[5:0]};
            10'b00_1???_????: begin
                new_address = {1'b0, running[6:0]};
                if (!valid(new_address, n)) new_address[6:0] = running[6:0] + (n ? 7'd24 : 7'd48);
            end
            10'b1?_????_????: begin
                new_address = moved(address, decrement);
                if (!running[8] && shifts_on_write && !address[7])
                    new_shift = around(shift, length, decrement);
            end
            default: ;
        endcase

        if (reset) {new_modes, new_address, new_shift} = 0;
    end

    wire moves  = clk_rises && due;
    wire stores = moves && running[9:8] == 2'b10;

    // What the last step should have left. A move from a place that N has made invalid may lead anywhere.
    reg [7:0] right_modes = 0, right_address = 0, old_dr = 0;
    reg [6:0] right_shift = 0;
    reg       address_open = 0, shift_open = 0, dr_open = 0, was_valid = 1;

    always @(posedge step) begin
        {right_modes, right_address, right_shift, old_dr} <= {new_modes, new_address, new_shift, dr};
        address_open <= moves && !valid(address, n);
        shift_open   <= moves && shift >= length;
        dr_open      <= clk_rises && (taken && !transfer[8] && (transfer[9] || transfer[7:6] != 0) || reloads[2] || clearing);
        was_valid    <= valid(address, n) && new_modes[6] == n;
        if (taken) running <= transfer;
        if (clk_rises) begin
            due <= taken && !reset;
            reloads <= {reloads[1:0], taken && transfer[9:8] != 2'b01 && transfer != 0};
        end
    end

    always @* begin
        mode_bits_follow_the_table: assert (modes == right_modes);
        if (!address_open) ac_follows_the_table: assert (address == right_address);
        if (!shift_open) shift_follows_the_table: assert (shift == right_shift);
        if (!dr_open) dr_changes_only_for_a_transfer: assert (dr == old_dr);
        if (was_valid) ac_stays_valid: assert (valid(address, n));

        if (stores) a_write_stores_its_byte_at_ac: assert (ram_writes && ram_address == address && dr == running[7:0]);
        if (clk_rises && ram_writes && !stores) otherwise_only_a_clear_writes_and_not_to_cgram:
            assert (clearing && !ram_address[7]);

        ac_wraps_to_line_two: cover (stores && address == 8'h27 && new_address == 8'h40);
    end
endmodule

`default_nettype wire
