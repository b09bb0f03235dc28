#!/usr/bin/python3
"""This build against an earlier one, in CPU time on one thread; and whether their tables agree.

Usage: release.py EARLIER_PROGRAM
"""
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import PROGRAM, cpu_seconds, take_turns

ROUNDS = 15
CLOSED = "--mean closed --covariance closed"
WORK = {
    "3e8 draws, avx2": "propagate 7 --methods mc:3e8 --kernel avx2 --with parallax=2",
    "1e8 draws, baseline": "propagate 7 --methods mc:1e8 --kernel baseline --with parallax=2",
    "compare, Monte Carlo": "compare --per-bin 100 --reference mc:99999 --methods linear,mc3,mc4",
    "compare, analytic": "compare --sample many --per-bin all --reference closed --methods 1st,2nd",
    "catalog, default": "catalog {folder}/few.csv",
    "catalog, closed": f"catalog {{folder}}/many.csv {CLOSED}",
}


def is_extension(earlier, now):
    """Whether each line of a table is unchanged, but for columns added at its end."""
    old, new = (path.read_text().splitlines() for path in (earlier, now))
    return len(old) == len(new) and all((b + ",").startswith(a + ",") for a, b in zip(old, new))


def main(earlier):
    with tempfile.TemporaryDirectory() as folder:
        programs = {
            side: [program, "--db", f"{folder}/{side}.db", "--threads", 1]
            for side, program in (("earlier", earlier), ("now", PROGRAM))
        }
        cpu_seconds([earlier, "simulate", 10_000], f"{folder}/few.csv")
        cpu_seconds([earlier, "simulate", 200_000], f"{folder}/many.csv")
        for program in programs.values():
            cpu_seconds([*program, "load", f"{folder}/many.csv"])
            cpu_seconds([*program, "use", "demo"])
        for name, line in WORK.items():
            words = line.format(folder=folder).split()
            words += ["-o", "-"] if words[0] == "catalog" else ["--format", "csv"]
            outputs = {side: Path(folder, f"{side}.csv") for side in programs}
            times = take_turns(
                {s: lambda s=s: cpu_seconds(programs[s] + words, outputs[s]) for s in programs},
                ROUNDS,
            )
            print(
                f"{name}: {np.median(times['earlier']):.2f} s earlier, "
                f"{np.median(times['now']):.2f} s now: "
                f"{np.median(times['earlier'] / times['now']):.2f} times as fast; "
                f"{'the same numbers' if is_extension(*outputs.values()) else 'DIFFERENT numbers'}",
                flush=True,
            )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
