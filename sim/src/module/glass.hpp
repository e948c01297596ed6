// The far end of the scan pins: extension drivers and the glass behind them.
#pragma once

#include "module/spec.hpp"

#include <array>
#include <bitset>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace lcdsim {

struct ScanPins {
    std::uint16_t com = 0;
    std::uint64_t seg = 0;
    bool cl1 = false, cl2 = false, m = false, d = false;

    bool operator==(const ScanPins&) const = default;
};

/// What one controller showed in one frame. Bit 0 of a row is the leftmost dot.
struct Frame {
    static constexpr std::size_t com_lines = 16;
    static constexpr std::size_t segment_lines = 400;

    std::array<std::bitset<segment_lines>, com_lines> rows{};

    bool operator==(const Frame&) const = default;
};

/// Builds frames from the scan pins of one controller, through a chain of nine HD44100 extension drivers.
class Glass {
  public:
    /// Takes the pins after any change. True when that completes a frame, from COM1 up to COM1's next turn.
    bool observe(const ScanPins& pins);
    /// Drops the rows so far, so that the next frame to be completed is one that starts after this call.
    void abandon_frame() { started_ = false; }
    /// The last complete frame. A row that it did not select is blank.
    [[nodiscard]] const Frame& frame() const { return shown_; }

  private:
    ScanPins last_;
    std::bitset<Frame::segment_lines> chain_;
    Frame building_, shown_;
    bool started_ = false;
};

/// The dots of a whole glass, in the form of Screen::dots, from one frame for each of its controllers.
std::vector<std::string> dots_on(const Geometry& geometry, std::span<const Frame> frames);

} // namespace lcdsim
