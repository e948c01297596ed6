#pragma once

#include "lcdsim/base.hpp"

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace lcdsim {

/// One full frame, as the glass shows it.
struct Screen {
    /// One UTF-8 string a row and one character a cell, through the font. Custom characters are ⓪ to ⑦.
    std::vector<std::string> text;
    /// One code a cell; 32 where the cell is not driven or the display is off.
    std::vector<std::vector<std::uint8_t>> codes;
    /// One string a dot row, five of '#' or '.' a cell, with no gaps. A cell has 8 dot rows, or 11 on 5x10
    /// glass.
    std::vector<std::string> dots;

    bool operator==(const Screen&) const = default;
};

/// The text in a frame. Every line ends in a newline.
LCDSIM_API std::ostream& operator<<(std::ostream& out, const Screen& screen);

} // namespace lcdsim
