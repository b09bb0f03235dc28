"""The Python package reads releases, names and units as `load` does."""
import numpy as np
import pandas as pd
import pytest
from answers import STAR, load_stars, table
from astropy import units as u
from astropy.table import Column, Table

import gaiaprop

COVERED = {"phot_g_mean_mag": 12, "nu_eff_used_in_astrometry": 1.5, "astrometric_params_solved": 31}


@pytest.mark.parametrize("epoch, year, is_corrected", [(2015.5, 2016, False), (2016, 2000, True)])
def test_a_moved_star_keeps_its_release(app, epoch, year, is_corrected):
    load_stars(app, COVERED | {"ref_epoch": epoch})
    app.run("epoch", year, "--corrections", "none", "-o", "moved.csv")
    app.run("load", "moved.csv")
    moved = pd.read_csv(app.folder / "moved.csv", float_precision="round_trip")
    found = gaiaprop.derive(moved, axes="r")
    assert found["r"][0] == table(app, "derive", "--axes", "r")["r"][0]
    uncorrected = 1000 / moved["parallax"][0]
    assert (found["r_median"][0] != pytest.approx(uncorrected, rel=1e-9)) == is_corrected


def test_another_surveys_release_says_nothing_of_gaias():
    star = {name: [value] for name, value in (STAR | COVERED).items()}
    assert "other_release" in gaiaprop.propagate(star | {"release": ["Gaia DR2"]}).flags[0]
    assert "other_release" not in gaiaprop.propagate(star | {"release": ["GALAH DR2"]}).flags[0]


def test_edr3s_velocities_and_units_that_astropy_left_unparsed():
    stars = Table({name: [value] for name, value in STAR.items()})
    expected = gaiaprop.propagate(stars).mean
    for name in ("radial_velocity", "radial_velocity_error"):
        stars.rename_column(name, f"dr2_{name}")
    stars["pmra"] = Column(stars["pmra"], unit=u.UnrecognizedUnit("mas.yr**-1"))
    assert np.isfinite(expected).all()
    np.testing.assert_array_equal(gaiaprop.propagate(stars).mean, expected)
