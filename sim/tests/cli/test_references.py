"""Each reference file gives what its folder's expected.json says, with no --pins."""

import json
import os
from pathlib import Path

from program import HERE, ProgramTest, rules_in

WARNINGS = {"slow-module", "text-in-cgram", "invalid-address"}


class References(ProgramTest):
    def check_folder(self, folder: Path) -> None:
        table = json.loads((folder / "expected.json").read_text())
        self.assertEqual({path.name for path in folder.iterdir()}, {"expected.json", *table})
        for name, expected in table.items():
            with self.subTest(name):
                rule = expected["rule"]
                options = ["--geometry", expected["geometry"]]
                if "until" in expected:
                    options += ["--until", expected["until"]]
                status = 0 if rule is None or rule in WARNINGS else 1
                report = self.report(str(folder / name), *options, status=status)
                if rule is not None:
                    self.assertIn(rule, rules_in(report))
                if expected["rows"] is not None:
                    rows = [bytes(row).decode("latin-1").rstrip(" ") for row in report["codes"]]
                    self.assertEqual(rows, expected["rows"])

                piped = self.report("-", *options, status=status, stdin=(folder / name).read_bytes())
                self.assertEqual((piped["dots"], rules_in(piped)), (report["dots"], rules_in(report)))


class Generated(References):
    def test_mistakes(self) -> None:
        self.check_folder(HERE / "references/mistakes")

    def test_formats(self) -> None:
        self.check_folder(HERE / "references/formats")


class Captured(References):
    def test_captures(self) -> None:
        self.check_folder(Path(os.environ["LCDSIM_SHARED_DIR"]) / "captures")
