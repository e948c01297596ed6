// Feeds timed pin changes to a module and to the checker, and gathers the report.
#pragma once

#include "bus.hpp"
#include "lcdsim/config.hpp"
#include "lcdsim/finding.hpp"
#include "lcdsim/screen.hpp"
#include "module/panel.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace lcdsim {

/// One whole transfer: a strobe, or two on the 4-bit bus.
struct Transfer {
    Time time{}; ///< of the last strobe's fall
    int controller = 0;
    bool rs = false, rw = false;
    std::uint8_t byte = 0;
    bool lost = false; ///< the core was busy and dropped it
};

/// The transfer in words, such as "Set DDRAM address 40" or "Write 'P'".
std::string describe(const Transfer& transfer, Font font);

struct Report {
    Screen screen;
    std::vector<Finding> findings;               ///< in order of time
    std::optional<std::uint32_t> slowest_osc_hz; ///< the slowest oscillator that the host's timed waits allow
};

class Session {
  public:
    Session(const Config& config, const BusTraits& traits);
    ~Session();

    /// Reads the start of a capture to see whether it finds a running module, and rewinds it. Call it first.
    void look_ahead(BusSource& source);

    /// Moves to the sample's time and applies it.
    void apply(const BusSample& sample);
    void advance_to(Time time);

    /// What the module drives at this moment.
    [[nodiscard]] DataOut output();
    [[nodiscard]] Panel& panel();
    /// The report as if the input ended now. The session can go on afterwards.
    [[nodiscard]] Report report();

    /// Adds a listener.
    void on_transfer(std::function<void(const Transfer&)> listener);
    /// `locate` is called when a new finding is made, and names the place in the host's code, or returns "".
    void set_locator(std::function<std::string()> locate);

  private:
    class Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace lcdsim
