"""Figures: every kind in every form, and a gnuplot that misbehaves."""
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from answers import load_stars, read_csv, table

QUICK = ["--methods", "linear,second,mc3", "--reference", "mc4", "--per-bin", 3]
KINDS = {
    "accuracy": ([], "mean position"),
    "timing": ([], "CPU time"),
    "corner": ([7], "(km/s)"),
    "convergence": ([7], "5 seeds"),
    "galaxy": ([], "Galactic centre"),
    "hr": ([], "(mag)"),
}


def svg_text(path):
    return " ".join("".join(ElementTree.parse(path).getroot().itertext()).split())


def fake_gnuplot(app, body):
    (app.folder / "bin").mkdir()
    app.write("bin/gnuplot", f"#!/bin/sh\n{body}\n").chmod(0o755)
    app.env["PATH"] = f"{app.folder}/bin:{app.env['PATH']}"


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_drawn_in_every_form(app, kind):
    arguments, words = KINDS[kind]
    for ending in ["png", "pdf", "svg", "gp"]:
        app.run("plot", kind, *arguments, *QUICK, "-o", f"figure.{ending}")
    assert (app.folder / "figure.png").read_bytes().startswith(b"\x89PNG")
    in_pdf = subprocess.check_output(["pdftotext", app.folder / "figure.pdf", "-"], text=True)
    by_script = subprocess.check_output(
        ["gnuplot", "-e", "set terminal svg size 950,950", app.folder / "figure.gp"], text=True
    )
    in_terminal = app.run("plot", kind, *arguments, *QUICK).stdout
    for text in [in_pdf, svg_text(app.folder / "figure.svg"), by_script, in_terminal]:
        assert words in text and "simulated" in text.lower()
    assert (
        max(map(len, in_terminal.splitlines())) <= 80
        and "\x1b" not in in_terminal
        and "\f" not in in_terminal
    )


def test_accuracy_draws_compares_numbers_in_percent(app):
    app.run("plot", "accuracy", *QUICK, "-o", "figure.gp")
    sets = (app.folder / "figure.gp").read_text().split("$deviations << END\n")[1].split("\n\n\n")
    drawn = np.array([line.split() for line in sets[1 * 3 + 2].splitlines()[:10]], float)
    exact = table(app, "compare", *QUICK).query("quantity == 'dv' and method == 'mc3'")
    assert np.allclose(drawn[:, 1:], 100 * exact[["mean", "p16", "p84"]], rtol=1e-6, atol=0)
    assert ((exact.bin_low < drawn[:, 0]) & (drawn[:, 0] < exact.bin_high)).all()


def test_a_method_keeps_its_colour_and_one_panel_is_one(app):
    def colour_of_second(methods):
        app.run("plot", "accuracy", *QUICK, "--methods", methods, "-o", "figure.gp")
        place = methods.split(",").index("second") + 1
        return re.search(
            rf"COLOUR\[{place}\] = (.*)", (app.folder / "figure.gp").read_text()
        ).group(1)

    assert colour_of_second("second") == colour_of_second("mc3,linear,second")
    shown = app.run("plot", "accuracy", *QUICK, "--panel", "dv").stdout
    assert (
        "mean velocity" in shown and "mean position" not in shown and len(shown.splitlines()) <= 24
    )


def test_a_corners_points_are_the_samples_of_mc4(app):
    app.run(
        "plot", "corner", 7, "--frame", "galactocentric", "-o", "corner.gp", "--data", "points.csv"
    )
    points = read_csv(app.folder / "points.csv")
    [mc4] = table(app, "propagate", 7, "--methods", "mc4", "--frame", "galactocentric").to_dict(
        "records"
    )
    assert points.shape == (10000, 6)
    for axis in points:
        assert points[axis].mean() == pytest.approx(mc4[axis], abs=1e-5 * mc4[axis + "_error"])
        assert points[axis].std(ddof=0) == pytest.approx(mc4[axis + "_error"], rel=1e-5)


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


def test_maps_count_stars_in_the_right_cells_from_samples_and_files(app):
    toward_centre = {
        "ra": 266.4051,
        "dec": -28.936175,
        "parallax": 1,
        "parallax_error": 0.01,
        "phot_g_mean_mag": 12.03,
        "bp_rp": 1.01,
    }
    load_stars(app, toward_centre, toward_centre, toward_centre | {"parallax_error": 0.3})
    for files in [[], ["made_up.csv"]]:
        said = app.run("plot", "galaxy", *files, "-o", "map.gp", "--data", "cells.csv").stderr
        assert "1 left out: parallax fraction" in said
        assert read_csv(app.folder / "cells.csv").values.tolist()[1] == ["edge-on", -7.3, 0.1, 2]
        app.run("plot", "hr", *files, "-o", "map.gp", "--data", "cells.csv")
        assert read_csv(app.folder / "cells.csv").values.tolist() == [[1.0125, 2.05, 2]]


def test_both_views_of_the_galaxy_hold_the_stars_that_the_caption_counts(app):
    far = {"parallax": 0.02, "parallax_error": 0.001}
    toward_pole, toward_rotation = {"ra": 192.86, "dec": 27.13}, {"ra": 318.0, "dec": 48.33}
    load_stars(app, {}, far | toward_pole, far | toward_rotation)
    shown = app.run("plot", "galaxy", "--corrections", "none", "--data", "cells.csv")
    assert "1 star of" in shown.stdout and "2 left out: off the map" in shown.stderr
    assert read_csv(app.folder / "cells.csv")["count"].tolist() == [1, 1]


@pytest.mark.parametrize("clauses", [5, 60])
@pytest.mark.parametrize("kind", ["accuracy", "galaxy", "hr"])
def test_a_long_caption_stays_on_the_page(app, kind, clauses):
    where = " and ".join(["phot_g_mean_mag < 100.000"] * clauses + ["'`é`' != '@x_{1}'"])
    app.run("plot", kind, *QUICK, "--where", where, "-o", "figure.pdf")
    # This leaves out whatever lies beyond the page.
    text = subprocess.check_output(["pdftotext", app.folder / "figure.pdf", "-"], text=True)
    assert "'demo' (simulated)" in text
    assert (where if clauses == 5 else "...") in " ".join(text.split())


def test_an_offset_has_its_own_unit_beside_scaled_ticks(app):
    shown = app.run("plot", "corner", "Proxima Centauri", "--axes", "r").stdout
    assert re.search(r"r - 1\.30\d+ pc \(1e-6 pc\)", shown)


@pytest.mark.parametrize("kind", KINDS)
def test_a_figure_for_x11_has_only_ascii(app, kind):
    app.run("plot", kind, *KINDS[kind][0], *QUICK, "-o", "figure.gp")
    script = (app.folder / "figure.gp").read_text().replace('eq "x11"', 'eq "svg"')
    drawn = subprocess.check_output(["gnuplot"], input=f"set terminal svg\n{script}", text=True)
    assert "imulated" in drawn and drawn.isascii()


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
    assert "BP-RP (mag)" in shown.stdout and "cannot reach the display" in shown.stderr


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
        (["timing", "--axes", "x"], "does not go with plot timing"),
        (["corner", 7, "--axes", "x,x"], "twice"),
    ],
)
def test_wrong_usage_is_refused_before_any_work(app, arguments, words):
    assert words in app.run("plot", *arguments, status=2).stderr


def test_sample_counts_of_one_decade_get_their_own_markers(app):
    methods = ["--methods", "mc3,mc:2000,mc:2500,mc:3000", "--reference", "closed"]
    app.run("plot", "accuracy", *methods, "--per-bin", 2, "-o", "figure.gp")
    markers = re.findall(r"^MARKER\[\d\] = (.*)", (app.folder / "figure.gp").read_text(), re.M)
    assert len(set(markers)) == 4


@pytest.mark.parametrize("figure, setting", [
    (["corner", 1, "--seed", 12], "seed 12"),
    (["galaxy", "--corrections", "spin"], "corrections spin"),
])
def test_a_caption_names_the_settings_that_shape_its_figure(app, figure, setting):
    load_stars(app, {"source_id": 1})
    app.run("plot", *figure, "-o", "figure.svg")
    assert setting in svg_text(app.folder / "figure.svg")
