#!/usr/bin/python3
"""`derive --axes orbit` against galpy's leapfrog_c, in CPU time on one thread.

    orbit_speed.py [TABLE]

The stars are the first of TABLE, or else simulated. Each orbit lasts 1 Gyr, and galpy takes 1,000
steps. gaiaprop's time is the whole command's, and galpy's only that of the integration.
"""
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from itertools import islice
from statistics import median

os.environ["OMP_NUM_THREADS"] = "1"
from harness import PROGRAM, ROOT, np, rows  # noqa: E402

import orbits  # noqa: E402
from galpy.orbit import Orbit  # noqa: E402
from galpy.potential import MWPotential2014  # noqa: E402

ROUNDS, STARS, DRAWS = 5, 200, 1000


def cpu_seconds(*arguments):
    """Of one command, which starts with an empty cache."""
    command = [PROGRAM, "--db", ":memory:", "--threads", "1"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, input="\n".join(arguments), text=True, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def galpy_seconds(starts):
    orbit, times = Orbit(starts), np.linspace(0, 1000 * orbits.MYR * 220 / 8000, 1001)
    start = time.process_time()
    orbit.integrate(times, MWPotential2014, method="leapfrog_c", dt=times[1], numcores=1)
    return (time.process_time() - start) / len(starts)


def galpy_starts(load):
    """In galpy's units, for the stars that have an orbit."""
    units = {"r_cyl": 8000, "vr_cyl": 220, "vphi_cyl": 220, "z_cyl": 8000, "vz_cyl": 220}
    with tempfile.TemporaryDirectory() as folder:
        workspace = ["--db", f"{folder}/workspace.db"]
        subprocess.run([PROGRAM, *workspace], input=load.encode(), check=True, capture_output=True)
        stars = rows("derive", "--axes", "cylindrical", "--method", "linear", *workspace)
    moving = [star for star in stars if star["vr_cyl"]]
    return np.array([[float(s[axis]) / unit for axis, unit in units.items()] + [0] for s in moving])


def main():
    path = sys.argv[1] if len(sys.argv) > 1 else ROOT / "sample_data" / "simulated_200.csv"
    offered = subprocess.check_output([PROGRAM, "--complete", "set kernel "], text=True).split()
    kernels = [name for name in ("avx512", "avx2", "baseline") if name in offered]
    times = defaultdict(list)
    with open(path) as table, tempfile.NamedTemporaryFile("w", suffix=".csv") as first:
        first.writelines(islice(table, STARS + 1))
        first.flush()
        load = f"load {first.name} --as timed"
        starts = galpy_starts(load)
        for _ in range(ROUNDS):
            times["galpy"].append(galpy_seconds(starts))
            for kernel in kernels:
                for potential in "mw2014", "mw2022":
                    derive = f"derive --axes orbit --kernel {kernel} --potential {potential}"
                    seconds = cpu_seconds(load, derive + " --format csv")
                    times[f"{kernel}, {potential}"].append(seconds / len(starts) / DRAWS)
    print(f"{'':20}{'per orbit':>12}{'x galpy':>10}")
    for name, seconds in times.items():
        ratio = median(g / s for g, s in zip(times["galpy"], seconds))
        print(f"{name:20}{median(seconds) * 1e6:9.1f} us{ratio:10.0f}")
    one = median(cpu_seconds("derive Proxima Centauri --axes orbit") for _ in range(ROUNDS))
    print(f"\none star, with the program's start: {one:.3f} s")


if __name__ == "__main__":
    main()
