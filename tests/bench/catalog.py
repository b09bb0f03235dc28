#!/usr/bin/python3
"""`catalog` from CSV to FITS on one thread, against NumPy's MC4 and STILTS; and its memory.

With --full, it instead pipes in the paper's 31,129,169 rows, as simulated stars, and keeps none.
"""
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

from harness import PROGRAM, baselines, measure, seconds_per_draw

CLOSED = ["--mean", "closed", "--covariance", "closed"]


def piped(count, options, folder):
    sink = folder / "nowhere.fits"
    sink.unlink(missing_ok=True)
    sink.symlink_to("/dev/null")
    with subprocess.Popen([PROGRAM, "simulate", str(count)], stdout=subprocess.PIPE) as source:
        seconds, megabytes = measure([PROGRAM, "catalog", "-", *options, "-o", sink], source.stdout)
    print(
        f"{count:,} simulated stars piped in, {' '.join(options) or 'by default'}: "
        f"{seconds:.0f} s, {megabytes:.0f} MB"
    )


def against_others(folder):
    few, many, fits = folder / "few.csv", folder / "many.csv", folder / "out.fits"
    measure([PROGRAM, "simulate", 50_000, "-o", few])
    measure([PROGRAM, "simulate", 1_000_000, "-o", many])
    catalog = [PROGRAM, "catalog", "--threads", 1, "-o", fits]
    numpy, times = baselines(), defaultdict(list)
    for _ in range(3):
        for name, baseline in numpy.items():
            times[name].append(seconds_per_draw(baseline) * 1e4)
        times["default"].append(measure(catalog + [few])[0] / 50_000)
        times["closed"].append(measure(catalog + CLOSED + [many])[0] / 1e6)
        stilts = ["stilts", "tpipe", f"in={many}", "ifmt=csv", f"out={fits}", "ofmt=fits"]
        times["stilts tpipe"].append(measure(stilts)[0] / 1e6)
    for ours, theirs in [*(("default", name) for name in numpy), ("closed", "stilts tpipe")]:
        ratio = median(b / a for a, b in zip(times[ours], times[theirs]))
        print(
            f"{ours} row {median(times[ours]) * 1e6:.1f} us; "
            f"{theirs} {median(times[theirs]) * 1e6:.1f} us: {ratio:.1f} x"
        )


def main():
    with tempfile.TemporaryDirectory() as name:
        if sys.argv[1:] == ["--full"]:
            piped(31_129_169, [], Path(name))
            return
        against_others(Path(name))
        piped(1_000_000, [], Path(name))
        for count in 1_000_000, 10_000_000:
            piped(count, CLOSED, Path(name))


if __name__ == "__main__":
    main()
