"""What the full screen says must be true: its advice, its labels, and what it did apply."""
import math
import re

import pytest

from test_tui import CHEAP, answer, percent, table_of, wait_for_table

HEADER = ("source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error,"
          "radial_velocity,radial_velocity_error")
EXACT = ("--per-bin", 5, "--reference", "closed", "--methods", "linear,closed")


def load_made_up(app, *parallaxes):
    """Stars 1, 2, ... with these parallaxes and errors, and no columns for a correction."""
    rows = [f"{i},10,20,{parallax},{error},5,0.1,5,0.1,9,1"
            for i, (parallax, error) in enumerate(parallaxes, 1)]
    app.write("made_up.csv", "\n".join([HEADER, *rows, ""]))
    app.run("load", "made_up.csv")


def open_star(terminal, star, *settings):
    terminal.start("tui", *EXACT, *settings)
    terminal.wait_for("1 Compare")
    answer(terminal, "/", str(star))
    return terminal.wait_for(r"error(.|\n)*^:plot corner")


def mean_of(screen, method):
    return float(re.search(rf"^ . {method} +(\S+)", screen, re.M)[1])


def test_the_cursors_row_is_not_called_a_count_of_compared_stars(terminal):
    terminal.start("tui", *EXACT)
    terminal.wait_for(r"0\.18-0\.20 +\d")
    terminal.keys("Enter")
    terminal.wait_for("1 of 5")
    terminal.keys("Down")
    screen = terminal.wait_for("2 of 5")
    assert "row 2 of 5" in screen and "Compared: 5 of the bin's 1,000 stars" in screen


def test_a_star_opens_on_its_distance_with_the_median_and_its_interval(app, terminal):
    load_made_up(app, (2, 0.3))
    screen = open_star(terminal, 1, "--corrections", "none")
    shown = re.search(r"median +([\d.]+) \+([\d.]+) -([\d.]+) .*68%", screen)
    assert shown and "--axes r,vt" in screen, screen
    # Quantiles of 1000/parallax; the limits are four times the noise of 10,000 draws.
    median, above, below = map(float, shown.groups())
    assert median == pytest.approx(500, abs=4)
    assert median + above == pytest.approx(1000 / 1.7, abs=7)
    assert median - below == pytest.approx(1000 / 2.3, abs=4)


def test_a_precise_stars_errors_are_shown_whole(app, terminal):
    load_made_up(app, (768, 0.05))
    screen = open_star(terminal, 1, "--corrections", "none")
    error = float(re.search(r"linear +1\.3020\d+ ± ([\d.]+) ", screen)[1])
    assert error == pytest.approx(1000 * 0.05 / 768**2, rel=1e-3) and "no formula" not in screen


def test_only_the_stars_whose_reference_is_dominated_are_marked(app, terminal):
    load_made_up(app, (2, 0.02), (2, 1), (2, 0.04), (2, 1.4))
    settings = (*CHEAP, "--bins", "0,0.8", "--corrections", "none")
    flagged = [row["source_id"] for row in app.rows("propagate", "--methods", "mc4", *settings[-2:])
               if "dominated" in row["flags"]]
    assert flagged == ["2", "4"]
    terminal.start("tui", *settings)
    terminal.wait_for(r"0\.0-0\.8 +\d")
    terminal.keys("Enter")
    screen = terminal.wait_for("1 of 4(.|\n)*dominates")
    assert sorted(re.findall(r"^ +(\d)\* ", screen, re.M)) == flagged


def test_each_bin_has_its_recommendation_beside_a_plot_with_a_key(app, terminal):
    # linear costs a hundredth of mc5, so the timing's noise cannot change the advice.
    settings = ("--per-bin", 10, "--reference", "closed", "--methods", "linear,mc5")
    advice = app.rows("recommend", *settings)
    expected = [(row["method"] or "none") + " !" * (float(row["share_passing"] or 1) < 0.9)
                for row in advice]
    assert {"linear", "mc5"} <= {name.split()[0] for name in expected}
    terminal.start("tui", *settings)
    screen = terminal.wait_for(r"0\.18-0\.20 [ \d.]+ [a-z]")
    assert re.findall(r"^ 0\.\d\d-0\.\d\d [ \d.]+ ([a-z]\w+(?: !)?)", screen, re.M) == expected
    assert len(re.findall("[│┤]", screen)) >= 10
    assert "⠶ Linear" in screen and "⠶ MC 10⁵" in screen and "■<0.1%" in screen


def test_every_view_names_the_corrections_really_applied(app, terminal):
    load_made_up(app, (2, 0.02), (2, 0.1), (2, 0.2))
    terminal.start("tui", *EXACT)
    terminal.wait_for(r"corrections zeropoint \(0 of 3 stars\), spin \(0 of 3 stars\)")
    terminal.keys("2")
    terminal.wait_for(r"corrections zeropoint \(0 of 3 stars\)(.|\n)*All sources")
    terminal.keys("Enter")
    terminal.wait_for(r"corrections none \(not applied: zeropoint,spin\)")
    terminal.keys("c")
    terminal.wait_for("rv-errors +Larger radial velocity errors")


def test_any_axis_from_the_comparison_down_to_a_star(app, terminal):
    terminal.start("tui", *CHEAP)
    terminal.wait_for("1 Compare")
    answer(terminal, "A", "nonsense")
    terminal.wait_for("there is no axis 'nonsense'")
    answer(terminal, "A", "VPHI_CYL,lz")
    axes = ("--axes", "vphi_cyl,lz")
    rows = app.rows("compare", *CHEAP, *axes)
    in_sigma = [{**row, "mean": float(row["mean"]) / 100} for row in rows]
    assert "sigma off mc4" in wait_for_table(terminal, table_of(in_sigma, "d_vphi_cyl"))
    terminal.keys("D")
    assert "error of lz, % off mc4" in wait_for_table(terminal, table_of(rows, "dsigma_lz"))

    terminal.keys("Enter", "l", "h")
    worst = app.rows("compare", *CHEAP, *axes, "--methods", "linear", "--per-source", "--bin", 1,
                     "--sort", "dsigma_lz")[0]
    terminal.wait_for(rf"dsigma_lz.*\n +{worst['source_id']} .* {percent(worst['dsigma_lz'])}")
    terminal.keys("Enter")
    screen = terminal.wait_for(r"vphi_cyl \(km/s\) +error +lz \(kpc km/s\)")
    derived, = app.rows("derive", worst["source_id"], *axes, "--method", "linear")
    assert mean_of(screen, "linear") == pytest.approx(float(derived["vphi_cyl"]), abs=0.006)


def test_orbits_show_the_cheaper_methods_that_they_really_use(terminal):
    terminal.start("tui", "--per-bin", 1, "--bins", "0.1,0.11", "--orbit-time", 20)
    terminal.wait_for("1 Compare")
    answer(terminal, "A", "ecc")
    screen = terminal.wait_for("mean of ecc, sigma off mc4")
    assert "methods linear,second,closed,mc3  reference mc4" in screen
    assert "potential mw2022" in screen


def test_the_axes_hold_still_while_the_slider_moves(app, terminal):
    load_made_up(app, (2, 0.05))
    open_star(terminal, 1, "--corrections", "none")
    ticks, plots = set(), set()
    for presses, fraction in [(1, "0.03"), (7, "0.1"), (15, "0.25"), (25, "0.5")]:
        terminal.keys(*"+" * presses)
        screen = terminal.wait_for(rf"fraction {fraction} ")
        ticks.add((re.search("└.*\n.*", screen)[0], *re.findall(r"(\S+)┤", screen)))
        plots.add("".join(re.findall("^ │.*", screen, re.M)))
    assert len(ticks) == 1 and len(plots) == 4
    assert re.search(r"Draws \(\d+% lie outside\)", screen)


def posterior_mean(parallax, error, length):
    distances = range(1, 40 * length, 2)
    weights = [r**2 * math.exp(-r / length - ((parallax - 1000 / r) / error)**2 / 2)
               for r in distances]
    return sum(r * weight for r, weight in zip(distances, weights)) / sum(weights)


def test_a_key_picks_the_prior_and_the_slider_then_passes_one(app, terminal):
    load_made_up(app, (2, 0.99), (-0.3, 0.4))
    assert "P sets a prior" in open_star(terminal, 1, "--corrections", "none", "--bins", "0,1")
    terminal.keys("+", "+")
    terminal.wait_for(r"fraction 0\.5 (.|\n)*needs a prior")
    terminal.keys("P", "j", "j", "Enter")
    terminal.wait_for(r"Prior edsd:1350(.|\n)*fraction 0\.5 ")
    terminal.keys(*"+" * 15)
    screen = terminal.wait_for(r"fraction 1\.5 ")
    assert mean_of(screen, "closed") == pytest.approx(posterior_mean(2, 3, 1350), abs=1)
    assert re.search("linear +500 .* no prior", screen) and "mostly" in screen

    answer(terminal, "/", "2")
    screen = terminal.wait_for(r"parallax -0\.3 ± 0\.4")
    assert mean_of(screen, "closed") == pytest.approx(posterior_mean(-0.3, 0.4, 1350), abs=1)
    terminal.keys("+")
    terminal.wait_for("needs a positive parallax")
    for key, shown in [("1", r"Linear \(no prior\)"), ("Enter", "linear ignores the prior"),
                       ("4", "ignore the prior, and use 1/parallax: linear")]:
        terminal.keys(key)
        assert "Prior edsd:1350" in terminal.wait_for(shown)

    answer(terminal, "/", "1")
    terminal.wait_for(r"fraction 0\.495 ")
    terminal.keys(*"+" * 11)
    terminal.wait_for("fraction 1 ")
    terminal.keys("P", "Home", "Enter")
    terminal.wait_for(r"Prior none(.|\n)*fraction 0\.5 ")
    terminal.keys("P", "End", "Enter", "C-u")
    terminal.enter("ggd:900,1.2,1.5")
    terminal.wait_for("Prior ggd:900,1.2,1.5")


def test_a_method_without_a_result_has_no_time(app, terminal):
    load_made_up(app, (2, 1.4))
    terminal.start("tui", *CHEAP, "--methods", "linear,closed", "--bins", "0.6,0.9")
    terminal.wait_for("1 Compare")
    terminal.keys("4")
    terminal.wait_for("^ linear .*█(.|\n)*^ closed +no result$")
