"""Scripts, completion, the help, and every example in it."""
import re

import pytest
from answers import DATA

ROOT = DATA.parent.parent
REFERENCE = ROOT / "docs" / "commands.md"
COMMANDS = re.findall(r"^## (\w+).*\n(?:(?!## ).*\n)*?```\n", REFERENCE.read_text(), re.MULTILINE)

# The examples must work; they need not take the minutes of the default settings.
QUICK = ["--per-bin", "2", "--reference", "mc5"]


def test_the_command_reference_is_the_helps(app):
    assert (
        REFERENCE.read_text() == app.run("help", "--all", "markdown").stdout
    ), "run scripts/make-docs"
    assert COMMANDS == re.findall(r"^  (\w+) ", app.run("--help").stdout, re.MULTILINE)
    assert max(map(len, app.run("help").stdout.splitlines())) <= 80


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "tui"])
def test_every_example_in_the_help_runs(app, command):
    page = app.run("help", command).stdout
    assert page == app.run(command, "--help").stdout
    examples = page.split("Examples:\n")[1]
    assert command in examples
    app.run(*QUICK, stdin=examples)


def test_a_script_stops_at_its_first_error_and_names_the_line(app):
    app.write("inner.txt", "# a comment\r\n\r\nset seed 5\r\ncomprae\r\nset seed 6\r\n")
    ran = app.run(stdin="set format csv\nsource inner.txt\nsamples\n", status=2)
    assert (
        "stdin:2: inner.txt:4: there is no command 'comprae'; did you mean compare?" in ran.stderr
    )
    assert ran.stdout == ""
    app.write("loop.txt", "source loop.txt")
    assert "does one source itself?" in app.run("source", "loop.txt", status=1).stderr
    assert "holds the commands" in app.run(stdin="load -\n", status=2).stderr


def test_a_setting_lasts_and_an_option_does_not(app):
    script = (
        "set sample stars\nset where name like 'Prox%'\nset format csv\n"
        "bins --bins 1:0:1 --where ''\nbins --bins 1:0:1\n"
        "set where default\nset bins\nquit\nnonsense\n"
    )
    assert app.run(stdin=script).stdout.split() == [
        "bin_low,bin_high,count",
        "0,1,3",
        "bin_low,bin_high,count",
        "0,1,1",
        "name,value",
        "bins,10:0:0.2",
    ]


@pytest.mark.parametrize(
    "line, expected",
    [
        ("comp", ["compare"]),
        ("compare --per", ["--per-bin", "--per-source"]),
        ("set fra", ["frame"]),
        ("set frame galacto", ["galactocentric"]),
        ("compare --methods linear,se", ["second"]),
        ("show 58534", ["5853498713190525696"]),
        ("plot corner Prox", ["Proxima\\ Centauri"]),
        ("plot co", ["convergence", "corner", "coverage"]),
        ("use st", ["stars"]),
        ("load my", ["my\\ file.csv"]),
        ("plot hr my\\ f", ["my\\ file.csv"]),
        ("help env", ["environment"]),
        ("nonsense x", []),
    ],
)
def test_completion(app, line, expected):
    app.write("my file.csv", "")
    assert app.run("--complete", line).stdout.splitlines()[1:] == expected
