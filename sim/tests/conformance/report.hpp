// The table of limits and measurements. It is printed when the program ends, and written to the file that the
// environment variable LCDSIM_REPORT names, if any.
#pragma once

#include "top/model.hpp"

#include "lcdsim/base.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace lcdsim::test {

struct Limit {
    std::optional<Time> least{}, most{};
};

/// Adds a measurement to the table; those of one build and parameter share a row. Returns a complaint if it
/// is outside the limit, and otherwise nothing.
[[nodiscard]] std::string tabulate(const Build& build, std::string_view parameter, const Limit& limit,
                                   Time measured);

/// Adds a row for something that the caller has judged.
void tabulate_text(const Build& build, std::string_view parameter, std::string limit, std::string measured);

/// Such as "36.52 us".
std::string to_text(Time time);

} // namespace lcdsim::test
