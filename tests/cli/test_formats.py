"""The same made-up stars load alike in every form, and a damaged file stores nothing."""

import gzip
import io

import pytest
from astropy.io import fits

from table_forms import (COLUMNS, FORMS, as_table, delimited, fits_bytes, form_bytes,
                         made_up_stars, write)

STARS = made_up_stars()
STRUCTURED = ["tabledata.vot", "binary.vot", "binary2.vot", "table.fits", "tap.json"]
WRITERS = ["ascii.ecsv", "fits", "tabledata", "binary2"]


def stored(app):
    """The current sample's values by source_id, with None for a missing one."""
    return {
        int(row["source_id"]): {name: float(row[name]) if row[name] else None for name in COLUMNS}
        for row in app.rows("sql", "SELECT * FROM sources")
    }


def by_id(stars):
    return {star["source_id"]: {name: star[name] for name in COLUMNS} for star in stars}


def assert_refused(app, data, *words):
    complaint = app.run("load", app.write("stars", data), "--as", "new", status=1).stderr
    for word in words:
        assert word in complaint
    assert "new" not in [sample["name"] for sample in app.rows("samples")]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_values(app, form):
    data = form_bytes(form, STARS)
    notes = app.run("load", app.write("misnamed.csv", data)).stderr
    assert stored(app) == by_id(STARS)
    assert "could not be read" not in notes
    app.run("load", "-", "--as", "piped", stdin=gzip.compress(data))
    assert stored(app) == by_id(STARS)


@pytest.mark.parametrize("form", STRUCTURED + ["utf16.txt", "bulk.ecsv"])
def test_files_larger_than_any_buffer(app, form):
    stars = made_up_stars(1000)
    app.run("load", "-", "--as", "many", stdin=form_bytes(form, stars))
    assert stored(app) == by_id(stars)


def test_every_format_gives_the_same_results(app):
    results = []
    for number, form in enumerate(["archive.csv", "vizier.tsv", "bulk.ecsv", *STRUCTURED]):
        app.run("load", app.write(f"form{number}", form_bytes(form, STARS)))
        results.append(app.rows("propagate", "--methods", "second,mc3"))
    assert len(results[0]) == 2 * len(STARS)
    assert all(result == results[0] for result in results)


@pytest.mark.parametrize("form", STRUCTURED + ["archive.csv", "bulk.ecsv", "members.csv.gz"])
def test_a_truncated_file_stores_nothing(app, form):
    data = form_bytes(form, STARS)
    for size in (len(data) * 2 // 5, len(data) * 4 // 5, len(data) - 40):
        assert_refused(app, data[:size], "truncated")


@pytest.mark.parametrize("writer", WRITERS)
def test_declared_units_are_converted(app, writer):
    table = as_table(STARS)
    for name, unit in [("ra", "rad"), ("parallax", "arcsec"), ("pmdec", "uas / d")]:
        table[name] = table[name].to(unit)
    assert "converted parallax" in app.run("load", app.write("mine", write(table, writer))).stderr
    expected = {key: pytest.approx(star, rel=1e-14) for key, star in by_id(STARS).items()}
    assert stored(app) == expected


@pytest.mark.parametrize("writer", WRITERS)
def test_a_unit_of_another_kind_is_refused(app, writer):
    table = as_table(STARS)
    table["parallax"].unit = "pc"
    assert_refused(app, write(table, writer), "column parallax has the unit 'pc'")


@pytest.mark.parametrize("writer", WRITERS)
def test_ids_saved_as_floats(app, writer):
    table = as_table(STARS)
    table["source_id"] = table["source_id"].astype(float)
    assert "through a float" in app.run("load", app.write("mine", write(table, writer))).stderr
    assert stored(app) == by_id(STARS)

    del table["designation"]
    assert_refused(app, write(table, writer), "column source_id", "floating", "--number-rows")
    app.run("load", "-", "--as", "numbered", "--number-rows", stdin=write(table, writer))
    assert stored(app) == dict(enumerate(by_id(STARS).values(), 1))


@pytest.mark.parametrize("writer", WRITERS)
def test_kept_columns_are_alike_in_every_format(app, writer):
    table = as_table(STARS[:1])
    extras = {"big": 2**62 + 1, "real": 0.1, "code": "007", "flag": True}
    for name, value in extras.items():
        table[name] = [value]
    app.run("load", app.write("mine", write(table, writer)), "--keep", ",".join(extras))
    assert app.rows("sql", "SELECT big, real, code, flag FROM sources") == [
        {"big": str(2**62 + 1), "real": "0.1", "code": "007", "flag": "1"}
    ]


def test_a_fits_file_name_is_only_a_name(app):
    app.write("mine.fits", form_bytes("table.fits", STARS[:1]))
    app.run("load", app.write("mine.fits[1]", form_bytes("table.fits", STARS)), "--as", "whole")
    assert stored(app) == by_id(STARS)
    assert "No such file" in app.run("load", "mine.fits[ra>0]", "--as", "x", status=1).stderr


def test_joined_fits_files_lose_no_rows(app):
    parts = [form_bytes("table.fits", stars) for stars in (STARS[:5], STARS[5:])]
    assert_refused(app, b"".join(parts), "a second FITS file")


def test_a_stale_fits_checksum_is_told_from_damage(app):
    signed = fits_bytes(fits.table_to_hdu(as_table(STARS)), checksum=True)
    header = fits.getheader(io.BytesIO(signed), 1)
    selection = as_table(STARS[:5])
    selection.meta = {key: header[key] for key in ("CHECKSUM", "DATASUM")}  # as Table.read does
    assert "DATASUM" in app.run("load", app.write("part", write(selection, "fits"))).stderr
    assert stored(app) == by_id(STARS[:5])
    assert_refused(app, signed.replace(b"Gaia DR3", b"Gaia DR2", 1), "checksum")


def test_the_printed_options_settle_a_cross_match(app):
    renamed = {"pmra": "pmRA_x", "pmdec": "pmDE_x"}
    names = ["pmRA_1", "pmDE_1"] + [renamed.get(name, name) for name in STARS[0]]
    rows = [{"other_pmra": 1, "other_pmdec": 2} | star for star in STARS]
    path = app.write("matched.csv", delimited(rows, names=names))
    options = app.run("load", path, status=1).stderr.splitlines()[-1].split()
    app.run("load", path, *options)
    assert stored(app) == by_id(STARS)
