// A frame, cut into character cells.
#pragma once

#include "module/glass.hpp"
#include "support/glyphs.hpp"

#include <string>

namespace lcdsim::test {

struct View {
    Frame frame;
    int duty = 0; ///< rows in the frame: 8, 11 or 16
    std::string font;

    [[nodiscard]] int lines() const { return duty == 16 ? 2 : 1; }
    [[nodiscard]] int cells() const { return 80 / lines(); }
    [[nodiscard]] int dot_rows() const { return duty == 11 ? 11 : 8; }

    [[nodiscard]] Glyph cell(int line, int column) const;
    /// A whole line of 40 or 80 cells as ASCII, read from its dots, less trailing spaces. A cell that is no
    /// ASCII glyph of the font is '?'.
    [[nodiscard]] std::string row(int line) const;
    /// Each line's text, and the dots of its first twenty cells.
    [[nodiscard]] std::string drawing() const;
};

} // namespace lcdsim::test
