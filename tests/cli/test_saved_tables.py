"""-o FILE on the commands that give a table."""
import shutil
import subprocess

import numpy as np
import pytest
from astropy import units
from astropy.table import Table

PROPAGATE = "propagate --sample stars --methods linear,closed --frame galactic".split()
QUICK = "--methods linear,second --reference closed --per-bin 3 --bins 2:0:0.2"
TABLES = [
    " ".join(PROPAGATE),
    "sources --sample stars",
    "samples",
    "bins",
    "derive 7 8 --axes r,uvw,lz",
    f"compare {QUICK}",
    f"recommend {QUICK}",
    "show 7 --methods linear --reference closed",
]
AWKWARD = "α Cen & é 50% $1 #2 a_b {c} ~ ^ \\input{absent} <|> [d] -- 星"


@pytest.mark.parametrize("ending", ["ecsv", "fits", "vot"])
def test_a_saved_table_has_the_csvs_numbers_and_their_units(app, ending):
    rows = app.rows(*PROPAGATE)
    assert app.run(*PROPAGATE, "-o", f"out.{ending}").stdout == ""
    table = Table.read(app.folder / f"out.{ending}")
    assert table.colnames == list(rows[0])
    assert list(table["source_id"]) == [int(row["source_id"]) for row in rows]
    for name in table.colnames[3:-1]:
        assert np.array_equal(table[name], [float(row[name]) for row in rows])
    assert table["x"].unit == table["r_error"].unit == units.pc
    assert table["vx_error"].unit == table["vt"].unit == units.km / units.s


@pytest.mark.parametrize("command", TABLES)
def test_a_saved_csv_has_the_printed_csvs_columns_and_rows(app, command):
    app.run(*command.split(), "-o", "out.csv")
    saved = (app.folder / "out.csv").read_text().splitlines()
    printed = app.run(*command.split(), "--format", "csv").stdout.splitlines()
    assert (saved[0], len(saved)) == (printed[0], len(printed))


def test_markdown_rounds_values_to_their_errors(app):
    query = (
        "select 1234.5678 as a, 0.0996 as a_error, 1234.5678 as b, 56.7 as b_error, "
        "10.0 as c, 9.0 as c_error, 7.04 as c_p16, 9.01 as c_median, 15.55 as c_p84, "
        "217.39232147201 as ra, 0.024 as ra_error"
    )
    app.run("sql", query, "-o", "out.md")
    assert (app.folder / "out.md").read_text().splitlines()[2] == (
        "| 1234.57 ± 0.10 | 1235 ± 57 | 9.0 +6.5 -2.0 | 217.392321472 | 0.024 |"
    )


def test_a_failed_command_leaves_an_earlier_file(app):
    kept = app.write("out.fits", "earlier")
    app.run("sql", "select nothing", "-o", "out.fits", status=1)
    assert kept.read_text() == "earlier"
    assert ".tex" in app.run("bins", "-o", "out.xls", status=2).stderr


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_named_stars_with_uvw_fit_a_journals_page(app):
    app.run("derive", "--sample", "stars", "-o", "uvw.tex")
    paper = r"\documentclass{article}\textwidth=17.4cm\begin{document}\input{uvw}\end{document}"
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", app.write("p.tex", paper)]
    assert "Overfull" not in subprocess.check_output(command, cwd=app.folder, text=True)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_tables_compile_without_packages(app):
    script = [f"{command} -o t{i}.tex" for i, command in enumerate(TABLES)]
    app.run(stdin="\n".join(script))
    query = f"select '{AWKWARD}' as \"a_%\", -1.25e-20 as b, 3e-22 as b_error"
    app.run("sql", query, "-o", "u.tex")
    names = ["u", *(f"t{i}" for i in range(len(TABLES)))]
    inputs = "".join(f"\\input{{{name}}}\\clearpage\n" for name in names)
    app.write("paper.tex", r"\documentclass{article}\begin{document}" + inputs + r"\end{document}")
    ran = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"],
        cwd=app.folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert ran.returncode == 0, ran.stdout
    text = subprocess.check_output(["pdftotext", "paper.pdf", "-"], cwd=app.folder, text=True)
    assert "50% $1 #2" in text and "\\input{absent}" in text
    assert "5853498713190525696" in text
