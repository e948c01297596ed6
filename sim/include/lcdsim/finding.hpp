#pragma once

#include "lcdsim/base.hpp"

#include <cstdint>
#include <string>

namespace lcdsim {

enum class Severity { note, warning, error };

/// What the checker has to say about a host. Repeats are folded into the first.
struct Finding {
    std::string rule; ///< such as "write-while-busy"
    Severity severity = Severity::note;
    Time time{};
    std::uint64_t count = 1;
    std::string message; ///< what was measured, the limit, the effect on the screen, and the cure
};

} // namespace lcdsim
