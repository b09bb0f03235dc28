"""`epoch`, against STILTS and against motion in Cartesian coordinates."""
import shutil
import subprocess
from itertools import combinations

import numpy as np
import oracle
import pytest
from answers import load_stars, read_csv, table

VALUES = oracle.INPUTS
ERRORS = [f"{name}_error" for name in VALUES]
CORRELATIONS = [f"{a}_{b}_corr" for a, b in combinations(VALUES[:5], 2)]
ASTROMETRY = VALUES + ERRORS + CORRELATIONS
RAW = ["--corrections", "none"]
CORRELATED = dict(zip(CORRELATIONS, [0.2, -0.1, 0.3, 0.1, 0.25, -0.2, -0.3, 0.15, 0.1, 0.2]))
FAST = CORRELATED | {"parallax": 500, "pmra": -800, "pmdec": 9000, "radial_velocity": -110}
NO_RV = {"radial_velocity": None, "radial_velocity_error": None}
needs_stilts = pytest.mark.skipif(not shutil.which("stilts"), reason="STILTS is not installed")


def stilts(app, path, years):
    """epochPropErr's 22 numbers, under the archive's names."""
    steps = [f'addcol moved "epochPropErr({years}, array({",".join(ASTROMETRY)}))"']
    steps += [f"addcol new_{name} moved[{i}]" for i, name in enumerate(ASTROMETRY)]
    command = ["stilts", "tpipe", f"in={path}", "ifmt=ecsv", "out=stilts.csv", "ofmt=csv"]
    subprocess.run(
        [*command, f"cmd={';'.join(steps)};keepcols new_*"], cwd=app.folder, check=True
    )
    return read_csv(app.folder / "stilts.csv").rename(columns=lambda name: name[4:])


def assert_same_place(found, expected, mas):
    east = ((found.ra - expected.ra + 180) % 360 - 180) * np.cos(np.radians(found.dec))
    assert np.hypot(east, found.dec - expected.dec).to_numpy().max() * 3.6e6 < mas


def assert_meets_stilts(app, stars):
    from astropy.table import Table

    # STILTS would read short decimals in a CSV file as floats.
    Table.from_pandas(stars[ASTROMETRY].astype(float)).write(app.folder / "in.ecsv")
    expected = stilts(app, "in.ecsv", 16)
    found = table(app, "epoch", 2032, *RAW)
    assert_same_place(found, expected, 1e-4)
    np.testing.assert_allclose(found[VALUES[2:]], expected[VALUES[2:]], rtol=1e-9, atol=1e-9)
    np.testing.assert_allclose(found[ERRORS[:5]], expected[ERRORS[:5]], rtol=1e-6)
    np.testing.assert_allclose(found[CORRELATIONS], expected[CORRELATIONS], rtol=0, atol=1e-6)


@needs_stilts
def test_made_up_stars_meet_stilts(app):
    load_stars(
        app,
        CORRELATED,
        FAST,
        FAST | {"dec": 89.99, "pmra": 0},  # passes over the pole
        FAST | {"ra": 0.001},  # and over ra = 0
        CORRELATED | {"parallax": -0.3, "parallax_error": 0.4},
    )
    assert_meets_stilts(app, read_csv(app.folder / "made_up.csv"))


@needs_stilts
def test_real_rows_meet_stilts(app, shared):
    path = shared / "gaia" / "dr3_complete.csv"
    app.run("load", path)
    assert_meets_stilts(app, read_csv(path))


def test_errors_meet_draws_moved_in_cartesian_coordinates(app):
    """Also that of the radial velocity, for which STILTS drops a term."""
    load_stars(app, FAST | {"parallax_error": 5, "radial_velocity_error": 0.1})
    [found] = table(app, "epoch", 7016, *RAW).to_dict("records")
    mean, covariance = oracle.observed(read_csv(app.folder / "made_up.csv").iloc[0])
    sigma = np.sqrt(np.diag(covariance))
    factor = sigma[:, None] * np.linalg.cholesky(covariance / np.outer(sigma, sigma))
    normals = np.random.default_rng(1).standard_normal((6, 100_000))
    state = np.array(oracle.cartesian(*(mean[:, None] + factor @ normals)))
    position = state[:3] + state[3:] * 5000 * 1.022712165045695e-6
    distance = np.linalg.norm(position, axis=0)
    drawn = {
        "parallax": 1000 / distance,
        "radial_velocity": (position * state[3:]).sum(axis=0) / distance,
    }
    for name, values in drawn.items():
        assert found[name] == pytest.approx(values.mean(), abs=0.03 * values.std())
        assert found[f"{name}_error"] == pytest.approx(values.std(), rel=0.01)
    assert found["radial_velocity_error"] > 0.15
    assert found["dec_error"] == pytest.approx(
        np.arcsin(position[2] / distance).std() / oracle.MAS, rel=0.01
    )


def there_and_back(app, suffix):
    app.run("epoch", 2032, "-o", f"later.{suffix}", *RAW)
    app.run("load", f"later.{suffix}")
    return table(app, "epoch", 2016, *RAW)


def assert_restored(back, stars):
    assert_same_place(back, stars, 1e-5)
    np.testing.assert_allclose(back[VALUES[2:]], stars[VALUES[2:]], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("suffix", ["csv", "ecsv", "fits", "vot"])
def test_there_and_back_restores_the_input(app, suffix):
    load_stars(app, CORRELATED, FAST)
    stars, back = read_csv(app.folder / "made_up.csv"), there_and_back(app, suffix)
    assert_restored(back, stars)
    rest = ERRORS + CORRELATIONS
    np.testing.assert_allclose(back[rest], stars[rest], rtol=0, atol=1e-6)


def test_there_and_back_restores_real_rows(app, shared):
    path = shared / "gaia" / "dr3_complete.csv"
    app.run("load", path)
    stars, back = read_csv(path), there_and_back(app, "csv")
    assert_restored(back, stars)
    rest = ERRORS + CORRELATIONS
    np.testing.assert_allclose(back[rest], stars[rest], rtol=0, atol=1e-6)


def test_two_moves_equal_one_also_without_a_radial_velocity(app):
    load_stars(app, CORRELATED | FAST, CORRELATED | FAST | NO_RV, CORRELATED | {"parallax": -1})
    direct = table(app, "epoch", 2000, *RAW)
    app.run("epoch", 2050, "-o", "later.csv", *RAW)
    app.run("load", "later.csv")
    columns = ["parallax", "pmra", "pmdec", *ERRORS, *CORRELATIONS]
    found = table(app, "epoch", 2000, *RAW)
    np.testing.assert_allclose(found[columns], direct[columns], rtol=0, atol=1e-6)


def test_corrections_are_applied_once(app):
    covered = {"phot_g_mean_mag": 12, "nu_eff_used_in_astrometry": 1.5, "ecl_lat": 26}
    load_stars(app, covered | {"astrometric_params_solved": 31})
    columns = ["parallax", "pmra", "pmdec"]
    corrected = table(app, "epoch", 2016)[columns]
    assert (abs(corrected - [2, 5, -7]) > 1e-3).all(axis=None)
    for name, options in ("applied", []), ("raw", RAW):
        app.run("epoch", 2015.5, "--sample", "made_up", "-o", f"{name}.csv", *options)
        app.run("load", f"{name}.csv")
        np.testing.assert_allclose(table(app, "epoch", 2016)[columns], corrected, rtol=1e-7)


def test_a_missing_radial_velocity_stays_missing(app):
    load_stars(app, FAST | NO_RV, FAST | {"radial_velocity": 0, "radial_velocity_error": 30})
    found = table(app, "epoch", 2100, *RAW)
    assert ["assumed_rv" in flags for flags in found["flags"]] == [True, False]
    assert found.radial_velocity.isna().tolist() == [True, False]
    assert found.dec[0] == found.dec[1] and found.dec_error[0] == found.dec_error[1]


def test_each_star_starts_from_its_own_epoch(app):
    load_stars(
        app,
        {"designation": "Gaia DR2 1"},
        {"designation": "Gaia DR3 2"},
        {"designation": "Gaia DR3 3", "ref_epoch": 2006},
    )
    assert "taken as that of the release" in app.run("epoch", 2026).stderr
    found = table(app, "epoch", "J2026", *RAW)
    assert ((found.dec - 40) * 3.6e6 / -7).tolist() == pytest.approx([10.5, 10, 20], rel=1e-5)
    assert ["assumed_epoch" in flags for flags in found["flags"]] == [True, True, False]
    assert found.ref_epoch.tolist() == [2026] * 3


def test_a_star_that_cannot_be_moved_gets_an_empty_row(app):
    load_stars(app, {"pmra": None}, {"parallax": None}, {})
    found = table(app, "epoch", 2000)
    assert found["flags"][:2].tolist() == ["no_pm", "no_parallax"]
    assert found.ra.isna().tolist() == [True, True, False]
    app.run("load", "made_up.csv", "--release", "other", "--replace")
    [row] = app.rows("epoch", 2000, 3)
    assert (row["ra"], row["flags"]) == ("", "no_epoch")
    assert app.rows("epoch", 2000, 3, "--with", "ref_epoch=1991.25")[0]["ra"]


def test_simulated_stars_stay_simulated(app):
    app.run("epoch", 2000, 7, "-o", "moved.csv")
    app.run("load", "moved.csv")
    assert "simulated" in app.rows("derive")[0]["flags"]


@pytest.mark.parametrize("year", ["1e9", "2460000.5", "60000", "nan", "soon"])
def test_an_absurd_year_is_refused(app, year):
    assert "year" in app.run("epoch", year, 7, status=2).stderr
