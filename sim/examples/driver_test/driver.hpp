// A small 4-bit driver, standing in for yours. It knows nothing of lcdsim.
#pragma once

enum LcdPin { lcd_d4, lcd_d5, lcd_d6, lcd_d7, lcd_rs, lcd_e };

// The board, or a test, supplies these.
void gpio_write(LcdPin pin, bool level);
void delay_us(unsigned microseconds);

void lcd_init();
void lcd_print(const char* text);
