"""What a catalog says about itself; catalogs under a prior, and of stars without a velocity."""
import io
import itertools
import os
import re
import threading
from pathlib import Path

import numpy as np
import pytest
from answers import AXES, read_csv
from astropy.io import fits, votable
from astropy.io.votable.ucd import check_ucd
from astropy.table import Table
from table_forms import delimited, made_up_stars

CLOSED = ["--mean", "closed", "--covariance", "closed"]
STARS = [star | {"astrometric_params_solved": 31, "nu_eff_used_in_astrometry": 1.5}
         for star in made_up_stars(9) if star["radial_velocity"] is not None]


def catalog(app, stars, *options):
    ran = app.run("catalog", app.write("in.csv", delimited(stars)), *options, "-o", "-")
    return read_csv(io.StringIO(ran.stdout))


def header(app, stars, ending, *options):
    path = app.folder / f"out.{ending}"
    app.run("catalog", app.write("in.csv", delimited(stars)), *CLOSED, *options, "-o", path)
    if ending == "vot":
        table = votable.parse(path, verify="exception").get_first_table()
        return {info.name: info.value for info in table.infos}
    if ending == "fits":
        with fits.open(path) as hdus:
            hdus.verify("exception")
    meta = Table.read(path).meta
    return {key.lower().replace("refepoch", "epoch"): value for key, value in meta.items()}


@pytest.mark.parametrize("ending", ["fits", "ecsv", "vot"])
def test_the_header_states_the_corrections_that_stars_really_got(app, ending):
    colourless = [star | {"nu_eff_used_in_astrometry": None} for star in STARS]
    facts = header(app, colourless, ending)
    assert facts["biascorr"] == "spin" and "zeropoint (0 of 6 stars)" in facts["applied"]
    facts = header(app, STARS[:2] + colourless[2:], ending)
    assert facts["biascorr"] == "zeropoint,spin"
    assert facts["applied"] == "zeropoint (2 of 6 stars), spin (all 6 stars)"
    assert facts["epoch"] == "J2016.0" and "ICRS" in facts["frame"] and facts["prior"] == "none"


def test_a_table_in_the_workspace_states_them_too(app):
    app.run("catalog", app.write("in.csv", delimited(STARS)), *CLOSED, "--table", "mine")
    [origin] = [row["origin"] for row in app.rows("samples") if row["name"] == "mine"]
    assert "zeropoint (all 6 stars)" in origin and "epoch=J2016" in origin


def test_mixed_epochs_are_not_given_as_one(app):
    older = STARS[0] | {"designation": STARS[0]["designation"].replace("DR3", "DR2")}
    assert header(app, [older], "ecsv")["epoch"] == "J2015.5"
    facts = header(app, [older] + STARS[1:], "ecsv")
    assert "epoch" not in facts and "differ" in facts["epochs"]


def test_a_pipe_gets_a_header_that_claims_no_more_than_is_known(app):
    os.mkfifo(app.folder / "out.ecsv")
    got = []
    reader = threading.Thread(target=lambda: got.append((app.folder / "out.ecsv").read_text()),
                              daemon=True)
    reader.start()
    app.run("catalog", app.write("in.csv", delimited(STARS)), *CLOSED, "-o", "out.ecsv")
    reader.join()
    table = Table.read(got[0], format="ascii.ecsv")
    assert len(table) == 6 and "biascorr" not in table.meta and table.meta["request"]


def test_every_column_has_a_ucd_and_the_state_has_a_coordinate_system(app):
    header(app, STARS, "vot", "--galactocentric")
    document = votable.parse(app.folder / "out.vot")
    systems = {system.ID: system for system in document.iter_coosys()}
    for field in document.get_first_table().fields:
        assert check_ucd(field.ucd, check_controlled_vocabulary=True), field.name
        assert field.ucd.startswith("stat.error") == field.name.endswith("_error")
        if state := re.fullmatch(r"v?[xyz]_(eqt|gal|gc)(_error)?", field.name):
            expected = {"eqt": "ICRS", "gal": "galactic", "gc": "xy"}[state[1]]
            assert (systems[field.ref].system, systems[field.ref].epoch) == (expected, "J2016.0")
    header(app, STARS, "fits")
    cards = fits.getheader(app.folder / "out.fits", 1)
    assert (cards["TUCD2"], cards["RADESYS"]) == ("pos.distance", "ICRS")


def test_keep_incomplete_gives_positions_and_leaves_velocities_empty(app):
    stars = [STARS[0], STARS[1] | {"radial_velocity": None}, STARS[2] | {"pmra": None}]
    assert len(catalog(app, stars, *CLOSED)) == 1
    found = catalog(app, stars, *CLOSED, "--keep-incomplete")
    complete = catalog(app, STARS[:3], *CLOSED)
    for name in ["r_eqt", "x_gal", "z_eqt_error", "x_y_gal_corr"]:
        assert found[name].tolist() == pytest.approx(complete[name].tolist(), rel=1e-9)
    for name in ["vx_gal", "vz_eqt_error", "x_vy_gal_corr"]:
        assert found[name].isna().tolist() == [False, True, True]
    assert found.vt_eqt[1] == complete.vt_eqt[1] and np.isnan(found.vt_eqt[2])
    assert "no_rv" in found["flags"][1] and "no_pm" in found["flags"][2]
    assert "radial velocity" not in header(app, stars, "fits", "--keep-incomplete")["cut"]


POOR = [star | {"parallax": parallax, "parallax_error": 0.25}
        for star, parallax in zip(STARS, [5, 0.5, 0, -0.3])]


def test_under_a_prior_every_parallax_gets_the_posteriors_distance(app):
    found = catalog(app, POOR, "--prior", "edsd:1350", "--corrections", "none")
    r = np.geomspace(10, 1e5, 200_001)
    for star, row in zip(POOR, found.itertuples(), strict=True):
        weights = r**3 * np.exp(-r / 1350 - 0.5 * ((1000 / r - star["parallax"]) / 0.25) ** 2)
        mean = np.average(r, weights=weights)
        assert row.r_eqt == pytest.approx(mean, rel=1e-5)
        assert row.r_eqt_error**2 == pytest.approx(np.average((r - mean) ** 2, weights=weights),
                                                   rel=1e-4)
    assert found[[f"{axis}_gal_error" for axis in AXES]].gt(0).all(axis=None)
    assert len(catalog(app, POOR, "--prior", "edsd:1350", "--max-fraction", 0.6)) == 2


def test_the_prior_is_named_and_a_method_that_ignores_it_is_refused(app):
    path = app.write("in.csv", delimited(POOR))
    said = app.run("catalog", path, "--prior", "galaxy", "-o", "a.fits").stderr
    assert "Prior: galaxy" in said and "Wrote the catalog to a.fits" in said
    meta = Table.read(app.folder / "a.fits").meta
    assert [meta[key] for key in ["PRIOR", "MEAN", "COVAR", "CUT"]] == [
        "galaxy", "closed", "closed", "radial velocity"]
    for option, method in [("--mean", "second"), ("--covariance", "linear")]:
        ran = app.run("catalog", path, "--prior", "galaxy", option, method, "-o", "-", status=2)
        assert f"{option} {method} would ignore the prior" in ran.stderr and not ran.stdout
    assert len(catalog(app, POOR, "--prior", "galaxy", "--covariance", "mc3")) == 4


def test_the_documented_way_to_sample_gives_the_covariance_back(app):
    page = (Path(__file__).parents[2] / "docs" / "catalog.md").read_text()
    recipe = page.split("```python\n")[1].split("```")[0]
    for _, row in catalog(app, STARS, *CLOSED).iterrows():
        correlation = np.eye(6)
        for (i, a), (j, b) in itertools.combinations(enumerate(AXES), 2):
            correlation[i, j] = correlation[j, i] = row[f"{a}_{b}_gal_corr"]
        errors = np.array([row[f"{axis}_gal_error"] for axis in AXES])
        names = {"np": np, "correlation": correlation, "errors": errors, "means": np.zeros(6)}
        exec(recipe, names)
        rebuilt = names["factor"] @ names["factor"].T / np.outer(errors, errors)
        assert np.abs(rebuilt - correlation).max() < 1e-13 and names["draws"].shape == (1000, 6)
