"""Figures of one star and of a sample: their numbers, frames and captions."""
import re

import numpy as np
import pytest
from answers import load_stars, read_csv, table
from drawn import QUICK, panels_of, words_of

LIGHT = {"phot_g_mean_mag": 12.03, "bp_rp": 1.01}
FOR_ZEROPOINT = {"nu_eff_used_in_astrometry": 1.5, "astrometric_params_solved": 31}
TOWARD_CENTRE = {"ra": 266.4051, "dec": -28.936175, "parallax": 1, "parallax_error": 0.01}


def data_of(app, *arguments):
    app.run("plot", *arguments, "-o", "figure.gp", "--data", "data.csv")
    return read_csv(app.folder / "data.csv")


@pytest.mark.parametrize("figure", [
    ["hr"], ["galaxy"], ["toomre"], ["scatter", "--axes", "u,v"], ["accuracy", *QUICK],
])
def test_a_caption_counts_the_stars_that_really_got_a_correction(app, figure):
    covered = LIGHT | FOR_ZEROPOINT
    load_stars(app, LIGHT, LIGHT, covered, covered | {"parallax_error": 1})
    assert "zeropoint (1 of 3 stars)" in words_of(app, *figure)


@pytest.mark.parametrize("kind", ["corner", "convergence", "distance", "orbit"])
def test_a_stars_caption_names_what_was_not_applied_and_the_prior(app, kind):
    load_stars(app, LIGHT)
    text = words_of(app, kind, 1, *QUICK, "--prior", "edsd:1350", "--seed", 12)
    assert "not applied: zeropoint" in text and "prior edsd:1350" in text
    assert kind == "distance" or re.search("seeds? (from )?12", text)


def test_a_corners_points_are_the_draws_of_mc4(app):
    points = data_of(app, "corner", 7, "--frame", "galactocentric")
    [mc4] = table(app, "propagate", 7, "--methods", "mc4", "--frame", "galactocentric").to_dict(
        "records"
    )
    assert points.shape == (10000, 6)
    for axis in points:
        assert points[axis].mean() == pytest.approx(mc4[axis], abs=1e-5 * mc4[axis + "_error"])
        assert points[axis].std(ddof=0) == pytest.approx(mc4[axis + "_error"], rel=1e-5)


def test_a_corner_states_each_median_and_interval(app):
    options = ["corner", 7, "--axes", "U,lz,distmod", "--with", "fraction=0.19"]
    draws = data_of(app, *options)
    stated = re.findall(r"= (\S+) \+(\S+) −(\S+)", words_of(app, *options))
    assert len(stated) == 3
    for axis, numbers in zip(draws, stated):
        low, median, high = np.quantile(draws[axis], [0.158655, 0.5, 0.841345])
        found = [float(number.replace("−", "-")) for number in numbers]
        expected = [median, high - median, median - low]
        assert found == pytest.approx(expected, abs=0.03 * (high - low))


def test_closed_is_dashed_and_drawn_over_the_second_order(app):
    [panel] = panels_of(app, "corner", 7, "--axes", "u,v", "--methods", "closed,second")
    names = list(panel.style)
    assert names.index("Closed form") > names.index("Second order")
    assert "dashtype 1" in panel.style["Second order"]
    assert "dashtype 1" not in panel.style["Closed form"]


def test_under_a_prior_a_corner_marks_the_methods_that_ignore_it(app):
    text = words_of(app, "corner", 7, "--axes", "r", "--prior", "galaxy",
                    "--methods", "linear,closed")
    assert "Linear (no prior)" in text and "Closed form (no prior)" not in text


@pytest.mark.parametrize("parallax, error", [(2, 0.02), (0.5, 0.25), (-0.3, 0.4)])
def test_distance_draws_bayes_rule(app, parallax, error):
    load_stars(app, {"parallax": parallax, "parallax_error": error})
    curves = data_of(app, "distance", 1, "--prior", "edsd:1350").query("r > 0")

    def prior(r):
        return r**2 * np.exp(-r / 1350) / (2 * 1350**3)

    def likelihood(r):
        return np.exp(-((parallax - 1000 / r) / error) ** 2 / 2) / (error * np.sqrt(2 * np.pi))

    fine = np.geomspace(1, 1e5, 200001)
    evidence = np.sum((prior(fine) * likelihood(fine))[1:] * np.diff(fine))
    r = curves.r.to_numpy()
    for column, expected in {
        "prior": prior(r),
        "likelihood": likelihood(r),
        "posterior": prior(r) * likelihood(r) / evidence,
        "inverse_parallax": likelihood(r) * 1000 / r**2,
    }.items():
        assert curves[column].to_numpy() == pytest.approx(expected, abs=2e-3 * expected.max())
    assert np.sum(curves.posterior.to_numpy()[1:] * np.diff(r)) > 0.99


def test_an_orbit_starts_at_the_star_and_reaches_derives_extremes(app):
    load_stars(app, {})
    paths = data_of(app, "orbit", 1)
    [row] = table(app, "derive", 1, "--axes", "x,y,z,peri,apo,zmax", "--method", "linear",
                  "--frame", "galactocentric").itertuples()
    nominal = paths.query("orbit == 0")[["x", "y", "z"]].to_numpy()
    radius = np.linalg.norm(nominal, axis=1)
    assert nominal[0] == pytest.approx([row.x, row.y, row.z], abs=1e-6)
    assert [radius.min(), radius.max(), abs(nominal[:, 2]).max()] == pytest.approx(
        [row.peri, row.apo, row.zmax], rel=0.01
    )
    drawn = paths.query("orbit > 0").groupby("orbit")
    assert drawn.first().x.std() == pytest.approx(row.x_error, rel=0.4)
    assert drawn.last().std().max() > 5 * drawn.first().std().max()


def test_a_star_without_a_radial_velocity_has_no_orbit(app):
    load_stars(app, {"radial_velocity": None})
    assert "lacks a radial velocity" in app.run("plot", "orbit", 1, status=1).stderr
    assert "no star is left" in app.run("plot", "toomre", status=1).stderr


def test_scatter_draws_derives_means_and_ellipses(app):
    few = ["--axes", "u,vphi_cyl", "--where", "source_id <= 4"]
    exact = table(app, "derive", *few, "--correlations")
    [panel] = panels_of(app, "scatter", *few)
    assert panel.points[""] == pytest.approx(exact[["u", "vphi_cyl"]].to_numpy(), rel=1e-5)
    ellipses = panel.points["1σ ellipse (holds 39%)"].reshape(4, -1, 2)
    for ellipse, star in zip(ellipses, exact.itertuples()):
        x, y = ((ellipse - [star.u, star.vphi_cyl]) / [star.u_error, star.vphi_cyl_error]).T
        rho = star.u_vphi_cyl_corr
        assert x * x - 2 * rho * x * y + y * y == pytest.approx(1 - rho * rho, abs=0.003)


def test_toomre_shows_v_against_the_rest_of_the_speed(app):
    some = ["--where", "source_id <= 400"]
    exact = table(app, "derive", "--axes", "lsr", "--method", "linear", *some)
    [panel] = panels_of(app, "toomre", *some)
    expected = np.column_stack([exact.v_lsr, np.hypot(exact.u_lsr, exact.w_lsr)])
    assert panel.points[""] == pytest.approx(expected, rel=1e-5)
    assert "at the measured values, without errors" in words_of(app, "toomre", *some)

    load_stars(app, {"parallax_error": 0.01})
    [star] = table(app, "derive", "--axes", "lsr").itertuples()
    [drawn] = data_of(app, "toomre").itertuples()
    assert drawn.uw_lsr == pytest.approx(np.hypot(star.u_lsr, star.w_lsr), abs=0.05)
    assert drawn.v_lsr_error == pytest.approx(star.v_lsr_error, rel=0.03)


def test_maps_count_stars_in_the_right_cells_from_samples_and_files(app):
    star = TOWARD_CENTRE | LIGHT
    load_stars(app, star, star, star | {"parallax_error": 0.3})
    for files in [[], ["made_up.csv"]]:
        assert "1 left out: parallax fraction" in app.run("plot", "galaxy", *files).stderr
        assert data_of(app, "galaxy", *files).values.tolist()[1] == ["edge-on", -7.3, 0.1, 2]
        assert data_of(app, "hr", *files).values.tolist() == [[1.0125, 2.05, 2]]


def test_both_views_of_the_galaxy_hold_the_stars_that_the_caption_counts(app):
    far = {"parallax": 0.02, "parallax_error": 0.001}
    toward_pole, toward_rotation = {"ra": 192.86, "dec": 27.13}, {"ra": 318.0, "dec": 48.33}
    load_stars(app, {}, far | toward_pole, far | toward_rotation)
    shown = app.run("plot", "galaxy", "--corrections", "none", "--data", "cells.csv")
    assert "1 star of" in shown.stdout and "2 left out: off the map" in shown.stderr
    assert read_csv(app.folder / "cells.csv")["count"].tolist() == [1, 1]


@pytest.mark.parametrize("count", [60, 6000])
def test_an_outlier_does_not_frame_the_galaxy(app, count):
    near = [{"ra": 7 * i % 360, "dec": i % 120 - 60} for i in range(count)]
    load_stars(app, *near, TOWARD_CENTRE | {"parallax": 0.04, "parallax_error": 0.001})
    face_on, _ = panels_of(app, "galaxy")
    assert -9.5 < face_on.x[0] < -8.6 and -7.9 < face_on.x[1] < -7
    assert "1 star outside the face-on view" in words_of(app, "galaxy")


def test_a_small_hr_diagram_has_points_and_a_prior_admits_any_parallax(app):
    load_stars(app, LIGHT, LIGHT | {"parallax": -0.2, "parallax_error": 0.3})
    [panel] = panels_of(app, "hr")
    assert panel.points[""] == pytest.approx(np.array([[1.01, 12.03 - 5 * np.log10(50)]]), rel=1e-5)
    assert panel.y[0] > panel.y[1]

    distances = table(app, "derive", "--axes", "r", "--prior", "galaxy").r.to_numpy()
    [panel] = panels_of(app, "hr", "--prior", "galaxy")
    assert panel.points[""][:, 1] == pytest.approx(12.03 - 5 * np.log10(distances / 10), abs=1e-4)
    assert "prior galaxy" in words_of(app, "hr", "--prior", "galaxy")


def test_captions_name_the_flags_that_change_a_figures_meaning(app):
    load_stars(app, {}, {"radial_velocity": 900})
    assert "unbound" in words_of(app, "corner", 2, "--axes", "zmax").lower()
    assert "unbound" not in words_of(app, "corner", 1, "--axes", "zmax").lower()
    text = words_of(app, "scatter", "--axes", "peri,zmax")
    assert "1 flagged unbound" in text and "2 flagged no_correlations" in text


def test_on_a_logarithmic_axis_the_shaded_area_is_still_68_percent(app):
    load_stars(app, {"parallax": 5, "parallax_error": 1.6})
    [panel] = panels_of(app, "distance", 1, "--prior", "edsd:1350", "--corrections", "none")
    r, whole = panel.points["Posterior"].T
    assert np.diff(np.log(r)) == pytest.approx(np.log(r[1] / r[0]), rel=0.01)
    assert panel.points["Central 68%"][:, 1].sum() / whole.sum() == pytest.approx(0.683, abs=0.01)
