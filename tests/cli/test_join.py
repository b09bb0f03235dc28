"""join: another survey's radial velocities. All stars are made up."""
import pytest
from answers import load_stars, table

NONE = {"radial_velocity": None, "radial_velocity_error": None}
# The sample has 20 +/- 1, but none for star 1. Star 4 is 6 sigma off, and star 5 4.9 sigma.
SURVEY = """source_id,rv_galah,e_rv_galah,radial_velocity,radial_velocity_error
1,11,3,0,1
2,25,2,0,1
2,21,0.5,0,1
3,22,2,0,1
4,27.5,0.75,0,1
5,26.125,0.75,0,1
6,-9999,-9999,0,1
99,1,1,0,1
"""


@pytest.fixture
def sample(app):
    load_stars(app, NONE, *[{"teff": 5000, "grvs_mag": 13, "rv_template_teff": 5000}] * 6)
    app.run("load", "made_up.csv", "--replace", "--keep", "teff")
    app.write("survey.csv", SURVEY)


def velocities(app):
    rows = app.rows("sql", "select radial_velocity v, radial_velocity_error e from sources")
    return [(float(row["v"]), float(row["e"])) for row in rows]


@pytest.mark.parametrize(
    "options, taken",
    [([], [1, 2, 4, 5]), (["--prefer", "file"], [1, 2, 3, 4, 5]), (["--prefer", "sample"], [1])],
)
def test_a_value_and_its_error_are_taken_together(app, sample, options, taken):
    (counts,) = app.rows("join", "survey.csv", "--as", "both", *options)
    survey = {1: (11, 3), 2: (21, 0.5), 3: (22, 2), 4: (27.5, 0.75), 5: (26.125, 0.75)}
    assert velocities(app) == [survey[i] if i in taken else (20, 1) for i in range(1, 8)]
    expected = {"sources": 7, "matched": 5, "added": 1, "disagreeing": 1, "missed": 1}
    expected |= {"replaced": len(taken) - 1, "kept": 5 - len(taken)}
    assert {name: int(counts[name]) for name in expected} == expected
    found = table(app, "propagate", "--methods", "linear")
    assert found[found["flags"].str.contains("external_rv")].source_id.tolist() == taken


def test_the_report_names_the_disagreements(app, sample):
    ran = app.run("join", "survey.csv", "--as", "both")
    assert "4: sample 20.00, file 27.50 km/s (6.0 sigma)" in ran.stdout
    assert "1 row repeated a source_id" in ran.stderr and "Skipped 1 matching row" in ran.stderr


def test_the_rest_is_copied_and_the_old_sample_stays(app, sample):
    before = table(app, "sql", "select * from made_up")
    app.run("join", "survey.csv", "--as", "both")
    assert table(app, "sql", "select * from made_up").equals(before)
    rest = [name for name in before if not name.startswith(("radial_velocity", "rv_is"))]
    assert "teff" in rest and table(app, "sql", "select * from both")[rest].equals(before[rest])


def test_gaias_calibration_leaves_joined_velocities_alone(app, sample):
    app.run("join", "survey.csv", "--as", "both")
    plain, calibrated = (
        table(app, "propagate", "--methods", "linear", "--corrections", corrections)
        for corrections in ("none", "rv-bias,rv-errors")
    )
    assert plain.source_id[plain.vx == calibrated.vx].tolist() == [1, 2, 4, 5]


def test_an_error_can_be_assumed(app, sample):
    path = app.write("bare.csv", "source_id,name,Vrad\n1,a,7\n")
    assert "--assume" in app.run("join", path, "--as", "both", status=1).stderr
    app.run("join", path, "--as", "both", "--assume", "radial_velocity_error=4")
    assert velocities(app)[0] == (7, 4)
    assert "assumed_error" in app.rows("propagate", 1)[0]["flags"]


@pytest.mark.parametrize(
    "text, words",
    [
        ("dr2_source_id,rv,rv_err\n1,1,1\n", "ids are from DR2"),
        ("source_id,rv,rv_err\n50,1,1\n", "none of the file's ids"),
        ("source_id,rv,rv_err\n1,0,0\n", "none with a radial velocity"),
        ("designation,rv,rv_err\nJ0101,1,1\n", "no Gaia ids"),
        ("name,rv,rv_err\na,1,1\n", "--column source_id=NAME"),
        ("source_id,rv_a,e_rv_a,rv_b,e_rv_b\n1,1,1,2,2\n", "--column radial_velocity=rv_b"),
    ],
)
def test_a_doubtful_file_is_refused_and_changes_nothing(app, sample, text, words):
    before = app.rows("samples")
    assert words in app.run("join", app.write("bad.csv", text), "--as", "both", status=1).stderr
    assert app.rows("samples") == before


def test_no_sample_is_lost_to_a_name(app, sample):
    assert "--as NAME" in app.run("join", "survey.csv", status=2).stderr
    app.run("join", "survey.csv", "--as", "MADE_UP", "--replace", status=2)
    again = ["join", "survey.csv", "--sample", "made_up", "--as", "both"]
    app.run(*again)
    assert "--replace" in app.run(*again, status=1).stderr
    app.run(*again, "--replace", "--prefer", "sample")
    assert velocities(app)[1] == (20, 1)
