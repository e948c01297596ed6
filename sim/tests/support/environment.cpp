#include "support/environment.hpp"

#include "lcdsim/base.hpp"

#include <charconv>
#include <cstdlib>

namespace lcdsim::test {

std::optional<std::string> from_environment(const std::string& name) {
    const char* text = std::getenv(name.c_str());
    if (text == nullptr || *text == '\0')
        return std::nullopt;
    return text;
}

std::uint64_t number_from_environment(const std::string& name, std::uint64_t otherwise) {
    const auto text = from_environment(name);
    if (!text)
        return otherwise;
    std::uint64_t number = 0;
    const char* end = text->data() + text->size();
    const auto [stop, error] = std::from_chars(text->data(), end, number);
    if (error != std::errc{} || stop != end)
        throw Error{name + " must be a whole number, not '" + *text + "'"};
    return number;
}

bool quiet() {
    return from_environment("LCDSIM_QUIET").has_value();
}

} // namespace lcdsim::test
