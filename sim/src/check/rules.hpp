// The checker's rules. docs/findings.md says when each one fires.
#pragma once

#include "lcdsim/finding.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

namespace lcdsim {

/// Errors, then warnings, then notes.
enum class Rule {
    write_while_busy,
    read_while_busy,
    power_on_wait,
    e_pulse_width,
    e_cycle_time,
    e_low_time,
    address_setup,
    address_hold,
    data_setup,
    data_hold,
    nibble_sync,
    bus_contention,
    unknown_level,

    slow_module,
    init_wait,
    e_ringing,
    busy_release,
    invalid_address,
    text_in_cgram,
    read_after_write,
    text_off_screen,
    display_off,

    no_init,
    coarse_sampling,
};

/// In the order of Rule.
inline std::span<const std::string_view> rule_names() {
    static constexpr auto names = std::to_array<std::string_view>({
        "write-while-busy", "read-while-busy", "power-on-wait",   "e-pulse-width",   "e-cycle-time",
        "e-low-time",       "address-setup",   "address-hold",    "data-setup",      "data-hold",
        "nibble-sync",      "bus-contention",  "unknown-level",   "slow-module",     "init-wait",
        "e-ringing",        "busy-release",    "invalid-address", "text-in-cgram",   "read-after-write",
        "text-off-screen",  "display-off",     "no-init",         "coarse-sampling",
    });
    static_assert(names.size() == static_cast<std::size_t>(Rule::coarse_sampling) + 1);
    return names;
}

inline std::string_view name_of(Rule rule) {
    return rule_names()[static_cast<std::size_t>(rule)];
}

constexpr Severity severity_of(Rule rule) {
    return rule < Rule::slow_module ? Severity::error
           : rule < Rule::no_init   ? Severity::warning
                                    : Severity::note;
}

constexpr std::string_view name_of(Severity severity) {
    return severity == Severity::error ? "error" : severity == Severity::warning ? "warning" : "note";
}

} // namespace lcdsim
