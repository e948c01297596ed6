// The MCUs that simavr has, and whether an image suits one.
#pragma once

#include "firmware/image.hpp"

#include <cstdint>
#include <optional>
#include <string>

namespace lcdsim::avr {

/// The register that holds the sleep mode, and masks of its bits.
struct SleepBits {
    std::uint16_t address = 0;
    std::uint8_t enable = 0;
    std::uint8_t power_down = 0; ///< any of these stops the main clock
    std::uint8_t power_save = 0; ///< with this as well, a timer on its own crystal runs on
};

struct Device {
    std::string name;   ///< one that simavr knows
    std::string family; ///< the name without its last letters: "atmega328" for "atmega328p"
    Address flash_size = 0;
    std::uint32_t eeprom_size = 0;
    std::uint16_t ram_end = 0;

    /// Whether it fits an Uno's socket, so that the board's pin numbers mean something.
    [[nodiscard]] bool fits_uno() const;
    [[nodiscard]] SleepBits sleep_bits() const;
};

/// Takes a variant that simavr lacks, such as "atmega32a", as its family. Throws an Error that lists the
/// choices.
Device find_device(const std::string& name);

/// Where the C start-up code sets the stack pointer.
struct Startup {
    Address store = 0; ///< the first `out` to it
    std::uint16_t register_address = 0;
    std::uint16_t stack = 0;
};

std::optional<Startup> find_startup(const Image& image, const Device& device);

/// Throws an Error that says which MCU the image is built for, if that is another.
void require_match(const Image& image, const Device& device);

} // namespace lcdsim::avr
