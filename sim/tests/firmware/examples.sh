#!/bin/sh
# Builds the examples as a user would, and runs them with no options but the expectations.
# Usage: examples.sh LCDSIM EXAMPLES FOLDER
set -eu
mkdir -p "$3"
make -s -C "$2" OUT="$3" "$3/parallel.elf"
"$1" "$3/parallel.elf" --strict --expect 'Hello from' --expect 'an ATmega328P'

if [ ! -d /usr/share/arduino/hardware/arduino/avr ]; then
    echo 'Skipped the Wire example: arduino-core-avr is not installed.'
    exit 77
fi
make -s -C "$2" OUT="$3"
"$1" "$3/backpack.elf" --strict --expect 'Hello from Wire' --expect 'at address 0x27'
