#!/usr/bin/python3
"""Times `load` against sqlite3's .import of the same CSV: simulated stars, 31 columns.

Exits with 1 unless `load` is at least as fast, stays under 100 MB and, with --grow, takes about
the same time per row on ten times as many. That needs some 10 GB of scratch space.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import PROGRAM, measure

MOST_MEGABYTES = 100
MOST_GROWTH = 1.3  # in time per row; a deeper B-tree and a full page cache cost a little


def write_stars(program, folder, rows):
    """The designation is cut off, which leaves source_id and the 30 fields."""
    path = folder / "simulated.csv"
    simulate = [program, "--db", folder / "simulate.db", "simulate", str(rows)]
    with subprocess.Popen(simulate, stdout=subprocess.PIPE) as process, path.open("wb") as out:
        names = process.stdout.readline().rstrip().split(b",")
        cut = names.index(b"designation")
        del names[cut]
        assert len(names) == 31, names
        out.write(b",".join(names) + b"\n")
        for line in process.stdout:
            fields = line.split(b",", cut + 1)
            del fields[cut]
            out.write(b",".join(fields))
    if process.returncode:
        sys.exit("simulate failed")
    return path


def compare(program, rows, repeats):
    """The best time of each, taken in turns, and the most memory that `load` used."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stars, database = write_stars(program, folder, rows), folder / "timed.db"
        ours, theirs = [program, "--db", database], ["sqlite3", database]
        count = "SELECT count(*) FROM sources"
        contestants = [
            (ours + ["load", stars], ours + ["sql", count, "--format", "csv"]),
            (theirs + [f".import --csv '{stars}' sources"], theirs + [count]),
        ]
        results = [], []
        for _ in range(repeats):
            for (command, counter), measured in zip(contestants, results):
                measured.append(measure(command))
                stored = int(subprocess.check_output(counter).split()[-1])
                if stored != rows:
                    sys.exit(f"{command[0]} stored {stored} of {rows} rows")
                for path in folder.glob("timed.db*"):
                    path.unlink()
    return min(results[0])[0], min(results[1])[0], max(memory for _, memory in results[0])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=PROGRAM)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--grow", action="store_true", help="also load ten times as many rows")
    options = parser.parse_args()

    print(f"{'rows':>11} {'load':>8} {'.import':>8} {'ratio':>6} {'per row':>8} {'memory':>7}")
    met, row_times = True, []
    for rows in [options.rows] + [10 * options.rows] * options.grow:
        ours, theirs, megabytes = compare(options.program, rows, options.repeats)
        row_times.append(ours / rows)
        print(
            f"{rows:11,} {ours:6.2f} s {theirs:6.2f} s {theirs / ours:5.2f}x "
            f"{row_times[-1] * 1e6:5.2f} µs {megabytes:4.0f} MB"
        )
        met &= ours <= theirs and megabytes < MOST_MEGABYTES
    met &= row_times[-1] <= MOST_GROWTH * row_times[0]
    print("targets met" if met else "targets missed")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
