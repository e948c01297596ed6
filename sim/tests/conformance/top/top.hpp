// The `hd44780` top at full rate: every clock edge is simulated, and only its pins are seen.
#pragma once

#include "support/rig.hpp"
#include "top/model.hpp"

#include <memory>
#include <ostream>
#include <vector>

namespace lcdsim::test {

/// Rising edge k = 1, 2, ... of the clock comes at k / CLK_HZ, rounded down to a picosecond. An input that
/// changes at that very time changes after the edge.
class Top final : public Rig {
  public:
    explicit Top(const Build& build);

    void drive(const Pins& pins) override;
    void wait(Time duration) override { advance_to(now_ + duration); }
    std::uint8_t read() override;
    [[nodiscard]] Time now() const override { return now_; }
    void set_reset(bool level) override;
    void watch(ScanWatcher watcher) override;

    /// Throws Error for a time in the past.
    void advance_to(Time time);
    [[nodiscard]] const Build& build() const { return build_; }
    /// The time of the `n`th rising clock edge after `time`.
    [[nodiscard]] Time edge_after(Time time, std::int64_t n = 1) const;
    [[nodiscard]] std::uint8_t db_out() const { return ports_.db_out; }
    [[nodiscard]] std::uint8_t db_oe() const { return ports_.db_oe; }
    [[nodiscard]] ScanPins scan() const;

  private:
    Build build_;
    std::unique_ptr<Model> model_;
    Ports ports_;
    Time now_{};
    Time next_edge_;
    std::int64_t next_edge_fraction_; ///< in 1 / CLK_HZ of a picosecond
    ScanWatcher watcher_;
    ScanPins watched_;
};

/// This program's builds with a 12 MHz clock and a 270 kHz oscillator.
std::vector<Build> nominal_builds();

std::ostream& operator<<(std::ostream& out, const Build& build);

} // namespace lcdsim::test
