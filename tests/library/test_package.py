"""The Python package: the same numbers as the command line, from any kind of table."""
import multiprocessing
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import oracle
import pandas as pd
import pytest
from answers import AXES, DATA, ERRORS, STAR, read_csv, table
from astropy import units as u
from astropy.table import MaskedColumn, QTable, Table

import gaiaprop

ROOT = Path(__file__).resolve().parents[2]
SIMULATED = ROOT / "sample_data" / "simulated_200.csv"
NAMED = ROOT / "sample_data" / "named_stars.csv"
EXAMPLES = ROOT / "docs" / "examples"


def python(*arguments, **options):
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=120, **options)


def assert_same(found, expected):
    assert list(found) == list(expected)
    for name in found:
        wanted = expected[name].fillna("") if name == "flags" else expected[name]
        np.testing.assert_array_equal(found[name], wanted.to_numpy(), name)


@pytest.mark.parametrize("path", [SIMULATED, NAMED])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"axes": "cylindrical,lsr,vt", "prior": "galaxy", "corrections": "full", "seed": 5},
        {"axes": "state,distmod", "method": "second", "frame": "galactocentric"},
    ],
)
def test_derive_gives_the_commands_table(app, path, settings):
    app.run("load", path)
    options = [word for name, value in settings.items() for word in (f"--{name}", value)]
    expected = table(app, "derive", "--correlations", *options)
    assert_same(gaiaprop.derive(read_csv(path), correlations=True, **settings), expected)


@pytest.mark.parametrize("name", ["dr3_complete.csv", "dr3_incomplete.csv"])
def test_real_rows_give_the_commands_table(app, shared, name):
    path = shared / "gaia" / name
    app.run("load", path)
    expected = table(app, "derive", "--method", "closed")
    assert_same(gaiaprop.derive(read_csv(path), method="closed"), expected)


@pytest.mark.parametrize("method", ["closed", "linear", "mc3"])
def test_propagate_and_draws_give_the_commands_numbers(app, method):
    app.run("load", NAMED)
    expected = table(app, "propagate", "--methods", method, "--frame", "galactic")
    found = gaiaprop.propagate(read_csv(NAMED), method, frame="galactic")
    np.testing.assert_array_equal(found.mean, expected[AXES])
    np.testing.assert_array_equal(np.sqrt(np.einsum("nii->ni", found.covariance)), expected[ERRORS])
    drawn = table(app, "derive", "--axes", "uvw", "--draws", 7)
    np.testing.assert_array_equal(gaiaprop.draws(read_csv(NAMED), 7, "uvw")["v"].ravel(), drawn.v)


def test_the_factor_keeps_what_the_covariance_loses():
    stars = read_csv(SIMULATED)
    found = gaiaprop.propagate(stars, "linear", factor=True)
    sigma = np.sqrt(np.einsum("nii->ni", found.covariance))
    product = found.factor @ found.factor.transpose(0, 2, 1)
    assert np.max(abs(product - found.covariance) / sigma[:, :, None] / sigma[:, None]) < 1e-9
    ra = np.radians(stars.ra)
    east = np.stack([-np.sin(ra), np.cos(ra), 0 * ra], axis=1)
    spread = np.linalg.norm(np.einsum("ni,nij->nj", east, found.factor[:, :3]), axis=1)
    np.testing.assert_allclose(spread, 1000 / stars.parallax * stars.ra_error * oracle.MAS, 1e-4)


def test_units_and_masks_are_honoured():
    plain = gaiaprop.propagate(STAR).mean[0]
    stars = Table({name.upper(): [value] * 2 for name, value in STAR.items()})
    stars["PARALLAX"] = [0.002, 0.002] * u.arcsec
    stars["RADIAL_VELOCITY"] = MaskedColumn([20000, 20000], mask=[False, True], unit="m/s")
    frame = pd.DataFrame([STAR] * 2).assign(radial_velocity=pd.array([20, None], dtype="Int64"))
    records = np.ma.array(pd.DataFrame([STAR] * 2).to_records(index=False))
    records["radial_velocity"][1] = np.ma.masked
    listed = {name: [value] * 2 for name, value in STAR.items()} | {"radial_velocity": [20, None]}
    for form in stars, QTable(stars), frame, records, listed:
        found = gaiaprop.propagate(form)
        np.testing.assert_allclose(found.mean[0], plain, 1e-12)
        assert np.isnan(found.mean[1]).tolist() == [False] * 3 + [True] * 3
        assert "no_rv" in found.flags[1] and found.flags.has("no_rv").tolist() == [False, True]


def test_ids_stay_exact():
    exact = 5853498713190525697
    for ids in [exact], [str(exact)], pd.Series([exact], dtype="Int64"):
        assert gaiaprop.derive(STAR | {"source_id": ids})["source_id"].tolist() == [exact]


def test_another_release_is_not_given_dr3s_corrections():
    bright = STAR | {"phot_g_mean_mag": 8}
    raw = gaiaprop.propagate(bright, corrections="none").mean
    assert np.any(gaiaprop.propagate(bright).mean != raw)
    clues = {"designation": "Gaia DR2 1", "ref_epoch": 2015.5, "solution_id": 1635721458409799680}
    for name, clue in clues.items():
        found = gaiaprop.propagate(bright | {name: [clue]})
        assert np.all(found.mean == raw) and "other_release" in found.flags[0]
    for settings in {"release": "dr2"}, {"corrected": ["pm"]}:
        assert np.all(gaiaprop.propagate(bright, **settings).mean == raw)


def test_a_star_without_an_answer_gets_nan_and_the_reason():
    for change, flag, count in [
        ({"parallax": -1}, "parallax_not_positive", 6),
        ({"parallax_error": 1}, "large_fraction", 6),
        ({"radial_velocity": -9999}, "no_rv", 3),
    ]:
        found = gaiaprop.propagate(STAR | change, factor=True)
        assert np.isnan(found.mean).sum() == count and flag in found.flags[0]
        assert np.isnan(found.factor).sum() == 6 * count and flag in gaiaprop.FLAG_MEANINGS
    assert gaiaprop.propagate({name: [] for name in STAR}).mean.shape == (0, 6)


@pytest.mark.parametrize(
    "change, settings, kind, words",
    [
        ({"source_id": [5.853498713190526e18]}, {}, ValueError, "floating-point"),
        ({"parallax": [1, 2]}, {}, ValueError, "column parallax: its shape"),
        ({"parallax": ["far"]}, {}, ValueError, "column parallax.*far"),
        ({"parallax": [1] * u.kg}, {}, ValueError, "column parallax: cannot convert"),
        ({}, {"frames": "galactic"}, ValueError, "did you mean frame"),
        ({}, {"orbit_time": 1 * u.Gyr}, ValueError, "orbit-time"),
        ({}, {"prior": "table:/no/such.csv"}, OSError, "/no/such.csv"),
    ],
)
def test_exceptions_name_the_cause(change, settings, kind, words):
    with pytest.raises(kind, match=words):
        gaiaprop.derive(STAR | change, **settings)


def test_a_missing_column_is_named():
    with pytest.raises(ValueError, match="parallax_error is missing"):
        gaiaprop.propagate({"ra": [1], "dec": [1], "parallax": [1]})


def medians(seed):
    return gaiaprop.derive(read_csv(SIMULATED), threads=2, seed=seed)["u_median"].tolist()


def test_multiprocessing_after_the_parent_has_used_it():
    expected = [medians(1), medians(2)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(medians, [1, 2]).get(120) == expected


def test_ctrl_c_stops_the_work_and_other_threads_run_meanwhile():
    script = f"""
import gaiaprop, os, signal, threading
signal.signal({int(signal.SIGINT)}, signal.default_int_handler)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    gaiaprop.propagate({ {name: [value] * 1000 for name, value in STAR.items()} }, "mc9")
except KeyboardInterrupt:
    for thread in set(threading.enumerate()) - {{threading.current_thread()}}:
        thread.join()
    print("stopped")
"""
    assert python("-c", script) == "stopped\n"


def test_a_german_locale_changes_no_number(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de"], check=True)
    long = "1.50000000000000000000001e3"
    script = f"""
import gaiaprop, locale
locale.setlocale(locale.LC_ALL, "de")
assert locale.localeconv()["decimal_point"] == ","
for length in "1.5e3", "{long}":
    print(float(gaiaprop.derive({STAR}, "r", prior="edsd:" + length)["r"][0]))
"""
    found = python("-c", script, env=os.environ | {"LOCPATH": str(tmp_path)}).split()
    assert list(map(float, found)) == [gaiaprop.derive(STAR, "r", prior="edsd:1500")["r"][0]] * 2


def test_the_exported_symbols_are_the_released_ones():
    command = ["nm", "-D", "--defined-only", os.environ["GAIAPROP_LIBRARY"]]
    exported = {
        line.split()[-1] for line in subprocess.check_output(command, text=True).splitlines()
    }
    assert exported == set((DATA / "symbols.txt").read_text().split())


def test_the_uvw_example(app):
    app.run("load", NAMED)
    rows = python(EXAMPLES / "uvw.py", NAMED).splitlines()[2:]
    assert [float(row.split()[1]) for row in rows] == table(app, "derive").u.tolist()


def test_the_pandas_example(app):
    read_csv(SIMULATED).to_hdf(app.folder / "in.h5", key="stars")
    python(EXAMPLES / "pandas_file.py", "in.h5", "out.h5", cwd=app.folder)
    app.run("load", SIMULATED)
    expected = table(app, "derive", "--axes", "r", "--prior", "galaxy")
    assert pd.read_hdf(app.folder / "out.h5").r_median.tolist() == expected.r_median.tolist()


def test_the_galpy_example_agrees_with_our_own_orbits(tmp_path):
    printed = python(EXAMPLES / "galpy_draws.py", NAMED, env=os.environ | {"HOME": str(tmp_path)})
    sun = (8000, 20.8, 11.1, 232.24, 7.25)
    ours = gaiaprop.draws(read_csv(NAMED)[:1], 200, "ecc", sun=sun, potential="mw2014")["ecc"]
    assert float(printed.split()[-3]) == pytest.approx(ours.mean(), rel=2e-3)


def test_the_manuals_python_blocks_run():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.S)
    assert python("-c", "".join(blocks) + "print(states.shape)").endswith("(6, 1000)\n")
