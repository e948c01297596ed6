#!/bin/sh
# Builds avr-libc's stdiodemo from Debian's package, as it is and with timed waits, and runs both.
# Usage: stdiodemo.sh LCDSIM FOLDER
set -eu
lcdsim=$1
rm -rf "$2"
mkdir -p "$2"
cd "$2"

demo=/usr/share/doc/avr-libc/examples/stdiodemo
if [ ! -f $demo/stdiodemo.c ]; then # slim containers leave /usr/share/doc out
    if ! { apt-get download avr-libc && dpkg-deb -x avr-libc_*.deb package; }; then
        echo "Skipped: $demo is not installed, and apt-get could not fetch avr-libc."
        exit 77
    fi
    demo=package$demo
fi
cp -R $demo polled
gunzip polled/*.gz
cp -R polled timed
sed -i 's/^#define USE_BUSY_BIT 1$/#define USE_BUSY_BIT 0/' timed/defines.h
grep -q 'USE_BUSY_BIT 0' timed/defines.h
make -s -C polled stdiodemo.elf stdiodemo.hex
make -s -C timed stdiodemo.elf

# expect STATUS PATTERN FILE OPTION...
expect() {
    wanted=$1 pattern=$2
    shift 2
    echo "lcdsim $*"
    status=0
    "$lcdsim" "$@" >output 2>&1 || status=$?
    cat output
    if [ $status != "$wanted" ] || ! tr '\n' ' ' <output | tr -s ' ' | grep -q -- "$pattern"; then
        echo "FAILED: the status is $status; expected $wanted and '$pattern'"
        exit 1
    fi
}

pins=rs=PA6,rw=PA4,e=PA5,d4=PA0,d5=PA1,d6=PA2,d7=PA3
for file in polled/stdiodemo.elf polled/stdiodemo.hex timed/stdiodemo.elf; do
    expect 0 'Hello world!' $file --mcu atmega16 --clock 1M --pins $pins --expect 'Hello world!'
done
# Eight times as fast, its 15 ms wait ends in the module's 10 ms reset.
expect 1 'was lost.*hd44780_outnibble < hd44780_init.*power-on-wait' timed/stdiodemo.elf --mcu atmega16 --clock 8M --pins $pins
expect 2 'built for the atmega16' polled/stdiodemo.elf
expect 2 'built for another MCU.*atmega16' polled/stdiodemo.hex
expect 2 'never moved E.*PA0, PA1, PA2, PA3, PA4, PA5, PA6' polled/stdiodemo.elf --mcu atmega16 --clock 1M --until 1s
