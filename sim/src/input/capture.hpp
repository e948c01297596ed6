// Opens a logic-analyser capture or a simulator's dump as an LCD bus.
#pragma once

#include "bus.hpp"
#include "lcdsim/finding.hpp"
#include "pin_map.hpp"

#include <memory>
#include <string>
#include <vector>

namespace lcdsim {

class Capture : public BusSource {
  public:
    /// `guessed-pins`, and warnings about the file itself. Complete once the samples have been read.
    [[nodiscard]] virtual std::vector<Finding> findings() const = 0;
    /// How much of the file this pass has read, from 0 to 1.
    [[nodiscard]] virtual double progress() const = 0;
};

/// `path` may be a pipe, or "-" for standard input. The format is told from the content. Roles that `pins`
/// leaves out are found from the channel names or the traffic. Throws an Error that names file, place and cause.
std::unique_ptr<Capture> open_capture(const std::string& path, const PinMap& pins);

} // namespace lcdsim
