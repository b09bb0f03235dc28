"""What the benchmarks share: running the program, and the NumPy baseline."""
import csv
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402  (it reads the variable as it loads)

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("GAIAPROP_BINARY", ROOT / "build" / "gaiaprop")).resolve()
sys.dont_write_bytecode = True
sys.path.insert(0, str(ROOT / "tests" / "reference"))


def measure(command, stdin=None):
    """Wall seconds and peak resident megabytes."""
    start = time.perf_counter()
    # GNU time, because a child of Python would inherit Python's own peak.
    ran = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *map(str, command)],
        stdin=stdin,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    if ran.returncode:
        sys.exit(f"{command[0]} failed: {ran.stderr}")
    return time.perf_counter() - start, int(ran.stderr.split()[-1]) * 1024 / 1e6


def cpu_seconds(command, output=os.devnull):
    """User and system time, over all threads."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with open(output, "wb") as file:
        subprocess.run([*map(str, command)], stdout=file, stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def own_cpu_seconds(function, *arguments, **options):
    start = time.process_time()
    function(*arguments, **options)
    return time.process_time() - start


def take_turns(contestants, rounds):
    """Each contestant returns its time. Gives them by name, as arrays over the rounds."""
    times = [[contestant() for contestant in contestants.values()] for _ in range(rounds)]
    return dict(zip(contestants, np.array(times).T))


def import_package():
    """The Python package from the source tree, over the library beside PROGRAM."""
    os.environ["GAIAPROP_LIBRARY"] = str(PROGRAM.parent / "src" / "public" / "libgaiaprop.so")
    sys.path.insert(0, str(ROOT / "ui" / "python"))
    import gaiaprop

    return gaiaprop


def simulated_columns(count):
    """Up to 20,000 different simulated stars, repeated, as a dict of arrays."""
    import pandas as pd

    command = [PROGRAM, "--db", ":memory:", "simulate", str(min(count, 20_000))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        stars = pd.read_csv(process.stdout).drop(columns=["designation", "duplicated_source"])
    return {name: np.resize(stars[name].to_numpy(), count) for name in stars}


def rows(*arguments):
    command = [PROGRAM, "--db", ":memory:", *map(str, arguments), "--format", "csv"]
    ran = subprocess.run(command, capture_output=True, text=True)
    if ran.returncode:
        sys.exit(f"{command[0]} failed: {ran.stderr}")
    return list(csv.DictReader(ran.stdout.splitlines()))


def cartesian_by(sin, cos):
    """The textbook formula, with one library's sine and cosine."""

    def cartesian(ra, dec, parallax, pmra, pmdec, rv):
        sin_a, cos_a, sin_d, cos_d = sin(ra), cos(ra), sin(dec), cos(dec)
        r, k = 1000 / parallax, 4.740470463533348 / parallax
        east, north = k * pmra, k * pmdec
        level = rv * cos_d - north * sin_d
        return (
            r * cos_d * cos_a,
            r * cos_d * sin_a,
            r * sin_d,
            level * cos_a - east * sin_a,
            level * sin_a + east * cos_a,
            rv * sin_d + north * cos_d,
        )

    return cartesian


def numpy_monte_carlo(centre, covariance, count, generator):
    """Vectorised NumPy in batches that fit the cache, with each sine and cosine taken once."""
    factor = np.linalg.cholesky(covariance)
    total, products = np.zeros(6), np.zeros((6, 6))
    for _ in range(count // 10_000):
        inputs = centre[:, None] + factor @ generator.standard_normal((6, 10_000))
        state = np.array(cartesian_by(np.sin, np.cos)(*inputs))
        total += state.sum(axis=1)
        products += state @ state.T
    return total / count, products / count - np.outer(total, total) / count**2


def baselines():
    """The reference program's Monte Carlo, and a leaner one of the same kind."""
    import oracle

    return {"oracle": oracle.monte_carlo, "lean NumPy": numpy_monte_carlo}


def seconds_per_draw(baseline):
    centre = np.array([4.4, -0.97, 0.19, -2.95, -3.04, -43.6])
    errors = np.array([1e-10, 1e-10, 0.02, 0.02, 0.02, 2.2])
    covariance = np.outer(errors, errors) * (0.8 * np.eye(6) + 0.2)
    start = time.process_time()
    baseline(centre, covariance, 1_000_000, np.random.default_rng(1))
    return (time.process_time() - start) / 1_000_000
