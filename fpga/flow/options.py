"""What a user asks of a bitstream."""

import json
from dataclasses import asdict, dataclass, fields
from pathlib import Path

import tables
from tools import FlowError


@dataclass(frozen=True)
class Options:
    board: str = "icebreaker"
    module: str = "hd44780"
    geometry: str = ""  # the module's own
    font: str = "a00"
    demo: str = "0"
    listen: str = "0"

    def __post_init__(self) -> None:
        choices = {"board": tables.boards(), "module": list(tables.modules()), "geometry": ["", *tables.geometries()],
                   "font": tables.fonts(), "demo": ["0", "1"], "listen": ["0", "1"]}
        for name, value in asdict(self).items():
            if value not in choices[name]:
                raise FlowError(f"{name.upper()}={value!r} is not one of: {', '.join(filter(None, choices[name]))}")
        if self.demo == self.listen == "1":
            raise FlowError("DEMO=1 ignores the bus and LISTEN=1 follows it: choose one")

    def __str__(self) -> str:
        return " ".join(f"{name.upper()}={value}" for name, value in asdict(self).items() if value)

    def remember(self, folder: Path) -> None:
        (folder / f"{self.board}.options").write_text(json.dumps(asdict(self)))

    @staticmethod
    def last_asked(folder: Path, board: str) -> "Options | None":
        """What was last remembered for that board, or for any if `board` is empty."""
        records = [record for record in folder.glob("*.options") if board in ("", record.stem)]
        if not records:
            return None
        record = max(records, key=lambda path: path.stat().st_mtime_ns)
        try:
            return Options(**json.loads(record.read_text()))
        except (TypeError, ValueError):
            raise FlowError(f"{record} is damaged: run make bitstream again") from None


NAMES = [option.name for option in fields(Options)]
