// What the tests of the core share: their parameters, and a few things that many of them do.
#pragma once

#include "support/bench.hpp"

#include <boost/test/data/monomorphic/collection.hpp>
#include <boost/test/data/monomorphic/grid.hpp>
#include <boost/test/data/test_case.hpp>
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

namespace lcdsim::instruction {

inline std::ostream& operator<<(std::ostream& out, Layout layout) {
    return out << (layout == Layout::two_lines ? "N=1" : layout == Layout::one_line ? "N=0 F=0" : "N=0 F=1");
}

} // namespace lcdsim::instruction

namespace lcdsim::test {

using namespace instruction;
using enum Direction;
using Register = Host::Register;

inline auto all_setups() {
    return boost::unit_test::data::make(rig_setups());
}
/// The first setup for each value of one parameter.
template <class Value>
auto one_setup_per(Value Setup::*parameter) {
    std::vector<Setup> setups;
    for (const Setup& setup : rig_setups())
        if (std::ranges::find(setups, setup.*parameter, parameter) == setups.end())
            setups.push_back(setup);
    return boost::unit_test::data::make(std::move(setups));
}
inline Setup any_setup() {
    return rig_setups().front();
}
inline auto bus_widths() {
    return boost::unit_test::data::make(std::vector{BusWidth::eight, BusWidth::four});
}
inline auto layouts() {
    return boost::unit_test::data::make(
        std::vector{Layout::two_lines, Layout::one_line, Layout::one_line_5x10});
}

inline int duty_of(Layout layout) {
    return layout == Layout::two_lines ? 16 : layout == Layout::one_line ? 8 : 11;
}

/// The DDRAM address of the `index`th of the 80 cells.
inline int address_of(int index, Layout layout) {
    return layout == Layout::two_lines && index >= 40 ? 0x40 + index - 40 : index;
}

/// Different characters, whose glyphs differ too.
inline std::string distinct(int count) {
    std::string text;
    for (char code = '!'; std::ssize(text) < count; ++code)
        text += code;
    return text;
}

/// Different bytes, in which every bit takes both values.
inline std::string scrambled(int count) {
    std::string bytes;
    for (int i = 0; i < count; ++i)
        bytes += static_cast<char>(i * 167 + 91);
    return bytes;
}

inline std::string complement(std::string bytes) {
    for (char& byte : bytes)
        byte = static_cast<char>(~byte);
    return bytes;
}

/// The first `rows` rows of a glyph on one line, to compare and to print.
inline std::string drawn(const Glyph& glyph, int rows) {
    std::string dots;
    for (std::size_t row = 0; row < static_cast<std::size_t>(rows); ++row) {
        for (int mask = 0x10; mask != 0; mask >>= 1)
            dots += (glyph[row] & mask) != 0 ? '#' : '.';
        dots += ' ';
    }
    return dots;
}

inline std::string drawn(const View& view, int line, int column) {
    return drawn(view.cell(line, column), view.dot_rows());
}

inline Glyph underlined(Glyph glyph, int rows) {
    glyph.at(static_cast<std::size_t>(rows - 1)) = 0x1F;
    return glyph;
}

inline bool blank(const View& view) {
    for (int line = 0; line < view.lines(); ++line)
        if (!view.row(line).empty())
            return false;
    return true;
}

} // namespace lcdsim::test
