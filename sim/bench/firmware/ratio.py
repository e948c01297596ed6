"""Times lcdsim against bare simavr on ten simulated seconds of the same firmware.

Usage: ratio.py LCDSIM BARE_SIMAVR WORKLOAD.elf

A time is the least CPU time of a whole process over several rounds, in which the programs take turns. The exit
status is 1 if the target is missed.
"""

import resource
import subprocess
import sys

ROUNDS = 7
TARGET = 1.15


def cpu_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(lcdsim: str, bare: str, workload: str) -> int:
    commands = [
        [lcdsim, workload, "--until", "10s", "--expect", "Rewriting"],
        [bare, workload],
        [bare, workload, "tuned"],
    ]
    rounds = [[cpu_seconds(command) for command in commands] for _ in range(ROUNDS)]
    ours, plain, tuned = (min(times) for times in zip(*rounds))
    met = ours <= TARGET * plain
    print("Ten seconds of an ATmega328P at 16 MHz that rewrites one row without pause:")
    print(f"  lcdsim                      {ours:.3f} s")
    verdict = "met" if met else "MISSED"
    print(f"  bare simavr                 {plain:.3f} s  ratio {ours / plain:.2f}, target {TARGET}: {verdict}")
    print(f"  bare simavr, in long bursts {tuned:.3f} s  ratio {ours / tuned:.2f}")
    return 0 if met else 1


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
