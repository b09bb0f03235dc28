"""Pipes, snapshots, folders, selections and listings."""
import csv
import io
import signal
import subprocess

import pytest

CORNER = "plot corner 7 --axes r --methods linear,mc3"


@pytest.mark.parametrize(
    "command",
    ["sources --format csv", "propagate --methods closed", "simulate 100000", "catalog -o -"],
)
def test_a_closed_pipe_ends_the_program_quietly(app, command):
    with app.start(*command.split()) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == -signal.SIGPIPE


@pytest.mark.parametrize("change", ["drop mine", "load other.csv --as mine --replace"])
@pytest.mark.parametrize(
    "command", ["propagate --methods closed", "sources", "sql select source_id, ra from sources"]
)
def test_a_command_reads_one_snapshot(app, command, change):
    app.run(stdin="simulate 30000 -o mine.csv\nsimulate 5 -o other.csv\nload mine.csv --as mine\n")
    arguments = [*command.split(), "--format", "csv"]
    whole = app.run(*arguments).stdout
    with app.start(*arguments, bufsize=0) as process:
        first = process.stdout.read(1)  # it now waits for us, with most rows still unread
        app.run(*change.split())
        rest, errors = process.communicate()
    assert process.returncode == 0, errors
    assert (first + rest).decode() == whole


def test_the_next_command_sees_another_programs_change(app):
    app.run(stdin="simulate 5 -o mine.csv\nload mine.csv --as mine\n")
    with app.start("--format", "csv", stdin=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(b"sql select count(*) as n from sources\n")
        assert [process.stdout.readline() for _ in range(2)] == [b"n\n", b"5\n"]
        app.run("drop", "mine")
        assert process.communicate(b"sql select count(*) as n from sources\n")[0] == b"n\n10000\n"


def test_a_pipe_is_never_paged_or_coloured(app):
    app.env |= {"PAGER": "touch paged", "TERM": "xterm-kitty", "TERM_PROGRAM": "WezTerm"}
    app.write("told.txt", f"# Narration\nsources --limit 100\n{CORNER}\npause\nclear\n")
    ran = app.run("source", "told.txt", "--echo")
    assert ran.stdout.startswith("Narration\n") and len(ran.stdout.splitlines()) > 110
    assert "\x1b" not in ran.stdout + ran.stderr
    assert not (app.folder / "paged").exists()


def test_no_script_runs_a_shell_command(app):
    app.write("script.txt", "!touch made\n")
    for ran in (
        app.run(stdin="!touch made\n", status=2),
        app.run("source", "script.txt", status=2),
        app.run("!touch", "made", status=2),
    ):
        assert "only at the interactive prompt" in ran.stderr
    assert not (app.folder / "made").exists()


@pytest.mark.parametrize("before", ["", "samples\n"])
def test_cd_moves_files_but_not_the_workspace(app, before):
    inner = app.folder / "inner"
    inner.mkdir()
    script = f"{before}cd inner\nsimulate 3 -o a.csv\nload a.csv --as a\nsources\ncd ~\ncd\n"
    assert app.run("--db", "near.db", stdin=script).stdout.endswith(f"\n{app.folder}\n")
    assert [path.name for path in inner.iterdir()] == ["a.csv"]
    assert len(app.rows("--db", "near.db", "sources")) == 3
    assert "cannot go to the folder absent" in app.run("cd", "absent", status=1).stderr


def test_an_unknown_way_to_plot_is_an_error(app):
    app.env["GAIAPROP_PLOT"] = "ascii"
    ran = app.run(*CORNER.split(), status=2)
    assert "GAIAPROP_PLOT is 'ascii'" in ran.stderr and ran.stdout == ""


@pytest.mark.parametrize("command", ["sources", "propagate --methods linear", "catalog -o -"])
def test_where_knows_the_parallax_fraction(app, command):
    expected = [
        row["source_id"]
        for row in app.rows("sources")
        if float(row["parallax_error"]) > 0.199 * float(row["parallax"]) > 0
    ]
    shown = app.run(*command.split(), "--where", "parallax_fraction > 0.199", "--format", "csv")
    table = [line for line in io.StringIO(shown.stdout) if not line.startswith("#")]
    assert [row["source_id"] for row in csv.DictReader(table)] == expected
    assert 0 < len(expected) < 5000


def test_where_uses_the_corrected_fraction(app):
    star = "--sample stars --where source_id=5929246508730155392".split()
    raw, corrected = (
        float(app.rows("sources", *star, "--corrections", kind)[0]["parallax_fraction"])
        for kind in ("none", "standard")
    )
    star[-1] += f" and parallax_fraction < {(raw + corrected) / 2}"
    assert corrected < raw
    assert len(app.rows("sources", *star)) == 1
    assert not app.rows("sources", *star, "--corrections", "none")


def test_sources_gives_kept_columns_after_all_the_others(app):
    app.write(
        "mine.csv",
        "source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error,"
        "teff,remark,flags\n"
        '1,10,20,5,0.1,1,1,1,1,5772.5,"a, b",x\n2,11,21,6,0.1,1,1,1,1,,c,y\n',
    )
    app.run("load", "mine.csv", "--keep", "teff,remark,flags")
    rows = app.rows("sources", "--sort", "-parallax")
    names = list(rows[0])
    assert names[-3:] == ["teff", "remark", "flags_kept"]
    assert [list(row.values())[-3:] for row in rows] == [["", "c", "y"], ["5772.5", "a, b", "x"]]
    assert names.index("name") == 32  # as in the first release


def test_a_lesson_stores_no_runs(app):
    assert "compare" in app.run("lesson", 2).stdout
    assert app.rows("sql", "select count(*) as n from runs") == [{"n": "0"}]


def test_the_axes_and_their_signs_can_be_found_in_the_help(app):
    page = app.run("help", "axes").stdout
    assert "UVW" in app.run("help").stdout
    assert app.run("help", "UVW").stdout == app.run("help", "vphi_cyl").stdout == page
    words = " ".join(page.split())
    assert "u (km/s) Velocity relative to the Sun, toward the Galactic centre" in words
    assert "uvw u, v, w" in words and "Astropy and gala give them the opposite sign" in words
    assert max(map(len, page.splitlines())) <= 80
    assert "edsd:L" in app.run("help", "prior").stdout


@pytest.mark.parametrize(
    "line, expected",
    [
        ("set prior g", ["galaxy", "ggd:"]),
        ("compare --prior table:my", ["my.csv"]),
        ("set potential mw201", ["mw2014"]),
        ("set pager of", ["off"]),
        ("sources --sort parallax_f", ["parallax_fraction"]),
        ("derive --axes r,UV", ["uvw"]),
        ("derive --axes vphi", ["vphi_cyl"]),
        ("help ax", ["axes"]),
    ],
)
def test_completion_of_newer_words(app, line, expected):
    app.write("my.csv", "")
    assert app.run("--complete", line).stdout.splitlines()[1:] == expected
