"""derive: its numbers against tests/reference/derived.py, its rows, its screen and its files."""
import re
from itertools import combinations

import derived
import numpy as np
import oracle
import pandas as pd
import pytest
from answers import STAR, load_stars, read_csv, table
from astropy.coordinates import SkyCoord
from astropy.table import Table
from scipy.stats import norm

EVERY = "r,vt,distmod,uvw,lsr,cylindrical,lz"
POINTS = ["p16", "median", "p84"]
DRAWS, REFERENCE_DRAWS = 10_000, 40_000
UNCORRELATED = {f"{a}_{b}_corr": 0 for a, b in combinations(oracle.INPUTS[:5], 2)}


def toward(longitude, latitude, distance, fraction):
    """A made-up star with strongly correlated inputs, in a Galactic direction."""
    sky = SkyCoord(longitude, latitude, unit="deg", frame="galactic").icrs
    parallax = 1000 / distance
    return UNCORRELATED | {
        "ra": sky.ra.deg,
        "dec": sky.dec.deg,
        "parallax": parallax,
        "parallax_error": fraction * parallax,
        "parallax_pmra_corr": 0.6,
        "pmra_pmdec_corr": -0.5,
    }


def around(angles, centre):
    return centre + (angles - centre + 180) % 360 - 180


def noise_scores(row, source, rng, prior=None, has_moments=True):
    """Each of derive's numbers less the reference's, in units of their sampling noise."""
    draws = derived.axes(derived.draw_states(source, REFERENCE_DRAWS, rng, prior))
    draws["phi_cyl"] = around(draws["phi_cyl"], row["phi_cyl_median"])
    noise = np.sqrt(1 / DRAWS + 1 / REFERENCE_DRAWS)
    scores, unit = {}, {}
    for axis, values in draws.items():
        for point, level in zip(POINTS, derived.LEVELS):
            below = np.mean(values < row[f"{axis}_{point}"])
            scores[f"{axis}_{point}"] = (below - level) / np.sqrt(level * (1 - level)) / noise
        if has_moments:
            z = unit[axis] = (values - values.mean()) / values.std()
            scores[axis] = (row[axis] - values.mean()) / values.std() / noise
            ratio = row[f"{axis}_error"] / values.std()
            scores[f"{axis}_error"] = (ratio - 1) / np.std(z**2 / 2) / noise
    for (a, x), (b, y) in combinations(unit.items(), 2):
        rho = np.mean(x * y)
        if abs(rho) < 0.999:
            scatter = np.std(x * y - rho * (x**2 + y**2) / 2)
            scores[f"{a}_{b}_corr"] = (row[f"{a}_{b}_corr"] - rho) / scatter / noise
        else:  # so near 1, the scatter of an estimate is far from Gaussian
            assert row[f"{a}_{b}_corr"] == pytest.approx(rho, abs=5e-4), (a, b)
    return pd.Series(scores)


def assert_meets_the_reference(app, sources, prior=None):
    settings = ["--corrections", "none"] + (["--prior", "galaxy"] if prior else [])
    found = table(app, "derive", "--axes", EVERY, "--correlations", *settings)
    assert found.source_id.tolist() == sources.source_id.tolist()
    rng, every = np.random.default_rng(1), []
    for row, source in zip(found.to_dict("records"), sources.to_dict("records")):
        # Nearer 0.2, single draws of the reference itself would decide its variances.
        has_moments = bool(prior) or source["parallax_error"] < 0.15 * source["parallax"]
        shape = prior and prior(source["ra"], source["dec"])
        scores = noise_scores(row, source, rng, shape, has_moments)
        assert (abs(scores) < 5).all(), (source["source_id"], scores[~(abs(scores) < 5)])
        every.append(scores)
    assert np.sqrt(np.mean(pd.concat(every) ** 2)) < 1.25
    return found


def load_made_up(app, *changes):
    load_stars(app, *changes)
    return read_csv(app.folder / "made_up.csv")


def test_simulated_stars_meet_the_reference(app):
    app.run("simulate", 12, "--bins", "6:0:0.3", "-o", "simulated.csv")
    app.run("load", "simulated.csv")
    assert_meets_the_reference(app, read_csv(app.folder / "simulated.csv"))


def test_real_stars_meet_the_reference(app, shared):
    real = read_csv(shared / "gaia" / "dr3_complete.csv").query("parallax > 0")
    ranked = real.iloc[np.argsort(real.parallax_error / real.parallax)]
    inputs = real[oracle.INPUTS].fillna(0).to_numpy().T
    nominal = derived.axes(np.array(oracle.cartesian(*np.radians(inputs[:2]), *inputs[2:])))
    innermost, farthest_round = np.argsort(nominal["r_cyl"]), np.argsort(-abs(nominal["phi_cyl"]))
    extremes = real.iloc[[*innermost[:2], *farthest_round[:2]]]
    chosen = pd.concat([ranked.iloc[::200], ranked.iloc[-150::50], extremes])
    chosen = chosen.drop_duplicates("source_id")
    chosen.to_csv(app.folder / "real.csv", index=False)
    app.run("load", "real.csv")
    assert_meets_the_reference(app, chosen)


def test_stars_near_the_centre_and_across_phi_180_meet_the_reference(app):
    sources = load_made_up(
        app, toward(2, 1, 8000, 0.12), toward(0, 3, 14000, 0.05), toward(0.0002, 3, 14000, 0.05)
    )
    sources["ra_error"] = sources["dec_error"] = 2e4  # so that the draws lie on both sides
    sources.to_csv(app.folder / "wide.csv", index=False)
    app.run("load", "wide.csv")
    centre, *beyond = assert_meets_the_reference(app, sources).itertuples()
    linear = table(app, "derive", 1, "--axes", "r_cyl", "--method", "linear").r_cyl[0]
    assert centre.r_cyl > 1.5 * linear
    for star in beyond:
        assert abs(star.phi_cyl_p16) != pytest.approx(abs(star.phi_cyl_p84), abs=1e-3)
        assert (abs(star.phi_cyl_p16) - 180) * (abs(star.phi_cyl_p84) - 180) < 0
        assert abs(abs(star.phi_cyl) - 180) < 0.01 and star.phi_cyl_error < 0.1


def test_poor_and_negative_parallaxes_meet_the_reference_under_a_prior(app):
    negative = toward(100, 5, 4000, 1) | {"parallax": -0.2}
    sources = load_made_up(app, toward(30, 2, 3000, 0.6), negative, toward(200, 40, 500, 0.05))
    found = assert_meets_the_reference(app, sources, derived.galaxy_prior)
    assert found["flags"].fillna("").str.contains("mostly_prior").tolist()[1:] == [True, False]


def test_auto_is_exact_where_it_can_be(app):
    [source] = load_made_up(app, toward(40, 20, 1500, 0.18)).to_dict("records")
    [row] = table(app, "derive", "--axes", "r,distmod,uvw", "--correlations").to_dict("records")
    state, covariance = oracle.closed(*oracle.observed(source))
    matrix = oracle.frame_map("galactic")[0]
    sigma = np.sqrt(np.diag(matrix @ covariance @ matrix.T))
    assert [row[axis] for axis in "uvw"] == pytest.approx((matrix @ state)[3:], rel=1e-7)
    assert [row[f"{axis}_error"] for axis in "uvw"] == pytest.approx(sigma[3:], rel=1e-7)
    exact = 1500 / (1 + 0.18 * np.array([1, 0, -1]))
    assert [row[f"r_{point}"] for point in POINTS] == pytest.approx(exact, rel=1e-6)
    assert row["distmod_p84"] == pytest.approx(5 * np.log10(exact[2] / 10), rel=1e-6)


def test_from_a_fraction_of_a_fifth_only_the_quantiles_remain(app):
    load_stars(app, {"parallax_error": 0.4}, {"parallax_error": 2})
    ran = app.run("derive", "--format", "csv")
    found = table(app, "derive")
    assert found[["r", "r_error", "u", "w_error"]].isna().all(axis=None)
    assert found.filter(regex="_p16|_median|_p84").notna().all(axis=None)
    assert found["flags"].str.contains("large_fraction").all()
    assert found.r_median[1] == pytest.approx(1000 / (2 + 2 * norm.isf(norm.cdf(1) / 2)))
    assert "--prior galaxy" in ran.stderr


def test_an_analytic_method_gives_no_quantiles_and_flags_what_it_cannot_do(app):
    load_stars(app, {})
    [closed] = table(app, "derive", "--axes", "r,r_cyl", "--method", "closed").to_dict("records")
    assert closed["r"] > 500 and np.isnan([closed["r_median"], closed["r_cyl"]]).all()
    assert "not_covered" in closed["flags"]
    [linear] = app.rows("derive", "--axes", "distmod", "--method", "linear", "--prior", "galaxy")
    assert float(linear["distmod_error"]) == pytest.approx(5 / np.log(10) * 0.05, rel=1e-5)
    assert "ignores_prior" in linear["flags"]


def test_the_columns(app):
    [row] = app.rows("derive", 7, "--axes", "R,VT,z_cyl", "--correlations")
    endings = ["", "_error", "_p16", "_median", "_p84"]
    assert list(row) == [
        "source_id",
        *(axis + ending for axis in ["r", "vt", "z_cyl"] for ending in endings),
        *["r_vt_corr", "r_z_cyl_corr", "vt_z_cyl_corr", "flags"],
    ]
    assert list(app.rows("derive", 7)[0])[1:-1:5] == ["r", "u", "v", "w"]


def test_results_depend_on_neither_threads_nor_row_order(app):
    app.run("simulate", 300, "--bins", "5:0:0.4", "-o", "forward.csv")
    header, *lines = (app.folder / "forward.csv").read_text().splitlines()
    app.write("backward.csv", "\n".join([header, *reversed(lines)]))

    def rows(sample, threads, *more):
        command = ["derive", *more, "--axes", "r,cylindrical", "--correlations", "--format", "csv"]
        return app.run(*command, "--sample", sample, "--threads", threads).stdout.splitlines()[1:]

    app.run("load", "forward.csv")
    app.run("load", "backward.csv")
    forward = rows("forward", 1)
    assert len(forward) == 300 and rows("backward", 3) == forward[::-1]
    assert rows("forward", 2, 200) == [forward[199]]
    assert rows("forward", 1, 9, "--method", "mc:3e5") == rows(
        "forward", 3, 9, "--method", "mc:3e5"
    )


def test_every_star_gets_a_row_in_its_place(app):
    kinds = [{}, {"parallax": -1}, {"radial_velocity": None}, {"parallax": None}]
    # Long runs of either kind, which fill a batch and the queue beside it.
    order = [1, 0, 2, 3] + [1] * 300 + [0] * 140 + [3, 2, 1]
    load_stars(app, *(kinds[kind] for kind in order))
    found = table(app, "derive", "--method", "linear")
    assert found.source_id.tolist() == list(range(1, len(order) + 1))
    assert found.r.notna().tolist() == [kind in (0, 2) for kind in order]
    assert found.u.notna().tolist() == [kind == 0 for kind in order]
    for kind, word in [(1, "parallax_not_positive"), (2, "no_rv"), (3, "no_parallax")]:
        assert [word in flags.split() for flags in found["flags"]] == [k == kind for k in order]
    assert [row["source_id"] for row in app.rows("derive", 4, 2, 1)] == ["4", "2", "1"]
    shown = app.run("derive", "--method", "linear").stdout
    assert re.findall(r"^(\d+) ", shown, re.MULTILINE) == [str(i) for i in found.source_id]
    assert "(302 stars): no result: zero or negative parallax" in shown


def test_an_unknown_star_costs_only_its_own_row(app):
    ran = app.run("derive", 7, 123456789, 8, "-o", "some.csv", status=1)
    assert read_csv(app.folder / "some.csv").source_id.tolist() == [7, 8]
    assert "no source 123456789" in ran.stderr


def test_the_draws_are_those_that_monte_carlo_sums(app):
    load_stars(app, {}, {"parallax": -1}, {"radial_velocity": None})
    draws = table(app, "derive", "--axes", "r,vphi_cyl", "--draws", 500)
    assert list(draws) == ["source_id", "draw", "r", "vphi_cyl"]
    assert draws.source_id.value_counts().to_dict() == {1: 500, 2: 1, 3: 500}
    assert draws[draws.source_id == 2].iloc[0, 1:].isna().all()
    assert draws[draws.source_id == 3].vphi_cyl.isna().all()
    own = draws[draws.source_id == 1]
    [summary] = table(app, "derive", 1, "--axes", "r,vphi_cyl", "--method", "mc:500").itertuples()
    assert own.draw.tolist() == list(range(1, 501))
    assert (own.r.mean(), own.vphi_cyl.median()) == pytest.approx(
        (summary.r, summary.vphi_cyl_median)
    )
    assert np.std(1000 / own.r) == pytest.approx(STAR["parallax_error"], rel=0.12)


@pytest.mark.parametrize(
    "options, words",
    [
        (["--draws", 5, "--method", "linear"], "leave out --method"),
        (["--draws", 5, "--correlations"], "leave out --correlations"),
        (["--draws", 0], "--draws"),
        (["--axes", "uvx"], "there is no axis 'uvx'"),
        (["--axes", ""], "--axes"),
        (["--methods", "linear"], "give it with --method"),
    ],
)
def test_a_bad_option_is_refused(app, options, words):
    assert words in app.run("derive", 7, *options, status=2).stderr


def test_on_screen_values_are_rounded_to_their_errors_and_skew_is_shown(app):
    load_stars(app, {"parallax_error": 0.0049}, {"parallax_error": 0.36})
    shown = app.run("derive", "--axes", "r").stdout
    assert re.search(r"^1 +500\.0 \+-1\.2 ", shown, re.MULTILINE)
    assert re.search(r"^2 +500 \+110 -76 ", shown, re.MULTILINE)  # 500/0.82 and 500/1.18
    assert "median" in shown


def test_many_axes_and_a_long_name_still_fit_the_screen(app):
    load_stars(app, {"source_id": 2**62, "name": "é" * 70}, {"parallax_error": 0.3})
    shown = app.run("derive", "--axes", "state," + EVERY).stdout
    assert max(map(len, shown.splitlines())) <= 80
    for axis in "x", "distmod", "w_lsr", "phi_cyl", "lz":
        assert len(re.findall(rf" {axis} \(", shown)) == 1


@pytest.mark.parametrize("name", ["table.ecsv", "table.fits", "table.vot"])
def test_a_saved_table_has_units_and_says_what_it_rests_on(app, name):
    load_stars(
        app, {"ref_epoch": 2016, "phot_g_mean_mag": 12}, {"ref_epoch": 2016, "parallax": None}
    )
    options = ["--axes", "r,u_lsr,lz", "--prior", "edsd:1350", "--lsr", "10,11,7.5"]
    app.run("derive", *options, "-o", name)
    saved = Table.read(app.folder / name)
    assert saved["u_lsr_p84"].unit == "km/s" and saved["lz_error"].unit == "kpc km/s"
    assert saved["lz"][0] == table(app, "derive", *options).lz[0] and saved["r"].mask[1]
    text = (app.folder / name).read_bytes().decode("latin-1")
    for fact in "edsd:1350", "10,11,7.5", "8277", "2016", "zeropoint (0 of 1 star)", "10,000 draws":
        assert fact in text
