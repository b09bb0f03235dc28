#!/usr/bin/python3
"""`catalog` of made-up files shaped like the archive's bulk download, against `igzip -t`.

Usage: tests/bench/bulk.py [OLDER_PROGRAM]
"""
import gzip
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from harness import PROGRAM, np

GAIA_ROWS = 1_811_709_771  # in DR3's gaia_source
COLUMN_COUNT = 152
DISTINCT_ROWS, REPEATS, FILES, ROUNDS = 25_000, 8, 8, 5
ROWS = DISTINCT_ROWS * REPEATS  # per file
ASTROMETRY = ["ra", "dec", "parallax", "pmra", "pmdec"]


def made_up_columns():
    """Each column's cells as text. 1.9% of the rows have a radial velocity."""
    generator = np.random.default_rng(1)

    def chosen(share):
        return generator.random(DISTINCT_ROWS) < share

    def cells(low, high, kind="f4", present=True):
        values = generator.uniform(low, high, DISTINCT_ROWS).astype(kind).astype(str)
        return np.where(present, values, "null")

    solved, bright, modelled = chosen(0.81), chosen(0.019), chosen(0.26)
    solved |= bright
    ids = generator.integers(2**59, 2**62, DISTINCT_ROWS).astype(str)
    columns = {
        "solution_id": np.full(DISTINCT_ROWS, "1636148068921376768"),
        "designation": [f'"Gaia DR3 {number}"' for number in ids],
        "source_id": ids,
        "ref_epoch": np.full(DISTINCT_ROWS, "2016.0"),
    }
    for name, low, high in zip(ASTROMETRY, [44, 0, 0.3, -20, -20], [46, 2, 3, 20, 20]):
        present = solved | (name in ("ra", "dec"))
        columns[name] = cells(low, high, "f8", present)
        columns[f"{name}_error"] = cells(0.01, 0.06, "f4", present)
    for first, second in itertools.combinations(ASTROMETRY, 2):
        columns[f"{first}_{second}_corr"] = cells(-0.2, 0.2, "f4", solved)
    columns["astrometric_params_solved"] = np.where(solved, "31", "3")
    columns["nu_eff_used_in_astrometry"] = cells(1.3, 1.7, "f4", solved)
    columns["pseudocolour"] = cells(1.3, 1.7, "f4", False)
    columns["ruwe"] = cells(0.8, 1.5, "f4", solved)
    columns["duplicated_source"] = np.full(DISTINCT_ROWS, '"False"')
    columns["phot_g_mean_mag"] = cells(8, 21)
    columns["bp_rp"] = cells(0, 3)
    columns["ecl_lat"] = cells(-17, -15, "f8")

    # The columns that gaiaprop does not read: counts, fluxes, flags, spectra and models.
    others = [lambda: cells(0, 400, "i4")] * 19 + [lambda: cells(0, 1000)] * 25
    others += [lambda: cells(0, 1000, "f8")] * 6 + [lambda: np.full(DISTINCT_ROWS, '"False"')] * 15
    others += [lambda: cells(0, 100, "f4", bright)] * 26
    for index in range(COLUMN_COUNT - len(columns) - 2):
        if index == 65:
            columns["radial_velocity"] = cells(-100, 100, "f4", bright)
            columns["radial_velocity_error"] = cells(0.2, 8, "f4", bright)
        columns[f"other_{index}"] = (
            others[index]() if index < len(others) else cells(0, 5000, "f4", modelled)
        )
    return columns


def write_files(folder):
    columns = made_up_columns()
    header = ["# %ECSV 1.0", "# ---", "# delimiter: ','", "# datatype:"]
    header += [f"# - {{name: {name}, datatype: string}}" for name in columns]
    text = "".join(",".join(row) + "\n" for row in zip(*columns.values())).encode()
    packed = gzip.compress(text, 6)
    start = gzip.compress("\n".join(header + [",".join(columns), ""]).encode())
    paths = [folder / f"GaiaSource_{number}.csv.gz" for number in range(FILES)]
    paths[0].write_bytes(start + packed * REPEATS)
    for path in paths[1:]:
        os.link(paths[0], path)
    print(f"{ROWS:,} made-up rows per file, of {len(columns)} columns: "
          f"{len(text) // DISTINCT_ROWS} bytes per row, {len(packed) // DISTINCT_ROWS} gzipped")
    return paths


def seconds(command):
    """CPU seconds and wall seconds."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    return usage.ru_utime + usage.ru_stime, time.perf_counter() - start


def median_ratio(numerators, denominators):
    return median(a / b for a, b in zip(numerators, denominators))


def one_thread(path, output, older):
    options = ["catalog", path, "--threads", 1, "-o", output]
    commands = {
        "igzip -t": ["igzip", "-t", path],
        "catalog": [PROGRAM, *options],
        "catalog, closed": [PROGRAM, *options, "--mean", "closed", "--covariance", "closed"],
    }
    if older:
        commands |= {f"older {name}": [older, *commands[name][1:]] for name in list(commands)[1:]}
    times = defaultdict(list)
    for _, (name, command) in itertools.product(range(ROUNDS), commands.items()):
        times[name].append(seconds(command)[0])
    for name, taken in times.items():
        print(f"{name}: {median(taken) / ROWS * 1e6:.2f} us of CPU time per row, "
              f"{median_ratio(taken, times['igzip -t']):.2f} x igzip; extrapolated to all of DR3, "
              f"{median(taken) / ROWS * GAIA_ROWS / 3600:.1f} CPU hours")


def two_threads(paths, folder):
    for option, name in [("-o", "all.fits"), ("--output-dir", "parts")]:
        cpu, wall = defaultdict(list), defaultdict(list)
        for number, threads in itertools.product(range(ROUNDS), [1, 2]):
            command = [PROGRAM, "catalog", *paths, "--threads", threads]
            times = seconds(command + [option, folder / f"{number}-{threads}-{name}"])
            cpu[threads].append(times[0])
            wall[threads].append(times[1])
        print(f"{FILES} files, {option}: two threads are {median_ratio(wall[1], wall[2]):.2f} x "
              f"as fast as one, and use {median_ratio(cpu[2], cpu[1]):.2f} x the CPU time")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = write_files(folder)
        one_thread(paths[0], folder / "one.fits", sys.argv[1] if sys.argv[1:] else None)
        two_threads(paths, folder)


if __name__ == "__main__":
    main()
