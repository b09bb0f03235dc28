"""catalog and reproduce."""
import io
import resource
import shutil
import signal
import subprocess
import time

import numpy as np
import pandas as pd
import oracle
import pytest
from answers import (
    AXES,
    CORRELATIONS,
    DATA,
    ERRORS,
    assert_meets,
    load_stars,
    read_csv,
    stored_oracle,
    table,
)
from astropy.table import Table

CLOSED = ["--mean", "closed", "--covariance", "closed"]
STILTS_FORMATS = {"csv": "csv", "ecsv": "ecsv", "fits": "fits", "vot": "votable"}


def catalog(app, *arguments, **options):
    return read_csv(io.StringIO(app.run("catalog", *arguments, "-o", "-", **options).stdout))


def in_frame(found, tag):
    """One frame's columns, under the names that propagate gives them."""
    return found.rename(columns=lambda name: name.replace(f"_{tag}", ""))


def test_the_columns_are_table_1s_in_its_order(app):
    expected = ["source_id", "r_eqt", "r_eqt_error", "vt_eqt", "vt_eqt_error"]
    expected += [
        f"{axis}_{tag}{end}" for axis in AXES for tag in ["eqt", "gal"] for end in ["", "_error"]
    ]
    expected += [
        name.replace("_corr", f"_{tag}_corr") for name in CORRELATIONS for tag in ["eqt", "gal"]
    ]
    assert list(catalog(app, "--sample", "stars")) == expected + ["flags"] and len(expected) == 59
    assert list(catalog(app, "--sample", "stars", "--galactocentric"))[:61] == expected + [
        "flags",
        "x_gc",
    ]


def test_by_default_means_are_second_order_and_covariances_mc4(app):
    found = in_frame(catalog(app, "--sample", "stars"), "gal")
    second, mc4 = (
        table(app, "propagate", "--sample", "stars", "--frame", "galactic", "--methods", method)
        for method in ["second", "mc4"]
    )
    assert found[AXES].equals(second[AXES]) and found.vt_eqt.equals(second.vt)
    assert found[ERRORS + CORRELATIONS].equals(
        mc4[ERRORS + CORRELATIONS]
    ) and found.r_eqt_error.equals(mc4.r_error)


@pytest.mark.parametrize("ending", STILTS_FORMATS)
def test_astropy_and_stilts_read_every_format(app, ending):
    stars = read_csv(DATA / "oracle_input.csv").drop(columns="designation")
    ids = stars.source_id = stars.source_id + 5853498713190525696
    stars.to_csv(app.folder / "stars.csv", index=False)
    path = app.folder / f"catalog.{ending}"
    app.run(
        "catalog",
        "stars.csv",
        *CLOSED,
        "--galactocentric",
        "--max-fraction",
        0.25,
        "--seed",
        42,
        "-o",
        path,
    )

    stilts = ["stilts", "tpipe", f"in={path}", f"ifmt={STILTS_FORMATS[ending]}", "ofmt=csv"]
    by_astropy = Table.read(path, format="votable" if ending == "vot" else None)
    for found in [by_astropy.to_pandas(), read_csv(io.BytesIO(subprocess.check_output(stilts)))]:
        for tag, frame in [("eqt", "equatorial"), ("gal", "galactic"), ("gc", "galactocentric")]:
            assert_meets(
                in_frame(found, tag), stored_oracle("closed", frame).assign(source_id=ids.values)
            )
    if ending == "csv":
        return
    assert (by_astropy["x_gal"].unit, by_astropy["vt_eqt_error"].unit) == ("pc", "km/s")
    meta = pd.read_csv(io.BytesIO(subprocess.check_output(stilts + ["cmd=meta"])), index_col="Name")
    assert meta.Units["r_eqt"] == "pc" and meta.Units["vx_gc"].startswith("km")
    assert "Galactic position" in meta.Description["x_gal"]
    assert all(
        fact in path.read_bytes()
        for fact in [b"gaiaprop 0.", b"closed", b"42", b"zeropoint,spin", b"8277,20.8"]
    )


def test_real_stars_meet_the_oracle(app, shared):
    path = shared / "gaia" / "dr3_complete.csv"
    sources = oracle.read(path).query("parallax > 0 and parallax_error / parallax < 0.2")
    found = in_frame(catalog(app, path, "--corrections", "none", "--covariance", "second"), "gal")
    assert len(found) == 2297
    assert_meets(found, oracle.propagate(sources, "second", "galactic"))


def test_every_row_is_accounted_for(app):
    load_stars(
        app,
        {},
        {"parallax": -1},
        {"radial_velocity": None},
        {"parallax_error": 0.4},
        {"parallax_error": 0},
        {"duplicated_source": True},
        {"ra": "north"},
    )
    ran = app.run("catalog", "made_up.csv", "--drop-duplicated", "-o", "-")
    assert len(ran.stdout.splitlines()) == 2
    for line in [
        "7 rows read, 1 written",
        "1 left out: zero or negative",
        "1 left out: no radial velocity",
        "2 left out: parallax fraction",
        "1 left out: a duplicated",
        "1 left out: could not be read",
    ]:
        assert line in ran.stderr
    assert catalog(app, "--max-fraction", "21%").source_id.tolist() == [1, 4, 6]


def test_a_stream_a_sample_and_a_table_give_the_same_rows_in_order(app):
    stars = app.run("simulate", 10000).stdout
    quick = ["--covariance", "mc2"]
    streamed = catalog(app, "-", *quick, "--threads", 1, stdin=stars)
    assert not app.db.exists() and streamed.source_id.tolist() == list(range(1, 10001))
    assert streamed["flags"].str.contains("simulated").all()
    assert streamed.equals(catalog(app, *quick, "--threads", 5))
    app.run("catalog", *quick, "--table", "mine")
    assert streamed.equals(table(app, "sql", "select * from mine"))
    assert "already a catalog 'mine'" in app.run("catalog", "--table", "mine", status=1).stderr
    assert "a catalog, not a sample" in app.run("use", "mine", status=1).stderr
    app.run("drop", "mine")


@pytest.mark.parametrize("first", [0, 1])
def test_shards_of_rows_make_up_the_whole(app, first):
    chosen = ["--where", "source_id <= 100", "--covariance", "mc3"]
    parts = [catalog(app, *chosen, "--shard", f"{i}/3") for i in range(first, first + 3)]
    assert (
        pd.concat(parts).sort_values("source_id", ignore_index=True).equals(catalog(app, *chosen))
    )


@pytest.fixture
def parts(app):
    header, *rows = app.run("simulate", 1200).stdout.splitlines(keepends=True)
    return [
        app.write(f"part{i}.csv", "".join([header, *rows[200 * i:][:200]])).name for i in range(6)
    ]


def rows_in(folder):
    return [
        line for path in sorted(folder.glob("*.csv")) for line in path.read_text().splitlines()[1:]
    ]


def test_gnu_parallel_gives_the_rows_of_a_single_run(app, parts):
    subprocess.run(
        [
            "parallel",
            "--halt",
            "now,fail=1",
            app.binary,
            "catalog",
            *parts,
            "--output-dir",
            "out",
            "--output-format",
            "csv",
            "--threads",
            "1",
            "--shard",
            "{}/4",
            ":::",
            *"1234",
        ],
        cwd=app.folder,
        env=app.env,
        check=True,
        capture_output=True,
    )
    assert (
        rows_in(app.folder / "out") == app.run("catalog", *parts, "-o", "-").stdout.splitlines()[1:]
    )


def test_the_slurm_script_covers_every_file(app, parts):
    """With the variables that Slurm sets, and without Slurm."""
    (app.folder / "in").mkdir()
    for part in parts:
        shutil.move(app.folder / part, app.folder / "in")
    for task in [3, 4]:
        slurm = {
            "SLURM_ARRAY_TASK_ID": str(task),
            "SLURM_ARRAY_TASK_MIN": "3",
            "SLURM_ARRAY_TASK_MAX": "4",
            "SLURM_ARRAY_TASK_COUNT": "2",
            "PATH": f"{app.binary.parent}:{app.env['PATH']}",
        }
        subprocess.run(
            ["bash", DATA.parent.parent / "docs" / "catalog.slurm", "in", "out", *CLOSED],
            cwd=app.folder,
            env=app.env | slurm,
            check=True,
            capture_output=True,
        )
    assert sum(len(Table.read(path)) for path in (app.folder / "out").glob("*.fits")) == 1200


def test_a_killed_run_resumes_to_the_same_rows(app, parts):
    command = [
        "catalog",
        *parts,
        "--covariance",
        "mc5",
        "--output-dir",
        "out",
        "--output-format",
        "csv",
    ]
    with app.start(*command) as process:
        while not (app.folder / "out" / ".part0.csv.done").exists():
            assert not process.poll()
            time.sleep(0.002)
        process.send_signal(signal.SIGKILL)
    assert len(rows_in(app.folder / "out")) % 200 == 0
    assert "; 0 already finished" not in app.run(*command).stderr
    assert rows_in(app.folder / "out") == app.run(*command[:-4], "-o", "-").stdout.splitlines()[1:]


def test_only_outputs_that_would_be_the_same_are_skipped(app, parts):
    def made(*options):
        said = app.run("catalog", *parts, *CLOSED, "--output-dir", "out", *options).stderr
        return int(said.split(" written in out")[0].split()[-2])

    assert [made(), made(), made("--threads", 1)] == [6, 0, 0]
    app.write(parts[0], (app.folder / parts[1]).read_text())
    app.write("out/part2.fits", "cut short")
    (app.folder / "out/part3.fits").unlink()
    assert made() == 3
    assert [made("--corrections", "none"), made("--corrections", "none", "--galactocentric")] == [
        6,
        6,
    ]


@pytest.mark.parametrize("ending", STILTS_FORMATS)
def test_a_full_disk_is_an_error_and_leaves_the_old_file(app, parts, ending):
    old = app.write(f"catalog.{ending}", "the old catalog")
    before = set(app.folder.iterdir())
    ran = app.run(
        "catalog",
        *parts,
        *CLOSED,
        "-o",
        old,
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert "free some space" in ran.stderr
    assert old.read_text() == "the old catalog" and set(app.folder.iterdir()) == before


def test_a_bad_input_writes_nothing_and_an_input_is_never_overwritten(app, parts):
    app.run("catalog", parts[0], "missing.csv", "-o", "catalog.csv", status=1)
    assert not (app.folder / "catalog.csv").exists()
    for where in [["-o", parts[0]], ["--output-dir", ".", "--output-format", "csv"]]:
        assert "would be lost" in app.run("catalog", parts[0], *where, status=2).stderr
    assert (
        "load them first"
        in app.run("catalog", parts[0], "--where", "ruwe < 1", "-o", "-", status=2).stderr
    )


def test_reproduce_writes_everything_and_judges_by_its_measurements(app):
    claims = table(app, "reproduce", "paper", "--per-bin", 8, "--reference", "closed").set_index(
        "claim"
    )
    folder = app.folder / "paper"
    for stem in ["1-accuracy", "2-timing", "3-galaxy", "4-hr", "5a-corner", "5b-corner"]:
        assert all(
            (folder / f"fig{stem}.{ending}").stat().st_size > 100
            for ending in ["png", "pdf", "csv"]
        )
    assert read_csv(folder / "table1-catalog.csv").shape == (100, 60)
    report = (folder / "report.md").read_text()
    assert "simulated" in report and all(claim in report for claim in claims.index)

    # Theory says that the first is true, and the second false.
    assert claims.verdict["Second-order means are within 0.2% below 0.15"] == "holds"
    [wrong] = claims[claims.index.str.contains("the abstract")].itertuples()
    worst = (
        read_csv(folder / "fig1-accuracy.csv")
        .query("method == 'second' and quantity == 'dsigma_r'")["mean"]
        .max()
    )
    assert (
        wrong.verdict == "does not hold"
        and f"{100 * worst:.3g}%" in wrong.measured
        and "at 0.18-0.20, where second's dsigma_r" in wrong.reason
    )

    fractions = table(app, "sources").set_index("source_id").parallax_fraction
    for stem, target in [("5a", 0.001), ("5b", 0.199)]:
        text = subprocess.check_output(
            ["pdftotext", folder / f"fig{stem}-corner.pdf", "-"], text=True
        )
        assert f"Simulated star {np.abs(fractions - target).idxmin()}\n" in text


def test_reproduce_takes_the_papers_own_stars_and_admits_what_it_cannot_test(app):
    load_stars(
        app,
        {"source_id": 2149392370122774528},
        {"source_id": 2070799897454308224},
        {"parallax_error": 0.002},
    )
    (app.folder / "paper").mkdir()
    stale = app.write("paper/fig4-hr.png", "of another sample")
    ran = app.run("reproduce", "paper", "--quick", "--reference", "mc4")
    assert not stale.exists() and "No fig4-hr" in (app.folder / "paper/report.md").read_text()
    assert "too coarse" in " ".join(ran.stdout.split())
    assert (
        "No fig4-hr" in ran.stderr
        and "not tested" in ran.stdout
        and "plane (0 of 3 stars)" in " ".join(ran.stdout.split())
    )
    text = subprocess.check_output(
        ["pdftotext", app.folder / "paper" / "fig5a-corner.pdf", "-"], text=True
    )
    assert "2149392370122774528" in text


def test_ctrl_c_stops_a_catalog_within_a_row(app):
    command = ["catalog", "--covariance", "mc:1e12", "-o", "-"]
    with app.start(*command) as process:
        assert process.stdout.readline().startswith(b"source_id")
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120)[0] == b"" and process.returncode == 130


def test_among_many_files_one_that_is_read_differently_says_so(app):
    usual = app.run("simulate", 3).stdout
    paths = [app.folder / f"part{number}.csv" for number in range(7)]
    for path in paths:
        path.write_text(usual)
    paths[6].write_text(usual.replace("parallax,", "Plx,", 1))
    notes = app.run("catalog", *paths, *CLOSED, "-o", "-").stderr
    assert "part4.csv" not in notes and "part6.csv" in notes and "Plx" in notes
