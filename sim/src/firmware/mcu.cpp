#include "firmware/mcu.hpp"

#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_uart.h>
#include <avr_usb.h>
#include <avr_watchdog.h>
#include <sim_core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <new>
#include <span>
#include <unistd.h>
#include <utility>

namespace lcdsim::avr {
namespace {

using Wide = __uint128_t;
constexpr std::int64_t ps_per_second = Time::period::den;

/// How long simavr may run without coming back to us. By default it returns after each instruction.
constexpr Cycle longest_burst = 4096;

/// Hides standard output while it lives: simavr prints there when it sets up a part that lacks a port.
class Hush {
  public:
    Hush() {
        std::fflush(stdout);
        if (const int null = open("/dev/null", O_WRONLY); saved_ >= 0 && null >= 0) {
            dup2(null, STDOUT_FILENO);
            close(null);
        }
    }
    Hush(const Hush&) = delete;
    Hush& operator=(const Hush&) = delete;
    ~Hush() {
        std::fflush(stdout);
        if (saved_ >= 0) {
            dup2(saved_, STDOUT_FILENO);
            close(saved_);
        }
    }

  private:
    int saved_ = dup(STDOUT_FILENO);
};

/// Swaps one of simavr's buffers for a larger one. Pages that are never touched cost nothing.
void enlarge(std::uint8_t*& buffer, std::size_t used, std::size_t size) {
    auto* const larger = static_cast<std::uint8_t*>(std::calloc(size, 1));
    if (larger == nullptr) {
        throw std::bad_alloc{};
    }
    std::memcpy(larger, buffer, used);
    std::free(std::exchange(buffer, larger));
}

} // namespace

void Mcu::Release::operator()(avr_t* avr) const {
    // avr_terminate() forgets all but the peripherals' own signals.
    for (avr_int_vector_t* vector : std::span{avr->interrupts.vector, avr->interrupts.vector_count}) {
        avr_free_irq(vector->irq, AVR_INT_IRQ_COUNT);
    }
    avr_free_irq(avr->interrupts.irq, AVR_INT_IRQ_COUNT);
    for (const auto& io : avr->io) {
        avr_free_irq(io.irq, AVR_IOMEM_IRQ_ALL + 1);
    }
    avr_terminate(avr);
    std::free(avr->irq_pool.irq);
    std::free(avr);
}

Mcu::Mcu(const Image& image, const Device& device, std::uint32_t clock_hz)
    : exact_period_ps_{ps_per_second % clock_hz == 0 ? ps_per_second / clock_hz : 0}, startup_{find_startup(
                                                                                          image, device)} {
    avr_global_logger_set(&log);
    {
        const Hush hush;
        avr_.reset(avr_make_mcu_by_name(device.name.c_str()));
        avr_init(avr_.get());
    }
    avr_->custom.data = this;
    avr_->frequency = clock_hz;
    avr_->vcc = avr_->avcc = avr_->aref = 5000; // mV
    avr_->state = cpu_Running;
    normal_run_ = avr_->run;
    sleep_.emplace(*this, device.sleep_bits(), &stop_);
    load(image);
    tame_peripherals();

    // simavr writes both halves of SP, the high one last, whenever it moves the stack.
    on_write(R_SPH, [this](std::uint8_t value) {
        data(R_SPH) = value;
        follow_stack();
    });
    if (startup_ && startup_->register_address == R_SPL) {
        on_write(R_SPL, [this](std::uint8_t value) {
            data(R_SPL) = value;
            note_start();
        });
    }
}

Mcu::~Mcu() {
    for (avr_watchdog_t* watchdog : peripherals<avr_watchdog_t>("watchdog")) {
        if (watchdog->watchdog.vector == 0) { // the oldest have no interrupt, so Release misses their signals
            avr_free_irq(watchdog->watchdog.irq, AVR_INT_IRQ_COUNT);
        }
    }
    avr_->custom.data = nullptr;
}

void Mcu::load(const Image& image) {
    // simavr reports an access beyond RAM and then makes it, and does not check `lpm` or `spm` at all. So its
    // memories must cover every address that an instruction can form.
    constexpr std::size_t data_space = 1 << 16, flash_space = (1 << 24) + 1024;
    enlarge(avr_->data, avr_->ramend + 1U, data_space);
    enlarge(avr_->flash, avr_->flashend + 1U, flash_space);
    std::ranges::copy(image.flash, avr_->flash);
    for (const avr_eeprom_t* eeprom : peripherals<avr_eeprom_t>("eeprom")) {
        std::copy_n(image.eeprom.begin(), std::min<std::size_t>(image.eeprom.size(), eeprom->size),
                    eeprom->eeprom);
    }
}

void Mcu::tame_peripherals() {
    for (avr_uart_t* uart : peripherals<avr_uart_t>("uart")) {
        uart->flags = 0; // neither echo what is sent, nor sleep while the firmware polls
    }
    // Otherwise simavr looks at an INT pin in every cycle for as long as it is low, even with the interrupt
    // off; and on an Uno, INT0 and INT1 are DB7 and DB6.
    for (std::uint8_t i = 0; i < EXTINT_COUNT; ++i) {
        avr_extint_set_strict_lvl_trig(core(), i, 0);
    }
    // The USB endpoints print and abort when misused. With no host on the port, plain registers do as well.
    constexpr unsigned usb_registers = 30;
    for (const avr_usb_t* usb : peripherals<avr_usb_t>("usb")) {
        for (auto& io : std::span{avr_->io}.subspan(AVR_DATA_TO_IO(usb->r_usbcon), usb_registers)) {
            io.r = {};
            io.w = {};
        }
    }
}

// ---- Running

void Mcu::run_to(Time time) {
    end_ = static_cast<Cycle>((Wide(time.count() + 1) * avr_->frequency - 1) / ps_per_second) + 1;
    arm_stop();
    while (cycle() < end_ && !crash_) {
        if (avr_->run != normal_run_) { // how simavr's watchdog asks for a reset
            reset();
        }
        step();
    }
    if (thrown_) {
        std::rethrow_exception(std::exchange(thrown_, nullptr));
    }
}

void Mcu::arm_stop() {
    avr_->run_cycle_limit = longest_burst;
    if (cycle() < end_) {
        start_timer(end_ - cycle(), stop_);
    }
}

void Mcu::pause() {
    end_ = 0;
    avr_->run_cycle_count = avr_->run_cycle_limit = 1;
}

/// Does what avr_run() does, but lets idle time pass at once and never beyond the end of the run.
void Mcu::step() {
    if (avr_->state == cpu_Running) {
        avr_->pc = avr_run_one(core());
    }
    if (crash_) {
        return;
    }
    const Cycle until_timer = avr_cycle_timer_process(core());
    if (avr_->interrupt_state != 0) {
        take_interrupt();
    } else if (cycle() < end_ && avr_->run == normal_run_) {
        if (avr_->state == cpu_Sleeping) {
            sleep_->pass_time(end_);
        } else if (opcode().is_jump_to_itself()) {
            avr_->cycle += (until_timer - 1) & ~Cycle{1}; // all but the last of its two-cycle turns
            avr_->run_cycle_count = 1;
        }
    }
}

void Mcu::take_interrupt() {
    const Address interrupted = avr_->pc;
    activity_ = Activity::interrupt;
    avr_service_interrupts(core());
    activity_ = Activity::instruction;
    if (avr_->pc != interrupted) {
        check_vector();
    }
}

void Mcu::reset() {
    activity_ = Activity::reset;
    avr_->run(core());
    activity_ = Activity::instruction;
    ++watchdog_resets_;
    started_ = false;
    frames_.clear();
    tame_peripherals();
    arm_stop();
    for (const Action& action : resets_) {
        action();
    }
}

bool Mcu::stopped() const {
    return (avr_->state == cpu_Sleeping || opcode().is_jump_to_itself()) && avr_->run == normal_run_ &&
           !sleep_->may_end();
}

Time Mcu::time_of(Cycle cycle) const {
    return Time{exact_period_ps_ != 0
                    ? static_cast<std::int64_t>(cycle) * exact_period_ps_
                    : static_cast<std::int64_t>(Wide{cycle} * ps_per_second / avr_->frequency)};
}

// ---- Handlers

/// An exception must not unwind through simavr's C.
template <class Handler>
void Mcu::guard(const Handler& handler) noexcept {
    try {
        handler();
    } catch (...) {
        thrown_ = std::current_exception();
        pause();
    }
}

void Mcu::on_write(std::uint16_t address, Write handler) {
    auto& slot = avr_->io[AVR_DATA_TO_IO(address)].w;
    slot.param = &writes_.emplace_back(std::move(handler));
    slot.c = [](avr_t* avr, avr_io_addr_t, std::uint8_t value, void* write) {
        owner(avr).guard([&] { (*static_cast<Write*>(write))(value); });
    };
}

void Mcu::on_read(std::uint16_t address, Read handler) {
    auto& slot = avr_->io[AVR_DATA_TO_IO(address)].r;
    slot.param = &reads_.emplace_back(std::move(handler));
    slot.c = [](avr_t* avr, avr_io_addr_t, void* read) {
        std::uint8_t value = 0;
        owner(avr).guard([&] { value = (*static_cast<Read*>(read))(); });
        return value;
    };
}

void Mcu::on_reset(Action action) {
    resets_.push_back(std::move(action));
}

avr_cycle_count_t Mcu::fire(avr_t* avr, avr_cycle_count_t, void* action) {
    owner(avr).guard(*static_cast<Action*>(action));
    return 0;
}

/// simavr tells of a crash only through its log.
void Mcu::log(avr_t* avr, int level, const char* format, std::va_list arguments) {
    if (level == LOG_ERROR && avr != nullptr && avr->custom.data != nullptr) {
        std::array<char, 256> text{};
        std::vsnprintf(text.data(), text.size(), format, arguments);
        owner(avr).guard([&] { owner(avr).note_complaint(text.data()); });
    }
}

void Mcu::start_timer(Cycle delay, Action& action) {
    avr_cycle_timer_register(core(), delay, &fire, &action);
}

void Mcu::cancel_timer(Action& action) {
    avr_cycle_timer_cancel(core(), &fire, &action);
}

} // namespace lcdsim::avr
