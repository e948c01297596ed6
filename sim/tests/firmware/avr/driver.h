// A small driver for the test programs: an Uno at 16 MHz, with the tutorial wiring unless `lcd_bus` is
// changed. Each function named case_NAME is linked as the main() of NAME.elf.
#pragma once

#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/delay.h>

#define RS _BV(PB4) // pin 12
#define E _BV(PB3)  // 11
#define RW _BV(PB2) // 10
#define E2 _BV(PB1) // 9
#define DB 0x3C     // DB4..DB7 on 5, 4, 3, 2

enum { CLEAR = 0x01, DISPLAY_ON = 0x0C, TWO_LINES = 0x28, ROW_1 = 0x80, ROW_2 = 0xC0 };

extern void (*lcd_bus)(bool rs, uint8_t nibble);
extern uint8_t lcd_enable;
extern bool lcd_waits; // after each byte

void lcd_set_lines(bool rs, uint8_t nibble);
void lcd_parallel(bool rs, uint8_t nibble);
void lcd_outputs(void);
void lcd_init_at_once(void);
void lcd_init(void);
void lcd_send(bool rs, uint8_t byte);
void lcd_clear(void);
void lcd_print(const char* text);
void lcd_print_hex(uint8_t byte);
