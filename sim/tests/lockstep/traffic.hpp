// Seeded random things for a host to do, legal and not.
#pragma once

#include "lcdsim/base.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace lcdsim::test {

/// One step. It means something in any state, so a sequence stays valid when others are taken out of it.
struct Step {
    enum class Kind {
        transfer, ///< one strobe or two, as the controller's bus width then is
        strobe,   ///< one, whatever the width
        resync,   ///< one status strobe, if the controller is between two nibbles
        reset,
        look, ///< compare the dots on the scan pins
        peek, ///< the same, but through Rig::look_ahead where there is one
    };
    /// What the delay counts from.
    enum class After {
        previous, ///< busy or not
        window,   ///< the earliest time at which BF may fall
        ready,    ///< the latest
        poll,     ///< BF reading 0
    };

    Kind kind = Kind::transfer;
    After after = After::ready;
    Time delay{};
    bool rs = false, rw = false;
    std::uint8_t value = 0;        ///< written; or, in a read, what the host leaves on DB
    std::uint8_t low_lines = 0x0F; ///< DB3..DB0 in a 4-bit transfer
};

std::string to_string(const Step& step);

/// A life from power-on, with at least `transfers` transfers. The same on every platform.
std::vector<Step> random_traffic(std::uint64_t seed, int transfers);

} // namespace lcdsim::test
