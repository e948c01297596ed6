#pragma once

#include "module/spec.hpp"

#include <cstdint>
#include <string>

namespace lcdsim {

/// The one Unicode character, in UTF-8, that is closest to what the font draws for `code`.
std::string to_unicode(Font font, std::uint8_t code);

} // namespace lcdsim
