"""catalog on many files at once, as for the archive's bulk download."""
import gzip
import os
import re
import time

import pytest
from table_forms import bulk_ecsv, delimited, made_up_stars

CLOSED = ["--mean", "closed", "--covariance", "closed"]
NO_VELOCITY = {"radial_velocity": None, "radial_velocity_error": None}
STARS = made_up_stars(2400)
WITH_VELOCITY = [star for star in STARS if star["radial_velocity"] is not None]
EDGES = [0, 1500, 1500, 1503, 1900, 2399, 2400]  # a long first file, which later ones overtake


def write_parts(app, stars, form=delimited):
    header = form(stars[:1]).rsplit("\n", 2)[0] + "\n"
    texts = [form(stars[a:b]) if a < b else header for a, b in zip(EDGES, EDGES[1:])]
    return [app.write(f"part{i}.csv.gz", gzip.compress(text.encode(), 1)).name
            for i, text in enumerate(texts)]


def ids_in(text):
    return [int(line.split(",")[0]) for line in text.splitlines()[1:]]


def left_out(notes):
    return sum(int(n.replace(",", "")) for n in re.findall(r"^([\d,]+) left out", notes, re.M))


@pytest.mark.parametrize("ending", ["csv", "ecsv", "fits", "vot"])
def test_the_bytes_do_not_depend_on_threads_or_on_how_rows_are_split(app, ending):
    whole = app.write("whole.csv", delimited(STARS))
    app.run("catalog", whole, "--covariance", "mc2", "--threads", 1, "-o", f"one.{ending}")
    parts, expected = write_parts(app, STARS), (app.folder / f"one.{ending}").read_bytes()
    for threads in (1, 2, 7):
        app.run("catalog", *parts, "--covariance", "mc2", "--threads", threads, "-o", f"n.{ending}")
        assert (app.folder / f"n.{ending}").read_bytes() == expected


def test_rows_without_a_velocity_are_counted_and_the_rest_keep_their_order(app):
    parts = write_parts(app, STARS, bulk_ecsv)
    ran = app.run("catalog", *parts, *CLOSED, "--threads", 3, "-o", "-")
    assert ids_in(ran.stdout) == [star["source_id"] for star in WITH_VELOCITY]
    assert "2,400 rows read, 1,600 written" in ran.stderr
    assert "800 left out: no radial velocity" in ran.stderr and left_out(ran.stderr) == 800


def test_numbering_and_shards_of_rows_run_on_from_file_to_file(app):
    options = [*write_parts(app, STARS), *CLOSED, "--threads", 4, "--number-rows", "-o", "-"]
    numbers = [i + 1 for i, star in enumerate(STARS) if star["radial_velocity"] is not None]
    assert ids_in(app.run("catalog", *options).stdout) == numbers
    ran = app.run("catalog", *options, "--shard", "2/7")
    assert ids_in(ran.stdout) == [number for number in numbers if number % 7 == 2]
    assert left_out(ran.stderr) + len(ids_in(ran.stdout)) == len(STARS)


def test_a_broken_row_is_reported_though_it_seems_to_have_no_velocity(app):
    lines = delimited(STARS[:1] + [star | NO_VELOCITY for star in STARS[1:]]).splitlines()
    lines[2004] += ",1"
    ran = app.run("catalog", app.write("a.csv", "\n".join(lines) + "\n"), *CLOSED, "-o", "-")
    assert "more fields than the header (line 2005)" in ran.stderr
    assert "1 left out: could not be read" in ran.stderr and left_out(ran.stderr) == 2399


def test_a_velocity_with_an_assumed_error_is_not_rejected_early(app):
    stars = STARS[:1] + [star | {"radial_velocity_error": None} for star in STARS[1:]]
    path = app.write("a.csv", delimited(stars))
    assert len(ids_in(app.run("catalog", path, *CLOSED, "-o", "-").stdout)) == 1
    ran = app.run("catalog", path, *CLOSED, "--assume", "radial_velocity_error=1", "-o", "-")
    assert len(ids_in(ran.stdout)) == 1600 and ran.stdout.count("assumed_error") == 1599


DAMAGE = {
    "truncated": lambda data: data[:-5],
    "corrupt": lambda data: data[:-6] + bytes([data[-6] ^ 1]) + data[-5:],
    "gzip data are corrupt": lambda data: data + b"more",
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_damaged_file_is_refused_and_the_files_before_it_are_kept(app, cause):
    parts = write_parts(app, STARS[:1900] + [star | NO_VELOCITY for star in STARS[1900:]])
    sound = (app.folder / parts[4]).read_bytes()
    app.write(parts[4], DAMAGE[cause](sound))
    command = ["catalog", *parts, "--covariance", "mc3", "--threads", 5]
    for where in (["-o", "all.fits"], ["--output-dir", "out"]):
        assert re.search(f"part4.*{cause}", app.run(*command, *where, status=1).stderr)
    assert not (app.folder / "all.fits").exists()
    made = {path.name for path in (app.folder / "out").glob("[!.]*")}
    assert made - {"part5.fits"} == {f"part{i}.fits" for i in range(4)}
    app.write(parts[4], sound)
    assert f"; {len(made)} already finished" in app.run(*command, "--output-dir", "out").stderr


def test_a_folder_gets_one_summary_and_the_same_files_on_any_threads(app):
    paths = [app.write(f"p{i:02}.csv", delimited(STARS[30 * i:][:30])).name for i in range(40)]
    said = [app.run("catalog", *paths, *CLOSED, "--threads", n, "--output-dir", f"out{n}").stderr
            for n in (1, 6)]
    assert said[0] == said[1].replace("out6", "out1") and len(said[0].splitlines()) < 10
    assert "p01" not in said[0] and "1,200 rows read, 800 written" in said[0]
    for path in (app.folder / "out1").glob("*.fits"):
        assert path.read_bytes() == (app.folder / "out6" / path.name).read_bytes()
    command = ["catalog", *paths, *CLOSED, "--output-dir", "out1"]
    for changed in (["--corrected", "parallax"], ["--keep-incomplete"], ["--prior", "galaxy"]):
        command += changed
        assert "40 files written" in app.run(*command).stderr


def test_bad_rows_in_many_files_are_all_counted(app):
    paths = [app.write(f"p{i:02}.csv", delimited(STARS[:3]) + "1,2,3\n").name for i in range(12)]
    said = app.run("catalog", *paths, *CLOSED, "--output-dir", "out").stderr
    assert said.count("fewer fields") == 5 and "7 with rows that could not be read" in said
    assert "12 left out: could not be read" in said


@pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="needs /proc")
def test_threads_sleep_while_the_input_stalls(app):
    def ticks():
        fields = open(f"/proc/{process.pid}/stat").read().split()
        return int(fields[13]) + int(fields[14])

    with app.start("catalog", "-", *CLOSED, "--threads", 4, "-o", "a.csv", stdin=-1) as process:
        process.stdin.write(delimited(STARS[:600]).encode())
        process.stdin.flush()
        for _ in range(100):
            before = ticks()
            time.sleep(0.3)
            if ticks() == before:
                break
        else:
            pytest.fail("it never stopped using the processor")
        assert b"400 written" in process.communicate()[1]
