#!/usr/bin/env python3
"""A Monte Carlo draw against JAX and Numba, and `load` against DuckDB.

Run it with a Python that has them: conda-forge's jax, numba and python-duckdb.
"""
import os
import resource
import tempfile
import time

from harness import PROGRAM, cartesian_by, cpu_seconds, own_cpu_seconds, rows, take_turns

# JAX uses least CPU time on one core, and counts the cores as it loads.
CORES = os.sched_getaffinity(0)
os.sched_setaffinity(0, {min(CORES)})
import duckdb  # noqa: E402
import jax  # noqa: E402
import jax.numpy as jnp  # noqa: E402
import numba  # noqa: E402
import numpy as np  # noqa: E402

ROUNDS, DRAWS, BATCH, ROWS = 7, 2_000_000, 20_000, 1_000_000
CENTRE = np.array([4.4, -0.97, 0.19, -2.95, -3.04, -43.6])
ERRORS = np.array([1e-10, 1e-10, 0.02, 0.02, 0.02, 2.2])
FACTOR = ERRORS[:, None] * np.linalg.cholesky(0.8 * np.eye(6) + 0.2)


@jax.jit
def jax_draws(key, centre, factor):
    """In float32, in batches that fit the cache."""

    def batch(key):
        inputs = centre[:, None] + factor @ jax.random.normal(key, (6, BATCH))
        state = jnp.stack(cartesian_by(jnp.sin, jnp.cos)(*inputs))
        return state.sum(axis=1), state @ state.T

    totals, products = jax.lax.map(batch, jax.random.split(key, DRAWS // BATCH))
    return totals.sum(axis=0), products.sum(axis=0)


compiled_cartesian = numba.njit(cartesian_by(np.sin, np.cos), fastmath=True, inline="always")


@numba.njit(fastmath=True)
def numba_draws(rng, centre, factor):
    total, products, b = np.zeros(6), np.zeros((6, 6)), np.empty(6)
    for _ in range(DRAWS):
        for i in range(6):
            b[i] = centre[i]
        for j in range(6):
            normal = rng.standard_normal()
            for i in range(j, 6):
                b[i] += factor[i, j] * normal
        state = compiled_cartesian(b[0], b[1], b[2], b[3], b[4], b[5])
        for i in range(6):
            total[i] += state[i]
            for j in range(i + 1):
                products[i, j] += state[i] * state[j]
    return total, products


def our_draw():
    [row] = rows("timing", "--methods", "mc6", "--reference", "mc6")
    return float(row["seconds"]) / 1e6


def compare_draws():
    peers = {
        "JAX": lambda: jax.block_until_ready(jax_draws(jax.random.key(1), CENTRE, FACTOR)),
        "Numba": lambda: numba_draws(np.random.default_rng(1), CENTRE, FACTOR),
    }
    means = [np.asarray(run()[0]) / DRAWS for run in peers.values()]  # which also compiles them
    np.testing.assert_allclose(*means, 1e-2)
    timed = {name: lambda run=run: own_cpu_seconds(run) / DRAWS for name, run in peers.items()}
    times = take_turns({"gaiaprop": our_draw} | timed, ROUNDS)
    for name, values in times.items():
        ratio = np.median(values / times["gaiaprop"])
        print(f"{name:9} {np.median(values) * 1e9:6.1f} ns per draw: {ratio:.1f} times ours")


def cpu_and_wall(function, *arguments):
    def used():
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return np.array([sum(u.ru_utime + u.ru_stime for u in usages), time.perf_counter()])

    before = used()
    function(*arguments)
    return used() - before


def duckdb_load(database, stars):
    with duckdb.connect(database, config={"threads": len(CORES)}) as connection:
        connection.execute("CREATE TABLE sources AS SELECT * FROM read_csv(?)", [stars])
        assert connection.execute("SELECT count(*) FROM sources").fetchone() == (ROWS,)


def compare_loading():
    os.sched_setaffinity(0, CORES)
    with tempfile.TemporaryDirectory() as folder:
        stars, times = f"{folder}/stars.csv", []
        cpu_seconds([PROGRAM, "--db", ":memory:", "simulate", ROWS], stars)
        for turn in range(3):
            ours = cpu_and_wall(cpu_seconds, [PROGRAM, "--db", f"{folder}/{turn}", "load", stars])
            times.append([ours, cpu_and_wall(duckdb_load, f"{folder}/{turn}.duckdb", stars)])
    for name, (cpu, wall) in zip(("gaiaprop", "DuckDB"), np.median(times, axis=0)):
        print(f"{name:9} loads {ROWS:,} rows in {cpu:.1f} s of CPU time, {wall:.1f} s in all")


if __name__ == "__main__":
    print(*(f"{peer.__name__} {peer.__version__}" for peer in (jax, numba, duckdb)), sep=", ")
    compare_draws()
    compare_loading()
