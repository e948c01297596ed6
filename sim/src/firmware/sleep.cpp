#include "firmware/sleep.hpp"

#include "firmware/mcu.hpp"

#include <avr_timer.h>
#include <avr_watchdog.h>

#include <algorithm>
#include <limits>
#include <span>

namespace lcdsim::avr {
namespace {

constexpr Cycle never = std::numeric_limits<Cycle>::max();

} // namespace

Sleep::Sleep(const Mcu& mcu, SleepBits bits, const void* end_of_run)
    : avr_{mcu.core()}, bits_{bits}, end_of_run_{end_of_run}, timers_{mcu.peripherals<avr_timer_t>("timer")},
      watchdogs_{mcu.peripherals<avr_watchdog_t>("watchdog")} {}

bool Sleep::is_set(std::uint8_t mask) const {
    return (avr_->data[bits_.address] & mask) != 0;
}

bool Sleep::powered_down() const {
    return avr_->state == cpu_Sleeping && is_set(bits_.power_down);
}

bool Sleep::is_clocked(const void* peripheral) const {
    const auto on_its_crystal = [&](const avr_timer_t* timer) {
        return timer == peripheral && is_set(bits_.power_save) && avr_regbit_get(avr_, timer->as2) != 0;
    };
    return !powered_down() || std::ranges::find(watchdogs_, peripheral) != watchdogs_.end() ||
           std::ranges::any_of(timers_, on_its_crystal);
}

Cycle Sleep::next_event() const {
    for (const avr_cycle_timer_slot_t* slot = avr_->cycle_timers.timer; slot != nullptr; slot = slot->next) {
        if (slot->param != end_of_run_ && is_clocked(slot->param)) {
            return slot->when;
        }
    }
    return never;
}

void Sleep::pass_time(Cycle end) {
    if (!is_set(bits_.enable)) { // `sleep` then does nothing
        avr_->state = cpu_Running;
        avr_->run_cycle_count = 1;
        return;
    }
    const Cycle event = next_event();
    const Cycle target = event <= end ? event + 1 : end; // avr_run() too takes an event a cycle late
    if (powered_down()) {
        stand_still(target - avr_->cycle);
    }
    avr_->cycle = target;
}

/// Puts off all that the peripherals without a clock were about to do.
void Sleep::stand_still(Cycle cycles) {
    std::vector<avr_cycle_timer_slot_t> delayed;
    for (const avr_cycle_timer_slot_t* slot = avr_->cycle_timers.timer; slot != nullptr; slot = slot->next) {
        if (slot->param != end_of_run_ && !is_clocked(slot->param)) {
            delayed.push_back(*slot);
        }
    }
    for (const avr_cycle_timer_slot_t& slot : delayed) {
        avr_cycle_timer_register(avr_, slot.when + cycles - avr_->cycle, slot.timer, slot.param);
    }
    for (avr_timer_t* timer : timers_) {
        const bool counts_a_pin = (timer->ext_clock_flags & AVR_TIMER_EXTCLK_FLAG_TN) != 0;
        if (!is_clocked(timer) && !counts_a_pin) {
            timer->tov_base += cycles; // simavr works the count out from this cycle
        }
    }
}

bool Sleep::may_end() const {
    const auto armed = [&](const avr_watchdog_t* watchdog) {
        return avr_regbit_get(avr_, watchdog->wde) != 0;
    };
    const auto enabled = [&](const avr_int_vector_t* vector) {
        return avr_regbit_get(avr_, vector->enable) != 0;
    };
    const bool sleeping = avr_->state == cpu_Sleeping;
    if (avr_->interrupt_state != 0 || (sleeping && !is_set(bits_.enable)) ||
        std::ranges::any_of(watchdogs_, armed)) {
        return true;
    }
    return (sleeping || avr_->sreg[S_I] != 0) && next_event() != never &&
           std::ranges::any_of(std::span{avr_->interrupts.vector, avr_->interrupts.vector_count}, enabled);
}

} // namespace lcdsim::avr
