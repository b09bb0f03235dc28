"""The methods, frames and corrections against independent answers, and on bad input."""
import json

import numpy as np
import oracle
import pytest
from answers import (
    AXES,
    CORRELATIONS,
    DATA,
    ERRORS,
    KM_S,
    assert_meets,
    load_stars,
    read_csv,
    stored_oracle,
    table,
)

FRAMES = ["equatorial", "galactic", "galactocentric"]
METHODS = ["linear", "second", "closed"]
EVERY_METHOD = "linear,second,closed,unscented,mc3"


@pytest.mark.parametrize("frame", FRAMES)
def test_simulated_stars_meet_the_oracle(app, frame):
    app.run("load", DATA / "oracle_input.csv")
    for method in METHODS:
        found, expected = table(
            app, "propagate", "--methods", method, "--frame", frame
        ), stored_oracle(method, frame)
        assert list(found) == list(expected) + ["r", "r_error", "vt", "vt_error", "flags"]
        assert_meets(found, expected)


@pytest.mark.parametrize("method", METHODS)
def test_real_stars_meet_the_oracle(app, shared, method):
    path = shared / "gaia" / "dr3_complete.csv"
    sources = oracle.read(path)
    sources = sources[(sources.parallax > 0) & (sources.parallax_error / sources.parallax <= 0.25)]
    app.run("load", path)
    for frame in FRAMES:
        found = table(
            app,
            "propagate",
            "--methods",
            method,
            "--frame",
            frame,
            "--corrections",
            "none",
            "--where",
            "parallax > 0 and parallax_error / parallax <= 0.25",
        )
        assert_meets(found, oracle.propagate(sources, method, frame))


def triad(ra_deg, dec_deg):
    a, d = np.radians(ra_deg), np.radians(dec_deg)
    east = np.stack([-np.sin(a), np.cos(a), 0 * a], axis=1)
    north = np.stack([-np.sin(d) * np.cos(a), -np.sin(d) * np.sin(a), np.cos(d)], axis=1)
    return east, north, np.cross(east, north)


@pytest.mark.parametrize("given_latitude", [True, False])
def test_corrections_meet_their_authors_programs(app, given_latitude):
    stars = read_csv(DATA / "corrections.csv")
    inputs = stars.iloc[:, :7] if given_latitude else stars.iloc[:, :7].drop(columns="ecl_lat")
    load_stars(
        app, *[row | {"parallax": 1, "pmra": 0, "pmdec": 0} for row in inputs.to_dict("records")]
    )
    east, north, _ = triad(stars.ra, stars.dec)

    for corrections, parallax_bias in [
        ("standard", stars.zeropoint_mas),
        ("paper", stars.plane_mas.fillna(stars.zeropoint_mas)),
        ("plane,spin", stars.plane_mas),
    ]:
        found = table(app, "propagate", "--methods", "linear", "--corrections", corrections)
        motion = found[AXES[3:]].to_numpy() * (1000 / found.r.to_numpy() / KM_S)[:, None]
        # The expected values have six decimals for parallaxes, and seven for proper motions.
        assert np.allclose(1 - 1000 / found.r, parallax_bias.fillna(0), rtol=0, atol=6e-7)
        assert np.allclose(-(motion * east).sum(1), stars.spin_pmra.fillna(0), rtol=0, atol=6e-8)
        assert np.allclose(-(motion * north).sum(1), stars.spin_pmdec.fillna(0), rtol=0, atol=6e-8)
        for flag, bias, asked in [
            ("no_zeropoint", stars.zeropoint_mas, corrections != "plane,spin"),
            ("no_plane", stars.plane_mas, corrections != "standard"),
            ("no_spin", stars.spin_pmra, True),
        ]:
            assert (found["flags"].fillna("").str.contains(flag) == (bias.isna() & asked)).all()


def test_another_release_is_not_corrected_and_says_so(app):
    covered = {
        "phot_g_mean_mag": 10,
        "astrometric_params_solved": 31,
        "nu_eff_used_in_astrometry": 1.5,
    }
    loaded = load_stars(app, covered | {"ref_epoch": 2015.5}, covered | {"ref_epoch": 2016})
    assert "DR2: uncorrected" in loaded.stderr
    dr2, dr3 = app.rows("propagate", "--methods", "linear")
    assert float(dr2["r"]) == 500 and "other_release" in dr2["flags"]
    assert 490 < float(dr3["r"]) < 495 and "other_release" not in dr3["flags"]


def test_table_1s_equatorial_means_turn_into_its_galactic_ones(app):
    paper = read_csv(DATA / "table1_means.csv")
    position, velocity = paper.to_numpy()[:, :3], paper.to_numpy()[:, 3:6]
    r = np.linalg.norm(position, axis=1)
    ra, dec = np.degrees(np.arctan2(position[:, 1], position[:, 0])), np.degrees(
        np.arcsin(position[:, 2] / r)
    )
    east, north, outward = ((velocity * axis).sum(1) for axis in triad(ra, dec))
    columns = {
        "ra": ra,
        "dec": dec,
        "parallax": 1000 / r,
        "radial_velocity": outward,
        "pmra": east * 1000 / r / KM_S,
        "pmdec": north * 1000 / r / KM_S,
    }
    load_stars(app, *[dict(zip(columns, values)) for values in zip(*columns.values())])
    found = table(app, "propagate", "--methods", "linear", "--frame", "galactic")
    # Three inputs and the answer are each rounded to six decimals.
    assert np.abs(found[AXES].to_numpy() - paper.to_numpy()[:, 6:]).max() < 5e-7 * (1 + 3**0.5)


def test_the_sun_can_be_moved(app):
    load_stars(app, {"parallax": 1e9, "radial_velocity": 0})
    found = table(
        app,
        "propagate",
        "--methods",
        "linear",
        "--frame",
        "galactocentric",
        "--sun",
        "5000,3000,1,2,3",
    )
    assert np.allclose(found[AXES], [-4000, 0, 3000, 1, 2, 3], atol=1e-5)


@pytest.mark.parametrize("missing", ["radial_velocity", "radial_velocity_error"])
def test_without_a_radial_velocity_velocities_are_empty(app, missing):
    load_stars(app, {}, {missing: None})
    found = table(app, "propagate", "--methods", EVERY_METHOD)
    whole, partial = found[found.source_id == 1], found[found.source_id == 2]
    moving = [name for name in AXES + ERRORS + CORRELATIONS if "v" in name]
    assert partial[moving].isna().all().all() and whole[moving].notna().all().all()
    assert np.allclose(partial[AXES[:3] + ["vt"]], whole[AXES[:3] + ["vt"]], rtol=0.01)
    assert partial["flags"].str.contains("no_rv").all()


def test_unusable_sources_are_counted_by_reason(app):
    impossible = {"ra_dec_corr": 0.9, "ra_pmra_corr": 0.9, "dec_pmra_corr": -0.9}
    loaded = load_stars(
        app,
        {},
        {"parallax": None},
        {"parallax": 0},
        {"parallax": -1},
        {"parallax_error": -0.1},
        impossible,
        {"dec": 91},
        {"parallax": 1e-300},
    )
    assert "2 zero or negative parallax (lines 4, 5)" in loaded.stderr
    ran = app.run("propagate", "--methods", "linear", "--format", "json")
    assert [row["source_id"] for row in json.loads(ran.stdout)] == ["1"]
    for line in [
        "1 left out: no parallax",
        "2 left out: zero or negative parallax",
        "1 left out: a negative error",
        "1 left out: an impossible correlation matrix",
        "1 left out: declination beyond a pole",
        "1 left out: a value beyond any",
    ]:
        assert line in ran.stderr


def test_missing_correlations_and_position_errors_are_zero_with_a_note(app):
    loaded = load_stars(app, {"ra_error": None, "dec_error": None})
    assert "correlations missing: taken as zero" in loaded.stderr
    assert "position errors missing: taken as zero" in loaded.stderr
    assumed = table(app, "propagate", "--methods", "second")
    stated = table(
        app,
        "propagate",
        1,
        "--methods",
        "second",
        "--with",
        "ra_error=0,dec_error=0,correlations=0",
    )
    assert assumed.drop(columns="flags").equals(stated.drop(columns="flags"))


@pytest.mark.parametrize("kernel", ["auto", "plain"])
def test_poles_and_zero_errors_give_finite_results(app, kernel):
    exact = {
        f"{name}_error": 0 for name in ["ra", "dec", "parallax", "pmra", "pmdec", "radial_velocity"]
    }
    load_stars(
        app,
        {"dec": 90},
        {"dec": -90},
        exact,
        exact | {"dec": 90, "pmra": 1e-300, "pmdec": 1e-300},  # 0 +/- 0 is a placeholder
        {"ra_error": 1e7, "dec_error": 1e7},
        {"parallax_error": 1e-30, "pmra_error": 1e-30},
    )
    found = table(app, "propagate", "--methods", EVERY_METHOD, "--kernel", kernel)
    assert len(found) == 30 and np.isfinite(found.iloc[:, 3:-1].to_numpy(float)).all()
    assert np.allclose(found[found.source_id == 2].z, -500, rtol=0.01)


def test_threads_row_order_and_the_cache_change_no_digit(app):
    header, *rows = app.run("simulate", 12).stdout.splitlines()
    answers = set()
    for threads, order in [(1, rows), (3, rows[::-1]), (2, rows)]:
        app.run("load", "-", "--as", "shuffled", "--replace", stdin="\n".join([header, *order, ""]))
        if threads == 3:
            app.run("cache", "--clear")
        ran = app.run(
            "propagate", "--methods", "mc3,mc:200001", "--threads", threads, "--format", "csv"
        )
        answers.add(frozenset(ran.stdout.splitlines()))
    assert len(answers) == 1


def test_ids_keep_all_their_digits(app):
    ids = [2**63 - 1, 2**53 + 1, 5853498713190525697]
    load_stars(app, *[{"source_id": number} for number in ids])
    assert [row["source_id"] for row in app.rows("propagate", "--methods", "1st")] == list(
        map(str, ids)
    )
    ran = app.run(
        "propagate", "Gaia", "DR3", ids[1], ids[0], "--methods", "2nd", "--format", "json"
    )
    assert [row["source_id"] for row in json.loads(ran.stdout)] == [str(ids[1]), str(ids[0])]
