// Lets time pass for a sleeping MCU. simavr has one way to sleep, in which every clock runs on; so Arduino's
// millisecond timer would end a power-down at once.
#pragma once

#include "firmware/device.hpp"

#include <cstdint>
#include <vector>

struct avr_t;
struct avr_timer_t;
struct avr_watchdog_t;

namespace lcdsim::avr {

using Cycle = std::uint64_t;

class Mcu;

class Sleep {
  public:
    /// `end_of_run` is the parameter of the one simavr timer that is no event in the MCU.
    Sleep(const Mcu& mcu, SleepBits bits, const void* end_of_run);

    /// Moves to the next event, or to `end` if that is sooner. Events that are due have been handled.
    void pass_time(Cycle end);
    /// For an MCU that sleeps or jumps on the spot: whether an interrupt or a reset can ever end that.
    [[nodiscard]] bool may_end() const;

  private:
    [[nodiscard]] bool is_set(std::uint8_t mask) const;
    [[nodiscard]] bool powered_down() const;
    [[nodiscard]] bool is_clocked(const void* peripheral) const;
    [[nodiscard]] Cycle next_event() const;
    void stand_still(Cycle cycles);

    avr_t* avr_;
    SleepBits bits_;
    const void* end_of_run_;
    std::vector<avr_timer_t*> timers_;
    std::vector<avr_watchdog_t*> watchdogs_;
};

} // namespace lcdsim::avr
