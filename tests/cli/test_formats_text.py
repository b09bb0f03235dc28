"""Fixed-width text, R's tables and JSON records: what other programs write, and what can go wrong.
That each form gives the same values is tested in test_formats.py."""

import gzip
import io
import json
import pickle
import shutil
import subprocess

import numpy as np
import pytest

from table_forms import (NAMES, as_table, byte_description, delimited, form_bytes, json_lines,
                         machine_readable, r_table, write)
from test_formats import STARS, assert_refused, by_id, stored

FIXED_WIDTH = ["aas.mrt", "ipac.tbl", "ruled.fixed"]
NEEDED = ["source_id", "ra", "dec", "parallax", "parallax_error", "pmra", "pmra_error", "pmdec",
          "pmdec_error", "radial_velocity", "radial_velocity_error"]


def load(app, data, *options):
    return app.run("load", app.write("stars", data), "--replace", *options).stderr


def assert_needed_values(app, tolerance):
    found = stored(app)
    assert set(found) == set(by_id(STARS))
    for star in STARS:
        assert [found[star["source_id"]][name] for name in NEEDED[1:]] == pytest.approx(
            [star[name] for name in NEEDED[1:]], rel=tolerance)


def astropy_text(form, **options):
    out = io.StringIO()
    table = as_table(STARS)[["designation", *NEEDED]]
    for name in NEEDED[1:]:  # astropy cannot write a masked float32 as MRT
        table[name] = table[name].astype("f8")
    table.write(out, format=form, **options)
    return out.getvalue()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", ["mrt", "ipac", "fixed_width", "fixed_width_two_line", "rst",
                                  "rdb"])
def test_what_astropy_writes(app, form):
    load(app, astropy_text(f"ascii.{form}"))
    assert_needed_values(app, 1e-6)


def test_a_printed_astropy_table_has_its_units_converted(app):
    table = as_table(STARS)[["designation", *NEEDED]]
    table["parallax"] = table["parallax"].quantity.to("arcsec")
    load(app, "\n".join(table.pformat_all(show_dtype=True)) + "\n")
    assert_needed_values(app, 1e-6)


@pytest.mark.parametrize("options", [{"orient": "records"}, {"orient": "records", "lines": True},
                                     {"orient": "split"}, {"orient": "table"}], ids=str)
def test_what_pandas_writes(app, options):
    pandas = pytest.importorskip("pandas")
    load(app, pandas.DataFrame(STARS).to_json(double_precision=15, **options))
    assert_needed_values(app, 1e-12)


@pytest.mark.skipif(not shutil.which("stilts"), reason="STILTS is not installed")
def test_what_stilts_writes(app):
    app.write("in.vot", write(as_table(STARS)[NEEDED], "binary2"))
    subprocess.run(["stilts", "tcopy", "in.vot", "out.tbl", "ofmt=ipac"], cwd=app.folder,
                   check=True)
    app.run("load", "out.tbl")
    assert_needed_values(app, 1e-6)


@pytest.mark.parametrize("name", ["aas_mrt.txt", "ipac.tbl", "topcat.tbl", "r_table.txt",
                                  "pandas_lines.json", "pandas_records.json",
                                  "astropy_two_line.txt"])
def test_real_files_equal_their_csv(app, shared, name):
    app.run("load", shared / "cases" / "clean.csv")
    expected = {values["ra"]: values for values in stored(app).values()}
    velocity = ["--column", "radial_velocity=RVel", "--column", "radial_velocity_error=e_RVel"]
    app.run("load", shared / "cases" / name, *velocity * (name == "aas_mrt.txt"))
    found = sorted(stored(app).values(), key=lambda values: values["ra"])
    assert len(found) == len(expected)
    for ra, values in zip(sorted(expected), found):
        assert [values[key] for key in NEEDED[1:]] == pytest.approx(
            [expected[ra][key] for key in NEEDED[1:]], rel=1e-7)


def test_a_cds_table_is_read_with_the_readme_beside_it(app):
    description, rows = byte_description(STARS, "stars[12].dat")
    other = byte_description(STARS[:1], "refs.dat")[0].replace(" mas ", " deg ")
    app.write("stars2.dat.gz", gzip.compress(rows.encode()))
    assert "ReadMe" in app.run("load", "stars2.dat.gz", status=1).stderr
    app.write("ReadMe", "File Summary:\n" + other + description + "(End)\n")
    app.run("load", "stars2.dat.gz")
    assert stored(app) == by_id(STARS)
    assert "this is a CDS ReadMe" in app.run("load", "ReadMe", status=1).stderr


def test_null_values_and_scaled_units_of_a_machine_readable_table(app):
    load(app, """\
Byte-by-byte Description of file: t.dat
--------------------------------------------------------------------------------
   Bytes Format Units     Label  Explanations
--------------------------------------------------------------------------------
   1-  2  I2    ---       Source Identifier
   3-  8  F6.2  deg       RAdeg  Right ascension
   9- 14  F6.2  deg       DEdeg  Declination
  15- 18  I4    0.01mas   Plx    Parallax
  19- 20  I2    10-5arcsec e_Plx Its error
  21- 25  F5.1  mas/yr    pmRA   Proper motion
      26  I1    mas/yr  e_pmRA   Its error
  27- 31  F5.1  mas/yr    pmDE   Proper motion
      32  I1    mas/yr  e_pmDE   Its error
  33- 37  F5.1  km/s      RV     *[-99/99]?=77 Radial velocity
  38- 40  F3.1  km/s    e_RV     ? Its error
--------------------------------------------------------------------------------
11123.25-45.50125025-10.51 20.02-12.51.5
12124.25-46.50250050-11.51 21.02 77.0
""")
    first, second = stored(app).values()
    assert [first[name] for name in NEEDED[1:]] == pytest.approx(
        [123.25, -45.5, 12.5, 0.25, -10.5, 1, 20, 2, -12.5, 1.5], rel=1e-14)
    assert (second["parallax"], second["radial_velocity"]) == (25, None)


@pytest.mark.parametrize("form", FIXED_WIDTH)
@pytest.mark.parametrize("edit", ["{}99", "", " {}"], ids=["longer", "deleted", "moved"])
def test_a_row_that_no_longer_lines_up_is_left_out(app, form, edit):
    for place in (0, 5):
        parallax = str(STARS[place]["parallax"])
        notes = load(app, form_bytes(form, STARS).decode().replace(parallax, edit.format(parallax)))
        assert "do not line up" in notes
        assert stored(app) == by_id(STARS[:place] + STARS[place + 1:])


@pytest.mark.parametrize("form", FIXED_WIDTH + ["records.json", "lines.json", "r_table.txt"])
def test_a_file_cut_within_a_value_is_refused(app, form):
    data = form_bytes(form, STARS)
    assert_refused(app, data[:data.index(str(STARS[-1]["pmra"]).encode()) + 5], "truncated")


@pytest.mark.parametrize("form", FIXED_WIDTH + ["lines.json", "r_table.txt"])
def test_joined_files_give_every_star_or_are_refused(app, form):
    data = form_bytes(form, STARS)
    if form == "aas.mrt":
        assert_refused(app, data + data, "a second table")
        return
    assert "could not be read" not in load(app, data + data)
    assert stored(app) == by_id(STARS)
    if form != "lines.json":
        swapped = data.replace(b"pmra_error", b"pmra_other", 1)
        assert_refused(app, data + swapped, "a second table")


def test_a_machine_readable_table_without_its_end_is_truncated(app):
    assert_refused(app, machine_readable(STARS)[:900], "truncated", "byte-by-byte")


def test_an_unnamed_value_that_may_not_be_a_row_name_is_refused(app):
    assert "row name" in load(app, r_table(STARS))
    stars = [{name: star[name] for name in NEEDED[1:9]} for star in STARS]
    header, *rows = delimited(stars).split()
    assert_refused(app, "\n".join([header] + [row + ",1.5" for row in rows]), "one more value")


def test_a_blank_cell_in_a_drawn_box_shifts_no_value(app):
    names = ["name", "source_id", "radial_velocity", *NEEDED[1:5]]
    rows = [["Vega", 1, 5.5, 10, 20, 4, 0.1], ["HD 1", 2, "", 11, 21, 4, 0.1]]
    lines = ["│".join(str(cell).center(17) for cell in ["", *row, ""]) for row in [names, *rows]]
    assert "a blank cell" in load(app, "\n".join(lines) + "\n")
    assert [(number, star["ra"]) for number, star in stored(app).items()] == [(1, 10)]


def test_json_records_with_a_repeated_or_late_key(app):
    lines = json_lines(STARS).splitlines(keepends=True)
    notes = load(app, "".join([lines[0].replace("{", '{"parallax": 1, ', 1), *lines[1:]]))
    assert "the same key twice" in notes and stored(app) == by_id(STARS[1:])
    early = json.dumps({name: STARS[0][name] for name in NAMES[:12]} | {"text": "x" * 2**20})
    assert_refused(app, (early + "\n") * 5 + lines[0], "give it to the first record")


def test_infinity_in_json_costs_only_a_row_that_needs_the_value(app):
    stars = [star | {"other": float("inf")} for star in STARS]
    stars[0]["pmra"] = float("-inf")
    assert "pmra is not a number" in load(app, json.dumps(stars))
    assert stored(app) == by_id(STARS[1:])


def test_pasted_text_is_refused_for_its_real_cause(app):
    assert_refused(app, "```json\n" + json_lines(STARS) + "```\n", "JSON follows other text")
    header, rest = form_bytes("ruled.fixed", STARS).decode().split("\n", 1)
    assert_refused(app, header.replace(" ", "\u00a0") + "\n" + rest, "no-break spaces")


def saved_by_numpy():
    out = io.BytesIO()
    np.save(out, np.ones((3, 4)))
    return out.getvalue()


FOREIGN = {
    "NumPy": saved_by_numpy,
    "pickle": lambda: pickle.dumps(STARS),
    "LaTeX": lambda: astropy_text("ascii.latex"),
    "deluxetable": lambda: astropy_text("ascii.aastex"),
    "HTML": lambda: astropy_text("ascii.html"),
    "by column": lambda: json.dumps({name: {"0": STARS[0][name]} for name in NAMES}),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", FOREIGN)
def test_another_format_is_refused_by_its_name(app, name):
    assert_refused(app, FOREIGN[name](), name.replace("deluxetable", "LaTeX"), "save")
