# Builds the examples for an Uno. Needs Debian's gcc-avr, avr-libc and arduino-core-avr.
OUT ?= .
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr

flags = -mmcu=atmega328p -DF_CPU=16000000UL -Os -Wall -ffunction-sections -fdata-sections -Wl,--gc-sections
core = $(ARDUINO)/cores/arduino
wire = $(ARDUINO)/libraries/Wire/src
# Debian's avr-gcc defines DECIMAL_DIG for C only, and the core's String uses it.
arduino_flags = $(flags) -DARDUINO=10807 -DDECIMAL_DIG=__DECIMAL_DIG__ \
                -I$(core) -I$(ARDUINO)/variants/standard -I$(wire)
arduino_c = $(addprefix $(core)/,hooks.c wiring.c wiring_digital.c) $(wire)/utility/twi.c
arduino_cpp = $(addprefix $(core)/,main.cpp abi.cpp Print.cpp WString.cpp) $(wire)/Wire.cpp

all: $(OUT)/parallel.elf $(OUT)/backpack.elf

$(OUT)/%.elf: %.c
	avr-gcc $(flags) -o $@ $<

$(OUT)/%.elf: %.ino
	avr-gcc $(arduino_flags) -w -Wl,--no-gc-sections -nostdlib -r -o $@.o $(arduino_c)
	avr-g++ $(arduino_flags) -std=gnu++11 -fno-exceptions -fno-threadsafe-statics -o $@ \
	  $@.o $(arduino_cpp) -include Arduino.h -x c++ $<
	rm $@.o
