// Decides how the display is connected: from `--pins`, then from the names, then from the traffic.
#pragma once

#include "input/backpack_search.hpp"
#include "input/wiring.hpp"

#include <optional>

namespace lcdsim::input {

struct Connection {
    Wiring wiring;
    std::optional<BackpackPlace> backpack; ///< where `wiring` is SCL and SDA
    bool guessed = false;                  ///< the traffic chose a channel
};

/// Throws an Error that lists the channels, unless there is one clear answer.
Connection find_connection(const File& file, Trace& trace, const PinMap& typed);

} // namespace lcdsim::input
