// Where the edges of a 12 MHz clock fall in time, and which of them take a tick from hd44780_oscillator.
// Edges are numbered from 1. Every quotient is split so that nothing overflows in the range of Time.
#pragma once

#include "module/chip.hpp"

#include <cstdint>

namespace lcdsim {

class Timebase {
  public:
    explicit Timebase(std::uint32_t osc_hz) : tick_hz_{2 * std::int64_t{osc_hz}} {}

    static Time time_of(std::int64_t edge) {
        return Time{edge / 3 * three_edges + edge % 3 * three_edges / 3};
    }

    /// The last edge at or before `time`.
    static std::int64_t edge_at(Time time) {
        return time.count() / three_edges * 3 + (time.count() % three_edges * 3 + 2) / three_edges;
    }

    /// How many ticks the edges up to and including this one take.
    [[nodiscard]] std::int64_t ticks_through(std::int64_t edge) const {
        const auto before = static_cast<std::uint64_t>(edge > 0 ? edge - 1 : 0);
        const auto hz = static_cast<std::uint64_t>(tick_hz_);
        constexpr std::uint64_t clk_hz = Chip::clk_hz;
        return static_cast<std::int64_t>(before / clk_hz * hz + (before % clk_hz * hz + clk_hz - 1) / clk_hz);
    }

    /// The edge that takes the tick which follows `ticks` others.
    [[nodiscard]] std::int64_t edge_of_tick(std::int64_t ticks) const {
        return 2 + ticks / tick_hz_ * Chip::clk_hz + ticks % tick_hz_ * Chip::clk_hz / tick_hz_;
    }

  private:
    static constexpr std::int64_t three_edges = 3 * Time::period::den / Chip::clk_hz;
    static_assert(three_edges * Chip::clk_hz == 3 * Time::period::den);

    std::int64_t tick_hz_;
};

} // namespace lcdsim
