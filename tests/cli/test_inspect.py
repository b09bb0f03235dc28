"""show and explain, with and without a what-if."""
import re

import numpy as np
import pytest
from answers import AXES, load_stars, table

QUICK = ["--methods", "linear,second,closed,mc4", "--reference", "mc5"]
STAR = "5929246508730155392"


def numbers_after(label, text):
    line = re.search(rf"^ *{re.escape(label)} +(-?\d.*)", text, re.MULTILINE).group(1)
    return [float(word) for word in line.split()]


def test_a_star_goes_by_id_designation_or_name(app):
    names = [
        ["5853498713190525696"],
        ["Gaia DR3 5853498713190525696"],
        ["proxima", "centauri"],
        ["Gaia", "DR3", "5853498713190525696"],
    ]
    [shown] = {app.run("show", *name, *QUICK).stdout for name in names}
    assert shown.startswith(
        "Gaia DR3 5853498713190525696 (Proxima Centauri), in the sample 'stars'"
    )
    assert max(map(len, shown.splitlines())) <= 80


def test_the_current_sample_is_searched_first(app):
    load_stars(app, {"parallax": 4})
    assert app.rows("show", 1, *QUICK)[0]["r"] == "250"
    assert "Simulated star 1" in app.run("show", 1, "--sample", "demo", *QUICK).stdout


def test_an_unknown_star_says_where_it_was_looked_for(app):
    said = app.run("show", 123456789, status=1).stderr
    assert "in the samples demo, stars" in said and "download 123456789" in said
    assert "no source" in app.run("show", f"Gaia DR2 {STAR}", status=1).stderr
    load_stars(app, {"name": "Twin"}, {"name": "twin"})
    assert "names both 1 and 2" in app.run("show", "Twin", status=1).stderr


def test_shapes_are_those_of_one_over_a_gaussian(app):
    shown = app.run("show", "--with", "parallax=1,fraction=0.1", *QUICK).stdout
    p16, median, p84, skewness, kurtosis = numbers_after("r (pc)", shown)
    assert np.allclose(
        [p16, median, p84], 1000 / (1 + 0.0994458 * np.array([1, 0, -1])), rtol=0.003
    )
    # From numerical integration; the leading terms are 6 f and 72 f^2.
    assert abs(skewness - 0.655) < 0.05 and abs(kurtosis - 0.91) < 0.2


def test_the_verdict_follows_the_deviations(app):
    precise = app.run(
        "show", 1, "--with", "fraction=0.01", "--methods", "linear", "--reference", "closed"
    ).stdout
    assert "enough for this star: linear." in " ".join(precise.split())
    poor = app.run(
        "show",
        STAR,
        "--with",
        "fraction=0.15",
        "--methods",
        "linear,second",
        "--reference",
        "closed",
    ).stdout
    assert "none of the other methods" in " ".join(poor.split())
    assert "linear has means 2.4% off" in poor and "second has good means" in poor


def test_doubtful_stars_get_warnings(app):
    load_stars(app, {"ruwe": 1.5, "duplicated_source": True, "parallax_error": 0.8}, {"ruwe": 1.3})
    shown = app.run("show", 1, *QUICK).stdout
    for words in [
        "Warning: RUWE above 1.4",
        "Warning: a duplicated source",
        "Warning: one draw",
        "Quote the median",
    ]:
        assert words in " ".join(shown.split())
    assert "Warning" not in app.run("show", 2, *QUICK).stdout


def test_without_a_radial_velocity_only_the_position_is_shown(app):
    load_stars(app, {"radial_velocity": None})
    shown = app.run("show", 1, *QUICK).stdout
    assert "x (pc)" in shown and "vx" not in shown and "no radial velocity" in shown
    assert "this star has no vx" in app.run("explain", 1, "--axis", "vx", status=1).stderr


@pytest.mark.parametrize("command", [["show"], ["explain"], ["propagate"], ["plot", "corner"]])
def test_a_negative_parallax_is_explained_and_not_mirrored(app, command):
    load_stars(app, {"parallax": -0.3})
    ran = app.run(*command, 1, status=1)
    assert "mirror the star" in ran.stderr and ran.stdout == ""


def test_a_what_if_changes_the_result_and_nothing_stored(app):
    before = app.run("sources", "--sample", "stars", "--format", "csv").stdout
    [row] = table(
        app, "show", STAR, "--with", "fraction=0.18", "--methods", "linear", "--reference", "linear"
    ).itertuples()
    assert row.parallax_fraction == pytest.approx(0.18) and row.r_error == pytest.approx(
        0.18 * row.r
    )
    assert app.run("sources", "--sample", "stars", "--format", "csv").stdout == before


def test_a_typed_star_equals_the_same_star_loaded(app):
    load_stars(app, {"pmra_pmdec_corr": 0.9})
    typed = (
        "ra=30,dec=40,ra_error=0.02,dec_error=0.02,parallax=2,parallax_error=0.1,"
        "pmra=5,pmra_error=0.03,"
        "pmdec=-7,pmdec_error=0.03,radial_velocity=20,radial_velocity_error=1,"
        "pmra_pmdec_corr=0.9,correlations=0"
    )
    settings = ["--methods", "second", "--reference", "closed"]
    by_hand, loaded = table(app, "show", "--with", typed, *settings), table(
        app, "show", 1, *settings
    )
    assert by_hand.loc[:, "x":"vt_error"].equals(loaded.loc[:, "x":"vt_error"])


@pytest.mark.parametrize(
    "change, words",
    [
        ("paralax=1", "there is no 'paralax'"),
        ("parallax", "is not NAME=NUMBER"),
        ("fraction=0.1,parallax_error=1", "give only one"),
        ("ra=1", "describe a star with at least"),
    ],
)
def test_a_bad_what_if_is_refused(app, change, words):
    assert words in app.run("show", "--with", change, status=2).stderr


@pytest.mark.parametrize(
    "axis, frame",
    [("x", "equatorial"), ("vy", "galactic"), ("vz", "galactocentric"), ("vt", "equatorial")],
)
def test_explains_steps_add_up_to_what_the_methods_give(app, axis, frame):
    settings = ["--frame", frame, "--reference", "mc5"]
    shown = app.run("explain", STAR, "--axis", axis, *settings).stdout
    assert max(map(len, shown.splitlines())) <= 80
    states = table(
        app, "propagate", STAR, "--methods", "linear,second,closed,mc5", *settings
    ).set_index("method")
    for method, state in states.iterrows():
        assert f"{method}: {axis} = {state[axis]:.10g} +- {state[axis + '_error']:.7g}" in shown

    # With a pencil: the printed J, C and H must give the methods' results, to their printed digits.
    names = ["ra", "dec", "parallax", "pmra", "pmdec", "rv"]

    def matrix(corner):
        lower = np.zeros((6, 6))
        for i, name in enumerate(names):
            lower[i, : i + 1] = numbers_after(name, shown.split(f"\n  {corner}   ")[1])
        return lower + np.tril(lower, -1).T

    jacobian = np.array([numbers_after(name, shown.split("(J s)^2")[1])[0] for name in names])
    covariance, hessian = matrix("C"), matrix("H")
    linear, second = states.loc["linear"], states.loc["second"]
    assert jacobian @ covariance @ jacobian == pytest.approx(linear[axis + "_error"] ** 2, rel=1e-3)
    assert np.trace(hessian @ covariance) / 2 == pytest.approx(
        second[axis] - linear[axis], rel=1e-3
    )


def test_the_error_budget_adds_up_to_the_linear_variance(app):
    budget = table(app, "explain", STAR, "--reference", "mc3", "--frame", "galactic")
    [linear] = table(app, "propagate", STAR, "--methods", "linear", "--frame", "galactic").to_dict(
        "records"
    )
    totals = budget.groupby("output")[["variance", "share"]].sum()
    for output in AXES + ["r", "vt"]:
        assert totals.share[output] == pytest.approx(1)
        assert totals.variance[output] == pytest.approx(linear[output + "_error"] ** 2)
    plain = table(app, "explain", STAR, "--reference", "mc3", "--with", "correlations=0")
    assert (plain[plain.input == "correlations"].share == 0).all()


def test_a_verdict_does_not_rest_on_luck(app):
    for seed in range(1, 7):
        settings = ["--methods", "mc3", "--reference", "closed", "--seed", seed]
        assert "mc3 is too noisy" in app.run("show", STAR, *settings).stdout
    assert "reference is too noisy" in app.run("show", STAR, "--reference", "mc3").stdout


def test_flags_say_what_is_so(app):
    load_stars(app, {"parallax_error": 0.4}, {"parallax_error": 0.399}, {"parallax_error": 2e-4})
    flags = table(app, "propagate", "--methods", "second")["flags"]
    assert flags.str.contains("large_fraction").tolist() == [True, False, False]
    assert "dominate" not in app.run("propagate", 3, "--methods", "mc:2,mc:3,mc:5").stdout


def test_propagate_owns_up_to_a_what_if_and_takes_a_typed_star(app):
    change = ["--with", "parallax=4,parallax_error=0.1", "--methods", "linear"]
    assert "with parallax=4" in app.run("propagate", STAR, *change).stdout
    assert "with parallax=4" in app.run("propagate", STAR, *change, "--format", "csv").stderr
    assert table(app, "propagate", *change)[["source_id", "r"]].values.tolist() == [[0, 250]]


def test_a_what_if_does_not_misreport_an_unusable_star(app):
    load_stars(app, {"parallax": -0.3})
    assert "-0.3 +- 0.1 mas" in app.run("show", 1, "--with", "fraction=0.1", status=1).stderr


def test_explains_arithmetic_holds_where_vt_is_sampled(app):
    load_stars(app, {"pmra": 0.03, "pmdec": 0.04})
    shown = app.run("explain", 1, "--axis", "vt", "--reference", "mc4").stdout
    assert f"F(b) = {4.740470463533348 * 0.05 / 2:.10g}" in shown
    given = table(app, "propagate", 1, "--methods", "linear").vt[0]
    assert f"mc4's vt instead, {given:.7g}" in " ".join(shown.split())
