"""What can be built, read from the files that define it."""

import re
from dataclasses import dataclass

from tools import ROOT, FlowError


@dataclass(frozen=True)
class BusLimits:
    """One module's bus times in ns, in the order of the columns of rtl/hd44780_modules.vh."""

    e_cycle: int
    e_high: int
    e_low: int
    address_setup: int
    address_hold: int
    data_setup: int
    data_hold: int
    read_delay: int
    read_hold: int


def modules() -> dict[str, BusLimits]:
    execution_times = 4
    rows = re.findall(r'"([^"]+)":.*\btiming\((.*)\);', (ROOT / "rtl/hd44780_modules.vh").read_text())
    return {name: BusLimits(*map(int, times.split(",")[execution_times:])) for name, times in rows}


def geometries() -> list[str]:
    return re.findall(r'"([^"]+)": +glass_shape =', (ROOT / "fpga/rtl/standin_glass.vh").read_text())


def fonts() -> list[str]:
    return sorted(path.stem.removeprefix("hd44780_font_") for path in (ROOT / "rtl").glob("hd44780_font_*.vh"))


def boards() -> list[str]:
    return sorted(path.stem for path in (ROOT / "constraints").glob("*.pcf"))


@dataclass(frozen=True)
class Board:
    """A board's two files, from the root of the source tree, and the FPGA that its .pcf names."""

    top: str
    pcf: str
    device: str
    package: str

    @staticmethod
    def named(name: str) -> "Board":
        top, pcf = f"fpga/boards/{name}.v", f"constraints/{name}.pcf"
        part = re.search(r"^# nextpnr: --(\w+) --package (\S+)\s*$", (ROOT / pcf).read_text(), re.MULTILINE)
        if not part:
            raise FlowError(f"{pcf} must name the FPGA in a line such as '# nextpnr: --up5k --package sg48'")
        if not (ROOT / top).is_file():
            raise FlowError(f"{pcf} has no top: {top} is missing")
        return Board(top, pcf, part[1], part[2])
