"""A spread of options builds with its timing met. It takes minutes, so only `make boards-long` runs it."""

import unittest

from tree import TreeTest

SPREAD = ("BOARD=icebreaker DEMO=1 GEOMETRY=40x4 FONT=a02",
          "BOARD=icebreaker LISTEN=1 GEOMETRY=20x4",
          "BOARD=icebreaker MODULE=st7066u GEOMETRY=40x4",
          "BOARD=icebreaker MODULE=fast GEOMETRY=16x1-5x10 FONT=a02",
          "BOARD=icestick DEMO=1 GEOMETRY=40x4",
          "BOARD=icestick LISTEN=1 MODULE=pc2002 FONT=a02",
          "BOARD=icestick MODULE=wc2002a GEOMETRY=40x4 FONT=a02",
          "BOARD=hx8k DEMO=1 GEOMETRY=8x1 FONT=a02",
          "BOARD=hx8k LISTEN=1 GEOMETRY=40x4",
          "BOARD=hx8k MODULE=hd44780-3v GEOMETRY=40x4")


class OptionsTest(TreeTest):
    def test_each_builds_a_bitstream_of_its_own(self) -> None:
        bitstreams = set()
        for options in SPREAD:
            with self.subTest(options):
                printed = self.make("bitstream", *options.split())
                print(printed, flush=True)
                self.assertEqual("DB hold" in printed, "DEMO=1" not in options)
                self.assertEqual("read delay" in printed, "DEMO=1" not in options and "LISTEN=1" not in options)
                board = options.split()[0].removeprefix("BOARD=")
                bitstreams.add((self.products / f"{board}.bin").read_bytes())
        self.assertEqual(len(bitstreams), len(SPREAD))


if __name__ == "__main__":
    unittest.main()
