#!/usr/bin/python3
"""`derive --axes cylindrical` on one thread, against the same work in vectorised NumPy.

Both take 10,000 draws per simulated star, and give each of the six axes its mean, error and three
quantiles. They take turns, and each figure is the median over the rounds. derive's time is that of
the whole program: starting, reading the stars and writing csv.
"""
import csv
import io
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from harness import PROGRAM, np  # first, since it makes the next two importable

import derived
import oracle

ROUNDS, STARS, NUMPY_STARS, DRAWS = 5, 5000, 200, 10_000


def numpy_derive(source, frame, generator):
    """Lean NumPy: each sine and cosine is taken once, and all quantiles come from one call."""
    mean, covariance = oracle.observed(source)
    sigma = np.sqrt(np.diag(covariance))
    factor = sigma[:, None] * np.linalg.cholesky(covariance / np.outer(sigma, sigma))
    inputs = mean[:, None] + factor @ generator.standard_normal((6, DRAWS))
    ra, dec, parallax, pmra, pmdec, rv = inputs
    sin_a, cos_a, sin_d, cos_d = np.sin(ra), np.cos(ra), np.sin(dec), np.cos(dec)
    r = 1000 / parallax
    east, north = oracle.KM_S * inputs[3:5] / parallax
    flat, level = r * cos_d, rv * cos_d - north * sin_d
    position = [flat * cos_a, flat * sin_a, r * sin_d]
    velocity = [
        level * cos_a - east * sin_a,
        level * sin_a + east * cos_a,
        rv * sin_d + north * cos_d,
    ]
    x, y, z, vx, vy, vz = frame[0] @ np.array(position + velocity) + frame[1][:, None]
    rho = np.sqrt(x * x + y * y)
    phi = np.degrees(np.arctan2(y, -x))
    axes = np.array([rho, phi, z, (x * vx + y * vy) / rho, (y * vx - x * vy) / rho, vz])
    return axes.mean(axis=1), axes.std(axis=1), np.quantile(axes, derived.LEVELS, axis=1)


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments):
            command = [PROGRAM, "--db", Path(folder, "bench.db"), *map(str, arguments)]
            return subprocess.run(command, capture_output=True, text=True, check=True).stdout

        stars = Path(folder, "stars.csv")
        run("simulate", STARS, "-o", stars)
        run("load", stars, "--as", "simulated")
        with open(stars) as file:
            rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
        sources = [
            {
                name: float(cell)
                for name, cell in row.items()
                if name.startswith(tuple(oracle.INPUTS))
            }
            for row in rows[:NUMPY_STARS]
        ]
        frame, generator = oracle.frame_map("galactocentric"), np.random.default_rng(1)
        ours, theirs = [], []
        for _ in range(ROUNDS):
            start = children_seconds()
            output = run("derive", "--axes", "cylindrical", "--threads", 1, "--format", "csv")
            ours.append((children_seconds() - start) / STARS)
            start = time.process_time()
            results = [numpy_derive(source, frame, generator) for source in sources]
            theirs.append((time.process_time() - start) / NUMPY_STARS)

    for row, (_, _, (p16, centre, p84)) in zip(csv.DictReader(io.StringIO(output)), results):
        if abs(float(row["vphi_cyl_median"]) - centre[4]) > 0.1 * (p84[4] - p16[4]):
            sys.exit(f"the two disagree on star {row['source_id']}")
    print(f"NumPy   {median(theirs) * 1e6:7.0f} us of CPU time per star")
    print(f"derive  {median(ours) * 1e6:7.0f} us of CPU time per star")
    print(f"derive is {median(b / a for a, b in zip(ours, theirs)):.1f} times as fast")


if __name__ == "__main__":
    main()
