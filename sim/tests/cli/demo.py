"""Prints sim/examples/demo.vcd."""

import sys

from host import CURSOR, DISPLAY_ON, MS, SET_CGRAM, SET_DDRAM, Host

HEART = (0x00, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0x00)
THERMOMETER = (0x04, 0x0A, 0x0A, 0x0E, 0x0E, 0x1F, 0x1F, 0x0E)
BATTERY = (0x0E, 0x1B, 0x11, 0x1F, 0x1F, 0x1F, 0x1F, 0x00)


def demo() -> Host:
    host = Host(bits=4).start(control=DISPLAY_ON | CURSOR)
    host.send(SET_CGRAM).write(bytes(HEART + THERMOMETER + BATTERY))
    host.send(SET_DDRAM).write(b"Hello, HD44780 \x00")
    host.send(SET_DDRAM | 0x40).write(b"\x0121.5\xdfC \x0280% \x7e")
    return host.wait(20 * MS)


if __name__ == "__main__":
    sys.stdout.buffer.write(demo().vcd())
