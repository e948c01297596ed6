// Asks simavr for a trace file, and writes the traced register. It builds for any AVR.
#include <avr/avr_mcu_section.h>
#include <stdint.h>

AVR_MCU_VCD_FILE("unwanted.vcd", 1000);
const struct avr_mmcu_vcd_trace_t trace[] _MMCU_ = {{AVR_MCU_VCD_SYMBOL("PORTB"), .what = (void*)0x25}};

int main(void) {
    *(volatile uint8_t*)0x25 = 0xFF;
}
