"""Figures of the methods: do they show the tables' numbers, where they belong?"""
import gzip
import re

import numpy as np
import pytest
from answers import DATA, load_stars, read_csv, table
from drawn import QUICK, panels_of, words_of

UNEVEN = ["--bins", "0,0.01,0.03,0.1,0.3,1", "--per-bin", "all"]
FRACTIONS = [0.002, 0.02, 0.04, 0.05, 0.09, 0.12, 0.35, 0.4, 0.9]


def load_fractions(app):
    load_stars(app, *({"parallax_error": 2 * fraction} for fraction in FRACTIONS))


def test_accuracy_draws_compares_numbers_in_percent(app):
    panel = panels_of(app, "accuracy", *QUICK)[1]
    exact = table(app, "compare", *QUICK).query("quantity == 'dv'")
    mc3 = exact.query("method == 'mc3'")
    assert panel.points["MC 10³"][:, 1] == pytest.approx(100 * mc3["mean"].to_numpy(), rel=1e-5)
    bars = panel.points[""][-20:, 1].reshape(-1, 2)
    assert bars == pytest.approx(100 * mc3[["p16", "p84"]].to_numpy(), rel=1e-5)


def test_accuracy_puts_every_method_at_the_bins_median_fraction(app):
    load_fractions(app)
    app.run("plot", "accuracy", *QUICK, *UNEVEN, "-o", "all.gp")
    places = map(float, re.findall(r"^(0\.\d+) ", (app.folder / "all.gp").read_text(), re.M))
    assert max(places) == pytest.approx(0.4, rel=0.06)

    [panel] = panels_of(app, "accuracy", *QUICK, *UNEVEN, "--panel", "dr")
    for name in "Linear", "Second order", "MC 10³":
        assert panel.points[name][:, 0] == pytest.approx([0.002, 0.02, 0.05, 0.12, 0.4], rel=0.06)
    assert np.unique(panel.points["Bin edges"][:, 0]).tolist() == [0.01, 0.03, 0.1, 0.3, 1]


def test_accuracy_lists_only_methods_that_have_a_curve(app):
    load_fractions(app)
    text = words_of(app, "accuracy", "--methods", "linear,closed,mc4", "--reference", "mc4",
                    "--bins", "0.6,1").lower()
    assert "linear" in text and "closed" not in text
    assert "noise of mc 104" in text and text.count("mc 104") == 1


def test_accuracy_explains_its_dashed_line_and_its_shade(app):
    assert "Limit: means 0.5%, errors 1%" in words_of(app, "accuracy", *QUICK)
    panels = panels_of(app, "accuracy", *QUICK)
    heights = [panel.points["Limit: means 0.5%, errors 1%"][0, 1] for panel in panels]
    assert heights == [0.5, 0.5, 1, 1]
    # From the Galactic centre every mean looks good, so there it has no limit.
    panels = panels_of(app, "accuracy", *QUICK, "--frame", "galactocentric")
    assert [any("Limit" in name for name in panel.points) for panel in panels] == [0, 0, 1, 1]


def test_the_noise_floor_is_that_of_the_references_draws(app):
    load_stars(app, {"parallax_error": 0.02})
    options = ["--methods", "closed", "--reference", "mc4", "--bins", "0,0.02"]
    panels = panels_of(app, "accuracy", *options)
    # A mean scatters by σ/√N, with σ = 1% here, and an error by 1/√(2N).
    assert panels[0].points["Noise of MC 10⁴"][:, 1] == pytest.approx(1 / 100, rel=0.03)
    assert panels[2].points["Noise of MC 10⁴"][:, 1] == pytest.approx(100 / 20000**0.5, rel=0.03)
    assert "Noise" not in words_of(app, "accuracy", *QUICK, "--reference", "closed")


def test_accuracy_has_a_row_for_each_axis(app):
    options = [*QUICK, "--axes", "r_cyl,u"]
    exact = table(app, "compare", *options).query("method == 'linear'")
    panels = panels_of(app, "accuracy", *options)
    assert len(panels) == 4
    for panel, quantity in zip(panels, ["d_r_cyl", "dsigma_r_cyl", "d_u", "dsigma_u"]):
        expected = 100 * exact[exact.quantity == quantity]["mean"].to_numpy()
        assert panel.points["Linear"][:, 1] == pytest.approx(expected, rel=1e-5)


def test_a_method_keeps_its_look_and_no_two_share_one(app):
    def styles(methods):
        options = ["--methods", methods, "--reference", "closed", "--per-bin", 2, "--panel", "dr"]
        return panels_of(app, "accuracy", *options)[0].style

    assert styles("second")["Second order"] == styles("mc3,linear,second")["Second order"]
    found = styles("mc3,mc:2000,mc:2500,mc:3000")
    assert len({style for name, style in found.items() if name.startswith("MC")}) == 4


def test_ranges_are_the_users(app):
    [panel] = panels_of(app, "accuracy", *QUICK, "--panel", "dr", "--xrange", "0.05:0.15",
                        "--yrange", "0.01,10")
    assert panel.x == (0.05, 0.15) and panel.y == (0.01, 10)


def test_tradeoff_shows_the_worse_deviation_of_the_chosen_bin(app):
    options = ["--methods", "linear,second,closed,mc3", "--reference", "closed", "--per-bin", 4]
    means, errors = panels_of(app, "tradeoff", *options, "--bin", 0.15, "--data", "points.csv")
    exact = table(app, "compare", *options).query("0.13 < bin_low < 0.15 and method == 'second'")
    exact = 100 * exact.set_index("quantity")["mean"]
    seconds = read_csv(app.folder / "points.csv").set_index("method").seconds["second"]
    assert means.points["Second order"][0] == pytest.approx(
        [1e6 * seconds, max(exact.dr, exact.dv)], rel=1e-5
    )
    assert errors.points["Second order"][0, 1] == pytest.approx(
        max(exact.dsigma_r, exact.dsigma_v), rel=1e-5
    )
    text = words_of(app, "tradeoff", *options, "--bin", 0.15)
    assert "Cheapest within both limits: Closed form" in text and "0.14-0.16" in text


def test_timing_says_when_a_method_has_no_result(app):
    load_fractions(app)
    shown = app.run("plot", "timing", "--methods", "linear,closed", "--reference", "mc3",
                    "--bins", "0.6,1", "--axes", "r,u").stdout
    assert "axes r,u" in shown
    [line] = [line for line in shown.splitlines() if "Closed form" in line]
    assert "no result" in line


def test_coverage_draws_the_tables_numbers_and_owns_up_to_lost_trials(app):
    load_fractions(app)
    options = ["--methods", "linear,second", *UNEVEN, "--trials", 200]
    exact = table(app, "coverage", *options).query("method == 'second'")
    panels = panels_of(app, "coverage", *options)
    for panel, column in zip(panels, ["mean_offset", "median_offset", "within_1", "within_2"]):
        assert panel.points["Second order"][:, 0] == pytest.approx([0.002, 0.02, 0.05, 0.12, 0.4])
        assert panel.points["Second order"][:, 1] == pytest.approx(
            100 * exact[column].to_numpy(), rel=1e-4
        )
    assert "Trials without a result are left out" in words_of(app, "coverage", *options)


def test_convergence_takes_axes(app):
    load_stars(app, {})
    options = [1, "--axes", "r,u", "--methods", "linear", "--reference", "closed"]
    panels = panels_of(app, "convergence", *options, "--data", "steps.csv")
    steps = read_csv(app.folder / "steps.csv")
    assert list(steps) == ["method", "seed", "d_r", "d_u", "dsigma_r", "dsigma_u"]
    # 1/ϖ is low by f² r, and its error is f r, to first order in f = 0.05.
    assert panels[0].points["Linear"][0, 1] == pytest.approx(100 * 0.05, rel=0.01)
    assert steps.query("method == 'mc6'").d_r.max() < 5 / 1000


def test_a_run_of_the_first_release_is_drawn_at_its_bins_centres(app):
    app.db.write_bytes(gzip.decompress((DATA / "workspace-format-1.db.gz").read_bytes()))
    stored = table(app, "runs", 1).query("quantity == 'dr' and method == 'linear'").dropna()
    [panel] = panels_of(app, "accuracy", "--run", 1, "--panel", "dr")
    x, y = panel.points["Linear"].T
    assert x == pytest.approx(((stored.bin_low + stored.bin_high) / 2).to_numpy(), abs=0.002)
    assert y == pytest.approx(100 * stored["mean"].to_numpy(), rel=1e-5)
    assert "at the bin's centre" in words_of(app, "accuracy", "--run", 1)
