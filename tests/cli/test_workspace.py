"""The workspace: samples, and what must survive crashes, full disks and other programs."""
import contextlib
import gzip
import os
import resource
import shutil
import sqlite3
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from answers import DATA, load_stars, table

QUICK = ["--methods", "linear,mc5", "--reference", "closed", "--per-bin", 1]


def samples(app):
    return {row["name"]: int(row["sources"]) for row in app.rows("samples")}


def current(app):
    return next(row["name"] for row in app.rows("samples") if row["current"] == "1")


def pragma(path, text):
    with contextlib.closing(sqlite3.connect(path)) as db:
        return db.execute(f"PRAGMA {text}").fetchone()


def test_the_workspace_is_the_option_the_variable_or_under_xdg(app):
    app.run("--db", "by option?.db", "samples")
    assert (app.folder / "by option?.db").exists() and not app.db.exists()
    del app.env["GAIAPROP_DB"]
    app.run("samples")
    assert pragma(app.folder / ".local/share/gaiaprop/workspace.db", "journal_mode") == ("wal",)
    app.env["XDG_DATA_HOME"] = str(app.folder / "data")
    assert (
        samples(app) == {"demo": 10000, "stars": 3}
        and (app.folder / "data/gaiaprop/workspace.db").exists()
    )


def test_samples_are_loaded_appended_replaced_used_and_dropped(app):
    load_stars(app, {}, {}, name="a")
    load_stars(app, {"source_id": 2, "parallax": 9}, {"source_id": 3}, {"source_id": 3}, name="b")
    assert samples(app)["b"] == 2 and current(app) == "b"
    assert "--replace, --append" in app.run("load", "a.csv", status=1).stderr
    assert "2 rows repeated a source_id" in app.run("load", "b.csv", "--as", "a", "--append").stderr
    assert table(app, "sources").parallax.tolist() == [2, 2, 2] and current(app) == "a"
    app.run("load", "b.csv", "missing.csv", "--as", "a", "--replace", status=1)
    assert samples(app)["a"] == 3
    assert (
        "no sample 'c' to append to"
        in app.run(
            "load", app.write("c.csv", (app.folder / "a.csv").read_text()), "--append"
        ).stderr
    )
    app.run("use", "b")
    app.run("drop", "b")
    assert current(app) == "demo" and "b" not in samples(app)
    assert "built in" in app.run("drop", "demo", status=1).stderr
    assert "built-in" in app.run("load", "a.csv", "--as", "DEMO", "--replace", status=1).stderr


@pytest.mark.parametrize("count", [1, 15, 16, 17, 40])
def test_every_row_is_stored_once_in_order_with_its_own_text(app, count):
    def write(name, ids):
        rows = "".join(f"{i},{name} {i},10,20,{i},0.1,1,1,1,1,note {i}\n" for i in ids)
        names = "source_id,name,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error,n"
        return app.write(f"{name}.csv", f"{names}\n{rows}")

    first, second = range(count, 0, -1), range(1, 2 * count + 1)
    assert "repeated" not in app.run("load", write("a", first), "--keep", "n").stderr
    notes = app.run("load", write("b", second), "--keep", "n", "--as", "a", "--append").stderr
    assert f"{count} row" in notes.split("repeated")[0].splitlines()[-1]
    assert samples(app)["a"] == 2 * count
    assert app.rows("sql", "select name, parallax, n from a") == [
        {"name": f"{name} {i}", "parallax": str(i), "n": f"note {i}"}
        for name, ids in (("a", first), ("b", second[count:]))
        for i in ids
    ]


def test_a_file_may_be_named_like_a_built_in_sample(app):
    load_stars(app, {}, name="stars")
    assert samples(app) == {"stars_loaded": 1, "stars": 3, "demo": 10000}


def test_kept_columns_serve_where_and_sql(app):
    load_stars(app, {"teff": 5000.5, 'odd "name': "x"}, {"teff": 4000, 'odd "name': "y"})
    app.run("load", "made_up.csv", "--replace", "--keep", 'teff,odd "name,ra')
    assert table(app, "sources", "--where", "teff < 4500").source_id.tolist() == [2]
    assert app.rows("sql", 'select "odd ""name" as kept from made_up') == [
        {"kept": "x"},
        {"kept": "y"},
    ]


def test_sources_sort_select_and_read_back(app):
    listed = table(app, "sources", "--bin", 4, "--sort", "-ruwe")
    assert len(listed) == 1000 and listed.ruwe.is_monotonic_decreasing
    assert listed.parallax_fraction.between(0.06, 0.08).all()
    load_stars(app, *[{"ref_epoch": epoch} for epoch in [2015.5, 2016, 2019, None]])
    written = app.run("sources", "--format", "csv").stdout
    assert written.count("other_release") == 2
    app.run("load", "-", stdin=written)
    assert app.run("sources", "--format", "csv").stdout == written


@pytest.mark.parametrize("ending", ["csv", "ecsv", "fits", "vot"])
def test_what_simulate_writes_reads_back_as_the_demo(app, ending):
    demo = app.run("sources", "--limit", 300, "--format", "csv").stdout
    app.run("simulate", 300, "-o", f"made.{ending}")
    assert "(simulated)" in app.run("load", f"made.{ending}").stdout
    assert app.run("sources", "--format", "csv").stdout == demo


def test_a_workspace_of_format_1_opens_whole(app):
    app.db.write_bytes(gzip.decompress((DATA / "workspace-format-1.db.gz").read_bytes()))
    assert (
        samples(app) == {"mine": 2, "cartesian": 2, "demo": 20, "stars": 3}
        and current(app) == "mine"
    )
    assert app.rows(
        "sql", "select name, parallax, teff, release from mine where source_id = 2"
    ) == [{"name": "Second", "parallax": "4", "teff": "4000.5", "release": "DR3"}]
    assert float(app.rows("sql", "select r_eqt from cartesian")[1]["r_eqt"]) == 250
    assert app.rows("cache")[0]["results"] == "2"
    assert table(app, "runs", 1).query("quantity == 'dr'")["count"].tolist() == [2]
    app.run("compare", *QUICK)
    assert [run["seed"] for run in app.rows("runs")] == ["5", "1"]


def test_a_seed_draws_the_samples_that_it_drew_in_the_first_release(app):
    app.db.write_bytes(gzip.decompress((DATA / "workspace-format-1.db.gz").read_bytes()))
    then = table(app, "runs", 1)
    app.run("cache", "--clear")
    now = table(
        app, "compare", "--methods", "linear", "--reference", "mc5", "--bins", "0,0.2", "--seed", 5
    )
    # Other samples would move these by about 1e-3.
    assert now["mean"].tolist() == pytest.approx(then["mean"].tolist(), abs=1e-6)


@pytest.mark.parametrize(
    "kind, words",
    [
        ("newer", "from a newer gaiaprop"),
        ("other", "not a gaiaprop workspace"),
        ("text", "not a gaiaprop workspace"),
    ],
)
def test_a_file_that_is_not_ours_is_refused_untouched(app, kind, words):
    if kind == "newer":
        app.run("samples")
        pragma(app.db, "user_version = 3")
    elif kind == "other":
        pragma(app.db, "journal_mode = WAL")
    else:
        app.db.write_text("source_id,ra\n" * 100)
    before = {path: path.read_bytes() for path in app.folder.iterdir()}
    assert words in app.run("compare", *QUICK, status=1).stderr
    assert {path: path.read_bytes() for path in app.folder.iterdir()} == before


@contextlib.contextmanager
def loading(app, *options):
    """A load that has written to the workspace's log, and waits for more input."""
    stars = app.run("simulate", 100_000).stdout.encode()
    with app.start("load", "-", *options, stdin=subprocess.PIPE) as process:
        process.stdin.write(stars)
        process.stdin.flush()
        while Path(f"{app.db}-wal").stat().st_size == 0:
            assert process.poll() is None
            time.sleep(0.01)
        yield process


def test_kill_9_during_load_loses_nothing(app):
    load_stars(app, {}, {})
    with loading(app, "--as", "made_up", "--replace") as process:
        process.kill()
    assert samples(app)["made_up"] == len(table(app, "sources")) == 2
    assert pragma(app.db, "integrity_check") == ("ok",)


def test_kill_9_during_compare_leaves_a_sound_cache(app):
    command = ["compare", "--methods", "mc5", "--reference", "closed", "--per-bin", 150]
    app.run("samples")
    with app.start(*command[:-1], "all") as process:
        while app.rows("cache")[0]["results"] == "0":
            time.sleep(0.01)
        process.kill()
    assert pragma(app.db, "integrity_check") == ("ok",)
    assert app.rows(*command, "--bin", 1) == app.rows("--db", ":memory:", *command, "--bin", 1)


def test_a_second_program_works_while_the_first_loads(app):
    app.run("samples")
    with loading(app) as process:
        ran = app.run("compare", *QUICK)
        assert "Largest parallax fraction" in ran.stdout
        assert "another program is writing" in ran.stderr
        with app.start("use", "stars") as waiting:
            process.stdin.close()
            assert (process.wait(120), waiting.wait(120)) == (0, 0)
    assert samples(app)["stdin"] == 100_000


def test_programs_that_create_one_workspace_at_once_all_succeed(app):
    app.run("simulate", 50, "-o", "few.csv")
    processes = [app.start("load", "few.csv", "--as", f"copy{i}") for i in range(4)]
    assert [process.communicate(timeout=120) and process.returncode for process in processes] == [
        0
    ] * 4
    assert len(samples(app)) == 6 and not list(app.folder.glob("*.new"))


def test_a_full_disk_loses_nothing(app):
    load_stars(app, {}, {})
    app.run("simulate", 20000, "-o", "many.csv")
    ran = app.run(
        "load",
        "many.csv",
        "--as",
        "made_up",
        "--replace",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000)),
    )
    assert "free some space" in ran.stderr
    assert samples(app)["made_up"] == 2 and pragma(app.db, "integrity_check") == ("ok",)


def test_a_read_only_workspace_still_computes(app):
    expected = app.rows("compare", *QUICK, "--db", ":memory:")
    app.run("samples")
    # Permissions do not bind root, so root runs it as nobody, from a folder that anyone may enter.
    as_user = {"user": 65534} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        app.binary, db = shutil.copy(app.binary, folder), shutil.copy(app.db, folder)
        os.chmod(db, 0o444)
        app.folder, app.env["GAIAPROP_DB"] = Path(folder), db
        assert app.rows("compare", *QUICK, **as_user) == expected
        assert "is read-only" in app.run("drop", "stars", status=1, **as_user).stderr
        assert "Proxima" in app.run(stdin="use stars\nsources\n", **as_user).stdout
        assert len(os.listdir(folder)) == 2


@pytest.mark.parametrize(
    "command", [["sources", "--format", "csv"], ["simulate", 10000], ["catalog", "-o", "-"]]
)
def test_a_closed_or_full_stdout_is_an_error(app, command):
    with open("/dev/full", "w") as full:
        for options in [{"stdout": full}, {"preexec_fn": lambda: os.close(1)}]:
            assert (
                "cannot write to standard output" in app.run(*command, status=1, **options).stderr
            )
    assert pragma(app.db, "integrity_check") == ("ok",)
