// The few AVR instructions that the runner has to recognise.
#pragma once

#include "firmware/symbols.hpp"

#include <cstdint>
#include <optional>

namespace lcdsim::avr {

struct Opcode {
    std::uint16_t word = 0;

    [[nodiscard]] constexpr bool is_out() const { return (word & 0xF800) == 0xB800; }
    [[nodiscard]] constexpr bool is_in() const { return (word & 0xF800) == 0xB000; }
    [[nodiscard]] constexpr bool is_sbi() const { return (word & 0xFF00) == 0x9A00; }
    [[nodiscard]] constexpr bool is_cbi() const { return (word & 0xFF00) == 0x9800; }
    [[nodiscard]] constexpr bool is_sbic_or_sbis() const { return (word & 0xFD00) == 0x9900; }
    [[nodiscard]] constexpr bool is_ldi() const { return (word & 0xF000) == 0xE000; }
    [[nodiscard]] constexpr bool is_rjmp() const { return (word & 0xF000) == 0xC000; }
    [[nodiscard]] constexpr bool is_jmp() const { return (word & 0xFE0E) == 0x940C; }
    [[nodiscard]] constexpr bool is_jump_to_itself() const { return word == 0xCFFF; }
    [[nodiscard]] constexpr bool is_return() const { return (word & 0xFFEF) == 0x9508; }
    [[nodiscard]] constexpr bool is_indirect_call() const { return (word & 0xFFEF) == 0x9509; }
    [[nodiscard]] constexpr bool is_eicall() const { return word == 0x9519; }
    /// Leaves out `rcall .+0`, with which compilers only make room on the stack.
    [[nodiscard]] constexpr bool is_call() const {
        return ((word & 0xF000) == 0xD000 && word != 0xD000) || (word & 0xFE0E) == 0x940E ||
               is_indirect_call();
    }

    /// Of `sbi` and `cbi`.
    [[nodiscard]] constexpr unsigned bit() const { return word & 7U; }
    /// Of `ldi`.
    [[nodiscard]] constexpr unsigned immediate() const { return (word >> 4U & 0xF0U) | (word & 0xFU); }
    /// Of `in` and `out`, as a data address.
    [[nodiscard]] constexpr unsigned io_address() const {
        return 0x20 + ((word >> 5U & 0x30U) | (word & 0xFU));
    }
};

/// Where the `jmp` or `rjmp` at `at` goes. `flash_size` is a power of two.
template <class Flash>
std::optional<Address> jump_target(const Flash& flash, Address at, Address flash_size) {
    const Opcode opcode{flash.word(at)};
    if (opcode.is_rjmp()) {
        const Address words = ((opcode.word & 0xFFFU) ^ 0x800U) - 0x800U; // sign-extended
        return (at + 2 + 2 * words) & (flash_size - 1);
    }
    if (opcode.is_jmp()) {
        return 2 * ((opcode.word & 1U) << 16U | flash.word(at + 2));
    }
    return std::nullopt;
}

} // namespace lcdsim::avr
