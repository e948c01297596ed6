#include "firmware/board.hpp"

#include <avr_twi.h>

#include <algorithm>
#include <array>
#include <utility>

namespace lcdsim::avr {
namespace {

/// Whether E fell alone on the first nibble of a Function Set, with which every initialisation starts.
constexpr bool ends_function_set(Lines before, Lines after) {
    constexpr Lines mask = line::rs | line::rw | line::e | 0xE0, function_set = 0x20;
    return before == (after | line::e) && before != after && (after & mask) == function_set;
}

/// Stands where a module might be, on the parallel bus and behind every expander, and is never busy.
class Scout final : public Lcd, public I2cSlave {
  public:
    /// With `only`, no other address answers.
    Scout(const Program& program, const Wiring& wiring, Time horizon, std::optional<unsigned> only)
        : board_{program}, only_{only} {
        ports_.fill(expander_power_on);
        if (!wiring.parallel.empty()) {
            board_.wire_parallel(wiring.parallel, *this);
        }
        board_.wire_i2c(wiring.i2c, *this);
        board_.mcu().run_to(horizon);
    }

    [[nodiscard]] Time stopped_at() const { return board_.mcu().now(); }

    bool parallel_strobed = false;
    unsigned calls_before_writing = 0; ///< more than one if it seeks its backpack
    std::optional<BackpackChoice> initialised, written;

  private:
    void apply(const BusSample& sample) override {
        parallel_strobed = parallel_strobed || (sample.high & line::e) != 0;
        // A hasty driver changes other lines with E's fall; the checker is there to tell it so.
        if (const Lines before = std::exchange(bus_, sample.high);
            (sample.high & line::e) == 0 && ends_function_set(before, before & ~line::e)) {
            board_.mcu().pause();
        }
    }

    DataOut output(Time) override { return {.value = 0, .enable = line::db}; }

    bool select(unsigned address) override {
        address_ = address;
        calls_before_writing += written ? 0 : 1;
        return only_ ? address == *only_ : is_expander_address(address);
    }

    void write(std::uint8_t byte, Time) override {
        written = written.value_or(BackpackChoice{address_});
        const std::uint8_t before = std::exchange(ports_.at(address_), byte);
        for (const BackpackWiring& wiring : backpack_wirings) {
            if (ends_function_set(wiring.lines(before), wiring.lines(byte))) {
                initialised = {address_, wiring};
                board_.mcu().pause();
            }
        }
    }

    std::uint8_t read(Time) override {
        const std::uint8_t port = ports_.at(address_);
        return common_backpack.read_back(port, is_read(common_backpack.lines(port)) ? line::db : 0);
    }

    Board board_;
    std::optional<unsigned> only_;
    Lines bus_ = 0;
    unsigned address_ = 0;
    std::array<std::uint8_t, 128> ports_{};
};

} // namespace

Board::Board(const Program& program) : mcu_{program.image, program.device, program.clock_hz}, gpio_{mcu_} {
    if (const auto units = mcu_.peripherals<avr_twi_t>("twi"); !units.empty()) {
        twi_.emplace(mcu_, *units.front(), static_cast<I2cSlave&>(*this));
    }
}

void Board::wire_parallel(const std::vector<Wire>& wires, Lcd& lcd) {
    gpio_.attach(parallel_.emplace(mcu_, wires, lcd));
}

void Board::wire_i2c(std::optional<I2cPins> pins, I2cSlave& slave) {
    slave_ = &slave;
    if (pins) {
        gpio_.attach(soft_i2c_.emplace(mcu_, *pins, static_cast<I2cSlave&>(*this)));
    }
}

bool Board::select(unsigned address) {
    const bool answered = slave_ != nullptr && slave_->select(address);
    if (!answered) {
        unanswered_.insert(address);
    }
    return answered;
}

std::optional<BackpackChoice> find_backpack(const Program& program, const Wiring& wiring, Time horizon) {
    if (!wiring.backpack) {
        return std::nullopt;
    }
    const Scout scout{program, wiring, horizon, std::nullopt};
    if (scout.initialised) {
        // Firmware that scans the bus has taken whichever address came first or last. Offer it the usual one.
        const unsigned usual = BackpackChoice{}.address;
        if (scout.calls_before_writing > 1 && scout.initialised->address != usual) {
            const Scout again{program, wiring, 2 * scout.stopped_at(), usual};
            if (again.initialised) {
                return again.initialised;
            }
        }
        return scout.initialised;
    }
    if (wiring.parallel.empty()) {
        return scout.written.value_or(BackpackChoice{});
    }
    return scout.parallel_strobed ? std::nullopt : scout.written;
}

} // namespace lcdsim::avr
