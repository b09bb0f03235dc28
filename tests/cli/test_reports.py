"""Reports and saved tables that people read: they must not suggest more than was measured."""
import re

import pytest

QUICK = ["--methods", "linear,closed,mc3", "--reference", "closed"]
HEADER = "source_id,name,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error\n"


def words(text):
    return " ".join(text.split())


def load(app, *fractions):
    rows = (f"{i},Star {i},30,40,1,{f},5,0.1,5,0.1\n" for i, f in enumerate(fractions, 1))
    app.run("load", app.write("mine.csv", HEADER + "".join(rows)).name)


def reach_of_linear(shown):
    return re.search(r"^means within 1% +(\S+)", shown, re.MULTILINE)[1]


# Linear means are off by about f², so they pass 1% up to f = 0.1.
@pytest.mark.parametrize(
    "fractions, reach, untested",
    [
        ((0.001, 0.01), "0.02+", "0.02 to 0.2."),
        ((0.01, 0.15), "0.02+", "0.02 to 0.14, 0.16 to 0.2."),
        ((0.09, 0.115), "0.1", "0 to 0.08, 0.12 to 0.2."),
    ],
)
def test_a_range_that_ends_for_lack_of_stars_is_not_a_failure(app, fractions, reach, untested):
    load(app, *fractions)
    shown = app.run("compare", *QUICK).stdout
    assert reach_of_linear(shown) == reach
    assert "+ The method did not fail there" in shown
    note = f"Not tested, for lack of stars: parallax fractions of {untested}"
    for command in (["compare"], ["compare", "--axes", "r"], ["recommend"]):
        ran = app.run(*command, *QUICK)
        assert note in words(ran.stdout + ran.stderr) and "0.18-0.20" not in ran.stdout
    assert len(app.rows("recommend", *QUICK)) == 10


def test_a_range_that_ends_with_the_last_bin_is_open(app):
    assert reach_of_linear(app.run("compare", *QUICK, "--bins", "2:0:0.04").stdout) == "0.04+"


def test_the_shares_that_pass_and_miss_add_up(app):
    for per_bin in (7, 11, 13):
        ran = app.run("recommend", *QUICK, "--per-bin", per_bin, "--error", "1.2%")
        passing = min(map(int, re.findall(r"(\d+)% !", ran.stdout)))
        assert f"Up to {100 - passing}% of" in ran.stderr


@pytest.mark.parametrize("name", ["uvw.tex", "uvw.md"])
def test_a_table_for_people_has_names_and_a_key_and_no_advice(app, name):
    load(app, 0.01, 0.5)
    said = app.run("derive", "--axes", "r,vt", "-o", name).stderr
    table = (app.folder / name).read_text()
    assert "Add --prior galaxy" in said and "prior galaxy" not in table
    for row in app.rows("derive", "--axes", "r,vt"):
        [letters] = re.findall(rf"Star {row['source_id']} .* ([a-z]+) \S+$", table, re.MULTILINE)
        assert len(letters) == len(row["flags"].split()) and "name" not in row
        assert all(f"({letter}) " in table for letter in letters)
    assert "(a) no radial velocity" in table and "large" not in table.replace("large ", "")


@pytest.mark.parametrize("command", ["compare", "recommend"])
def test_a_saved_comparison_keeps_its_caveats_but_not_the_advice(app, command):
    load(app, 0.01, 0.5)
    said = app.run(command, *QUICK, "--bins", "0,0.1,0.6", "-o", "out.tex").stderr
    table = (app.folder / "out.tex").read_text()
    assert "--prior galaxy" in said and "prior galaxy" not in table
    assert "no method is judged there" in table


def test_a_table_for_people_has_no_column_for_names_that_no_star_has(app):
    app.run("derive", 7, "--axes", "r", "-o", "r.md")
    assert (app.folder / "r.md").read_text().startswith("| source_id | r (pc) | flags |")


def test_a_missing_radial_velocity_is_not_said_to_empty_vt(app):
    load(app, 0.01)
    assert app.rows("derive", "--axes", "r,vt")[0]["vt"]
    assert "values that need it are empty" in words(app.run("derive", "--axes", "r,vt").stdout)


@pytest.mark.parametrize(
    "columns, values, options",
    [
        ("VHELIO,VERR", "12.5,0.01", []),
        ("VHELIO,VERR", "12.5,0.01", ["--column", "radial_velocity=VHELIO"]),
        ("speed,VERR", "12.5,0.01", ["--column", "radial_velocity=speed"]),
        ("vrad,e_RV", "12.5,0.01", []),
        ("radial_velocity,radial_velocity_error,VHELIO,VERR", "3,2,12.5,0.01", []),
    ],
)
def test_join_takes_the_only_error_that_can_be_the_velocitys(app, columns, values, options):
    load(app, 0.01)
    app.write("survey.csv", f"source_id,{columns}\n1,{values}\n")
    app.run("join", "survey.csv", "--as", "combined", *options)
    [star] = app.rows("sources")
    assert (star["radial_velocity"], star["radial_velocity_error"]) == ("12.5", "0.01")


@pytest.mark.parametrize("others", ["vrad,VERR", "radial_velocity,radial_velocity_error"])
def test_join_does_not_take_an_error_that_may_be_another_velocitys(app, others):
    load(app, 0.01)
    app.write("survey.csv", f"source_id,VHELIO,{others}\n1,12.5,3,2\n")
    options = ["--as", "combined", "--column", "radial_velocity=VHELIO"]
    assert "radial_velocity_error" in app.run("join", "survey.csv", *options, status=1).stderr
