// What libFuzzer calls, and how the fuzzer's bytes stand for a zip archive.
#pragma once

#include "input/writers.hpp"

#include <cstddef>
#include <cstdint>
#include <string_view>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace lcdsim::test {

/// Ends an entry's content. Its name ends at the first line end.
inline constexpr std::string_view entry_end = "\n--\n";

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

} // namespace lcdsim::test
