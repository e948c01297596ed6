#!/bin/sh
# Builds the examples and two more sketches as a user would, and runs them.
# Usage: examples.sh LCDSIM FOLDER
set -eu
here=$(cd "$(dirname "$0")" && pwd)
. "$here/common.sh"

examples=$here/../../examples/firmware
build() { make -s -f "$examples/Makefile" VPATH="$examples:$here/avr" "$@"; }

rm -f ./*.elf
build parallel.elf
expect 0 'Hello from.*an ATmega328P' parallel.elf --strict
expect 1 'lcd_nibble.*write-while-busy' parallel.elf --clock 32M
expect 2 'parallel.elf: the firmware never moved E' parallel.elf --pins e=7
{ printf '\357\273\277' && avr-objcopy -O ihex parallel.elf plain.hex && cat plain.hex; } >with_bom.hex
expect 0 'an ATmega328P' with_bom.hex
echo 'int main() {}' >source.elf
expect 2 'source.elf: it is not firmware' source.elf

if [ ! -d /usr/share/arduino/hardware/arduino/avr ]; then
    echo 'Skipped the sketches: arduino-core-avr is not installed.'
    exit 77
fi
build backpack.elf mjkdz.elf tutorial.elf
expect 0 'Hello from Wire.*at address 0x27.*common wiring' backpack.elf --strict
expect 0 'Hello from Wire.*at address 0x27.*mjkdz wiring' mjkdz.elf --strict --until 300ms

# On so slow a module, Clear outlasts several polls. The first letter would be lost if they read wrong.
for sketch in backpack.elf mjkdz.elf; do
    expect 0 'Hello from Wire' $sketch --clock 32M --osc 125k --until 200ms
done

avr-objcopy -O ihex tutorial.elf tutorial.hex
expect 0 'Button 1 A0 0.*Asleep |.*Display::nibble < .*slow-module' tutorial.elf
expect 0 'Button 1 A0 0.*Asleep |' tutorial.hex --pins rs=PB4,e=11,d4=D5,d5=4,d6=PD3,d7=2
expect 0 'Button 1 A0 0.*Asleep |' - <tutorial.hex
