"""`pair`, against the reference program."""
import gzip
from itertools import combinations

import derived
import numpy as np
import oracle
import pytest
from answers import load_stars, read_csv, table
from astropy.table import Table

QUANTITIES = ["theta", "separation", "dv", "angle"]
RAW = ["--corrections", "none"]
CORRELATIONS = [f"{a}_{b}_corr" for a, b in combinations(oracle.INPUTS[:5], 2)]
FIRST = dict.fromkeys(CORRELATIONS, 0.4) | {"parallax": 40, "pmra": 300, "pmdec": -200}
SECOND = FIRST | {"ra": 30.02, "dec": 40.01, "pmra": 300.4, "pmdec": -200.3}
SECOND["pmra_pmdec_corr"] = -0.3
NO_RV = {"radial_velocity": None, "radial_velocity_error": None}


def pair(app, *arguments):
    [row] = table(app, "pair", *arguments, *RAW).fillna({"flags": ""}).to_dict("records")
    return row


def observed(app):
    return [oracle.observed(row) for row in read_csv(app.folder / "made_up.csv").to_dict("records")]


def test_values_errors_and_quantiles_meet_the_reference(app):
    load_stars(app, FIRST, SECOND)
    stars, rng = observed(app), np.random.default_rng(1)

    def draw(mean, covariance):
        sigma = np.sqrt(np.diag(covariance))
        return mean + sigma * rng.multivariate_normal(
            np.zeros(6), covariance / np.outer(sigma, sigma), 6000
        )

    drawn = np.array([derived.pair(*two) for two in zip(draw(*stars[0]), draw(*stars[1]))])
    linear, sampled = pair(app, 1, 2, "--method", "linear"), pair(app, 1, 2, "--method", "mc5")
    for name, nominal, values in zip(QUANTITIES, derived.pair(stars[0][0], stars[1][0]), drawn.T):
        assert linear[name] == pytest.approx(nominal, rel=1e-9)
        for found in linear, sampled:
            assert found[f"{name}_error"] == pytest.approx(values.std(), rel=0.04)
        columns = [name, f"{name}_p16", f"{name}_median", f"{name}_p84"]
        expected = [values.mean(), *np.quantile(values, derived.LEVELS)]
        assert [sampled[c] for c in columns] == pytest.approx(expected, abs=0.08 * values.std())
    assert sampled["flags"] == ""


def test_the_published_pairs(app, shared):
    path = shared / "gaia" / "pairs.csv"
    app.run("load", path)
    ids = read_csv(path).source_id.to_numpy().reshape(-1, 2)[:3]
    app.write("list.txt", "".join(f"{a} {b}\n" for a, b in ids))
    found = table(app, "pair", "--list", "list.txt", "--method", "linear", *RAW)
    assert found.separation.tolist() == pytest.approx([110.46771, 593.69992, 568.93888], abs=1e-5)
    assert found.dv.tolist() == pytest.approx([1.82140, 0.82458, 1.09492], abs=1e-5)
    assert found.angle.tolist() == pytest.approx([59.710, 3.642, 86.485], abs=1e-3)


def test_the_radial_velocity_is_the_first_then_the_second_then_assumed(app):
    zero = {"radial_velocity": 0, "radial_velocity_error": 30}
    load_stars(app, FIRST, SECOND, FIRST | NO_RV, SECOND | NO_RV, FIRST | zero)
    both, first, second, neither, stated = (
        pair(app, *ids, "--method", "linear") for ids in [(1, 2), (1, 4), (3, 2), (3, 4), (5, 2)]
    )
    assert both["dv"] == first["dv"] == second["dv"] != neither["dv"] == stated["dv"]
    assert neither["dv_error"] == stated["dv_error"] > both["dv_error"]
    assert [row["flags"] for row in (first, second, neither)] == ["", "", "assumed_rv"]


def test_it_says_when_the_parallaxes_disagree_or_the_angle_is_unconstrained(app):
    still = FIRST | {"ra": 30.0003, "pmra": 300.02}
    load_stars(app, FIRST, SECOND | {"parallax": 39.5}, still)
    apart = pair(app, 1, 2)
    assert apart["parallax_gap"] == pytest.approx(0.5 / np.hypot(0.1, 0.1))
    assert apart["flags"] == "parallaxes_disagree"
    assert pair(app, 1, 3)["flags"] == "angle_unconstrained"
    assert "parallaxes disagree" in app.run("pair", 1, 2).stdout
    assert "unconstrained" in app.run("pair", 1, 3).stdout


def test_stars_of_two_epochs_are_brought_to_one(app):
    load_stars(app, FIRST, SECOND)
    expected = pair(app, 1, 2, "--method", "linear")
    [later] = table(app, "epoch", 2030, 2, *RAW).to_dict("records")
    load_stars(app, FIRST | {"ref_epoch": 2016}, later)
    found = pair(app, 1, 2, "--method", "linear")
    assert [found[q] for q in QUANTITIES] == pytest.approx([expected[q] for q in QUANTITIES])


def test_poor_parallaxes_need_a_prior(app):
    poor, negative = ({"parallax": p, "parallax_error": 0.2} for p in (0.5, -0.1))
    load_stars(app, FIRST | poor, SECOND | poor, FIRST | negative)
    row = pair(app, 1, 2)
    assert np.isnan(row["separation"]) and row["separation_median"] > 0
    row = pair(app, 3, 2)
    assert np.isnan(row["separation_median"]) and "parallax_not_positive" in row["flags"]
    row = pair(app, 3, 2, "--prior", "edsd:1000")
    distances = derived.distance_quantiles(*derived.posterior(-0.1, 0.2, (1000, 1, 2)))
    found = [row[f"separation_{level}"] / row["theta"] for level in ("p16", "median", "p84")]
    assert found == pytest.approx(distances, rel=0.03)


def test_no_proper_motion_leaves_the_separation(app):
    load_stars(app, FIRST, SECOND | {"pmra": None})
    row = pair(app, 1, 2)
    assert row["separation"] > 0 and np.isnan([row["dv"], row["angle_median"]]).all()
    assert row["flags"] == "no_pm"


LISTS = {
    "bare.txt": "7 8\n9\t10\n",
    "header.csv": "# made up\r\nprimary,secondary\r\n7,8\r\n\r\n9, 10\r\n",
    "wide.csv": "note;source_id1;dr2_source_id1;SOURCE_ID2\nx;7;1;8\ny;9;1;10",
    "packed.csv.gz": gzip.compress(b"\xef\xbb\xbf7,8\n9,10\n"),
    "table.fits": None,
    "table.vot": None,
    "table.ecsv": None,
}


@pytest.mark.parametrize("name", LISTS)
def test_a_list_gives_the_rows_of_its_pairs(app, name):
    if LISTS[name]:
        app.write(name, LISTS[name])
    else:
        ids = Table({"mass": [1.0, 2.0], "source_id1": [7, 9], "source_id2": [8, 10]})
        ids.write(app.folder / name, format="votable" if name.endswith("vot") else None)
    expected = app.rows("pair", 7, 8) + app.rows("pair", 9, 10)
    assert app.rows("pair", "--list", name, "--threads", 2) == expected


def test_every_listed_pair_gets_a_row_even_in_a_file(app):
    app.write("list.txt", "7 8\n7 123456789012\n7 7\n")
    ran = app.run("pair", "--list", "list.txt", "-o", "out.ecsv", status=1)
    assert "123456789012" in ran.stderr
    saved = Table.read(app.folder / "out.ecsv")
    assert saved["source_id_2"].tolist() == [8, 123456789012, 7]
    assert saved["flags"][1:].tolist() == ["not_found", "same_star"]
    assert [saved[f"{q}_error"].unit for q in QUANTITIES] == ["arcsec", "AU", "km/s", "deg"]


@pytest.mark.parametrize(
    "text, words",
    [
        ("7 8\n9\n", "line 2"),
        ("7,8\n1.8720466E+18,9\n", "line 2: the id 1.8720466E+18 is a floating-point"),
        ("7 8 9\n", "two columns"),
        ("a,b\n", "no pair"),
    ],
)
def test_a_bad_list_is_refused(app, text, words):
    app.write("list.txt", text)
    assert words in app.run("pair", "--list", "list.txt", status=1).stderr


@pytest.mark.parametrize("words", ["", "7", "7 7", "7 8 9", "7 8 --method second", "7 8 --list x"])
def test_misuse_is_refused(app, words):
    assert not app.run("pair", *words.split(), status=2).stdout
