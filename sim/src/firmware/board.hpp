// The MCU with its buses, and the search for the place where the firmware expects its module.
#pragma once

#include "firmware/i2c.hpp"

#include <optional>
#include <set>

namespace lcdsim::avr {

/// Firmware, and what it runs on.
struct Program {
    Image image;
    Device device;
    std::uint32_t clock_hz = 0;
};

class Board final : private I2cSlave {
  public:
    /// With nothing wired; on the I2C bus, no address is acknowledged.
    explicit Board(const Program& program);

    void wire_parallel(const std::vector<Wire>& wires, Lcd& lcd);
    void wire_i2c(std::optional<I2cPins> pins, I2cSlave& slave);

    [[nodiscard]] Mcu& mcu() { return mcu_; }
    [[nodiscard]] const Mcu& mcu() const { return mcu_; }
    [[nodiscard]] const Gpio& gpio() const { return gpio_; }
    /// I2C addresses that the firmware called in vain.
    [[nodiscard]] const std::set<unsigned>& unanswered() const { return unanswered_; }

  private:
    bool select(unsigned address) override;
    void write(std::uint8_t byte, Time time) override { slave_->write(byte, time); }
    std::uint8_t read(Time time) override { return slave_->read(time); }

    Mcu mcu_;
    Gpio gpio_;
    std::optional<ParallelBus> parallel_;
    std::optional<Twi> twi_;
    std::optional<SoftI2c> soft_i2c_;
    I2cSlave* slave_ = nullptr;
    std::set<unsigned> unanswered_;
};

/// Runs the firmware with no module, for `horizon` at most, until it sends a Function Set somewhere that
/// `wiring` allows. Returns the backpack that it used, or nothing for the parallel bus.
std::optional<BackpackChoice> find_backpack(const Program& program, const Wiring& wiring, Time horizon);

} // namespace lcdsim::avr
