// Finds text that was meant for the screen and went to CGRAM.
#pragma once

#include "check/context.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace lcdsim {

/// A set of CGRAM addresses, one bit each.
using CgramBytes = std::uint64_t;

/// The bytes that draw `code`, which is below 0x10.
constexpr CgramBytes pattern_of(std::uint8_t code, bool tall) {
    return tall ? CgramBytes{0xFFFF} << 16 * (code >> 1 & 3) : CgramBytes{0xFF} << 8 * (code & 7);
}

/// Only the low five bits of a pattern show, so a real pattern can look like text too. Such a run is cleared
/// of suspicion as soon as DDRAM holds a character that it is part of.
class CgramText {
  public:
    explicit CgramText(Context& context) : context_(context) {}

    /// Whether `byte` would lengthen a run. If not, call end_run() before write().
    static bool is_text(std::uint8_t byte) { return byte >= 0x20 && byte <= 0x7E; }
    void write(Time time, std::uint8_t address, std::uint8_t byte);

    [[nodiscard]] bool in_run() const { return run_.length > 0; }
    /// `on_show` are the patterns of the characters that DDRAM holds now.
    void end_run(CgramBytes on_show);
    void shown(CgramBytes pattern);

    /// Adds what stands if the input ends now.
    void conclude(FindingLog& log, CgramBytes on_show) const;

  private:
    struct Run {
        CgramBytes bytes = 0;
        std::uint64_t length = 0;
        Time time{};
        std::string start, place;
    };
    struct Suspect {
        CgramBytes bytes; ///< those that still hold the text
        Incident incident;
    };

    [[nodiscard]] bool run_is_suspect(CgramBytes on_show) const;
    [[nodiscard]] Incident run_incident() const;

    Context& context_;
    Run run_;
    std::vector<Suspect> suspects_;
};

} // namespace lcdsim
