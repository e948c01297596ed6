// What a person can ask of a test program through its environment.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace lcdsim::test {

/// Empty if the variable is unset or holds nothing.
std::optional<std::string> from_environment(const std::string& name);
/// Throws Error if the variable holds anything but digits.
std::uint64_t number_from_environment(const std::string& name, std::uint64_t otherwise);
/// LCDSIM_QUIET: spend no time on explaining a failure, since failures are expected.
bool quiet();

} // namespace lcdsim::test
