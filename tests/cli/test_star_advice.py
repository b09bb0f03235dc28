"""What show, explain and propagate say about a star: verdicts, hints, and what they rest on."""
import re

import numpy as np
import pytest
from answers import STAR, load_stars, read_csv, table

QUICK = ["--methods", "linear,second,closed,mc4", "--reference", "mc5"]
REAL = "5929246508730155392"
# Enough for every correction to apply.
BRIGHT = {
    "phot_g_mean_mag": 12.65,
    "nu_eff_used_in_astrometry": 1.5,
    "astrometric_params_solved": 31,
    "grvs_mag": 12,
    "rv_template_teff": 5000,
}


def said(app, *arguments, **options):
    """Both outputs, without their line breaks."""
    ran = app.run(*arguments, **options)
    return " ".join((ran.stdout + ran.stderr).split())


@pytest.mark.parametrize("frame", ["equatorial", "galactic", "galactocentric"])
def test_the_verdict_is_measured_from_the_sun(app, frame):
    command = ["show", "Proxima Centauri", "--with", "fraction=0.19", "--frame", frame]
    command += ["--methods", "linear,mc3", "--reference", "closed"]
    words = said(app, *command)
    assert "linear has means 3.9% off" in words and "typically 0.7% in means" in words
    assert re.search(r"linear 1\.3020 0\.2474 \S+ \S+ 3\.93", words)
    # The table for scripts still measures from the frame's origin.
    in_csv = table(app, *command).dr[0]
    assert in_csv < 1e-5 if frame == "galactocentric" else in_csv == pytest.approx(0.0394, abs=1e-4)


def test_more_draws_are_never_the_advice_near_zero_parallax(app):
    poor = said(app, "show", 7, "--with", "fraction=0.5", *QUICK)
    assert "more samples" not in poor and "More draws only make that worse" in poor
    noisy = said(
        app, "show", 7, "--with", "fraction=0.19", "--methods", "linear", "--reference", "mc3"
    )
    assert "more samples" not in noisy and "Use --reference closed" in noisy


def test_a_dominated_reference_gives_no_verdict(app):
    load_stars(app, *[{"parallax_error": 0.399}] * 12)
    flags = table(app, "propagate", "--methods", "mc6")["flags"]
    star = flags.str.contains("dominated").idxmax() + 1
    words = said(app, "show", star, "--methods", "closed", "--reference", "mc6")
    assert "none, since one draw" in words and "Use --reference closed" in words
    words = said(app, "show", star, "--methods", "mc6", "--reference", "closed")
    assert "mc6 is unreliable" in words


@pytest.mark.parametrize(
    "options, words",
    [
        (["--methods", "closed", "--reference", "closed"], "no method to compare"),
        (["--methods", "closed", "--reference", "linear"], "linear is itself an approximation"),
        (
            ["--methods", "closed", "--reference", "second", "--prior", "galaxy"],
            "ignores the prior",
        ),
        (["--methods", "linear", "--reference", "closed", "--axes", "lz"], "Use --reference mc4"),
    ],
)
def test_a_verdict_owns_up_to_an_unfit_reference(app, options, words):
    assert words in said(app, "show", 7, *options).split("catalogue")[0]


def test_the_conclusion_is_on_the_first_screen_and_on_the_last(app):
    lines = app.run("show", REAL, *QUICK).stdout.splitlines()
    first, last = " ".join(lines[:12]), " ".join(lines[-6:])
    assert "r = 5330 +650 -520 pc" in first and "good enough for this star: closed" in first
    assert "linear has means" in last and "Good enough: closed" in last


def test_notes_are_folded_into_one(app):
    load_stars(app, {"radial_velocity": None, "ra_error": None})
    words = said(app, "show", 1, *QUICK)
    assert words.count("Note:") == 1
    assert "no radial velocity" in words and "position errors missing" in words


def test_a_poor_parallax_leads_with_quantiles_and_a_command_that_works(app):
    load_stars(app, {"parallax_error": 0.6})
    lines = app.run("show", 1, *QUICK).stdout.splitlines()
    assert "500 +210 -120 pc" in " ".join(lines[:6])  # 1000/1.4 and 1000/2.6
    assert lines[-1] in lines[:8] and "Means and errors" not in " ".join(lines)
    better = said(app, *lines[-1].split())
    assert "prior galaxy" in better and re.search(r"r = \d+ \+", better)


def test_quantiles_are_not_advised_for_a_parallax_within_its_error_of_zero(app):
    load_stars(app, {"parallax_error": 4})
    words = said(app, "show", 1, *QUICK)
    assert "lower limit is 100 pc" in words and "median" not in words


def test_a_negative_parallax_gives_a_lower_limit_and_a_command(app):
    load_stars(app, {"parallax": -0.1, "parallax_error": 0.25}, {"parallax": -1})
    words = said(app, "show", 1, status=1)
    assert "lower limit is 2000 pc" in words and "show 1 --prior galaxy" in words
    assert "more from the prior" in said(app, "show", 1, "--prior", "galaxy", *QUICK)
    faulty = said(app, "show", 2, status=1)
    assert "probably faulty" in faulty and "lower limit" not in faulty


def test_show_judges_the_axes_that_it_is_given(app):
    command = ["show", REAL, "--axes", "r,v,r_cyl", "--with", "fraction=0.12", *QUICK]
    found = table(app, *command).set_index("method")
    usual = list(table(app, "show", REAL, *QUICK).set_index("method"))
    added = "d_r dsigma_r_axis v v_error d_v dsigma_v_axis r_cyl r_cyl_error d_r_cyl dsigma_r_cyl"
    assert list(found) == usual + added.split()
    reference, linear = found.loc["mc5"], found.loc["linear"]
    assert linear.d_r_cyl == pytest.approx(
        abs(linear.r_cyl - reference.r_cyl) / reference.r_cyl_error
    )
    assert linear.dsigma_v_axis == pytest.approx(abs(linear.v_error / reference.v_error - 1))
    words = said(app, *command)
    assert "good enough for this star: mc4." in words and "closed has no formula" in words


def test_show_gives_the_size_of_every_correction(app):
    load_stars(app, BRIGHT)
    words = said(app, "show", 1, "--corrections", "full", *QUICK)
    g, grvs = 12.65, 12
    assert f"inflation {0.21 + 1.141 + 0.0040 * g - 0.00062 * g**2:.3f}" in words
    assert f"rv-bias {0.02755 * grvs**2 - 0.55863 * grvs + 2.81129:+.3f} km/s" in words
    assert f"rv-errors {16.554 - 2.4899 * grvs + 0.09933 * grvs**2:.3f}" in words
    assert "Not applied" not in words
    load_stars(app, {"phot_g_mean_mag": 12})
    assert "Not applied to this star: zeropoint." in said(app, "show", 1, *QUICK)


def test_a_near_miss_suggests_the_star(app):
    assert "did you mean 'Proxima Centauri'?" in said(app, "show", "proxima", status=1)


@pytest.mark.parametrize("form", ["table", "csv"])
@pytest.mark.parametrize("command", ["show", "explain", "propagate", "derive"])
def test_every_output_states_what_it_rests_on(app, command, form):
    load_stars(app, {"ref_epoch": 2016.25})
    options = ["--axes", "x"] if command == "derive" else QUICK
    options = options + ["--frame", "galactocentric", "--prior", "edsd:900", "--format", form]
    words = said(app, command, 1, *options)
    for fact in "Epoch J2016.25", "galactocentric frame", "R0 = 8277", "prior edsd:900":
        assert fact in words
    assert "zeropoint (0 of 1 star)" in words or "Not applied to this star: zeropoint" in words
    assert command == "derive" or re.search("ignores.(the )?prior", words)


@pytest.mark.parametrize("command", ["show", "explain", "propagate"])
def test_every_table_can_be_saved(app, command):
    app.run(command, 7, *QUICK, "-o", "saved.csv")
    assert read_csv(app.folder / "saved.csv").equals(table(app, command, 7, *QUICK))


def test_a_typed_star_is_not_credited_to_the_sample(app):
    app.run("derive", "--with", "parallax=1,fraction=0.1", "-o", "typed.ecsv")
    assert "demo" not in (app.folder / "typed.ecsv").read_text()


def test_bad_stars_do_not_cost_propagate_its_good_rows(app):
    load_stars(app, {}, {"parallax": -1}, {"name": "HD 1"})
    command = ["propagate", 1, 123456789, 2, "HD", 1, "HD", 3, "--methods", "linear"]
    assert table(app, *command, status=1).source_id.tolist() == [1, 3]
    words = said(app, *command, status=1)
    for cause in "no source 123456789", "mirror the star", "named 'HD 3'", "3 stars were skipped":
        assert cause in words


def test_an_unknown_name_does_not_swallow_the_id_after_it(app):
    rows = app.rows("propagate", 7, "nobody", 8, "--methods", "linear", status=1)
    assert [row["source_id"] for row in rows] == ["7", "8"]


def test_a_what_if_says_which_error_it_keeps(app):
    load_stars(app, {})
    change = ["--with", "radial_velocity=5", "--methods", "linear", "--reference", "closed"]
    assert "keeps the catalogue's error, 1 km/s" in said(app, "show", 1, *change)
    assert "each star keeps its own error" in said(app, "propagate", *change)
    assert "keeps" not in said(app, "show", 1, *change, "--with", "radial_velocity_error=2")


@pytest.mark.parametrize("name", ["rv", "RV"])
def test_the_note_follows_a_short_name_too(app, name):
    words = said(app, "propagate", 7, "--with", f"{name}=5", "--methods", "linear")
    assert "changes radial_velocity, but keeps the catalogue's error" in words


def test_a_what_if_applies_to_a_whole_sample(app):
    load_stars(app, {}, {"parallax": 4})
    command = ["propagate", "--with", "fraction=0.1", "--methods", "linear"]
    assert table(app, *command).r_error.tolist() == pytest.approx([50, 25])
    assert "with fraction=0.1" in said(app, *command, "--format", "csv")


@pytest.mark.parametrize("axis", ["w", "distmod", "phi_cyl", "vphi_cyl", "lz"])
def test_explain_follows_any_axis(app, axis):
    load_stars(app, {"parallax_pmra_corr": 0.5})
    shown = app.run("explain", 1, "--axis", axis.upper(), "--reference", "mc3").stdout
    assert max(map(len, shown.splitlines())) <= 80

    def value(**changes):
        typed = {name: value for name, value in (STAR | changes).items() if name != "source_id"}
        change = ",".join(f"{name}={value}" for name, value in typed.items())
        return table(app, "derive", "--with", change, "--axes", axis, "--method", "linear")[axis][0]

    def parallax_row(after):
        return [float(x) for x in re.search("\n  parallax (.*)", shown.split(after)[1])[1].split()]

    low, centre, high = value(parallax=1.99), value(), value(parallax=2.01)
    assert parallax_row("(J s)^2")[0] == pytest.approx((high - low) / 0.02, rel=1e-3)
    assert parallax_row("\n  H  ")[2] == pytest.approx((high - 2 * centre + low) / 1e-4, rel=2e-3)
    budget = table(app, "explain", 1, "--axis", axis).query("output == @axis")
    [linear] = table(app, "derive", 1, "--axes", axis, "--method", "linear").to_dict("records")
    assert np.sqrt(budget.variance.sum()) == pytest.approx(linear[f"{axis}_error"], rel=1e-4)


def test_explain_does_not_present_a_poor_parallax_as_sound(app):
    words = said(app, "explain", 7, "--axis", "r", "--with", "fraction=0.6", "--reference", "mc3")
    assert "no usable mean" in words and "more draws do not help" in words
    assert "by about f^2" not in words and "error/sqrt(N)" not in words


def test_explain_works_through_the_posterior_of_a_negative_parallax(app):
    typed = ["--with", "parallax=-0.1,parallax_error=0.3", "--prior", "edsd:1000"]
    words = said(app, "explain", *typed, "--axis", "r", "--reference", "mc3")
    r = np.linspace(1, 5e4, 50_000)
    weight = r**2 * np.exp(-r / 1000 - (-0.1 - 1000 / r) ** 2 / 0.18)
    assert float(re.search(r"closed: r = (\S+)", words)[1]) == pytest.approx(
        r @ weight / weight.sum()
    )
    assert "L = 1000 pc, alpha = 1, beta = 2" in words and "linear:" not in words
