"""Reading the program's tables, and holding them against independent answers."""
import io
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

DATA = Path(__file__).resolve().parent.parent / "data"
AXES = ["x", "y", "z", "vx", "vy", "vz"]
ERRORS = [f"{axis}_error" for axis in AXES]
CORRELATIONS = [f"{a}_{b}_corr" for a, b in combinations(AXES, 2)]
KM_S = 4.740470463533348

# A made-up star, as a file's columns.
STAR = {
    "source_id": 1,
    "ra": 30,
    "ra_error": 0.02,
    "dec": 40,
    "dec_error": 0.02,
    "parallax": 2,
    "parallax_error": 0.1,
    "pmra": 5,
    "pmra_error": 0.03,
    "pmdec": -7,
    "pmdec_error": 0.03,
    "radial_velocity": 20,
    "radial_velocity_error": 1,
}


def read_csv(source):
    return pd.read_csv(source, float_precision="round_trip")


def table(app, *arguments, **options):
    return read_csv(io.StringIO(app.run(*arguments, "--format", "csv", **options).stdout))


def load_stars(app, *changes, name="made_up"):
    """Loads a copy of STAR for each dict of changes, with ids from 1. None is a missing value."""
    rows = [STAR | {"source_id": i} | change for i, change in enumerate(changes, 1)]
    pd.DataFrame(rows).to_csv(app.folder / f"{name}.csv", index=False)
    return app.run("load", f"{name}.csv", "--replace")


def assert_meets(found, expected):
    """Means to 1e-5 sigma; errors and correlations to 1e-5."""
    assert len(found) and found.source_id.tolist() == expected.source_id.tolist()
    sigma = expected[ERRORS].to_numpy()
    assert np.max(abs(found[AXES].to_numpy() - expected[AXES].to_numpy()) / sigma) < 1e-5
    assert np.max(abs(found[ERRORS].to_numpy() / sigma - 1)) < 1e-5
    assert np.max(abs(found[CORRELATIONS].to_numpy() - expected[CORRELATIONS].to_numpy())) < 1e-5


def stored_oracle(method, frame):
    every = read_csv(DATA / "oracle_output.csv")
    return every[(every.method == method) & (every.frame == frame)]
