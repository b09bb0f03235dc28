"""coverage, and the honesty of a prior's intervals: estimates against the truth."""
import math

import numpy as np
import pandas as pd
import pytest
from answers import KM_S, STAR, load_stars, table

ONE_BIN = ["--bins", "0,2"]
WITHIN_1, WITHIN_2 = math.erf(1 / math.sqrt(2)), math.erf(2 / math.sqrt(2))


def cover(app, *options, trials=20000):
    return table(app, "coverage", *ONE_BIN, "--trials", trials, *options)


def share_below(deviate):
    return (1 + math.erf(deviate / math.sqrt(2))) / 2


def assert_share(found, expected, count):
    """To four standard errors."""
    assert abs(found - expected) < 4 * math.sqrt(expected * (1 - expected) / count)


def test_second_order_doubles_the_bias_of_one_over_the_parallax(app):
    load_stars(app, {"parallax": 1, "parallax_error": 0.15})
    found = cover(app, "--methods", "linear,second", trials=100000)
    assert list(found)[:9] == (
        "bin_low bin_high method axis count mean_offset median_offset within_1 within_2".split()
    )
    u = np.linspace(0.25, 1.75, 150001)
    weight = np.exp(-(((u - 1) / 0.15) ** 2) / 2)
    estimates = {
        "linear": (1 / u, 0.15 / u**2),
        "second": (1 / u + 0.15**2 / u**3, np.sqrt(0.15**2 / u**4 + 2 * 0.15**4 / u**6)),
    }
    for row in found.itertuples():
        mean, error = estimates[row.method]
        assert (row.axis, row.count, row.unanswered) == ("r", 100000, 0)
        assert row.mean_offset == pytest.approx(np.average(mean - 1, weights=weight), abs=0.002)
        assert row.median_offset == pytest.approx(mean[len(u) // 2] - 1, abs=0.003)
        for errors, share in [(1, row.within_1), (2, row.within_2)]:
            expected = np.average(abs(mean - 1) <= errors * error, weights=weight)
            assert_share(share, expected, row.count)
    assert found.mean_offset[1] / found.mean_offset[0] == pytest.approx(2.1, abs=0.15)


def test_trials_carry_the_stars_correlations(app):
    """Without them the velocities would scatter three times as far as their errors say."""
    star = {"parallax": 1, "parallax_error": 0.01, "pmra": 10, "pmra_error": 0.1, "pmdec": 0}
    star |= {"pmdec_error": 0.01, "parallax_pmra_corr": 0.9, "radial_velocity_error": 0.05}
    load_stars(app, star)
    for row in cover(app, "--methods", "linear", "--axes", "uvw,vt,lz").itertuples():
        assert_share(row.within_1, WITHIN_1, row.count)
        assert_share(row.within_2, WITHIN_2, row.count)


def test_an_offset_is_relative_for_a_positive_axis_and_otherwise_in_its_unit(app):
    load_stars(app, {"ra": 0, "dec": 0, "parallax_error": 0.3, "pmdec_error": 0, "pmra_error": 0})
    found = cover(app, "--methods", "linear", "--axes", "r,x,vt,vy").set_index("axis").mean_offset
    assert found["x"] == pytest.approx(500 * found["r"])
    assert found["vt"] == pytest.approx(found["r"])
    assert found["vy"] == pytest.approx(KM_S * 5 / 2 * found["r"])


def test_trials_without_an_answer_are_counted(app):
    """At f = 1 the parallax is negative 16% of the time, and closed needs it above 4."""
    load_stars(app, {"parallax": 1, "parallax_error": 1})
    found = cover(app, "--methods", "linear,closed").set_index("method")
    assert (found["count"] + found.unanswered).tolist() == [20000, 20000]
    assert_share(found.unanswered["linear"] / 20000, share_below(-1), 20000)
    assert_share(found.unanswered["closed"] / 20000, share_below(3), 20000)
    shown = app.run("coverage", *ONE_BIN, "--trials", 20000, "--methods", "linear").stdout
    assert f"{found.unanswered['linear']:,} for linear" in " ".join(shown.split())

    found = cover(app, "--methods", "linear,closed", "--prior", "edsd:500", trials=2000)
    assert found.unanswered[0] > 200 and found.unanswered[1] == 0


def test_the_truth_is_corrected_once_and_needs_the_measurements(app):
    covered = {"phot_g_mean_mag": 14, "astrometric_params_solved": 31, "radial_velocity": None}
    covered |= {"nu_eff_used_in_astrometry": 1.5, "parallax": 0.1, "parallax_error": 0.0001}
    load_stars(app, covered, {"parallax_error": 0.002})
    chosen = ["--methods", "linear", "--axes", "r,u"]
    assert "zeropoint (1 of 2 stars)" in " ".join(app.run("coverage", *chosen).stdout.split())
    found = cover(app, *chosen, trials=2000)
    assert found["count"].tolist() == [4000, 2000] and not found.unanswered.any()
    assert_share(found.within_1[0], WITHIN_1, 4000)


@pytest.mark.parametrize("place", [{"dec": 90}, {"ra": 266.4051, "dec": -28.9362, "parallax": 0.1}])
def test_a_pole_and_the_far_side_of_the_galaxy(app, place):
    """Behind the centre phi is 180 degrees, and trials fall on both sides of that."""
    load_stars(app, place | {"parallax_error": 0.001, "ra_error": 1000, "dec_error": 1000})
    for row in cover(app, "--methods", "linear", "--axes", "phi_cyl,u", trials=3000).itertuples():
        assert row.unanswered == 0 and abs(row.mean_offset) < 0.1
        assert_share(row.within_1, WITHIN_1, row.count)


def test_results_follow_the_seed_alone_and_are_not_cached(app):
    chosen = ["coverage", "--per-bin", 2, "--trials", 5]
    first = table(app, *chosen, "--threads", 1)
    assert first.method.unique().tolist() == ["linear", "second", "closed", "mc3"]
    assert first.equals(table(app, *chosen, "--threads", 3))
    assert not first.equals(table(app, *chosen, "--seed", 2))
    app.run(*chosen, "--methods", "mc5", "--bins", "0,0.1")
    assert app.rows("cache")[0]["results"] == "0"
    shown = app.run(*chosen).stdout
    assert max(map(len, shown.splitlines())) <= 80 and "'demo' (simulated)" in shown


@pytest.mark.parametrize(
    "options, words", [(["--trials", 0], "--trials"), (["--trials", 10**7], "lower --trials")]
)
def test_absurd_counts_of_trials_are_refused(app, options, words):
    assert words in app.run("coverage", *options, status=2).stderr


@pytest.mark.parametrize(
    "prior, length, alpha, beta", [("edsd:1000", 1000, 1, 2), ("ggd:2500,1.6,0.9", 2500, 1.6, 0.9)]
)
def test_the_68_percent_interval_holds_the_truth_of_stars_drawn_from_the_prior(
    app, prior, length, alpha, beta
):
    """Under p(r) = r^beta exp(-(r/L)^alpha), (r/L)^alpha follows a gamma distribution."""
    rng, count = np.random.default_rng(7), 12000
    truth = length * rng.gamma((beta + 1) / alpha, size=count) ** (1 / alpha)
    error = 10 ** rng.uniform(-2, 0.3, count)
    measured = 1000 / truth + error * rng.normal(size=count)
    stars = {"source_id": np.arange(count) + 1, "parallax": measured, "parallax_error": error}
    pd.DataFrame(STAR | stars).to_csv(app.folder / "drawn.csv", index=False)
    app.run("load", "drawn.csv")

    def holds_truth(prior):
        found = table(app, "derive", "--axes", "r", "--prior", prior).sort_values("source_id")
        return ((found.r_p16 <= truth) & (truth <= found.r_p84)).to_numpy()

    # The promise holds for any choice of stars that is made from the measurements alone.
    inside, poor = holds_truth(prior), measured < 5 * error
    for chosen in [error > 0, ~poor, poor & (measured > 0), measured <= 0]:
        assert chosen.sum() > 1000
        assert_share(inside[chosen].mean(), WITHIN_1, chosen.sum())
    assert holds_truth("edsd:200")[poor].mean() < 0.4
