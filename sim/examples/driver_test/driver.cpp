#include "driver.hpp"

#include <initializer_list>

namespace {

void send_nibble(int nibble, unsigned wait_us) {
    for (const LcdPin pin : {lcd_d4, lcd_d5, lcd_d6, lcd_d7})
        gpio_write(pin, (nibble >> pin & 1) != 0);
    gpio_write(lcd_e, true);
    delay_us(1);
    gpio_write(lcd_e, false);
    delay_us(wait_us);
}

void send(bool is_data, int byte, unsigned wait_us = 60) {
    gpio_write(lcd_rs, is_data);
    send_nibble(byte >> 4, 1);
    send_nibble(byte, wait_us);
}

} // namespace

void lcd_init() {
    delay_us(50'000);
    gpio_write(lcd_rs, false);
    send_nibble(3, 4100);
    send_nibble(3, 100);
    send_nibble(3, 60);
    send_nibble(2, 60);
    send(false, 0x28);       // 4-bit bus, two lines
    send(false, 0x0C);       // display on
    send(false, 0x01, 2200); // clear: shorten this wait to see a finding
}

void lcd_print(const char* text) {
    for (; *text != '\0'; ++text)
        send(true, static_cast<unsigned char>(*text));
}
