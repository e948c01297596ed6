// Counting around the ring 0..last, where `last` is one less than a multiple of eight.
// From beyond `last`, steps lead back into the ring. These are functions so that a simulator works them
// out only for a step that is taken.

function [6:0] line_end(input of_two_lines);
    line_end = of_two_lines ? 7'd39 : 7'd79;
endfunction

function ring_wraps(input [6:0] from, input [6:0] last, input down);
    ring_wraps = down ? from == 0 : (from & last) == last;
endfunction

function [6:0] ring_step(input [6:0] from, input [6:0] last, input down);
    reg [5:0] carries;
    begin
        // A bit flips when all below it are ones, going up, or zeros, going down. Written with `+`, this would
        // become a carry chain, which cannot share its cells with the wrap.
        carries = from[5:0] ^ {6{down}};
        ring_step = from ^ {&carries[5:0], &carries[4:0], &carries[3:0], &carries[2:0], &carries[1:0], carries[0], 1'b1};
        if (ring_wraps(from, last, down)) ring_step[6:3] = down ? last[6:3] : 4'd0;
    end
endfunction
