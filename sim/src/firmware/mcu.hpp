// One simavr core, made safe for any firmware: it never prints, sleeps or touches memory that is not its own.
#pragma once

#include "firmware/device.hpp"
#include "firmware/opcode.hpp"
#include "firmware/sleep.hpp"
#include "lcdsim/base.hpp"

#include <sim_avr.h>

#include <cstdarg>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdsim::avr {

struct Crash {
    std::string cause; ///< completes "it ..."
    Cycle cycle = 0;
    std::vector<Address> calls;
};

class Mcu {
  public:
    using Action = std::function<void()>;
    using Write = std::function<void(std::uint8_t)>;
    using Read = std::function<std::uint8_t()>;

    /// The image has passed require_match().
    Mcu(const Image& image, const Device& device, std::uint32_t clock_hz);
    Mcu(const Mcu&) = delete;
    Mcu& operator=(const Mcu&) = delete;
    ~Mcu();

    /// Runs each instruction that starts by `time`, unless the firmware crashes or pause() is called. What a
    /// handler throws comes out here.
    void run_to(Time time);
    /// From a handler: ends run_to() after this instruction.
    void pause();

    [[nodiscard]] const std::optional<Crash>& crash() const { return crash_; }
    /// Whether it sleeps or jumps on the spot, with nothing that could ever end that.
    [[nodiscard]] bool stopped() const;
    [[nodiscard]] unsigned watchdog_resets() const { return watchdog_resets_; }
    /// The running instruction, then the calls and interrupts that led to it.
    [[nodiscard]] std::vector<Address> calls() const;

    /// In a handler, the cycle in which the running instruction started.
    [[nodiscard]] Cycle cycle() const { return avr_->cycle; }
    [[nodiscard]] Time time_of(Cycle cycle) const;
    [[nodiscard]] Time now() const { return time_of(cycle()); }
    [[nodiscard]] Opcode opcode() const { return {word(avr_->pc)}; }
    [[nodiscard]] std::uint16_t word(Address address) const {
        return address < avr_->flashend
                   ? static_cast<std::uint16_t>(avr_->flash[address] | avr_->flash[address + 1] << 8U)
                   : erased_word;
    }
    [[nodiscard]] std::uint8_t& data(std::uint16_t address) const { return avr_->data[address]; }
    [[nodiscard]] avr_t* core() const { return avr_.get(); }

    /// simavr's peripherals of one kind, such as "port". Each of its structures starts with an avr_io_t.
    template <class Peripheral>
    [[nodiscard]] std::vector<Peripheral*> peripherals(std::string_view kind) const {
        std::vector<Peripheral*> found;
        for (avr_io_t* io = avr_->io_port; io != nullptr; io = io->next) {
            if (io->kind == kind) {
                found.insert(found.begin(), reinterpret_cast<Peripheral*>(io));
            }
        }
        return found;
    }

    /// These take the place of simavr's handler for an I/O register.
    void on_write(std::uint16_t address, Write handler);
    void on_read(std::uint16_t address, Read handler);
    /// Calls `action` after a watchdog reset, which has cleared the registers and cancelled the timers.
    void on_reset(Action action);
    /// Calls `action`, which must stay where it is, once.
    void start_timer(Cycle delay, Action& action);
    void cancel_timer(Action& action);

  private:
    struct Release {
        void operator()(avr_t* avr) const;
    };
    struct Frame {
        std::uint16_t sp; ///< with the return address pushed
        Address caller;
    };
    enum class Activity { instruction, interrupt, reset };

    static Mcu& owner(avr_t* avr) { return *static_cast<Mcu*>(avr->custom.data); }
    static void log(avr_t* avr, int level, const char* format, std::va_list arguments);
    static avr_cycle_count_t fire(avr_t* avr, avr_cycle_count_t, void* action);
    template <class Handler>
    void guard(const Handler& handler) noexcept;

    void load(const Image& image);
    void tame_peripherals();
    void follow_stack();
    void check_destination(Opcode opcode, std::uint16_t sp);
    void check_vector();
    void note_start();
    void note_complaint(std::string_view text);
    void fail(std::string cause, std::vector<Address> calls);
    void step();
    void take_interrupt();
    void reset();
    void arm_stop();

    std::unique_ptr<avr_t, Release> avr_;
    std::int64_t exact_period_ps_; ///< zero if the period is no whole number of picoseconds
    std::optional<Startup> startup_;
    std::optional<Sleep> sleep_;
    avr_run_t normal_run_ = nullptr;
    Cycle end_ = 0; ///< the first cycle that run_to() leaves alone
    Activity activity_ = Activity::instruction;
    bool started_ = false;
    unsigned watchdog_resets_ = 0;
    std::vector<Frame> frames_;
    std::optional<Crash> crash_;
    std::exception_ptr thrown_;
    std::deque<Write> writes_;
    std::deque<Read> reads_;
    std::vector<Action> resets_;
    Action stop_ = [] {};
};

} // namespace lcdsim::avr
