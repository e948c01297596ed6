#include "driver.hpp"

#include <lcdsim/lcdsim.hpp>

#include <iostream>

using enum lcdsim::Pin;
static lcdsim::Lcd lcd; // a 16x2 module, just powered on
static constexpr lcdsim::Pin wiring[] = {db4, db5, db6, db7, rs, e};

void gpio_write(LcdPin pin, bool level) {
    lcd.set(wiring[pin], level);
}
void delay_us(unsigned microseconds) {
    lcd.wait(std::chrono::microseconds{microseconds});
}

int main() {
    lcd_init();
    lcd_print("Hello, world!");
    std::cout << lcd.screen();
    for (const lcdsim::Finding& finding : lcd.findings())
        std::cout << finding << '\n';
    return lcd.screen().text[0] == "Hello, world!   " && lcd.findings().empty() ? 0 : 1;
}
