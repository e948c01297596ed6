# Builds the examples for an Uno; `make NAME.elf` builds any NAME.c or NAME.ino. Needs Debian's gcc-avr and
# avr-libc, and arduino-core-avr for sketches.
OUT ?= .
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr

flags = -mmcu=atmega328p -DF_CPU=16000000UL -Os -Wall -ffunction-sections -fdata-sections -Wl,--gc-sections
core = $(ARDUINO)/cores/arduino
wire = $(ARDUINO)/libraries/Wire/src
# Debian's avr-gcc defines DECIMAL_DIG for C only, and the core's String uses it.
arduino_flags = $(flags) -DARDUINO=10807 -DDECIMAL_DIG=__DECIMAL_DIG__ \
                -I$(core) -I$(ARDUINO)/variants/standard -I$(wire)
cpp_flags = -std=gnu++11 -fno-exceptions -fno-threadsafe-statics

all: $(OUT)/parallel.elf $(OUT)/backpack.elf

$(OUT)/%.elf: %.c
	avr-gcc $(flags) -o $@ $<

$(OUT)/%.elf: %.ino $(OUT)/arduino/core.a
	avr-g++ $(arduino_flags) $(cpp_flags) -o $@ -include Arduino.h -x c++ $< -x none $(OUT)/arduino/core.a

$(OUT)/arduino/core.a:
	mkdir -p $(@D)
	cd $(@D) && avr-gcc $(arduino_flags) -w -c $(core)/*.c $(wire)/utility/twi.c
	cd $(@D) && avr-gcc $(arduino_flags) -w -c $(core)/wiring_pulse.S -o wiring_pulse_asm.o
	cd $(@D) && avr-g++ $(arduino_flags) $(cpp_flags) -w -c $(core)/*.cpp $(wire)/Wire.cpp
	avr-ar rcs $@ $(@D)/*.o
