"""Every example in the README and the manual.

A page's blocks run in order, in one folder and workspace. A block marked `gaiaprop` is typed at
the prompt, and one marked `sh` goes to a shell if it calls the program.
"""
import csv
import gzip
import re
import shlex
import subprocess

import pytest
from answers import DATA
from tap_stand_in import StandIn, made_up_stars, make_database

ROOT = DATA.parent.parent
PAGES = {page.name: page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}

# test_help.py runs the examples of commands.md. The other two pages install things, and
# tests/installed covers them.
TESTED_ELSEWHERE = {"commands.md", "install.md", "library.md"}

# The examples must work; they need not take the minutes of the default settings.
QUICK = "--per-bin 2 --reference mc5"
CALL = re.compile(r"(^|[|;&] |\bparallel )(gaiaprop|\./run) ", re.MULTILINE)
STARS = made_up_stars(60)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)


def examples(page):
    return [
        (kind, lines)
        for kind, lines in blocks(page)
        if kind == "gaiaprop" or (kind == "sh" and CALL.search(lines))
    ]


def write_table(file, columns):
    with file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(STARS)


@pytest.fixture
def reader(app):
    """What the pages expect their reader to have: the program, some files and an archive."""
    folder = app.folder
    app.write("run", f'#!/bin/sh\nexec {shlex.quote(str(app.binary))} {QUICK} "$@"\n').chmod(0o755)
    (folder / "gaiaprop").symlink_to("run")
    (folder / "gaia_source").mkdir()
    write_table(open(folder / "my_stars.csv", "w"), list(STARS[0]))
    write_table(gzip.open(folder / "gaia_source/GaiaSource_1.csv.gz", "wt"), list(STARS[0]))
    write_table(open(folder / "members.csv", "w"), ["source_id"])
    velocities = (f"{star['source_id']},12.5,0.3\n" for star in STARS)
    app.write("survey.csv", "source_id,rv,rv_error\n" + "".join(velocities))
    with StandIn(make_database(STARS)) as archive:
        app.env |= {"PATH": f"{folder}:{app.env['PATH']}", "GAIAPROP_ARCHIVE": archive.url}
        yield app


@pytest.mark.parametrize(
    "page", sorted(page for page in PAGES.keys() - TESTED_ELSEWHERE if examples(page))
)
def test_the_examples_run(reader, page):
    # An installed copy has no source folder, so the tutorial and the recipes must not need one.
    if page not in ("tutorial.md", "how-to.md"):
        (reader.folder / "sample_data").symlink_to(ROOT / "sample_data")
    for kind, lines in examples(page):
        assert not re.search("--archive|GAIAPROP_ARCHIVE", lines), "this would leave the stand-in"
        shell = ["bash", "-eo", "pipefail"] if kind == "sh" else ["./run"]
        ran = subprocess.run(
            shell, input=lines, cwd=reader.folder, env=reader.env, capture_output=True, text=True
        )
        assert ran.returncode == 0, lines + ran.stderr
        for name in re.findall(r" -o ([\w/-]+\.\w+)", lines):
            assert (reader.folder / name).stat().st_size, name


def test_no_example_is_marked_so_that_it_would_not_run():
    for page in PAGES.keys() - TESTED_ELSEWHERE:
        for kind, lines in blocks(page):
            assert kind in ("sh", "gaiaprop") or (kind and not CALL.search(lines)), (page, lines)
    assert all(examples(page) for page in ("README.md", "tutorial.md", "how-to.md"))


def test_commands_in_running_text_have_the_options_they_are_given(app):
    """These are fragments, such as `compare --axes LIST`, and cannot be run."""
    commands = re.findall(r"^  (\w+) ", app.run("help").stdout, re.MULTILINE)
    general = app.run("help", "settings").stdout + app.run("--help").stdout
    helps = {command: app.run("help", command).stdout + general for command in commands}
    checked = 0
    for page, text in PAGES.items():
        for command, rest in re.findall(r"`(?:gaiaprop |\./run )?(\w+) ([^`\n]+)`", text):
            for option in re.findall(r"--[a-z-]+", rest) if command in helps else []:
                assert re.search(option + r"\s", helps[command]), (page, command, option)
                checked += 1
    assert checked > 20


def test_the_readmes_summary_is_what_compare_prints(app):
    """Checks the analytic methods, with the closed form standing in for the slow reference."""
    summary = next(lines for kind, lines in blocks("README.md") if kind == "text").splitlines()
    printed = app.run("compare", "--methods", "linear,second", "--reference", "closed").stdout
    expected = summary[:2] + [row[:35].replace("*", "") for row in summary[2:7]] + summary[7:8]
    assert " ".join(" ".join(expected).split()) in " ".join(printed.split())


def test_the_readme_keeps_the_footnote_of_its_summary(app):
    summary = next(lines for kind, lines in blocks("README.md") if kind == "text")
    unsteady = ["--methods", "closed", "--reference", "mc6", "--bin", 10]
    printed = " ".join(app.run("compare", *unsteady).stdout.split())
    for words in ["errors within 1%*", "* One draw near zero", "errors are judged by the median"]:
        assert words in printed and words in " ".join(summary.split())


def test_the_tutorial_does_not_depend_on_the_sample_that_was_current():
    commands = "".join(lines for _, lines in examples("tutorial.md"))
    assert commands.index("use demo") < commands.index("\nbins")
    assert all("--with fraction" in line for line in re.findall("^explain .*", commands, re.M))


def test_the_methods_page_gives_the_demos_magnitudes(app):
    query = "select avg(phot_g_mean_mag > 14.6) as share, max(phot_g_mean_mag) as g from demo"
    [demo] = app.rows("sql", query)
    share, g = float(demo["share"]), float(demo["g"])
    words = f"{share:.0%} of `demo` is fainter than G = 14.6, down to {g:.1f}"
    assert words in " ".join(PAGES["methods.md"].split())


def test_links_lead_to_pages_and_headings():
    for page, text in PAGES.items():
        folder = ROOT if page == "README.md" else ROOT / "docs"
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = folder / (path or page)
            assert target.exists(), (page, path)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", words).replace(" ", "-") for words in headings]
                assert anchor in anchors, (page, path, anchor)
