"""The wiring tables of docs/hardware.md say what the .pcf files do."""

import re
import unittest
from collections import defaultdict

from tools import ROOT

HEADINGS = {"iCEBreaker": "icebreaker", "iCEstick": "icestick", "HX8K": "hx8k"}


def ports_in(row: str) -> list[str]:
    """`com[0..7]` stands for eight."""
    if span := re.search(r"`(\w+)\[(\d+)\.\.(\d+)\]`", row):
        return [f"{span[1]}[{bit}]" for bit in range(int(span[2]), int(span[3]) + 1)]
    return re.findall(r"`(\S+)`", row)


def documented() -> dict[str, dict[str, str]]:
    """By board and port: the header pin, and in brackets the FPGA's."""
    places: dict[str, dict[str, str]] = defaultdict(dict)
    for table in re.findall(r"(?:^\|.*\n)+", (ROOT / "docs/hardware.md").read_text(), re.MULTILINE):
        headings, _, *rows = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
        for row in rows if "Port" in headings else ():
            ports = ports_in(row[headings.index("Port")])
            for heading, cell in zip(headings, row, strict=True):
                if ports and heading in HEADINGS:
                    places[HEADINGS[heading]] |= dict(zip(ports, cell.split(", "), strict=True))
    return places


class WiringTest(unittest.TestCase):
    maxDiff = None

    def test_each_header_pin_is_where_the_manual_says(self) -> None:
        for board in HEADINGS.values():
            with self.subTest(board):
                pcf = (ROOT / f"constraints/{board}.pcf").read_text()
                pins = re.findall(r"^set_io (?!dvi_)(\S+) (\S+) +# (\w+\.\d+)$", pcf, re.MULTILINE)
                self.assertGreaterEqual(len(pins), 17)
                self.assertEqual(documented()[board], {port: f"{header} ({pin})" for port, pin, header in pins})


if __name__ == "__main__":
    unittest.main()
