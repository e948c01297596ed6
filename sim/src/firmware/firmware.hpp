// Runs AVR firmware in simavr, wired both ways to a session's module.
#pragma once

#include "check/session.hpp"
#include "pin_map.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace lcdsim {

struct FirmwareOptions {
    std::string mcu = "atmega328p";
    std::uint32_t clock_hz = 16'000'000;
    PinMap pins; ///< empty for an Uno with the tutorial wiring, or a backpack
};

class Firmware {
  public:
    /// Loads an `.elf` or `.hex` file. Throws Error.
    Firmware(const std::string& path, const FirmwareOptions& options);
    ~Firmware();

    [[nodiscard]] BusTraits traits() const;
    /// Wires the MCU to `session`, which was made with traits() and a cold Config. `tap`, if set, sees each
    /// sample just before the session does.
    void connect(Session& session, std::function<void(const BusSample&)> tap);
    /// Runs the MCU and the session up to `time`. Throws Error if the firmware crashes.
    void run_to(Time time);
    /// Whether the screen has come to rest, or the firmware has stopped for good.
    [[nodiscard]] bool settled();
    /// Call at the end of the run. Throws an Error that lists the pins that did move, if E never did.
    void require_traffic() const;

  private:
    class Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace lcdsim
