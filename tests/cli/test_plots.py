"""Figures: every kind in every form, their options, and a gnuplot that misbehaves."""
import re
import shutil
import subprocess
import textwrap

import pytest
from answers import load_stars
from drawn import QUICK, pdf_text, svg_text

KINDS = {
    "accuracy": ([], "Mean position"),
    "timing": (["--methods", "mc4"], "CPU time"),
    "tradeoff": (["--methods", "mc3"], "Cheapest|No method"),
    "coverage": (["--trials", 5], "truth within 1σ"),
    "corner": ([7], r"\(km/s\)"),
    "convergence": ([7], "5 seeds"),
    "distance": ([7], "Likelihood"),
    "orbit": ([7], "Nominal orbit"),
    "galaxy": ([], "Galactic centre"),
    "hr": ([], r"\(mag\)"),
    "scatter": (["--axes", "u,v", "--where", "source_id <= 300"], "ellipse"),
    "toomre": (["--where", "source_id <= 5000"], "relative to the LSR"),
}


def fake_gnuplot(app, body):
    (app.folder / "bin").mkdir()
    app.write("bin/gnuplot", f"#!/bin/sh\n{body}\n").chmod(0o755)
    app.env["PATH"] = f"{app.folder}/bin:{app.env['PATH']}"


def printed_size(path):
    """A PDF's width and height in cm, and its smallest text in pt."""
    layout = subprocess.check_output(
        ["pdftohtml", "-xml", "-i", "-zoom", "3", "-stdout", path], text=True
    )
    height, width = re.search(r'<page .*height="(\d+)" width="(\d+)"', layout).groups()
    sizes = re.findall(r'<fontspec .*size="(\d+)"', layout)
    cm = 2.54 / 72 / 3
    return int(width) * cm, int(height) * cm, min(map(int, sizes)) / 3


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_suits_a_column_a_page_and_a_terminal(app, kind):
    arguments, words = KINDS[kind]
    command = ["plot", kind, *QUICK, *arguments]
    app.run(*command, "--width", "column", "-o", "figure.pdf")
    width, height, smallest = printed_size(app.folder / "figure.pdf")
    assert width == pytest.approx(8.4, abs=0.04) and height < 23 and smallest >= 7
    app.run(*command, "--width", "page", "-o", "figure.svg")
    assert (app.folder / "figure.svg").stat().st_size < 2e6
    assert not list(app.folder.glob("*.png")), "the SVG must hold its own images"

    in_terminal = app.run(*command).stdout
    in_files = [pdf_text(app.folder / "figure.pdf"), svg_text(app.folder / "figure.svg")]
    for text in *in_files, in_terminal:
        assert re.search(words, text) and "simulated" in text.lower()
    lines = in_terminal.splitlines()
    assert max(map(len, lines)) <= 80 and len(lines) <= 22 and "\x1b" not in in_terminal


def test_a_script_draws_itself_and_a_png_has_300_dots_per_inch(app):
    app.run("plot", "hr", "-o", "figure.gp")
    drawn = subprocess.check_output(
        ["gnuplot", "-e", "set terminal svg", app.folder / "figure.gp"], text=True
    )
    assert "Stars per cell" in drawn
    app.run("plot", "hr", "--width", "25.4", "-o", "figure.png")
    image = (app.folder / "figure.png").read_bytes()
    assert image.startswith(b"\x89PNG") and int.from_bytes(image[16:20], "big") == 3000


@pytest.mark.parametrize("arguments", [
    ["corner", 7, "--axes", "state,r,vt,distmod,lz", "--methods", "linear,second,closed,unscented"],
    ["galaxy", "--where", "source_id <= 5000"],
    ["orbit", 7, "--orbit-time", 10000],
])
def test_the_largest_figures_stay_under_2_mb(app, arguments):
    app.run("plot", *arguments, "-o", "figure.svg")
    assert (app.folder / "figure.svg").stat().st_size < 2e6


def test_a_title_stays_text_and_a_caption_can_be_left_to_the_paper(app):
    title = "M_67 `touch hacked` \"@x\" {/Bold é} \\101 50%"
    said = app.run("plot", "hr", "--title", title, "--no-caption", "-o", "figure.svg").stderr
    text = svg_text(app.folder / "figure.svg")
    assert title in text and not (app.folder / "hacked").exists()
    assert "extinction" not in text and "Simulated" in text
    assert "10,000 stars of sample 'demo'" in said and "extinction" in said


def test_text_needs_no_gnuplot_and_is_ascii_outside_utf_8(app):
    app.env["PATH"] = str(app.folder)
    command = ["plot", "corner", 7, "--axes", "r"]
    assert re.search("[\u2801-\u28ff]", app.run(*command).stdout)
    app.env["LANG"] = "C"
    assert app.run(*command).stdout.isascii()
    assert app.run("plot", "tradeoff", *QUICK, "--methods", "mc2,mc4").stdout.isascii()


@pytest.mark.parametrize("columns, rows", [(40, 30), (132, 50)])
def test_text_fits_the_window(app, columns, rows):
    app.env |= {"COLUMNS": str(columns), "LINES": str(rows)}
    shown = app.run("plot", "accuracy", *QUICK, "--panel", "dv")
    lines = shown.stdout.splitlines()
    notes = sum(len(textwrap.wrap(line, columns)) for line in shown.stderr.splitlines())
    assert max(map(len, lines)) == columns and rows - 5 <= len(lines) + notes < rows


@pytest.mark.parametrize(
    "options",
    [
        ["--methods", "mc:3"],
        ["--methods", "mc:2,closed"],
        ["--with", "fraction=0.6"],
        ["--axes", "r"],
        ["--axes", "vt,r,x"],
        ["--with", "fraction=1e-9"],
        [
            "--with",
            "fraction=0,ra_error=0,dec_error=0,pmra_error=0,pmdec_error=0,radial_velocity_error=0",
        ],
    ],
)
def test_awkward_corners_are_still_drawn(app, options):
    app.run("plot", "corner", 7, "--axes", "x,vx,vy", *options, "-o", "corner.svg")
    assert "pc)" in svg_text(app.folder / "corner.svg")
    assert "pc)" in app.run("plot", "corner", 7, *options).stdout


def test_a_star_without_velocities_and_empty_panels_are_drawn(app):
    load_stars(app, {"radial_velocity": None})
    app.run("plot", "corner", 1, "-o", "corner.svg")
    assert "km/s" not in svg_text(app.folder / "corner.svg")
    for kind in [["accuracy"], ["convergence", 1]]:
        assert app.run("plot", *kind, *QUICK).stdout.count("nothing to show") == 2
    assert "no star is left to draw" in app.run("plot", "hr", status=1).stderr


@pytest.mark.parametrize("clauses", [5, 90])
@pytest.mark.parametrize("kind", ["accuracy", "hr"])
def test_a_long_caption_stays_on_the_page(app, kind, clauses):
    where = " and ".join(["phot_g_mean_mag < 100.000"] * clauses + ["'`é`' != '@x_{1}'"])
    app.run("plot", kind, *QUICK, "--where", where, "-o", "figure.pdf")
    # This leaves out whatever lies beyond the page.
    text = pdf_text(app.folder / "figure.pdf")
    assert "'demo' (simulated)" in text
    assert (where if clauses == 5 else "...") in text


def test_an_offset_has_its_own_unit_beside_scaled_ticks(app):
    shown = app.run("plot", "corner", "Proxima Centauri", "--axes", "r").stdout
    assert re.search(r"r − 1\.30\d+ pc \(10⁻⁶ pc\)", shown)


def test_a_window_of_x11_gets_only_ascii(app):
    fake_gnuplot(app, 'cat >script; grep -q GPVAL_TERMINALS script && echo " dumb x11 "; true')
    app.env["DISPLAY"] = "stand-in"
    app.run("plot", "accuracy", *QUICK)
    lines = (app.folder / "script").read_text().splitlines()
    assert lines[0].startswith("set terminal x11")
    assert all(line.isascii() for line in lines if not line.startswith("#"))


def test_sixel_and_windows_are_used_where_they_exist(app):
    app.env["GAIAPROP_PLOT"] = "sixel"
    assert "\x1bP" in app.run("plot", "hr").stdout
    del app.env["GAIAPROP_PLOT"]
    fake_gnuplot(
        app,
        'echo "$@" >arguments; cat >script; '
        'grep -q GPVAL_TERMINALS script && echo " dumb qt "; true',
    )
    app.env["DISPLAY"] = ":77"
    assert app.run("plot", "hr").stdout == ""
    assert (app.folder / "script").read_text().startswith("set terminal qt")
    assert "-p" in (app.folder / "arguments").read_text().split()


# What gnuplot 5.4.4 says and does when its X server has gone.
@pytest.mark.parametrize(
    "window, reaction",
    [
        ("qt", "echo 'This application failed to start because no Qt platform plugin could be "
               "initialized.' >&2; exec sleep 600"),
        ("wxt", "echo 'Failed to initialize wxWidgets.' >&2; exit 1"),
        ("x11", "cat >/dev/null; echo 'gnuplot: X11 aborted.' >&2"),
    ],
)
def test_without_its_display_a_figure_comes_as_text(app, window, reaction):
    real = shutil.which("gnuplot")
    fake_gnuplot(app, f'case "$*" in *-p*) {reaction}; exit;; esac\n'
                      f'{real} "$@" | sed "s/ dumb / dumb {window} /"')
    app.env |= {"DISPLAY": "stand-in", "GAIAPROP_GNUPLOT_SECONDS": "20"}
    shown = app.run("plot", "hr")
    assert "BP − RP (mag)" in shown.stdout and "cannot reach the display" in shown.stderr


@pytest.mark.parametrize(
    "body, words",
    [
        ("echo broken font >&2; exit 3", "failed with status 3: broken font"),
        ("kill -SEGV $$", "gnuplot died"),
        ("exec sleep 600", "did not finish in 0.5 s"),
        ("cat >/dev/null", "drew no png"),
        (None, "there is none on the PATH"),
    ],
)
def test_a_bad_gnuplot_gets_a_clear_message_and_spoils_nothing(app, body, words):
    if body:
        fake_gnuplot(app, body)
    else:
        app.env["PATH"] = str(app.folder)
    if body and "sleep" in body:
        app.env["GAIAPROP_GNUPLOT_SECONDS"] = "0.5"
    old = app.write("corner.png", "the old figure")
    assert words in app.run("plot", "corner", 7, "-o", "corner.png", status=1).stderr
    assert old.read_text() == "the old figure"
    assert len(app.rows("compare", *QUICK)) == 120


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["acuracy"], "did you mean accuracy?"),
        (["hr", "-o", "x.jpg"], "end the name in .png"),
        (["hr", "--axes", "x"], "does not go with plot hr"),
        (["scatter", "--axes", "uvw"], "needs two axes"),
        (["corner", 7, "--axes", "state,cylindrical"], "at most 10 axes"),
        (["accuracy", "--axes", "state,uvw"], "at most 8 axes"),
        (["tradeoff", "--bin", 0.5], "lies in no bin"),
        (["hr", "--width", "wide"], "column, page, or centimetres"),
        (["hr", "--xrange", "3"], "two numbers"),
        (["hr", "--xrange", "3:3"], "two different ends"),
        (["convergence", 7, *QUICK, "--yrange", "0:1"], "logarithmic"),
        (["corner", 7, "--axes", "uvw", "--xrange", "0:1"], "does not apply"),
    ],
)
def test_wrong_usage_is_refused(app, arguments, words):
    assert words in app.run("plot", *arguments, status=2).stderr


def test_as_text_a_triangle_is_its_histograms(app):
    shown = app.run("plot", "corner", 7, "--axes", "uvw")
    assert len(re.findall("[UVW] = ", shown.stdout)) == 3 and len(shown.stdout.splitlines()) <= 22
    assert "save the figure with -o" in shown.stderr


def test_text_leaves_room_for_its_notes_and_labels_the_limit(app):
    shown = app.run("plot", "accuracy", *QUICK, "--reference", "mc2", "--panel", "dr")
    notes = sum(len(textwrap.wrap(line, 80)) for line in shown.stderr.splitlines())
    assert notes > 1 and len(shown.stdout.splitlines()) + notes <= 22
    assert re.search("^ *0.5┤.*[⠁⠂⠄⡀]", shown.stdout, re.M)
