// What a module looks like: its dots' sizes, and its colours.
#pragma once

#include <cstdint>
#include <string_view>

namespace lcdsim {

struct Rgb {
    std::uint8_t red, green, blue;
};

struct Colours {
    Rgb glass, unlit, lit;
    Rgb halo; ///< the shadow of an STN dot, or the glow of a PLED one
    bool glows;
    int terminal_glass, terminal_lit; ///< among a terminal's 256 colours
};

struct Look {
    /// In micrometres.
    struct Size {
        int width, height;
    };

    std::string_view module;
    Size dot, dot_pitch;
    Size cell_pitch; ///< for cells of 5x8 dots
    Size margin;     ///< from the dots to the edge of the viewing area
    Colours colours;
};

const Look& look_of(std::string_view module);

} // namespace lcdsim
