"""The orbit and encounter axes, against the reference programs and galpy."""
import derived
import numpy as np
import oracle
import orbits
import pandas as pd
import pytest
from answers import load_stars, read_csv, table

EXTENTS = ["peri", "apo", "zmax"]
ENCOUNTER = ["t_closest", "d_closest", "v_closest"]
STATE = ["x", "y", "z", "vx", "vy", "vz"]
RAW = ["--corrections", "none"]
DISC = {}
HALO = {"pmra": 60, "pmdec": -110, "radial_velocity": -180}
NEAR = {"parallax": 50, "pmra": 0.3, "pmdec": 0.1, "radial_velocity": -25}


def states_of(stars):
    """Galactocentric, a row per star."""
    inputs = [stars[name].to_numpy(float) for name in oracle.INPUTS]
    equatorial = oracle.cartesian(*np.radians(inputs[:2]), *inputs[2:])
    return derived.in_frame(np.array(equatorial), "galactocentric").T


def reference(states, potential="mw2022", myr=1000):
    parts = orbits.POTENTIALS[potential]
    return pd.DataFrame([orbits.orbit(parts, state, myr, 1e-10) for state in states])


def draws(app, count, axes, *options):
    frame = ["--frame", "galactocentric"]
    return table(app, "derive", "--draws", count, "--axes", f"state,{axes}", *frame, *options)


@pytest.mark.parametrize("potential, myr", [("mw2022", 1000), ("mw2014", -400)])
def test_nominal_orbits_meet_the_reference(app, potential, myr):
    load_stars(app, DISC, HALO)
    expected = reference(states_of(read_csv(app.folder / "made_up.csv")), potential, myr)
    expected["lz"] /= -1000
    settings = ["--potential", potential, "--orbit-time", myr, "--method", "linear", *RAW]
    for kernel in "auto", "baseline", "plain":
        found = table(app, "derive", "--axes", "orbit", "--kernel", kernel, *settings)
        for axis in [*EXTENTS, "ecc", "energy", "lz"]:
            np.testing.assert_allclose(found[axis], expected[axis], rtol=2e-6)


def test_each_draw_meets_the_reference_under_a_prior(app):
    load_stars(app, {"parallax": 0.3, "parallax_error": 0.15})
    found = draws(app, 4, "orbit,encounter", "--prior", "galaxy")
    states = found[STATE].to_numpy()
    np.testing.assert_allclose(found[EXTENTS], reference(states)[EXTENTS], rtol=3e-4)
    expected = [derived.closest_approach(state) for state in states]
    np.testing.assert_allclose(found[ENCOUNTER], expected, rtol=1e-6)


def test_galpy_agrees_in_mw2014(app):
    galpy_orbit = pytest.importorskip("galpy.orbit")
    from galpy.potential import MWPotential2014

    load_stars(app, DISC, HALO)
    found = draws(app, 2, "orbit", "--potential", "mw2014")
    for star in found.itertuples():
        radius = np.hypot(star.x, star.y)
        outward = (star.x * star.vx + star.y * star.vy) / radius
        forward = (star.y * star.vx - star.x * star.vy) / radius
        orbit = galpy_orbit.Orbit(
            [radius / 8000, outward / 220, forward / 220, star.z / 8000, star.vz / 220, 0]
        )
        times = np.linspace(0, 1000 * orbits.MYR * 220 / 8000, 20_001)
        orbit.integrate(times, MWPotential2014, method="dop853_c")
        extents = 8000 * np.array([orbit.rperi(), orbit.rap(), orbit.zmax()])
        np.testing.assert_allclose([star.peri, star.apo, star.zmax], extents, rtol=3e-4)
        assert star.energy + 65094.105 == pytest.approx(orbit.E() * 220**2, abs=0.01)
        assert star.lz == pytest.approx(orbit.Lz() * 8 * 220)


def test_real_stars_meet_the_reference(app, shared):
    """tests/bench/orbit_accuracy.py does the same for all of them."""
    stars = read_csv(shared / "gaia" / "dr3_complete.csv")
    stars.iloc[::300].to_csv(app.folder / "some.csv", index=False)
    app.run("load", "some.csv")
    for potential in "mw2022", "mw2014":
        found = draws(app, 1, "orbit", "--potential", potential)
        expected = reference(found[STATE].to_numpy(), potential)
        np.testing.assert_allclose(found[EXTENTS], expected[EXTENTS], rtol=1e-3)


def test_the_real_star_that_plunges_is_flagged(app, shared):
    app.run("load", shared / "gaia" / "dr3_complete.csv")
    for method in "auto", "linear":
        [row] = app.rows("derive", 4038763219667644288, "--axes", "peri", "--method", method, *RAW)
        assert "unresolved_orbit" in row["flags"]


def test_the_published_encounters(app, shared):
    app.run("load", shared / "gaia" / "encounters.csv")
    expected = {  # Gliese 710, then HD 7977: d_closest and its error, and the last digit's worth
        "linear": [(0.0510, 0.0024, 1e-4), (0.010, 0.030, 1e-3)],
        "second": [(0.0510, 0.0024, 1e-4), (0.055, 0.070, 1e-3)],
        "mc5": [(0.0510, 0.0024, 1e-4), (0.038, 0.021, 1e-3)],
    }
    for method, values in expected.items():
        found = table(app, "derive", "--axes", "encounter", "--method", method, *RAW)
        for star, (mean, sigma, digit) in zip(found.itertuples(), values):
            assert [star.d_closest, star.d_closest_error] == pytest.approx([mean, sigma], abs=digit)
        if method == "linear":
            assert found.t_closest.tolist() == pytest.approx([1.294429, -2.764338], abs=1e-6)
            assert found.d_closest.tolist() == pytest.approx([0.050973, 0.009962], abs=1e-6)


@pytest.mark.parametrize("kernel", ["auto", "plain"])
def test_encounters_in_the_future_and_the_past(app, kernel):
    load_stars(app, NEAR, NEAR | {"radial_velocity": 25}, DISC)
    states = states_of(read_csv(app.folder / "made_up.csv"))
    expected = [derived.closest_approach(state) for state in states]
    options = ["--method", "linear", "--kernel", kernel, "--orbit-time", -1000, *RAW]
    found = table(app, "derive", "--axes", "encounter", *options)
    np.testing.assert_allclose(found[ENCOUNTER], expected, rtol=1e-6)
    assert found.t_closest[0] > 0 > found.t_closest[1]


def test_an_encounter_that_is_not_reached_counts_at_the_end_of_the_time(app):
    load_stars(app, NEAR)
    [star] = table(app, "derive", "--axes", "t_closest", *RAW).itertuples()
    assert "not_reached" not in star.flags
    limit = ["--orbit-time", star.t_closest_median, *RAW]
    [cut] = table(app, "derive", "--axes", "t_closest", *limit).itertuples()
    assert "not_reached" in cut.flags
    assert cut.t_closest_p16 == pytest.approx(star.t_closest_p16)
    assert cut.t_closest_p84 == pytest.approx(star.t_closest_median)


def test_unbound_draws_are_flagged_and_kept(app):
    load_stars(app, {"radial_velocity": 370, "radial_velocity_error": 60}, DISC)
    found = table(app, "derive", "--axes", "orbit", *RAW)
    assert ["unbound" in flags for flags in found["flags"]] == [True, False]
    drawn = draws(app, 1000, "orbit", 1, *RAW)
    assert 0.05 < (drawn.energy > 0).mean() < 0.95
    assert found.apo[0] == pytest.approx(drawn.apo.mean())
    fastest = drawn.nlargest(1, "energy")
    expected = reference(fastest[STATE].to_numpy())
    np.testing.assert_allclose(fastest[EXTENTS], expected[EXTENTS], rtol=3e-4)


def test_no_radial_velocity_is_never_taken_as_zero(app):
    load_stars(app, {"radial_velocity": None, "radial_velocity_error": None})
    [row] = app.rows("derive", "--axes", "orbit,encounter")
    assert "no_rv" in row.pop("flags").split()
    assert {name for name, cell in row.items() if cell} == {"source_id"}


def test_threads_and_the_cache_change_nothing_but_the_potential_does(app):
    command = ["derive", 7, 8, "--axes", "orbit,encounter"]
    first = app.rows(*command, "--threads", 2)
    assert app.rows(*command) == first == app.rows(*command, "--threads", 1, "--db", ":memory:")
    assert app.rows(*command, "--potential", "mw2014")[0]["apo"] != first[0]["apo"]
    assert app.rows(*command, "--orbit-time", 20)[0]["zmax"] != first[0]["zmax"]


def test_the_default_sun_suits_only_mw2022(app):
    assert "too fast" not in app.run("derive", 7, "--axes", "apo").stderr
    ran = app.run("derive", 7, "--axes", "apo", "--potential", "mw2014")
    assert "20 km/s too fast" in ran.stderr and "mw2014" in ran.stdout


@pytest.mark.parametrize("myr", ["0", "1e9", "-20000", "nan"])
def test_an_absurd_time_is_refused(app, myr):
    ran = app.run("derive", 7, "--axes", "orbit", "--orbit-time", myr, status=2)
    assert "time in Myr" in ran.stderr
