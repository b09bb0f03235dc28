#!/usr/bin/python3
"""CPU time of `propagate --methods closed` on simulated stars, against an earlier build."""
import argparse
import hashlib
import tempfile
from pathlib import Path
from statistics import median

from harness import PROGRAM, cpu_seconds

ROUNDS = 5


def digest(path):
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", help="the earlier build's gaiaprop")
    parser.add_argument("--stars", type=int, default=1_000_000)
    parser.add_argument("--format", default="csv")
    parser.add_argument("--threads", default="all")
    asked = parser.parse_args()
    work = f"propagate --methods closed --format {asked.format} --threads {asked.threads}".split()
    with tempfile.TemporaryDirectory() as name:
        rows = Path(name, "stars.csv")
        outputs = [Path(name, "earlier.out"), Path(name, "now.out")]
        programs = [[asked.earlier, "--db", f"{name}/a.db"], [PROGRAM, "--db", f"{name}/b.db"]]
        cpu_seconds([asked.earlier, "simulate", asked.stars], rows)
        for program in programs:
            cpu_seconds([*program, "load", rows], "/dev/null")
        pairs = [
            [cpu_seconds(program + work, output) for program, output in zip(programs, outputs)]
            for _ in range(ROUNDS)
        ]
        same = digest(outputs[0]) == digest(outputs[1])
    then, now = (median(side) / asked.stars * 1e6 for side in zip(*pairs))
    print(
        f"{' '.join(work)}: {then:.1f} us per star earlier, {now:.1f} now: "
        f"{median(b / a for a, b in pairs):.2f} of the CPU time; "
        f"the output {'is identical' if same else 'differs'}"
    )


if __name__ == "__main__":
    main()
