// A scripted host: the microcontroller's side of the bus.
#pragma once

#include "lcdsim/base.hpp"
#include "lcdsim/port.hpp"

#include <cstdint>
#include <string_view>

namespace lcdsim {

enum class BusWidth { four = 4, eight = 8 };

/// Instruction codes, by their datasheet names.
namespace instruction {

enum class Direction { left, right };
/// N and F of a function set.
enum class Layout { one_line = 0x00, one_line_5x10 = 0x04, two_lines = 0x08 };

inline constexpr std::uint8_t clear_display = 0x01;
inline constexpr std::uint8_t return_home = 0x02;

/// Which way the cursor moves after each character, and whether the display shifts to keep it in place.
constexpr std::uint8_t entry_mode(Direction cursor, bool shift = false) {
    return static_cast<std::uint8_t>(0x04 | (cursor == Direction::right ? 2 : 0) | (shift ? 1 : 0));
}
constexpr std::uint8_t display_control(bool display, bool cursor = false, bool blink = false) {
    return static_cast<std::uint8_t>(0x08 | (display ? 4 : 0) | (cursor ? 2 : 0) | (blink ? 1 : 0));
}
constexpr std::uint8_t move_cursor(Direction direction) {
    return direction == Direction::right ? 0x14 : 0x10;
}
constexpr std::uint8_t shift_display(Direction direction) {
    return direction == Direction::right ? 0x1C : 0x18;
}
constexpr std::uint8_t function_set(BusWidth width, Layout layout = Layout::two_lines) {
    return static_cast<std::uint8_t>((width == BusWidth::eight ? 0x30 : 0x20) | static_cast<int>(layout));
}
/// Takes the low six bits of `address`.
constexpr std::uint8_t set_cgram_address(int address) {
    return static_cast<std::uint8_t>(0x40 | (address & 0x3F));
}
/// Takes the low seven bits of `address`.
constexpr std::uint8_t set_ddram_address(int address) {
    return static_cast<std::uint8_t>(0x80 | (address & 0x7F));
}

} // namespace instruction

/// How a Host paces itself. The defaults suit every module, down to an oscillator of 190 kHz.
struct HostTiming {
    // One strobe. The lines are set at its start, and it lasts `e_cycle`, or longer if the parts need it.
    Time address_setup = std::chrono::nanoseconds{100}; ///< from RS and R/W to E's rise
    Time e_high = std::chrono::nanoseconds{500};
    Time data_setup = std::chrono::nanoseconds{600}; ///< from DB to E's fall; at most the two above together
    Time hold = std::chrono::nanoseconds{50};        ///< from E's fall to the release of DB
    Time read_delay =
        std::chrono::nanoseconds{400}; ///< from E's rise to the sampling of DB; at most `e_high`
    Time e_cycle = std::chrono::nanoseconds{1200};

    // Timed waits, from the end of a transfer.
    Time clear_home = std::chrono::microseconds{2200};
    Time other = std::chrono::microseconds{65};
    Time data = std::chrono::microseconds{65};

    // Initialisation cannot poll.
    Time power_on = std::chrono::milliseconds{60};
    Time init_first = std::chrono::microseconds{4100}; ///< after the first of the three function sets
    Time init_second = std::chrono::microseconds{100};

    bool poll = false;                                 ///< read BF in place of the timed waits
    Time poll_interval = std::chrono::microseconds{2}; ///< between two status reads
    Time after_poll = std::chrono::microseconds{6};    ///< once BF has read 0
    Time poll_timeout = std::chrono::milliseconds{200};
};

/// Drives a Port, which must outlive it. Throws Error for a negative time in its timing.
class LCDSIM_API Host {
  public:
    enum class Register { instruction, data }; ///< RS low, RS high
    enum class Enable { e, e2, both };
    struct Status {
        bool busy;
        std::uint8_t address;
    };

    /// A 4-bit host leaves DB3..DB0 to their pull-ups.
    explicit Host(Port& port, BusWidth width = BusWidth::eight, const HostTiming& timing = {});

    /// May be changed between any two calls.
    [[nodiscard]] HostTiming& timing() { return timing_; }
    [[nodiscard]] BusWidth width() const { return width_; }
    /// Changes how later transfers are made; sends nothing.
    void set_width(BusWidth width) { width_ = width; }
    /// The controller of a 40x4 that later strobes reach. With `both`, BF is polled on each in turn, and
    /// other reads go to the first.
    void select(Enable enable) { enable_ = enable; }

    /// The HD44780U's initialisation by instruction, which works from any state. Starts with the power-on
    /// wait, and ends with the display cleared and off.
    void initialise(instruction::Layout layout = instruction::Layout::two_lines);
    /// The short initialisation, which relies on the power-on reset. Starts with the power-on wait, and ends
    /// with the display cleared and on.
    void initialise_after_reset(instruction::Layout layout = instruction::Layout::two_lines);

    // These return once the module is ready again.
    void send(std::uint8_t code);
    void write(std::uint8_t data);
    /// Writes each byte as a character code.
    void print(std::string_view codes);
    std::uint8_t read();
    /// Polls BF, whatever the timing's `poll` says. Throws Error after `poll_timeout`.
    void wait_ready();

    // These wait for nothing.
    Status status();
    void put(Register target, std::uint8_t value);
    std::uint8_t get(Register source);
    /// One strobe on DB7..DB4, whatever the width; the nibble is the low four bits of `value`.
    void put_nibble(Register target, std::uint8_t value);
    std::uint8_t get_nibble(Register source);

  private:
    std::uint8_t strobe(Register reg, bool read, std::uint8_t db);
    void finish(Time timed);

    Port* port_;
    BusWidth width_;
    HostTiming timing_;
    Enable enable_ = Enable::e;
};

} // namespace lcdsim
