// Makes text from anywhere fit to print.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lcdsim {

/// Valid UTF-8 with no control character in it: each byte of a control character, of a mark that reorders
/// text, or of an invalid sequence becomes `\xNN`. Whatever a file or an argument had a part in passes
/// through here on its way out.
std::string printable(std::string_view text);

/// Breaks printable text at spaces into lines of at most `width` characters, all but the first indented. A
/// longer word stays whole. So does a number with its unit, and a `--pins` option with its value, so that it
/// can be copied.
std::string wrapped(std::string_view text, std::size_t width, std::size_t indent);

/// The characters of valid UTF-8 from `first` on, and at most `count` of them.
std::string_view characters(std::string_view text, std::size_t first, std::size_t count);

} // namespace lcdsim
