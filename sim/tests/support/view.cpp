#include "support/view.hpp"

#include <algorithm>

namespace lcdsim::test {

Glyph View::cell(int line, int column) const {
    Glyph glyph{};
    for (std::size_t y = 0; y < static_cast<std::size_t>(dot_rows()); ++y) {
        const auto& dots = frame.rows.at(static_cast<std::size_t>(line) * 8 + y);
        for (std::size_t x = 0; x < 5; ++x)
            if (dots.test(static_cast<std::size_t>(column) * 5 + x))
                glyph[y] |= static_cast<std::uint8_t>(0x10 >> x);
    }
    return glyph;
}

std::string View::row(int line) const {
    std::string text;
    for (int column = 0; column < cells(); ++column) {
        const Glyph shown = cell(line, column);
        char match = '?';
        for (char code = '~'; code >= ' '; --code)
            if (std::equal(shown.begin(), shown.begin() + dot_rows(), rom_glyph(font, code).begin()))
                match = code;
        text += match;
    }
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::string View::drawing() const {
    std::string out;
    for (int line = 0; line < lines(); ++line) {
        out += "  |" + row(line) + "|\n";
        for (std::size_t y = 0; y < static_cast<std::size_t>(dot_rows()); ++y) {
            out += ' ';
            for (int column = 0; column < 20; ++column) {
                out += ' ';
                for (int mask = 0x10; mask != 0; mask >>= 1)
                    out += (cell(line, column)[y] & mask) != 0 ? '#' : '.';
            }
            out += '\n';
        }
    }
    return out;
}

} // namespace lcdsim::test
