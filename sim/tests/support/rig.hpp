// A controller under test, seen through its pins. The same compiled tests run on the harness, the full-rate
// top, a netlist or a mutant: a program chooses by linking one definition of rig_setups() and make_rig().
#pragma once

#include "lcdsim/port.hpp"
#include "module/glass.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace lcdsim::test {

/// The parameters of `hd44780`.
struct Setup {
    std::string module = "hd44780";
    std::string font = "a00";
    std::uint32_t osc_hz = 270'000;

    bool operator==(const Setup&) const = default;
};

/// Time zero is power-on, with `rst` and E low. The clock runs at 12 MHz or more.
class Rig : public Port {
  public:
    using ScanWatcher = std::function<void(Time, const ScanPins&)>;

    [[nodiscard]] virtual Time now() const = 0;
    virtual void set_reset(bool level) = 0;
    /// Called at most once. From now on, reports the scan pins after every change; a report in which nothing
    /// has changed does no harm.
    virtual void watch(ScanWatcher watcher) = 0;
    /// The first full frame after the running instruction, from a rig that can tell without letting time
    /// pass.
    virtual std::optional<Frame> look_ahead() { return std::nullopt; }
};

/// What make_rig() can build; never empty. Tests that do not depend on the parameters use the first.
/// Called before main(), so it must not rely on a global's constructor.
std::vector<Setup> rig_setups();
std::unique_ptr<Rig> make_rig(const Setup& setup);

} // namespace lcdsim::test
