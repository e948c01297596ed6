// An Uno with a module behind a PCF8574 backpack. It finds the backpack's address by scanning, and polls the busy
// flag by reading the expander back.
#include <Wire.h>

const uint8_t rs = 0x01, rw = 0x02, e = 0x04, backlight = 0x08, db = 0xF0;

uint8_t address;

bool answers(uint8_t candidate) {
    Wire.beginTransmission(candidate);
    return Wire.endTransmission() == 0;
}

void setPort(uint8_t pins) {
    Wire.beginTransmission(address);
    Wire.write(pins | backlight);
    Wire.endTransmission();
}

// Pulses E. Returns the port as it was meanwhile, if `pins` ask for a read.
uint8_t strobe(uint8_t pins) {
    setPort(pins);
    setPort(pins | e);
    const uint8_t port = (pins & rw) && Wire.requestFrom(address, uint8_t{1}) ? Wire.read() : 0;
    setPort(pins);
    return port;
}

bool busy() {
    const uint8_t high = strobe(db | rw); // the module can only be heard on pins that are set high
    strobe(db | rw);
    return high & 0x80;
}

void send(uint8_t mode, uint8_t value) {
    while (busy()) {
    }
    strobe((value & db) | mode);
    strobe(value << 4 | mode);
}

void print(const String& text) {
    for (const char c : text) {
        send(rs, c);
    }
}

void setup() {
    Wire.begin();
    for (address = 0x20; address < 0x3F && !answers(address); address++) {
    }
    delay(60);
    for (uint8_t i = 0; i < 3; i++) { // the 8-bit bus, from any state
        strobe(0x30);
        delay(5);
    }
    strobe(0x20);  // the 4-bit bus
    send(0, 0x28); // two lines
    send(0, 0x0C); // display on
    send(0, 0x01); // clear
    print("Hello from Wire");
    send(0, 0x80 | 0x40); // the second row
    print("at address 0x" + String(address, HEX));
}

void loop() {}
