#!/usr/bin/python3
"""CPU time of `propagate --methods closed` on simulated stars, against an earlier build.

Usage: text_output.py EARLIER_PROGRAM [STARS [PROGRAM]]. Each program loads its own workspace.
"""
import hashlib
import sys
import tempfile
from pathlib import Path
from statistics import median

from harness import PROGRAM, cpu_seconds

ROUNDS = 3


def digest(path):
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def main(earlier, stars="1000000", program=PROGRAM):
    with tempfile.TemporaryDirectory() as name:
        rows = Path(name, "stars.csv")
        outputs = [Path(name, f"{side}.out") for side in ("earlier", "now")]
        programs = [[earlier, "--db", f"{name}/earlier.db"], [program, "--db", f"{name}/now.db"]]
        cpu_seconds([earlier, "simulate", stars], rows)
        for command in programs:
            cpu_seconds([*command, "load", rows], "/dev/null")
        for form in "csv", "table":
            work = ["propagate", "--methods", "closed", "--format", form]
            pairs = [
                [cpu_seconds(command + work, output) for command, output in zip(programs, outputs)]
                for _ in range(ROUNDS)
            ]
            then, now = (median(side) / int(stars) * 1e6 for side in zip(*pairs))
            same = digest(outputs[0]) == digest(outputs[1])
            print(
                f"{form}: {then:.1f} us per star earlier, {now:.1f} now: "
                f"{median(b / a for a, b in pairs):.2f} of the CPU time; "
                f"the output {'is identical' if same else 'differs'}"
            )


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
