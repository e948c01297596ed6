// What every part of the checker judges against, and where it puts its findings.
#pragma once

#include "bus.hpp"
#include "check/finding_log.hpp"
#include "module/spec.hpp"

#include <optional>

namespace lcdsim {

struct Context {
    const ModuleSpec& module;
    Font font;
    std::uint32_t osc_hz;
    BusTraits traits;
    FindingLog log{};
    /// The first time that something measured under its limit, but by less than the samples can prove.
    std::optional<Time> undecided{};

    /// Whether a time between two samples was under `limit`, whatever happened in between. Each of its ends
    /// may have come up to, but not quite, a sample period earlier.
    [[nodiscard]] bool surely_under(Time measured, Time limit) const {
        return measured < limit && limit - measured >= traits.sample_period;
    }

    /// The same, for a limit of the module's; remembers a case that it cannot decide.
    bool breaks(Time measured, Time limit, Time when) {
        if (measured >= limit) [[likely]]
            return false;
        const bool sure = surely_under(measured, limit);
        if (!sure && !undecided)
            undecided = when;
        return sure;
    }
};

} // namespace lcdsim
