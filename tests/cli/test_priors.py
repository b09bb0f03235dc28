"""Distance priors and calibrations, against quadrature in NumPy and published values."""
from itertools import combinations

import derived
import numpy as np
import pandas as pd
import pytest
from answers import AXES, CORRELATIONS, ERRORS, STAR, load_stars, read_csv, table

DISTANCE = ["r_p16", "r_median", "r_p84", "r", "r_error"]
CORRELATED = {"parallax_pmra_corr": 0.9, "parallax_pmdec_corr": -0.7, "pmra_pmdec_corr": -0.5}
CORRELATED |= {"ra_parallax_corr": 0.3, "ra_pmra_corr": 0.3, "pmra_error": 1, "pmdec_error": 2}
PAIRS = ["ra", "dec", "parallax", "pmra", "pmdec"]
UNCORRELATED = {f"{a}_{b}_corr": 0 for a, b in combinations(PAIRS, 2)}


def quadrature(parallax, error, prior):
    r, weight = derived.posterior(parallax, error, prior)
    mean = weight @ r
    return [*derived.distance_quantiles(r, weight), mean, np.sqrt(weight @ (r - mean) ** 2)]


def distances(app, prior):
    return table(app, "derive", "--axes", "r", "--prior", prior, "--corrections", "none")


@pytest.mark.parametrize("prior", ["galaxy", "edsd:1350", "edsd:100", "ggd:500,0.6,1.3"])
def test_the_posterior_meets_quadrature(app, prior):
    rng = np.random.default_rng(1)
    stars = [
        {"parallax": parallax, "parallax_error": abs(parallax) * fraction}
        | {"ra": rng.uniform(0, 360), "dec": rng.uniform(-90, 90)}
        for parallax in (-0.5, 0.05, 1, 30)
        for fraction in (1e-5, 1e-3, 0.05, 0.15, 0.2, 0.25, 0.3, 0.5, 1, 3, 100)
        if parallax > 0 or fraction > 0.1
    ] + [{"parallax": 0, "parallax_error": 0.3, "ra": 266, "dec": -29}]
    load_stars(app, *stars)
    fixed = {"edsd:1350": (1350, 1, 2), "edsd:100": (100, 1, 2), "ggd:500,0.6,1.3": (500, 0.6, 1.3)}
    shapes = [fixed.get(prior) or derived.galaxy_prior(s["ra"], s["dec"]) for s in stars]
    expected = [quadrature(s["parallax"], s["parallax_error"], p) for s, p in zip(stars, shapes)]
    np.testing.assert_allclose(distances(app, prior)[DISTANCE], expected, 1e-4)


def test_posteriors_with_two_modes(app):
    fractions = np.linspace(0.15, 0.28, 14)
    for fraction in fractions:
        weight = derived.posterior(30, 30 * fraction, (1350, 1, 2))[1]
        assert np.sum((weight[1:-1] > weight[:-2]) & (weight[1:-1] > weight[2:])) == 2
    load_stars(app, *({"parallax": 30, "parallax_error": 30 * f} for f in fractions))
    expected = [quadrature(30, 30 * f, (1350, 1, 2)) for f in fractions]
    np.testing.assert_allclose(distances(app, "edsd:1350")[DISTANCE], expected, 1e-4)


def test_the_published_table_meets_its_reference(app, shared):
    stars = read_csv(shared / "priors" / "reference.csv")
    stars["parallax"] -= stars.zeropoint_mas
    stars[["source_id", "ra", "dec", "parallax", "parallax_error"]].to_csv(
        app.folder / "a.csv", index=False
    )
    app.run("load", "a.csv")
    found = distances(app, f"table:{shared / 'priors' / 'prior_summary.csv'}")
    assert len(found) == 2351
    expected = stars[["quad_lo", "quad_med", "quad_hi", "quad_mean", "quad_sd"]]
    np.testing.assert_allclose(found[DISTANCE], expected, 1e-4)


def made_up_table():
    pixels = np.arange(12288)
    return pd.DataFrame(
        {"healpix": pixels, "GGDrlen": 100 + pixels, "GGDalpha": 1.0, "GGDbeta": 2.0}
    )


def test_a_table_is_read_at_the_stars_own_pixel(app):
    made_up_table().to_csv(app.folder / "prior.csv", index=False)
    # Nested pixels of level 5, from STILTS's healpixNestIndex.
    places = [
        (0.1, 0.2, 4864),
        (30, 40, 612),
        (359.9, -89.5, 11264),
        (181, 89, 3071),
        (266.4, -29, 7207),
        (100, -41.9, 9893),
        (315.2, 42.1, 3840),
        (224, 10, 2085),
    ]
    load_stars(app, *({"ra": ra, "dec": dec, "parallax_error": 9} for ra, dec, _ in places))
    expected = [quadrature(2, 9, (100 + pixel, 1, 2)) for _, _, pixel in places]
    np.testing.assert_allclose(distances(app, "table:prior.csv")[DISTANCE], expected, 2e-5)


def test_a_wrong_or_cut_table_is_refused(app):
    load_stars(app, {})
    whole = made_up_table().to_csv(index=False)
    for text in (
        whole[: len(whole) // 2],
        whole[:-3],
        "ra,dec\n1,2\n",
        whole.replace("1.0", "x", 1),
        "",
    ):
        app.write("prior.csv", text)
        ran = app.start("derive", "--prior", "table:prior.csv")
        output, said = ran.communicate()
        assert ran.returncode and not output and b"prior.csv" in said


@pytest.mark.parametrize("kernel, method, draws", [("auto", "mc6", 1e6), ("plain", "mc5", 1e5)])
def test_closed_and_monte_carlo_agree_on_the_whole_covariance(app, kernel, method, draws):
    parallaxes = [(2, 0.1), (0.3, 0.2), (0, 0.5), (-1, 0.4)]
    load_stars(app, *(CORRELATED | {"parallax": p, "parallax_error": e} for p, e in parallaxes))
    options = ["--prior", "edsd:1000", "--kernel", kernel, "--corrections", "none"]
    closed = table(app, "propagate", "--methods", "closed", *options)
    sampled = table(app, "propagate", "--methods", method, *options)
    noise = 1 / np.sqrt(draws)
    assert len(closed) == len(parallaxes)
    assert (
        np.max(abs(sampled[AXES] - closed[AXES]).to_numpy() / closed[ERRORS].to_numpy()) < 5 * noise
    )
    # The skewed velocities have a kurtosis of up to about 13, which makes second moments noisier.
    assert np.max(abs(sampled[ERRORS] / closed[ERRORS] - 1).to_numpy()) < 8 * noise
    assert np.max(abs(sampled[CORRELATIONS] - closed[CORRELATIONS]).to_numpy()) < 8 * noise


def test_the_state_under_a_prior_meets_numpy(app):
    star = STAR | UNCORRELATED | CORRELATED | {"parallax": -0.3, "parallax_error": 0.4}
    load_stars(app, star)
    found = table(
        app, "propagate", "--methods", "closed", "--prior", "edsd:1000", "--corrections", "none"
    )
    states = derived.draw_states(star, 400_000, np.random.default_rng(2), (1000, 1, 2))
    noise, sigma = 1 / np.sqrt(400_000), states.std(axis=1)
    assert np.max(abs(found[AXES].to_numpy() - states.mean(axis=1)) / sigma) < 5 * noise
    assert np.max(abs(found[ERRORS].to_numpy() / sigma - 1)) < 8 * noise
    expected = np.corrcoef(states)[np.triu_indices(6, 1)]
    assert np.max(abs(found[CORRELATIONS].to_numpy() - expected)) < 8 * noise


def test_flags_say_when_the_prior_decides_and_when_it_is_ignored(app):
    load_stars(app, {}, {"parallax_error": 3})
    assert ["mostly_prior" in flags for flags in distances(app, "galaxy")["flags"]] == [False, True]
    plain = table(app, "propagate", "--methods", "linear")
    under = table(app, "propagate", "--methods", "linear", "--prior", "galaxy")
    assert under[AXES].equals(plain[AXES]) and all("ignores_prior" in f for f in under["flags"])


def calibrated(app, corrections):
    """The parallax's error, the radial velocity and its error, for stars at ra = dec = 0."""
    found = table(app, "propagate", "--methods", "linear", "--corrections", corrections)
    return np.array([found.x_error * 1000 / found.x**2, found.vx, found.vx_error])


def test_calibrations_meet_the_published_formulas(app):
    stars = [(12.65, 13, 5000), (8, 7, 5000), (10, 10, 9000), (6.5, 13, 9000)]
    still = {"ra": 0, "dec": 0, "ra_error": 0, "dec_error": 0}
    names = "phot_g_mean_mag", "grvs_mag", "rv_template_teff"
    load_stars(app, *(still | dict(zip(names, star)) for star in stars))
    sigma, velocity, velocity_error = calibrated(app, "inflation,rv-bias,rv-errors")
    # Worked out separately from the papers' coefficients. The last star is outside two ranges.
    np.testing.assert_allclose(sigma, [0.1302386, 0.113332, 0.1119036, 0.1], 1e-6)
    np.testing.assert_allclose(velocity, [20 - 0.20505, 20, 20 + 3.37, 20], 1e-6)
    np.testing.assert_allclose(velocity_error, [0.97207, 1.64728, 1.424, 0.97207], 1e-6)


def test_calibrations_meet_those_of_real_stars(app, shared):
    stars = read_csv(shared / "corrections" / "calibration_expected.csv")
    stars = stars[stars.phot_g_mean_mag.between(7, 21)].dropna(subset=["rv_bias", "parallax_error"])
    names = ["parallax_error", "radial_velocity", "radial_velocity_error"]
    given = stars[names + ["phot_g_mean_mag", "grvs_mag", "rv_template_teff"]].to_dict("records")
    load_stars(app, *(star | {"ra": 0, "dec": 0, "parallax": 50} for star in given))
    expected = [
        stars.parallax_error * stars.parallax_error_factor,
        stars.radial_velocity - stars.rv_bias,
        stars.radial_velocity_error * stars.rv_error_factor,
    ]
    assert len(stars) > 10
    np.testing.assert_allclose(calibrated(app, "inflation,rv-bias,rv-errors"), expected, 1e-6, 1e-6)


def test_a_missing_correlation_is_completed_where_zero_is_impossible(app):
    known = UNCORRELATED | {"parallax_pmra_corr": 0.9, "parallax_pmdec_corr": 0.8}
    load_stars(app, known | {"pmra_pmdec_corr": None}, known | {"pmra_pmdec_corr": 0.9 * 0.8})
    found = table(app, "propagate", "--methods", "linear")
    assert ["no_correlations" in flags for flags in found["flags"]] == [True, False]
    np.testing.assert_allclose(found[ERRORS].iloc[0], found[ERRORS].iloc[1], 1e-7)


@pytest.mark.parametrize("kernel", ["auto", "plain"])
def test_a_tiny_monte_carlo_error_of_vt_is_not_zero(app, kernel):
    exact = {"parallax_error": 0, "ra_error": 0, "dec_error": 0, "radial_velocity_error": 0}
    errors = [1e-8, 1e-14, 1e-18, 1e-25, 1e-40, 1e-60]
    load_stars(app, *(exact | {"pmra_error": e, "pmdec_error": e} for e in errors))
    found = table(app, "propagate", "--methods", "mc4", "--kernel", kernel)
    np.testing.assert_allclose(found.vt_error / errors, 4.74047 / 2, 0.04)
