// Names places in the firmware.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace lcdsim::avr {

/// A byte's place in flash.
using Address = std::uint32_t;

struct Symbol {
    Address start = 0;
    std::uint32_t size = 0;
    std::string name; ///< as in the file, so mangled
};

/// The functions that hold these addresses, innermost first, such as "digitalWrite < Lcd::send < main".
/// Empty if no symbol covers any of them.
std::string name_calls(std::span<const Symbol> functions, std::span<const Address> calls);

} // namespace lcdsim::avr
