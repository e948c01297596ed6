#include "output/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace lcdsim {
namespace {

bool is_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

bool is_harmless(char32_t code) {
    const auto within = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
    const bool control = code < 0x20 || within(0x7F, 0x9F);
    const bool reorders = within(0x2028, 0x202E) || within(0x2066, 0x2069);
    const bool invalid = within(0xD800, 0xDFFF) || code > 0x10FFFF;
    return !control && !reorders && !invalid;
}

/// The length of the harmless character that `text` starts with, or zero.
std::size_t harmless_prefix(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0)
        return is_harmless(lead) ? 1 : 0;
    if (length == 1 || length > 4 || length > text.size())
        return 0;
    char32_t code = lead & (0x7FU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if (!is_continuation(byte))
            return 0;
        code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 3> shortest_form{0x80, 0x800, 0x10000};
    return code >= shortest_form[length - 2] && is_harmless(code) ? length : 0;
}

std::size_t length_of(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

/// Where the word that starts at `start` ends.
std::size_t word_end(std::string_view text, std::size_t start) {
    constexpr std::string_view option = "--pins ";
    std::size_t from = start;
    if (text.substr(start).starts_with(option)) {
        from += option.size();
        if (from < text.size() && (text[from] == '\'' || text[from] == '"'))
            from = text.find(text[from], from + 1);
    }
    const std::size_t end = std::min(text.find(' ', from), text.size());
    if (end == text.size() || text[end - 1] < '0' || text[end - 1] > '9')
        return end;
    constexpr std::array<std::string_view, 7> units{"ns", "µs", "ms", "s", "Hz", "kHz", "MHz"};
    const std::string_view next = text.substr(end + 1, text.find_first_of(" ,.;:)", end + 1) - (end + 1));
    return std::ranges::count(units, next) > 0 ? word_end(text, end + 1) : end;
}

} // namespace

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = harmless_prefix(text);
        if (length == 0)
            result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
        else
            result += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

std::string wrapped(std::string_view text, std::size_t width, std::size_t indent) {
    std::string result;
    std::size_t column = 0;
    for (std::size_t gap = 0, start = 0;
         (start = text.find_first_not_of(' ', gap)) != std::string_view::npos;) {
        const std::size_t end = word_end(text, start);
        if (column > indent && column + length_of(text.substr(gap, end - gap)) > width) {
            result += '\n' + std::string(indent, ' ');
            column = indent;
            gap = start;
        }
        result += text.substr(gap, end - gap);
        column += length_of(text.substr(gap, end - gap));
        gap = end;
    }
    return result;
}

std::string_view characters(std::string_view text, std::size_t first, std::size_t count) {
    const auto skip = [text](std::size_t at, std::size_t steps) {
        for (; steps > 0 && at < text.size(); --steps)
            do
                ++at;
            while (at < text.size() && is_continuation(text[at]));
        return at;
    };
    const std::size_t start = skip(0, first);
    return text.substr(start, skip(start, count) - start);
}

} // namespace lcdsim
