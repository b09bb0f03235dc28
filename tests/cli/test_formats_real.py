"""Real files, as people saved them, against what astropy reads from them."""

import csv
import io
import json

import numpy as np
import pytest
from astropy.table import Table

from table_forms import COLUMNS

pytestmark = pytest.mark.filterwarnings("ignore")

ARCHIVE = {name: name for name in ["source_id", *COLUMNS]}
VIZIER = {"source_id": "Source"} | {name: column[0] for name, column in COLUMNS.items()}
XMATCH = VIZIER | {"ra": "RAdeg", "dec": "DEdeg", "ra_error": "e_RAdeg", "dec_error": "e_DEdeg"}
I350 = VIZIER | {"radial_velocity": "RVDR2", "radial_velocity_error": "e_RVDR2"}
EDR3 = ARCHIVE | {name: f"dr2_{name}" for name in ("radial_velocity", "radial_velocity_error")}
SUFFIXED = {name: f"{VIZIER[name]}_x" for name in ("pmra", "pmra_error", "pmdec", "pmdec_error")}
SETTLED = [word for ours, theirs in SUFFIXED.items() for word in ("--column", f"{ours}={theirs}")]
RENAMED = ARCHIVE | {"source_id": "DESIGNATION", "ra": "RAJ2000", "dec": "DEJ2000"}


def astropy_reader(form, **options):
    return lambda path: Table.read(path, format=form, **options)


def read_tap_json(path):
    result = json.loads(path.read_text())
    names = [column["name"] for column in result["metadata"]]
    return [dict(zip(names, row)) for row in result["data"]]


def read_vizier_text(path):
    first_table = path.read_text().split("\n#Table")[1].split("\n\n")[0]
    header, _, _, *rows = [line for line in first_table.splitlines()[1:] if line[0] != "#"]
    return list(csv.DictReader([header, *rows], delimiter=";"))


def read_csv(path, delimiter=","):
    return list(csv.DictReader(io.StringIO(path.read_text()), delimiter=delimiter))


def read_numbered(path):
    return [row | {"Source": number} for number, row in enumerate(read_csv(path, ";"), 1)]


FITS, ECSV = astropy_reader("fits"), astropy_reader("ascii.ecsv")
VOTABLE = astropy_reader("votable", use_names_over_ids=True)

# The reader, where Gaia's columns are, the release, and options.
LOADED = {
    "archive_dr2.vot.gz": (VOTABLE, ARCHIVE, "DR2"),
    "archive_dr3_cone.json": (read_tap_json, ARCHIVE, "DR3"),
    "archive_dr3_m67.csv": (read_csv, ARCHIVE, "DR3"),
    "archive_dr3_one.csv": (read_csv, ARCHIVE, "DR3"),
    "archive_dr3_one.ecsv": (ECSV, ARCHIVE, "DR3"),
    "archive_dr3_one.fits": (FITS, ARCHIVE, "DR3"),
    "archive_dr3_one.json": (read_tap_json, ARCHIVE, "DR3"),
    "archive_dr3_one.vot": (VOTABLE, ARCHIVE, "DR3"),
    "archive_dr3_tabledata.vot": (VOTABLE, ARCHIVE, "DR3"),
    "dr3_1000.fits": (FITS, ARCHIVE, "DR3"),
    "dr3_float_rounded_id.csv": (read_csv, RENAMED, "DR3"),
    "dr3_pandas_index.csv": (read_csv, ARCHIVE, "DR3"),
    "edr3_1000.fits": (FITS, EDR3, "DR3"),
    "spreadsheet_mangled_id.csv": (read_numbered, I350, "assumed DR3", "--number-rows"),
    "vizier_i350_semicolon.tsv": (read_vizier_text, I350, "DR3"),
    "vizier_i355_binary.vot": (VOTABLE, VIZIER, "DR3"),
    "vizier_i355_nocorr.tsv": (ECSV, VIZIER, "DR3"),
    "xmatch_i355.csv": (read_csv, XMATCH, "DR3"),
    "xmatch_i355_suffixes.ecsv": (ECSV, XMATCH | SUFFIXED, "DR3", *SETTLED),
}

REFUSED = {
    "archive_dr3_default_columns.csv": ["missing: parallax_error", "--ids-from", "SELECT"],
    "spreadsheet_mangled_id.csv": ["column Source", "floating-point", "--number-rows"],
    "xmatch_i355_suffixes.ecsv": ["pmRA_1, pmRA_2 or pmRA_x", " ".join(SETTLED)],
}


def number(value):
    """Through str, which gives a single-precision value as its shortest decimal."""
    text = "" if value is None or value is np.ma.masked else str(value).strip().lower()
    return None if text in ("", "nan") else float({"true": 1, "false": 0}.get(text, text))


def sources_in(rows, names):
    """The values by source_id, from the first row that has it."""
    sources = {}
    for row in rows:
        values = dict(zip(row.keys(), row.values()))
        values = {name.lower(): value for name, value in values.items()} | values
        if words := str(values[names["source_id"]]).split():
            source = {name: number(values.get(names[name])) for name in COLUMNS}
            sources.setdefault(int(words[-1]), source)
    return sources


def test_every_file_is_listed_here(shared):
    index = read_csv(shared / "gaia/files/INDEX.tsv", "\t")
    assert {row["file"] for row in index} == {*LOADED, *REFUSED}


@pytest.mark.parametrize("name", LOADED)
def test_a_file_loads_with_its_values(app, shared, name):
    read, names, release, *options = LOADED[name]
    path = shared / "gaia/files" / name
    app.run("load", path, *options)
    rows = app.rows("sql", "SELECT * FROM sources")
    assert sources_in(rows, ARCHIVE) == sources_in(read(path), names)
    assert {row["release"] for row in rows} == {release}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_with_its_cause(app, shared, name):
    complaint = app.run("load", shared / "gaia/files" / name, status=1).stderr
    for words in REFUSED[name]:
        assert words in complaint


def test_one_star_is_the_same_in_five_formats(app, shared):
    results = []
    for path in (shared / "gaia/files").glob("archive_dr3_one.*"):
        app.run("load", path, "--replace")
        results.append(app.rows("propagate", "--methods", "closed,mc3"))
    assert len(results[0]) == 2 and results == [results[0]] * 5
