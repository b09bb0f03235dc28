"""Captions and notes where features meet: each must say what was really done."""
import pytest
from answers import STAR, load_stars


def words(result):
    return " ".join((result.stdout + result.stderr).split())


@pytest.mark.parametrize("time, way", [(20, "next"), (-20, "past")])
def test_an_encounter_is_sought_either_way_and_an_orbit_one_way(app, time, way):
    def caption(axes):
        options = ("--axes", axes, "--method", "linear", "--orbit-time", time)
        return words(app.run("derive", 7, *options))

    encounter, orbit, both = caption("t_closest"), caption("ecc"), caption("ecc,t_closest")
    assert "within 20 Myr of now" in encounter and "over the" not in encounter
    assert f"over the {way} 20 Myr" in orbit and "of now" not in orbit
    assert f"over the {way} 20 Myr, closest approach within 20 Myr of now" in both


def test_stars_of_the_other_bins_are_not_said_to_be_in_no_bin(app):
    options = ("--methods", "linear", "--reference", "closed", "--per-bin", 2)
    said = words(app.run("compare", "--per-source", "--bin", 10, *options))
    assert "Not in this bin: 9,000 stars" in said and "In no bin" not in said
    assert "In no bin: 5,000 stars" in words(app.run("compare", "--bins", "2:0:0.1", *options))


@pytest.mark.parametrize("command", [["derive"], ["propagate"], ["epoch", 2000], ["pair"]])
def test_an_id_taken_from_another_sample_is_reported(app, command):
    load_stars(app, {"source_id": 7}, {"source_id": 8, "dec": STAR["dec"] + 0.01}, name="mine")

    def notes(*stars):
        return app.run(*command, *stars, "--format", "csv").stderr

    assert "not in the sample" not in notes(7, 8)
    assert "9 is not in the sample 'mine', and is taken from 'demo' (simulated)." in notes(7, 9)
    assert "2 stars are not in the sample 'mine'. The first, 10, is taken" in notes(10, 9)


def test_values_that_came_corrected_are_not_passed_off_as_uncorrected(app):
    app.run("epoch", 2000, "Gaia DR3 5929246508730155392", "-o", "moved.csv")
    said = "already corrected in the input: parallax (1 of 1 star), pm (1 of 1 star)"
    assert said in words(app.run("load", "moved.csv"))
    assert said in words(app.run("derive"))
    assert f"corrections none; {said}" in words(app.run("derive", "--corrections", "none"))
    app.run("catalog", "-o", "catalog.ecsv")
    assert said in (app.folder / "catalog.ecsv").read_text()
    shown = words(app.run("show", 5929246508730155392, "--reference", "closed"))
    assert "Already corrected in the input: parallax, pm." in shown


def test_a_file_says_that_its_stars_epochs_differ(app):
    load_stars(app, {"source_id": 1, "ref_epoch": 2016}, {"source_id": 2, "ref_epoch": 2000})
    app.run("derive", "-o", "both.ecsv")
    app.run("derive", 1, "-o", "one.ecsv")
    assert "these differ" in (app.folder / "both.ecsv").read_text()
    assert "these differ" not in (app.folder / "one.ecsv").read_text()


def test_a_corrected_dr4_star_is_not_flagged_as_uncorrected_once_moved(app):
    load_stars(app, {"designation": "Gaia DR4 1", "tentative_parallax_bias": -0.5})
    app.run("epoch", 2017, "-o", "moved.csv")
    app.run("load", "moved.csv")
    (row,) = app.rows("derive", "--axes", "r")
    assert float(row["r_median"]) == pytest.approx(1000 / 2.5, rel=1e-6)
    assert "other_release" not in row["flags"]


@pytest.mark.parametrize("potential", ["mw2022", "mw2014"])
def test_an_orbit_that_outlasts_orbit_time_is_flagged(app, potential):
    """Ten Gyr covers each orbit. None plunges, which would make its pericentres differ."""
    load_stars(app, *({"radial_velocity": speed} for speed in range(-100, 251, 25)))

    def orbits(time):
        options = ("--method", "linear", "--potential", potential, "--orbit-time", time)
        return app.rows("derive", "--axes", "ecc", *options)

    whole, cut_short = orbits(10000), 0
    assert not any("partial_orbit" in row["flags"] for row in whole)
    for time in (20, -100, 300, 1000):
        for row, true in zip(orbits(time), whole):
            if float(row["ecc"]) < float(true["ecc"]) - 0.03:
                cut_short += 1
                assert "partial_orbit" in row["flags"], (time, row)
    assert cut_short > len(whole)
    # A disc star's radial period is about 170 Myr.
    assert ["partial_orbit" in orbits(time)[4]["flags"] for time in (100, 300)] == [True, False]
