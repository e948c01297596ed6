#include "input/strings.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>

namespace lcdsim::input {
namespace {

/// The length of the UTF-8 character that starts `text`; 0 if it is malformed or would steer a terminal.
std::size_t printable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80)
        return lead >= 0x20 && lead != 0x7F ? 1 : 0;
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > 4 || length > text.size())
        return 0;
    std::uint32_t code = lead & (0x7FU >> length);
    for (const char c : text.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte & 0xC0U) != 0x80)
            return 0;
        code = code << 6U | (byte & 0x3FU);
    }
    const std::uint32_t least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000; // 80-9F are controls
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < least || code > 0x10FFFF || surrogate || reorders ? 0 : length;
}

} // namespace

std::string lower(std::string_view text) {
    std::string result{text};
    for (char& c : result)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return result;
}

std::optional<std::uint64_t> whole_number(std::string_view text, int base) {
    std::uint64_t value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value, base);
    if (error != std::errc{} || stop != end)
        return std::nullopt;
    return value;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = printable_length(text);
        if (length == 0)
            result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
        else
            result += text.substr(0, length);
        text.remove_prefix(length == 0 ? 1 : length);
    }
    return result;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t shown = 48;
    return fmt::format("'{}{}'", printable(text.substr(0, shown)), text.size() > shown ? "..." : "");
}

} // namespace lcdsim::input
