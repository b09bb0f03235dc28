"""Workspaces of every format open whole, whatever happens while one is upgraded."""
import contextlib
import gzip
import os
import shutil
import sqlite3
import tempfile
import time
from pathlib import Path

from answers import DATA, table

QUICK = ["--methods", "linear", "--reference", "closed"]


def install(app, number):
    for path in app.folder.glob("workspace.db*"):
        path.unlink()
    app.db.write_bytes(gzip.decompress((DATA / f"workspace-format-{number}.db.gz").read_bytes()))


def connect(path):
    return contextlib.closing(sqlite3.connect(path, isolation_level=None))


def contents(path):
    """The format, and each table's columns and rows."""
    with connect(path) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        tables = {}
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            rows = db.execute(f"SELECT * FROM {name}")
            tables[name] = ([column[0] for column in rows.description], rows.fetchall())
        return db.execute("PRAGMA user_version").fetchone()[0], tables


def test_an_upgrade_changes_no_value_and_gives_the_tables_of_a_new_workspace(app):
    app.run("samples")
    _, fresh = contents(app.db)
    install(app, 1)
    _, before = contents(app.db)
    app.run("samples")
    number, after = contents(app.db)
    assert number == 2
    for name, (columns, rows) in before.items():
        assert after[name][0][: len(columns)] == columns
        assert [row[: len(columns)] for row in after[name][1]] == rows
    assert all(after[name][0] == columns for name, (columns, _) in fresh.items())


def test_an_upgrade_cut_at_any_write_is_all_or_nothing(app):
    """A killed program leaves the start of its log. This tries every page of it, and half pages."""
    install(app, 1)
    old = contents(app.db)
    # While another connection is open, the log is not folded into the file.
    with connect(app.db) as other:
        other.execute("SELECT * FROM datasets").fetchall()
        app.run("samples")
        log = Path(f"{app.db}-wal").read_bytes()
        frame = other.execute("PRAGMA page_size").fetchone()[0] + 24
    new = contents(app.db)
    assert old != new and len(log) > 2 * frame
    for length in range(32, len(log) + 1, frame // 2):
        install(app, 1)
        Path(f"{app.db}-wal").write_bytes(log[:length])
        assert contents(app.db) == (new if length == len(log) else old)
        app.run("samples")
        assert contents(app.db) == new


def test_a_killed_upgrade_leaves_a_whole_workspace(app):
    install(app, 1)
    with connect(app.db) as db:  # enough samples for the upgrade to take a while
        db.execute("BEGIN")
        for i in range(10, 25):
            db.execute(f"CREATE TABLE dataset_{i} AS SELECT * FROM dataset_3")
            db.execute(
                "INSERT INTO datasets (id, name, kind, origin, row_count)"
                f" VALUES ({i}, 'copy{i}', 'sample', '', 2)"
            )
        db.execute("COMMIT")
    original, old = app.db.read_bytes(), contents(app.db)
    start = time.monotonic()
    app.run("samples")
    seconds, new = time.monotonic() - start, contents(app.db)
    for step in range(12):
        app.db.write_bytes(original)
        with app.start("samples") as process:
            time.sleep(seconds * step / 10)
            process.kill()
        assert contents(app.db) in (old, new)
    app.run("samples")
    assert contents(app.db) == new


def test_programs_that_upgrade_one_workspace_at_once_all_succeed(app):
    install(app, 1)
    processes = [app.start("samples") for _ in range(4)]
    assert [process.communicate(timeout=120)[1] for process in processes] == [b""] * 4
    assert contents(app.db)[0] == 2


def test_a_read_only_workspace_of_format_1_opens_and_stays_as_it_is(app):
    commands = [
        ["samples"],
        ["sources", "--where", "teff > 0 and parallax_fraction < 1"],
        ["sql", "select * from mine"],
        ["runs", 1],
        ["cache"],
        ["propagate", "--methods", "linear,mc5"],
        ["derive", "--axes", "ecc"],
        ["compare", *QUICK],
    ]
    # Permissions do not bind root, so root runs it as nobody, from a folder that anyone may enter.
    as_user = {"user": 65534} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        app.binary, app.folder = shutil.copy(app.binary, folder), Path(folder)
        app.db = app.env["GAIAPROP_DB"] = app.folder / "workspace.db"
        install(app, 1)
        expected = [app.rows(*command) for command in commands]
        install(app, 1)
        original = app.db.read_bytes()
        os.chmod(app.db, 0o444)
        assert [app.rows(*command, **as_user) for command in commands] == expected
        assert all(expected)
        assert app.db.read_bytes() == original and len(os.listdir(folder)) == 2


def test_an_old_samples_placeholders_and_kept_columns_are_understood(app):
    install(app, 1)
    with connect(app.db) as db:
        db.execute("ALTER TABLE dataset_3 ADD COLUMN GRVS_mag")
        db.execute("UPDATE dataset_3 SET grvs_mag = 13")
        db.execute("UPDATE dataset_3 SET radial_velocity = -9999 WHERE source_id = 2")
    found = table(app, "propagate", "--methods", "linear", "--corrections", "rv-errors")
    assert found.vx.isna().tolist() == [False, True] and "no_rv_errors" not in found["flags"][0]


def test_a_workspace_of_format_2_opens_whole(app):
    install(app, 2)
    counts = {row["name"]: int(row["sources"]) for row in app.rows("samples")}
    assert counts == {"joined": 2, "mine": 2, "cartesian": 2, "demo": 20, "stars": 3}
    columns = "name, teff, release, ref_epoch, grvs_mag, radial_velocity, radial_velocity_error"
    marks = "parallax_is_corrected, error_is_assumed, rv_is_external"
    rows = app.rows("sql", f"select {columns}, {marks} from sources")
    assert [list(row.values()) for row in rows] == [
        ["First", "5000", "DR3", "2016", "12.5", "21", "0.5", "1", "", "1"],
        ["Second", "4000.5", "DR3", "2000", "", "-30", "3", "1", "1", ""],
    ]
    assert float(app.rows("sql", "select r_eqt from cartesian")[1]["r_eqt"]) == 250
    assert app.rows("sql", "select prior, axes, potential from runs") == [
        {"prior": "galaxy", "axes": "r,lz,ecc", "potential": "mw2022"}
    ]
    assert set(table(app, "runs", 1).query("count > 0").quantity) >= {"d_r", "dsigma_ecc"}
    assert app.rows("cache")[0]["results"] == "4"
    app.run("compare", *QUICK)
    assert len(app.rows("runs")) == 2
