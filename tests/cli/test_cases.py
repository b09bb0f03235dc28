"""Files that are easy to misread. Their index gives the options and the right result of each."""
import csv

import pytest
from answers import table

ASTROMETRY = "ra dec parallax parallax_error pmra pmra_error pmdec pmdec_error".split()
VELOCITY = ["radial_velocity", "radial_velocity_error"]
ALL = None  # every column of clean.csv
MAIN = ["source_id", *ASTROMETRY, *VELOCITY]
NO_VELOCITY = ["source_id", *ASTROMETRY]

# The columns that equal clean.csv's, the release, and words of the report.
LIKE_CLEAN = {
    "clean.csv": (ALL, "assumed DR3"),
    "plain_ra_is_other_survey.csv": (ALL, "assumed DR3"),
    "plain_pm_is_other_survey.csv": (ALL, "assumed DR3"),
    "dr2_id_column.csv": (MAIN, "DR2"),
    "dr2_solution_id.csv": (MAIN, "DR2"),
    "dr2_designation_bytes.csv": (MAIN, "DR2"),
    "dr4_no_designation.csv": (MAIN, "DR4"),
    "dr4_gaia_source.csv": (MAIN, "DR4"),
    "dr4_all_source_rvs.csv": (MAIN, "DR4"),
    "id_GaiaDR3.tsv": (MAIN, "DR3"),
    "id_dr3_source_id.csv": (ALL, "DR3"),
    "rv_gcns.csv": (NO_VELOCITY, "assumed DR3", "No radial_velocity", "radial_velocity=adoptedrv"),
    "rv_galah.csv": (NO_VELOCITY, "assumed DR3", "No radial_velocity", "radial_velocity=rv_galah"),
    "rv_galah_beside_gaia.csv": (NO_VELOCITY, "assumed DR3", "radial_velocity=rv_galah"),
    "rv_err_lamost.csv": (ALL, "assumed DR3"),
    "rv_without_error.csv": (NO_VELOCITY, "assumed DR3", "--assume radial_velocity_error="),
    "r_double_ids.csv": (MAIN[1:], "assumed DR3", "may have gone through a float"),
    "no_pm_errors.csv": (MAIN[:5], "assumed DR3", "position: 6", "need pmra_error and pmdec_error"),
    "positions_only.csv": (MAIN[:5], "assumed DR3", "position: 6"),
    "parallax_over_error.csv": (ALL, "assumed DR3", "derived parallax_error"),
    "pmra_star.tsv": (MAIN, "DR2"),
    "pmra_underscore.csv": (MAIN, "assumed DR3"),
    "apogee_prefix.fits": (MAIN, "DR3"),
    "banyan.csv": (MAIN[1:], "assumed DR3", "--column source_id=name"),
    "err_suffix.csv": (MAIN, "assumed DR3"),
    "skycoord.ecsv": (ALL, "assumed DR3"),
    "simbad_tap.csv": (MAIN[1:], "other", "uncorrected"),
    "hipparcos_esa.csv": (ASTROMETRY, "other", "uncorrected"),
    "hipparcos_vizier.csv": (ASTROMETRY, "other", "uncorrected"),
    "sexagesimal_beside_degrees.csv": (ALL, "assumed DR3"),
    "sexagesimal.csv": (ALL, "assumed DR3"),
    "aas_mrt.txt": (MAIN, "assumed DR3"),
    "ipac.tbl": (ALL, "assumed DR3"),
    "topcat.tbl": (ALL, "assumed DR3"),
    "r_table.txt": (ALL, "assumed DR3"),
    "pandas_lines.json": (ALL, "assumed DR3"),
    "astropy_two_line.txt": (ALL, "assumed DR3"),
    "pandas_records.json": (ALL, "assumed DR3"),
}
# Half the last digit of the files that are rounded, and the rounding of a quotient.
ROUNDED = {
    "sexagesimal.csv": 0.5e-7 * 15 / 3600,
    "pandas_lines.json": 0.51e-10,
    "pandas_records.json": 0.51e-10,
    "parallax_over_error.csv": 1e-17,
}

REFUSED = {
    "pairs_1_2.csv": ["--pattern '*1' or --pattern '*2'"],
    "pairs_underscore.csv": ["--pattern '*_1' or --pattern '*_2'"],
    "numpy.npy": ["NumPy", "save"],
    "astropy.tex": ["LaTeX", "save"],
    "astropy.html": ["HTML", "save"],
    "topcat.colfits": ["colfits", "save"],
    "fk4.vot": ["FK4"],
    "titles_10001.csv.gz": ["10,000 lines"],
}

# A query on the sample, its one answer, and words of the report.
NO_RV = "count(*) filter (where radial_velocity is null)"
RELEASES = "group_concat(distinct release)"
QUERIED = {
    "rv_filled_zero.csv": (NO_RV, "2", "position: 6", "placeholders"),
    "rv_sentinel.csv": (NO_RV, "2", "position: 6", "placeholders"),
    "rv_sentinel_999999.csv": (NO_RV, "2", "position: 6", "placeholders"),
    "rv_sentinel_both.csv": (NO_RV, "2", "position: 6", "placeholders"),
    "sentinel_rv.csv": (f"{NO_RV} || count(ra) || count(pmra)", "71010", "placeholders"),
    "pairs_plain_and_2.csv": ("count(*)", "3", "--pattern '*2'"),
    "some_ids_missing.csv": ("count(*)", "4", "--number-rows"),
    "keep_case.csv": ("sum(rmag != Rmag_2)", "2", "as Rmag_2"),
    "already_corrected.csv": ("sum(parallax != parallax_2)", "2", "as parallax_2"),
    "error_without_unit.csv": (
        "printf('%g %g', parallax_error, radial_velocity_error)",
        "0.3 3.113",
        "as its value is",
    ),
    "values_ref.vot": (NO_RV, "1"),
    "epoch2000_designation.csv": ("sum(ref_epoch)", "4000"),
    "epoch_J2015.5.csv": (RELEASES, "DR2"),
    "epoch_vizier_name.csv": (RELEASES, "DR2"),
    "coosys2015.vot": (RELEASES, "DR2"),
    "param_epoch.vot": (RELEASES, "DR2"),
    "mixed_same_id.csv": (RELEASES, "DR2", "(DR2)"),
    "one_correlation_missing.csv": ("count(*)", "1", "position: 1", "correlations missing"),
    "meta_first.fits": ("count(parallax)", "4"),
    "meta_first.vot": ("count(parallax)", "4"),
    "hex.vot": ("count(*)", "4"),
    "tref.vot": ("count(parallax)", "4"),
}
TESTED_BELOW = {"rv_option_keeps_gaia_error.csv", "parallax_already_corrected.csv", "names.csv"}


def read(path, **options):
    with open(path, newline="") as file:
        return list(csv.DictReader(file, **options))


@pytest.fixture(scope="module")
def index(shared):
    rows = read(shared / "cases/INDEX.tsv", delimiter="\t")
    return {row["file"]: row["options"].split() for row in rows if row["right"]}


@pytest.fixture
def load(app, shared, index):
    def run(name, *options, status=0):
        path = shared / "cases" / name
        ran = app.run("load", path, "--replace", *index[name], *options, status=status)
        return " ".join((ran.stdout + ran.stderr).split())

    return run


def assert_like_clean(app, shared, names=ALL, tolerance=0, rows=slice(None)):
    clean, found = read(shared / "cases/clean.csv")[rows], app.rows("sql", "select * from sources")
    for name in names or clean[0]:
        ours, theirs = ([row[name] for row in part] for part in (found, clean))
        if name != "source_id":
            ours, theirs = ([float(text or "nan") for text in part] for part in (ours, theirs))
            theirs = pytest.approx(theirs, rel=0, abs=tolerance, nan_ok=True)
        assert ours == theirs, name
    return found


def test_every_file_is_tested(index):
    assert set(index) == {*LIKE_CLEAN, *REFUSED, *QUERIED, *TESTED_BELOW}


@pytest.mark.parametrize("name", LIKE_CLEAN)
def test_a_file_gives_the_values_of_the_clean_one(app, shared, load, name):
    names, release, *words = LIKE_CLEAN[name]
    said = load(name)
    assert [phrase for phrase in words if phrase not in said] == []
    found = assert_like_clean(app, shared, names, ROUNDED.get(name, 0))
    assert {row["release"] for row in found} == {release}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_for_the_right_cause(load, name):
    said = load(name, status=1)
    assert [phrase for phrase in REFUSED[name] if phrase not in said] == []


@pytest.mark.parametrize("name", QUERIED)
def test_a_file_gives_the_right_answer(app, load, name):
    query, answer, *words = QUERIED[name]
    said = load(name)
    assert [phrase for phrase in words if phrase not in said] == []
    assert app.rows("sql", f"select {query} as answer from sources") == [{"answer": answer}]


@pytest.mark.parametrize("name, mark", [("pairs_1_2.csv", ""), ("pairs_underscore.csv", "_")])
def test_either_star_of_a_pair_loads(app, shared, load, name, mark):
    for star, rows in (("1", slice(3)), ("2", slice(3, 6))):
        load(name, "--pattern", f"*{mark}{star}")
        assert_like_clean(app, shared, rows=rows)


def test_the_offered_error_column_gives_the_clean_values(app, shared, load):
    option = "--column radial_velocity_error=VERR"
    assert option in load("rv_option_keeps_gaia_error.csv")
    load("rv_option_keeps_gaia_error.csv", *option.split())
    assert_like_clean(app, shared)


def test_a_parallax_is_corrected_once(app, shared, load):
    def parallaxes():
        return (1000 / table(app, "propagate", "--methods", "linear").r).tolist()

    name = "parallax_already_corrected.csv"
    assert "--corrected parallax" in load(name)
    load(name, "--corrected", "parallax")
    rows = read(shared / "cases" / name)
    assert parallaxes() == pytest.approx([float(row["parallax_corrected"]) for row in rows])

    load("dr4_gaia_source.csv")
    rows = read(shared / "cases/dr4_gaia_source.csv")
    assert parallaxes() == pytest.approx(
        [float(row["parallax"]) - float(row["tentative_parallax_bias"]) for row in rows]
    )
    flags = [row["flags"] for row in app.rows("propagate", "--methods", "linear")]
    assert ["unreliable" in words for words in flags] == [
        row["unreliable_astrometry"] == "true" for row in rows
    ]


def test_kept_columns_and_the_epoch_are_written(app, load):
    load("keep_case.csv")
    assert {"rmag", "Rmag_2"} <= set(app.rows("sources")[0])
    load("epoch2000_designation.csv")
    assert {row["ref_epoch"] for row in app.rows("sources")} == {"2000"}


def test_names_survive_a_round_trip(app, shared, load):
    load("names.csv")
    app.run("load", "-", stdin=app.run("sources", "--format", "csv").stdout)
    names = app.rows("sql", "select hex(name) as name from sources")
    assert [bytes.fromhex(row["name"]).decode() for row in names] == [
        row["name"] for row in read(shared / "cases/names.csv")
    ]
