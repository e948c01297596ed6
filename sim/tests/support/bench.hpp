// A host wired to a controller under test.
#pragma once

#include "lcdsim/host.hpp"
#include "support/datasheet.hpp"
#include "support/probe.hpp"

#include <iosfwd>
#include <memory>
#include <string>

namespace lcdsim {
std::ostream& operator<<(std::ostream& out, BusWidth width);
}

namespace lcdsim::test {

std::ostream& operator<<(std::ostream& out, const Setup& setup);

/// The module's shortest strobe, and waits of its execution times at this oscillator.
HostTiming datasheet_timing(const Setup& setup);

/// If the test fails while a Bench lives, the Bench prints the screen, the last strobes, and the command
/// that writes its waveform.
class Bench : public Probe, public Host {
  public:
    /// At power-on, with nothing sent.
    Bench(std::unique_ptr<Rig> rig, const Setup& setup, BusWidth width = BusWidth::eight);
    /// Ready and blank, with the display on.
    explicit Bench(const Setup& setup = rig_setups().front(), BusWidth width = BusWidth::eight,
                   instruction::Layout layout = instruction::Layout::two_lines);
    ~Bench() override;

    using Host::read;
    /// DB as it stands.
    std::uint8_t sample() { return Probe::read(); }

    [[nodiscard]] const Datasheet& sheet() const { return datasheet(setup().module); }
    [[nodiscard]] int ac() { return status().address; }
    /// Scans a frame; see View::row.
    [[nodiscard]] std::string row(int line) { return view().row(line); }
    /// Sends `set_address`, then reads `count` bytes.
    [[nodiscard]] std::string read_from(std::uint8_t set_address, int count);

    /// Variables that the command for the waveform must set, such as "LCDSIM_SEED=3".
    void rerun_with(std::string variables) { variables_ = std::move(variables); }

  private:
    void explain();

    std::string variables_;
    unsigned long failures_before_ = 0;
};

} // namespace lcdsim::test
