"""compare and recommend for other axes than the state, and under a prior."""
import re
import signal
import time

import numpy as np
import pytest
from answers import STAR, load_stars, table

EXACT = ["--reference", "closed"]
ONE_BIN = ["--bins", "0,0.2"]


def words(text):
    return " ".join(text.split())


def means(app, *options):
    found = table(app, "compare", *options)
    return dict(zip(zip(found.method, found.quantity), found["mean"]))


def test_the_distances_deviations_are_those_of_the_series(app):
    """<1/u> = 1 + f^2 + 3 f^4 + 15 f^6, and its variance is f^2 + 8 f^4 + 69 f^6."""
    f = STAR["parallax_error"] / STAR["parallax"]
    mean, sigma = f**2 + 3 * f**4 + 15 * f**6, np.sqrt(f**2 + 8 * f**4 + 69 * f**6)
    load_stars(app, {})
    assert means(app, "--axes", "R", "--methods", "linear", *EXACT, *ONE_BIN) == pytest.approx(
        {("linear", "d_r"): mean / sigma, ("linear", "dsigma_r"): 1 - f / sigma}, rel=1e-3
    )


def test_uvw_deviations_are_those_of_the_galactic_states(app):
    chosen = ["--where", "source_id <= 30", "--frame", "galactic"]
    states = table(app, "propagate", "--methods", "linear,closed", *chosen).set_index("source_id")
    own, reference = (states[states.method == name] for name in ["linear", "closed"])
    chosen = [*chosen[:2], "--methods", "linear", *EXACT, "--axes", "uvw", "--per-source"]
    found = table(app, "compare", *chosen).set_index("source_id").sort_index()
    assert list(found)[2:] == ["d_u", "d_v", "d_w", "dsigma_u", "dsigma_v", "dsigma_w"]
    for axis, column in zip("uvw", ["vx", "vy", "vz"]):
        error = reference[f"{column}_error"]
        assert np.allclose(found[f"d_{axis}"], abs(own[column] - reference[column]) / error)
        assert np.allclose(found[f"dsigma_{axis}"], abs(own[f"{column}_error"] / error - 1))
    worst = table(app, "compare", *chosen, "--sort", "d_W", "--limit", 1)
    assert worst.source_id[0] == found.d_w.idxmax()


def test_the_distance_modulus_follows_the_logarithms_series(app):
    """-ln(u) has the mean f^2/2 + 3 f^4/4 and the variance f^2 + 5 f^4/2."""
    load_stars(app, {"parallax": 1})
    chosen = ["--axes", "distmod", "--methods", "linear,second,closed", "--reference", "mc6"]
    found = means(app, *chosen, *ONE_BIN)
    assert found["linear", "d_distmod"] == pytest.approx(0.0501, abs=0.004)
    assert found["linear", "dsigma_distmod"] == pytest.approx(0.0129, abs=0.003)
    assert found["second", "d_distmod"] < 0.005


def test_an_axis_without_a_formula_is_named_and_never_approved(app):
    load_stars(app, {})
    chosen = ["--axes", "r,vphi_cyl", "--methods", "closed", *ONE_BIN]
    ran = app.run("recommend", *chosen, "--reference", "mc4")
    assert "none of these" in ran.stdout and "closed has no formula for vphi_cyl." in ran.stderr
    assert "no formula for vphi_cyl" in app.run("compare", *chosen, *EXACT, status=2).stderr


def test_each_bin_gets_its_verdict_and_its_cheapest_method(app):
    """Linear's d_r is about f, so it misses 0.1 sigma above f = 0.1."""
    chosen = ["--axes", "r", "--methods", "mc4,linear", *EXACT, "--per-bin", 5]
    chosen += ["--bins", "0,0.08,0.12,0.16"]
    shown = app.run("compare", *chosen).stdout
    assert re.search(r"0.00-0.08 +5 +mc4, linear\n.*\n0.12-0.16 +5 +mc4\n", shown)
    found = table(app, "recommend", *chosen)
    assert (found.method[0], found.method[2]) == ("linear", "mc4")
    assert table(app, "recommend", *chosen, "--mean", 0.2, "--error", 0.2).method[2] == "linear"


def test_long_tails_show_in_the_references_noise(app):
    """At 7,400 pc, one draw in 250 lies behind the Galactic centre, where phi is 180 degrees."""
    chosen = ["--axes", "phi_cyl", "--methods", "mc3", "--reference", "mc:3000", *ONE_BIN]
    for distance, is_noisy in [(1000, False), (7400, True)]:
        parallax = {"parallax": 1000 / distance, "parallax_error": 40 / distance}
        load_stars(app, *[{"ra": 266.41, "dec": -28.93} | parallax] * 20)
        said = app.run("recommend", *chosen).stderr
        assert ("reference's own noise" in said) == is_noisy, said


def test_only_stars_that_have_the_axes_are_picked(app):
    load_stars(app, *[{"radial_velocity": None}] * 30, {}, {})
    chosen = ["--methods", "linear", *EXACT, *ONE_BIN, "--per-bin", 2, "--axes", "uvw"]
    assert set(table(app, "compare", *chosen)["count"]) == {2}
    assert "30 left out: no radial velocity" in app.run("compare", *chosen).stderr
    said = app.run("compare", *chosen, "--where", "source_id < 9", status=1).stderr
    assert "radial velocity" in said


def test_a_run_keeps_its_axes_and_what_they_rest_on(app):
    load_stars(app, {})
    chosen = ["--axes", "v_lsr,lz", "--methods", "linear", "--reference", "mc3", *ONE_BIN]
    chosen += ["--lsr", "10,5.25,7", "--sun", "8000,20,10,240,7", "--prior", "edsd:500"]
    shown, rows = (app.run("compare", *chosen, "--format", to).stdout for to in ["table", "csv"])
    for fact in ["prior edsd:500", "R0 = 8000", "(10, 5.25, 7)", "ignore the prior"]:
        assert fact in words(shown)
    assert app.run("runs", 1).stdout == shown
    assert app.run("runs", 1, "--format", "csv").stdout == rows
    run = app.rows("runs")[0]
    assert (run["axes"], run["prior"], run["lsr"]) == ("v_lsr,lz", "edsd:500", "10,5.25,7")
    assert table(app, "runs", 1, "--quantity", "D_Lz").quantity.tolist() == ["d_lz"]


def test_under_a_prior_linear_is_as_far_off_as_quadrature_says(app):
    load_stars(app, {"parallax": 1, "parallax_error": 0.4})
    r = np.linspace(1, 40000, 400001)
    weight = r**2 * np.exp(-r / 800 - ((1 - 1000 / r) / 0.4) ** 2 / 2)
    mean = np.average(r, weights=weight)
    sigma = np.sqrt(np.average((r - mean) ** 2, weights=weight))
    chosen = ["--methods", "linear,mc5", *EXACT, "--prior", "edsd:800", "--bins", "0.3,0.5"]
    found = means(app, *chosen) | means(app, *chosen, "--axes", "r")
    assert found["linear", "dr"] == pytest.approx(1 - 1000 / mean, rel=1e-4)
    assert found["linear", "d_r"] == pytest.approx((mean - 1000) / sigma, rel=1e-4)
    assert found["linear", "dsigma_r"] == pytest.approx(1 - 400 / sigma, rel=1e-4)
    assert found["mc5", "d_r"] < 0.015


def test_orbits_have_cheaper_defaults_unless_the_user_chose(app):
    load_stars(app, {})
    orbits = ["compare", "--axes", "ecc,zmax", "--orbit-time", 200, *ONE_BIN]
    assert re.search(r"0.0-0.2 +1 +linear, second, mc3\n", app.run(*orbits).stdout)
    assert app.rows("cache")[0]["results"] != "0"
    app.run(*orbits, "--methods", "mc:1500", "--reference", "mc:2000")
    first, second = app.rows("runs")
    assert (first["methods"], first["reference"]) == ("linear,second,closed,mc3", "mc4")
    assert (second["methods"], second["reference"]) == ("mc:1500", "mc:2000")
    assert (first["potential"], first["orbit_time"]) == ("mw2022", "200")
    assert "over the next 200 Myr" in words(app.run("runs", 1).stdout)


def test_a_comparison_of_orbits_can_be_stopped_and_keeps_its_work(app):
    app.run("samples")
    with app.start("compare", "--axes", "ecc,zmax", "--per-bin", 5) as process:
        while app.rows("cache")[0]["results"] == "0":
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, stdout) == (130, b"") and b"cached" in stderr
    assert app.rows("runs") == []
