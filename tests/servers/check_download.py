"""download, against DaCHS serving made-up stars."""
import csv
import random

import pytest
from tap_stand_in import INTEGERS, as_released, made_up_stars, separation

DOUBLES = {"ra", "dec", "parallax", "pmra", "pmdec", "ecl_lat"}  # as in ESA's table


def make_stars():
    """Most are around (10, -30); some lie near the poles, and some across RA = 0."""
    rng = random.Random(2)
    stars = [as_released(star, "DR3") for star in made_up_stars(3000)]
    for star in stars[0::20]:
        star.update(ra=rng.uniform(0, 360), dec=rng.choice((-1, 1)) * rng.uniform(89, 90))
    for star in stars[1::20]:
        star.update(ra=rng.uniform(-1, 1) % 360, dec=rng.uniform(9, 11))
    return stars


STARS = make_stars()


def column_element(name):
    special = {"designation": "text", "duplicated_source": "boolean"}
    kind = special.get(name, "bigint" if name in INTEGERS else
                       "double precision" if name in DOUBLES else "real")
    return f'<column name="{name}" type="{kind}" required="{kind in ("bigint", "boolean")}"/>'


def write_table(folder):
    folder.mkdir(parents=True)
    with open(folder / "data.csv", "w") as file:
        writer = csv.DictWriter(file, STARS[0])
        writer.writeheader()
        writer.writerows(sorted(STARS, key=lambda star: star["source_id"]))
    (folder / "q.rd").write_text(f"""<resource schema="gaiadr3">
        <meta name="title">Made-up stars</meta><meta name="description">For tests</meta>
        <table id="gaia_source" onDisk="True" adql="True" primary="source_id">
        {"".join(map(column_element, STARS[0]))}
        </table>
        <data id="import">
        <sources pattern="data.csv"/><csvGrammar/><make table="gaia_source"/>
        </data></resource>""")


@pytest.fixture(scope="module")
def dachs(server_folder, start_server):
    write_table(server_folder / "gavo" / "inputs" / "gaiadr3")
    start_server("start_dachs")
    return "http://127.0.0.1:18080/tap"


@pytest.fixture(autouse=True)
def use_dachs(app, dachs):
    app.env["GAIAPROP_ARCHIVE"] = dachs


def assert_stored(app, stars):
    rows = {int(row["source_id"]): row for row in app.rows("sql", "SELECT * FROM sources")}
    assert stars and sorted(rows) == sorted(star["source_id"] for star in stars)
    for star in stars:
        row = rows[star["source_id"]]
        for name in star.keys() - INTEGERS - {"designation", "duplicated_source"}:
            stored = float(row[name]) if row[name] else None
            exact = name in DOUBLES or star[name] is None
            assert stored == (star[name] if exact else pytest.approx(star[name], rel=2e-7)), name


def test_ids_from_a_file(app):
    stars = STARS[:1200]
    app.write("members.txt", "77\n" + "".join(f"{star['source_id']}\n" for star in stars))
    assert "lacks 1 of the ids: 77" in app.run("download", "--ids-from", "members.txt").stderr
    assert_stored(app, stars)


@pytest.mark.parametrize("ra, dec, radius", [(10, -30, 0.5), (0, 10, 0.7), (120, 89.8, 0.6)])
def test_a_cone(app, ra, dec, radius):
    app.run("download", "--cone", f"{ra},{dec},{radius}")
    assert_stored(app, [s for s in STARS if separation(s["ra"], s["dec"], ra, dec) <= radius])


def test_per_bin(app):
    app.run("download", "--per-bin", 20, "--bins", "0,0.1,0.2", "--corrections", "none")
    expected = []
    for low, high in [(0, 0.1), (0.1, 0.2)]:
        expected += [s for s in STARS if s["radial_velocity"] is not None
                     and low <= s["parallax_error"] / s["parallax"] < high][:20]
    assert_stored(app, expected)


def test_a_query(app):
    app.run("download", "--adql", "SELECT * FROM gaiadr3.gaia_source WHERE parallax > 1.45")
    assert_stored(app, [star for star in STARS if star["parallax"] > 1.45])


@pytest.mark.parametrize("arguments", [["--adql", "SELECT * FROM gaiadr3.absent"],
                                       [1, "--table", "gaiadr3.absent"]], ids=["job", "sync"])
def test_the_servers_error_is_shown(app, arguments):
    message = app.run("download", *arguments, status=1).stderr
    assert "the query failed" in message and "gaiadr3.absent" in message
