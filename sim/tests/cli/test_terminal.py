"""What a terminal gets: dots, wrapped findings, progress and --live."""

import os
import re
import select
import time

from demo import demo
from host import BLINK, CLEAR, DISPLAY_ON, MS, SECOND, SET_DDRAM, TALL_FONT, Host
from program import DEMO, TIMEOUT, ProgramTest, mistake, read_terminal

COLOUR = re.compile(r"\x1b\[[\d;]*m")
WRAP_MODE = re.compile(r"\x1b\[\?7[lh]")
# The quarters that each block character fills: upper left and right, lower left and right.
QUARTERS = {" ": "....", "▘": "#...", "▝": ".#..", "▖": "..#.", "▗": "...#", "▀": "##..", "▄": "..##", "▌": "#.#."}
QUARTERS |= {"▐": ".#.#", "▚": "#..#", "▞": ".##.", "▛": "###.", "▜": "##.#", "▙": "#.##", "▟": ".###", "█": "####"}


def dots_drawn(output: str, square: bool, cell_height: int) -> list[str]:
    """Reads the blocks back, and leaves out the glass around and between the cells."""
    glass = []
    for line in output.splitlines():
        if "48;5;" in line:
            quarters = [QUARTERS[block] for block in COLOUR.sub("", line)]
            glass += ["".join(q[half : half + (1 if square else 2)] for q in quarters) for half in (0, 2)]
    rows = [row for y, row in enumerate(glass[2:]) if y % (cell_height // 2 * 2 + 2) < cell_height]
    return ["".join(row[x : x + 5] for x in range(2, len(row) - 5, 6)) for row in rows]


def left_on_screen(output: str) -> list[str]:
    """The lines after the cursor movements and erasures that lcdsim uses."""
    lines, row, column = [""], 0, 0
    for token in re.findall(r"\x1b\[\d*[AJK]|.|\n", COLOUR.sub("", WRAP_MODE.sub("", output))):
        if token == "\n":
            row, column = row + 1, 0
            lines += [""] * (row + 1 - len(lines))
        elif token == "\r":
            column = 0
        elif token.startswith("\x1b") and token.endswith("A"):
            row -= int(token[2:-1])
        elif token.startswith("\x1b"):
            lines[row] = lines[row][:column]
            lines = lines[: row + 1] if token.endswith("J") else lines
        else:
            lines[row] = lines[row][:column] + token + lines[row][column + 1 :]
            column += 1
    return lines


def full_screen() -> Host:
    return Host().start().write(bytes(range(0x21, 0x21 + 80))).send(SET_DDRAM)


class Drawing(ProgramTest):
    def test_the_dots_are_the_report_s_and_fit_the_width(self) -> None:
        tall = self.save(Host().start(mode=TALL_FONT).write(b"\xe7\xea\xf0"), "tall.vcd")
        full = self.save(full_screen())
        for name, geometry, columns, square in (
            (DEMO, "16x2", 80, False),
            (DEMO, "16x2", 99, True),
            (DEMO, "16x2", 98, False),
            (full, "20x4", 80, False),
            (full, "24x2", 80, False),
            (full, "40x2", 122, False),
            (tall, "16x1-5x10", 80, False),
        ):
            with self.subTest(geometry=geometry, columns=columns):
                output = self.in_terminal(name, "--geometry", geometry, size=(columns, 24))
                self.assertEqual(
                    dots_drawn(output, square, 11 if name == tall else 8),
                    self.report(name, "--geometry", geometry)["dots"],
                )
                self.assertLessEqual(max(map(len, left_on_screen(output))), columns)

    def test_forty_columns_fold_into_two_halves(self) -> None:
        name = self.save(full_screen())
        lines = self.in_terminal(name, "--geometry", "40x2").splitlines()
        left, right = (dots_drawn("\n".join(half), False, 8) for half in (lines[:13], lines[13:]))
        self.assertEqual([a + b for a, b in zip(left, right)], self.report(name, "--geometry", "40x2")["dots"])

    def test_plain_text_where_dots_are_unwanted_or_do_not_fit(self) -> None:
        frame = self.text(DEMO).splitlines()[:4]
        for env in ({"NO_COLOR": "1"}, {"TERM": "dumb"}):
            output = self.in_terminal(DEMO, "--expect", "absent", env=env)
            self.assertNotIn("\x1b", output)
            self.assertEqual(output.splitlines()[:4], frame)
        self.assertEqual(self.in_terminal(DEMO, size=(20, 24)).splitlines()[:4], frame)

    def test_a_finding_wraps_under_its_first_word(self) -> None:
        name = mistake("short-wait-after-clear")
        lines = left_on_screen(self.in_terminal(name, size=(60, 24)))
        self.assertLessEqual(max(map(len, lines)), 60)
        first = next(index for index, line in enumerate(lines) if line.startswith("error: "))
        self.assertRegex(lines[first + 1], r"^ {7}\S")
        self.assertIn(" ".join(self.text(name, status=1).splitlines()[4].split()), " ".join(" ".join(lines).split()))

    def test_a_slow_input_shows_progress_and_erases_it(self) -> None:
        process, far_end = self.start_in_terminal("-")
        with process:
            self.assertTrue(select.select([far_end], [], [], TIMEOUT)[0])
            progress = os.read(far_end, 4096).decode()
            process.communicate(demo().vcd(), timeout=TIMEOUT)
            output = progress + read_terminal(far_end)
        self.assertIn("Reading", progress)
        self.assertEqual(left_on_screen(output), left_on_screen(self.in_terminal(DEMO)))

    def test_progress_goes_by_simulated_time_while_an_idle_bus_is_recorded(self) -> None:
        name = self.save(Host().start(control=DISPLAY_ON | BLINK).wait(500 * SECOND))
        process, far_end = self.start_in_terminal(name, "--gif", "out.gif")
        output = ""
        with process:
            while not (shown := re.findall(r"(\d+)%  ([\d.]+) s", output)):
                output += os.read(far_end, 4096).decode()
            process.terminate()
        percent, seconds = map(float, shown[-1])
        self.assertAlmostEqual(percent, seconds / 5, delta=1)


class Live(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.host = Host().start().write(b"first").wait(200 * MS)
        self.host.send(CLEAR, wait=3 * MS).write(b"second").wait(100 * MS)
        self.name = self.save(self.host)

    def test_it_never_runs_ahead_of_the_clock(self) -> None:
        started = time.monotonic_ns()
        output = self.text(self.name, "--live")
        self.assertGreater(time.monotonic_ns() - started, self.host.now - 20 * MS)
        self.assertNotIn("\x1b", output)
        self.assertEqual(re.findall(r"\|(\w+) *\|", output), ["first", "second", "second"])

    def test_it_redraws_in_place_and_leaves_the_usual_report(self) -> None:
        for options in ((), ("--log",)):
            output = self.in_terminal(self.name, "--live", *options)
            self.assertIn("|first ", output)
            self.assertEqual(left_on_screen(output), left_on_screen(self.in_terminal(self.name, *options)))

    def test_it_never_draws_more_lines_than_the_terminal_has(self) -> None:
        output = self.in_terminal(self.name, "--live", "--geometry", "20x4", size=(80, 12))
        self.assertLess(max(int(count) for count in re.findall(r"\x1b\[(\d+)A", output)), 12)

    def test_a_terminal_too_narrow_for_the_text_cuts_it_and_wraps_again_afterwards(self) -> None:
        output = self.in_terminal(self.name, "--live", size=(12, 24))
        self.assertRegex(output, r"\x1b\[\?7l[^\x1b]*\|first [^\x1b]*\x1b\[\?7h")
        self.assertEqual(WRAP_MODE.findall(output)[-1], "\x1b[?7h")
