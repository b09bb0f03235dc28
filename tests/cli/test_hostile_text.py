"""Users' text stays text: in SQL, gnuplot, CSV and JSON, and on the screen."""
import json
import xml.etree.ElementTree as ElementTree

import pytest
from answers import load_stars

NAMES = [
    'it\'s "x"; DROP TABLE runs; --',
    "`touch hacked`",
    "|touch hacked",
    "=1+1",
    "a\x1b[31mb\x07",
    "%s%n @x_{1}^2 \\101 \u00e97",
    "x\nsystem('touch hacked')",
]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text_everywhere(app, name):
    load_stars(app, {"name": name})
    app.run("load", "made_up.csv", "--as", name)
    quick = ["--methods", "linear", "--reference", "closed"]
    for command in [
        ["samples"],
        ["sources"],
        ["show", name],
        ["compare"],
        ["runs"],
        ["propagate"],
        ["bins"],
        ["sql", "select name from sources"],
        ["plot", "corner", 1],
        ["use", name],
    ]:
        ran = app.run(*command, *quick)
        assert "\x1b" not in ran.stdout + ran.stderr and "\x07" not in ran.stdout + ran.stderr

    assert json.loads(app.run("sources", "--format", "json").stdout)[0]["name"] == name
    assert app.rows("sources")[0]["name"] == ("'" + name if name.startswith("=") else name)
    app.run("plot", "corner", 1, "--axes", "x", "-o", "|touch hacked.svg")
    drawn = "".join(ElementTree.parse(app.folder / "|touch hacked.svg").getroot().itertext())
    assert name.replace("\x1b", "\\x1b").replace("\x07", "\\x07").replace("\n", "\\x0a") in drawn
    app.run("drop", name)
    assert not list(app.folder.glob("hacked*")) and len(app.rows("runs")) == 1


@pytest.mark.parametrize(
    "statement",
    [
        "delete from runs",
        "drop table runs",
        "update dataset_1 set parallax = 0",
        "create temp table t(x)",
        "attach 'other.db' as other",
        "pragma user_version = 9",
        "pragma query_only = 0",
        "vacuum into 'other.db'",
        "select 1; delete from runs",
        "with x as (select 1) delete from runs",
        "commit",
        "select load_extension('x')",
    ],
)
def test_sql_and_where_cannot_write_or_attach(app, statement):
    app.run("compare", "--methods", "linear", "--reference", "closed")
    before = app.db.read_bytes()
    app.run("sql", statement, status=1)
    app.run("bins", "--where", f"1); {statement}; select (1", status=1)
    assert app.db.read_bytes() == before and not (app.folder / "other.db").exists()


def test_an_error_shows_escapes_without_obeying_them(app):
    assert "\\x1b[2J" in app.run("\x1b[2J", status=2).stderr
