"""Which columns load reads from real catalogues, and what it says. All stars are made up."""
import csv
import io

import numpy as np
import pytest
from answers import table

ID = 4000000000000000129
ASTROMETRY = {
    "ra": 30.5,
    "dec": -40.25,
    "parallax": 2.5,
    "parallax_error": 0.125,
    "pmra": 5.5,
    "pmra_error": 0.25,
    "pmdec": -7.5,
    "pmdec_error": 0.375,
}
VELOCITY = {"radial_velocity": 20.5, "radial_velocity_error": 1.5}
STAR = {"source_id": ID} | ASTROMETRY | VELOCITY
PHOTOMETRY = {
    "phot_g_mean_mag": 12,
    "nu_eff_used_in_astrometry": 1.5,
    "astrometric_params_solved": 31,
}


def write(app, *rows, name="table.csv"):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return app.write(name, text.getvalue()).name


def load(app, rows, *options, status=0):
    """What load says, on one line. `rows` is one row or a list."""
    rows = rows if isinstance(rows, list) else [rows]
    ran = app.run("load", write(app, *rows), "--replace", *options, status=status)
    return " ".join(ran.stderr.split())


def stored(app):
    def parse(text):
        for kind in (int, float, str):
            try:
                return kind(text) if text else None
            except ValueError:
                pass

    rows = app.rows("sql", "select * from sources")
    return [{name: parse(text) for name, text in row.items()} for row in rows]


def assert_holds(app, expected):
    (row,) = stored(app)
    assert {name: row[name] for name in expected} == expected


def renamed(names, values=STAR):
    """The values under other names, in order. A dash leaves one out."""
    assert len(names.split()) == len(values)
    return {new: value for new, value in zip(names.split(), values.values()) if new != "-"}


def affixed(pattern, values):
    return {pattern.replace("*", name): value for name, value in values.items()}


def another(values):
    return {name: value + 1 for name, value in values.items()}


def distance(app, *options):
    return table(app, "propagate", "--methods", "linear", *options).r[0]


@pytest.mark.parametrize("name", ["radial_velocity", "pmra"])
def test_placeholders_are_missing_and_cost_no_position(app, name):
    false = [(0, 0), (-9999, 999), (-9999, -9999), (999.99, 999.99), (999999, 1), (-999.9, 0)]
    false += [(12, -1), (12, 9999), (99.99, 99.99)]
    false += [(5001, 1), (-3e5, 1)] * (name == "radial_velocity")
    true = [(0, 1), (12, 0), (-4999, 1), (99.99, 1), (1000, 1), (99, 1)]
    rows = [
        STAR | {"source_id": i, name: value, f"{name}_error": sigma}
        for i, (value, sigma) in enumerate(false + true)
    ]
    said = load(app, rows)
    assert f"placeholders taken as missing: {len(false)} in {name}" in said
    assert f"position: {len(rows)}. With a 3D velocity too: {len(true)}." in said
    found = [(row[name], row[f"{name}_error"]) for row in stored(app)]
    assert found == [(None, None)] * len(false) + true


def test_other_columns_have_placeholders_too(app):
    whole = STAR | {"phot_g_mean_mag": 12, "rv_template_teff": 10000}
    changes = [{"ra": -9999}, {"ra": 361}, {"parallax": 9999}, {"phot_g_mean_mag": 99.99}]
    said = load(app, [whole | change | {"source_id": i} for i, change in enumerate(changes)])
    assert "2 in ra, 1 in parallax" in said and "1 in phot_g_mean_mag" in said
    rows = stored(app)
    assert [row[name] for row, (name,) in zip(rows, changes)] == [None] * 4
    assert rows[0]["rv_template_teff"] == 10000


def test_a_remark_in_place_of_a_velocity_costs_no_position(app):
    assert "1 cell with text, from line 2" in load(app, STAR | {"radial_velocity": "SB2"})
    assert_holds(app, {"parallax": 2.5, "radial_velocity": None})


def test_velocities_in_metres_are_pointed_out(app):
    rows = [STAR | {"source_id": v, "radial_velocity": v} for v in (20500, 31000, 800)]
    assert "name the column 'radial_velocity [m/s]'" in load(app, rows)


APOGEE = {"APOGEE_ID": "2M02", "RA": 30.5, "DEC": -40.25, "VHELIO_AVG": 20.5, "VERR": 1.5}
APOGEE |= {f"GAIAEDR3_{k.upper()}": v for k, v in STAR.items() if k[:2] not in ("ra", "de")}
CATALOGUES = {
    "Cantat-Gaudin": (
        renamed("GaiaDR2 RA_ICRS DE_ICRS Plx e_Plx pmRA* e_pmRA* pmDE e_pmDE RV e_RV"),
        {"release": "DR2", "rv_is_external": None},
    ),
    "Hunt & Reffert": (
        {"Name": "NGC_1", "ID": 7}
        | renamed("GaiaDR3 RA_ICRS DE_ICRS Plx e_Plx pmRA e_pmRA pmDE e_pmDE RV e_RV"),
        {"release": "DR3", "name": "NGC_1"},
    ),
    "APOGEE": (APOGEE, {"release": "DR3", "rv_is_external": 1}),
    "GALAH": (
        {"dr2_source_id": ID + 1, "rv_galah": 3, "e_rv_galah": 1}
        | renamed(
            "dr3_source_id ra dec parallax e_parallax pmra e_pmra pmdec e_pmdec"
            " rv_gaia_dr3 e_rv_gaia_dr3"
        ),
        {"release": "DR3", "rv_is_external": None},
    ),
    "LAMOST": (
        {"obsid": 7, "designation": "J020200.00-401500.0"}
        | renamed(f"gaia_source_id {' '.join(ASTROMETRY)} rv rv_err"),
        {"rv_is_external": 1},
    ),
    "BANYAN": (
        renamed("- ra dec plx eplx pmra epmra pmdec epmdec rv erv"),
        {"source_id": 1},
    ),
    "AAS": (renamed("Gaia RAdeg DEdeg plx e_plx pmRA e_pmRA pmDE e_pmDE RVel e_RVel"), {}),
    "SkyCoord": (
        renamed(
            "source_id c.ra c.dec parallax parallax_err c.pm_ra_cosdec pmra_err c.pm_dec pmdec_err"
            " c.radial_velocity radial_velocity_err"
        ),
        {},
    ),
    "Hipparcos": (
        renamed("HIP RArad DErad Plx e_Plx pmRA e_pmRA pmDE e_pmDE RV e_RV") | {"HIP": 70890},
        {"source_id": 70890, "release": "other", "ref_epoch": 1991.25},
    ),
    "SIMBAD": (
        renamed(
            "- ra dec plx_value plx_err pmra pm_err_min pmdec pm_err_maj rvz_radvel rvz_err"
        )
        | {"pm_err_angle": 0, "main_id": "HD 1"},
        {"source_id": 1, "name": "HD 1", "release": "other", "ref_epoch": 2000},
    ),
    "Gaia DR4": (
        renamed(
            f"source_id {' '.join(ASTROMETRY)} radial_velocity_single radial_velocity_single_error"
        )
        | {"astrometric_params": 31},
        {"release": "DR4", "rv_is_external": None},
    ),
}


@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_a_common_catalogue_loads_as_it_is(app, catalogue):
    row, special = CATALOGUES[catalogue]
    load(app, row)
    assert_holds(app, STAR | special)


def test_an_error_ellipse_becomes_errors_and_a_correlation(app):
    row = renamed("- ra dec plx_value plx_err pmra - pmdec - - -")
    load(app, row | {"pm_err_maj": 2, "pm_err_min": 1, "pm_err_angle": 30})
    (found,) = stored(app)
    sigma = np.array([found["pmra_error"], found["pmdec_error"]])
    rho = found["pmra_pmdec_corr"]
    variances, axes = np.linalg.eigh(np.outer(sigma, sigma) * [[1, rho], [rho, 1]])
    assert variances == pytest.approx([1, 4])
    assert np.degrees(np.arctan(axes[0, 1] / axes[1, 1])) == pytest.approx(30)


def test_a_column_called_gaia_is_an_id_only_if_it_holds_one(app):
    assert "numbered by row" in load(app, {"Gaia": 12.5} | ASTROMETRY)
    assert "--column source_id=name" in load(app, {"name": ID} | ASTROMETRY)


@pytest.mark.parametrize("names", [("ra", "dec"), tuple(ASTROMETRY)[4:], tuple(ASTROMETRY)])
@pytest.mark.parametrize("pattern", ["*_gaia", "GAIADR3_*"])
def test_the_columns_named_for_gaia_win(app, names, pattern):
    shared = {name: STAR[name] for name in names}
    assert "passed over" in load(app, STAR | another(shared) | affixed(pattern, shared))
    assert_holds(app, STAR)


def test_a_correlation_never_comes_from_another_survey(app):
    other = another(ASTROMETRY) | {"pmra_pmdec_corr": 0.5}
    load(app, other | affixed("*_gaia", ASTROMETRY))
    assert_holds(app, ASTROMETRY | {"pmra_pmdec_corr": None})


def test_a_join_that_renamed_only_the_shared_columns_is_followed(app):
    gaia = renamed(
        "ra_gaia dec_gaia parallax_gaia parallax_error pmra_gaia pmra_error pmdec pmdec_error",
        ASTROMETRY,
    )
    mine = {"ra": 1, "dec": 1, "parallax": 1, "pmra": 1}
    assert "Warning: p" not in load(app, mine | gaia)
    assert_holds(app, ASTROMETRY)
    numbered = {name.replace("_gaia", "_2"): value for name, value in gaia.items()}
    assert "give: --column parallax=parallax_2" in load(app, mine | numbered)


def test_a_chosen_value_with_another_columns_error_is_warned_of(app):
    row = STAR | {"VHELIO_AVG": 3, "VERR": 0.5}
    option = ["--column", "radial_velocity=VHELIO_AVG"]
    assert "give: --column radial_velocity_error=VERR" in load(app, row, *option)
    assert "paired" not in load(app, row, *option, "--column", "radial_velocity_error=VERR")
    assert_holds(app, {"radial_velocity": 3, "radial_velocity_error": 0.5})
    assert "external_rv" in app.rows("propagate", "--methods", "linear")[0]["flags"]
    said = load(app, STAR | {"mine": 3}, "--column", "radial_velocity=mine")
    assert "--column radial_velocity_error=NAME" in said


def test_an_error_without_a_unit_has_its_values_unit(app):
    row = {"ra [rad]": 1, "ra_error": 2, "dec": 0, "parallax [arcsec]": 0.5, "parallax_error": 0.25}
    assert "assumed parallax_error to be in arcsec" in load(app, row)
    assert_holds(app, {"ra_error": 2, "parallax": 500, "parallax_error": 250})


def test_the_stars_of_a_pair_are_chosen_by_pattern(app):
    second = another(STAR)
    both = affixed("*1", STAR) | affixed("*2", second)
    assert "--pattern '*1' or --pattern '*2'" in load(app, both, status=1)
    for pattern, expected in (("*1", STAR), ("*2", second)):
        load(app, both, "--pattern", pattern)
        assert_holds(app, expected)
    assert "--pattern '*3' fits no column" in load(app, both, "--pattern", "*3", status=1)
    assert "give: --pattern '*_b'" in load(app, STAR | affixed("*_b", second))
    assert_holds(app, STAR)


def test_the_second_star_never_gets_the_firsts_values(app):
    load(app, STAR | PHOTOMETRY | affixed("*2", another(ASTROMETRY)), "--pattern", "*2")
    assert_holds(app, {"source_id": 1, "radial_velocity": None, "phot_g_mean_mag": None})


@pytest.mark.parametrize(
    "clue, release",
    [
        ({"solution_id": 1635721458409799680}, "DR2"),
        ({"solution_id": "1.63572E+18"}, "DR2"),
        ({"solution_id": 1636148068921376768}, "DR3"),
        ({"designation": f"b'Gaia DR2 {ID}'"}, "DR2"),
        ({"ref_epoch": "J2015.5"}, "DR2"),
        ({"Epoch": 2015.5}, "DR2"),
        ({"Epoch": 2003.2}, "assumed DR3"),
        ({"astrometric_pseudo_colour": 1.5}, "DR2"),
        ({"tentative_parallax_bias": 0}, "DR4"),
        ({"dr2_source_id": 5}, "assumed DR3"),
    ],
)
def test_a_clue_tells_the_release_and_only_dr3_is_corrected(app, clue, release):
    load(app, STAR | PHOTOMETRY | clue)
    assert_holds(app, {"source_id": ID, "release": release})
    assert (distance(app) == pytest.approx(400)) == ("DR3" not in release)


def test_the_release_can_be_stated(app):
    said = load(app, STAR | PHOTOMETRY | {"ref_epoch": 2016}, "--release", "dr2")
    assert "though the epoch gives DR3" in said and distance(app) == pytest.approx(400)
    assert "dr1, dr2, dr3, dr4 or other" in load(app, STAR, "--release", "dr9", status=2)


def votable(app, header, reference=""):
    fields = "".join(f'<FIELD name="{name}" datatype="double" {reference}/>' for name in ASTROMETRY)
    cells = "".join(f"<TD>{value}</TD>" for value in ASTROMETRY.values())
    return app.write(
        "table.vot",
        f"<VOTABLE><RESOURCE>{header}<TABLE>{fields}<DATA><TABLEDATA><TR>{cells}</TR>"
        "</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>",
    )


def test_a_header_tells_the_epoch_and_the_frame(app):
    for header in [
        '<COOSYS ID="c" system="ICRS" epoch="J2015.5"/>',
        '<PARAM name="ref_epoch" datatype="double" value="2015.5"/>',
    ]:
        app.run("load", votable(app, header), "--replace")
        assert_holds(app, {"release": "DR2", "ref_epoch": 2015.5})
    path = votable(app, '<COOSYS ID="c" system="eq_FK5" equinox="J2000" epoch="2000"/>', 'ref="c"')
    assert "declared epoch, 2000" in app.run("load", path, "--replace").stderr
    app.run("load", path, "--replace", "--assume", "ref_epoch=2016")
    assert_holds(app, {"ref_epoch": 2016})


def test_another_frame_is_refused(app):
    for frame in ['"eq_FK4" equinox="B1950"', '"eq_FK5" equinox="J1975"', '"galactic"']:
        path = votable(app, f'<COOSYS ID="c" system={frame}/>', 'ref="c"')
        assert "only ICRS and FK5 J2000" in app.run("load", path, status=1).stderr
    said = load(app, STAR | {"RAB1950": 30}, "--column", "ra=RAB1950", status=1)
    assert "only ICRS and FK5 J2000" in said


def test_dr4s_own_zero_point_is_subtracted(app):
    extra = {"tentative_parallax_bias": -1.5, "unreliable_astrometry": "true"}
    assert "unreliable" in load(app, STAR | PHOTOMETRY | extra)
    assert distance(app) == pytest.approx(250)
    assert "without tentative_parallax_bias" in load(app, STAR | {"ref_epoch": 2017.5})


def test_what_is_corrected_already_is_not_corrected_again(app):
    row = STAR | PHOTOMETRY | {"parallax_corrected": 4}
    option = ["--column", "parallax=parallax_corrected"]
    assert "--corrected parallax" in load(app, row, *option)
    assert distance(app) < 249
    said = load(app, row, *option, "--corrected", "parallax,pm")
    assert "in the input: parallax (1 of 1 star), pm (1 of 1 star)" in said and "twice" not in said
    full, none = (
        table(app, "propagate", "--methods", "linear", "--corrections", corrections)
        for corrections in ("zeropoint,spin,inflation", "none")
    )
    assert full.equals(none) and full.r[0] == pytest.approx(250)
    # The mark survives a trip through a file.
    app.run("load", "-", stdin=app.run("sources", "--format", "csv").stdout)
    assert distance(app) == pytest.approx(250)


def test_kept_columns_whose_names_clash_are_all_kept(app):
    row = STAR | {"rmag": 1, "Rmag": 2, "plx_new": 3, "release": "mine"}
    keep = "rmag,Rmag,rmag,parallax,ra,release"
    said = load(app, row, "--keep", keep, "--column", "parallax=plx_new")
    assert "kept the file's Rmag as Rmag_2" in said
    kept = {"rmag": 1, "Rmag_2": 2, "parallax_2": 2.5, "release_2": "mine"}
    assert_holds(app, kept | {"parallax": 3})
    assert "ra_2" not in stored(app)[0]


def test_only_a_position_and_a_parallax_are_required(app):
    row = {"source_id": ID, "ra": 0, "dec": 0, "parallax": 4, "parallax_over_error": 8}
    said = load(app, row)
    assert "Velocities need pmra and pmdec" in said and "download --ids-from" in said
    found = table(app, "propagate", "--methods", "linear").iloc[0]
    assert [found.x, found.x_error] == pytest.approx([250, 31.25]) and np.isnan(found.vx)
    del row["parallax_over_error"]
    assert "download --ids-from" in load(app, row, status=1)
    assert "--ids-from" not in load(app, ASTROMETRY)


def test_a_missing_error_can_be_assumed(app):
    row = {name: value for name, value in STAR.items() if name != "radial_velocity_error"}
    assert "--assume radial_velocity_error=" in load(app, row)
    rows = [STAR | {"radial_velocity_error": ""}, STAR | {"source_id": 2}]
    rows.append(STAR | {"source_id": 3, "radial_velocity": "", "radial_velocity_error": ""})
    assert "for 1 row that had none" in load(app, rows, "--assume", "radial_velocity_error=3")
    assert [row["radial_velocity_error"] for row in stored(app)] == [3, 1.5, None]
    flags = [row["flags"] for row in app.rows("propagate", "--methods", "linear")]
    assert ["assumed_error" in words for words in flags] == [True, False, False]
    for wrong in ["parallax=1", "pmra_error=-1", "pmra_error"]:
        assert f"--assume {wrong}:" in load(app, row, "--assume", wrong, status=2)


def test_an_unused_velocity_is_named_with_options_that_work(app):
    for others in (ASTROMETRY, STAR):
        row = others | {"rv_galah": 3, "e_rv_galah": 0.5, "rv_nb_transits": 9}
        options = "--column radial_velocity=rv_galah --column radial_velocity_error=e_rv_galah"
        said = load(app, row)
        assert options in said and "rv_nb_transits" not in said
        load(app, row, *options.split())
        assert_holds(app, {"radial_velocity": 3, "radial_velocity_error": 0.5, "rv_is_external": 1})


@pytest.mark.parametrize(
    "ra, dec",
    [("02:02:00", "-00:15:36"), ("2 02 00.0", "-0 15 36"), ("2h02m00s", "−0°15′36″")],
)
def test_sexagesimal_positions_are_read_in_files_and_in_with(app, ra, dec):
    load(app, STAR | {"ra": ra, "dec": dec})
    (row,) = stored(app)
    assert [row["ra"], row["dec"]] == pytest.approx([30.5, -0.26], abs=1e-12)
    load(app, STAR | {"ra": 1, "dec": 1})
    typed = table(app, "propagate", ID, "--methods", "linear", "--with", f"ra={ra},dec={dec}")
    x, y, z = typed[["x", "y", "z"]].iloc[0]
    assert np.degrees([np.arctan2(y, x), np.arcsin(z / 400)]) == pytest.approx([30.5, -0.26])


def test_a_position_in_parts_keeps_the_sign_of_zero_degrees(app):
    parts = {"RAh": 2, "RAm": 2, "RAs": 0, "DE-": "-", "DEd": 0, "DEm": 15, "DEs": 0}
    load(app, parts | {"Plx": 1, "e_Plx": 1})
    assert [stored(app)[0][name] for name in ("ra", "dec")] == pytest.approx([30.5, -0.25])


def test_a_position_that_could_be_misread_is_refused(app):
    assert "not in hours" in load(app, STAR | {"ra": "30:30:00"}, status=1)
    assert "as a spreadsheet" in load(app, STAR | {"ra": "02:02.9"}, status=1)
    assert "in hours" in app.run("propagate", ID, "--with", "ra=30:30:00", status=2).stderr
    row = {"RArad": 1, "DErad": 1, "Plx": 1, "e_Plx": 1}
    assert "radians or degrees" in load(app, row, status=1)


def test_with_takes_the_names_that_load_takes(app):
    load(app, STAR)
    ours, theirs = (
        app.rows("propagate", ID, "--methods", "linear", "--with", changes)
        for changes in ("radial_velocity=5,radial_velocity_error=2,parallax=4", "rv=5,e_RV=2,Plx=4")
    )
    assert ours == theirs and "external_rv" in ours[0]["flags"]
    assert "no 'parallax_2'" in app.run("show", ID, "--with", "parallax_2=1", status=2).stderr


def test_with_gives_the_fraction_after_every_correction(app):
    load(app, STAR | PHOTOMETRY)
    options = ["--methods", "linear", "--corrections", "full", "--with", "fraction=0.1"]
    found = table(app, "propagate", ID, *options).iloc[0]
    assert found.r_error / found.r == pytest.approx(0.1, rel=1e-12)


def test_the_report_counts_only_what_is_stored(app):
    rows = [STAR | {"designation": f"Gaia DR{n} {ID}", "parallax": 2.5 - n} for n in (2, 3)]
    ran = app.run("load", write(app, *rows))
    assert "(DR2)" in ran.stdout and "left out" not in ran.stderr
    ran = app.run("load", write(app, *rows, rows[0] | {"designation": "Gaia DR2 7"}), "--append")
    assert "position: 1. " in ran.stderr and "left out" not in ran.stderr


def test_the_report_fits_one_screen_and_keeps_its_order(app):
    row = renamed("Source RA_ICRS DE_ICRS Plx e_Plx pmRA e_pmRA pmDE e_pmDE RV e_RV")
    row |= {"RAJ2000": 1, "DEJ2000": 1, "Gmag": 12}
    changes = [{}, {"RV": -9999}, {"Plx": -1}, {"Plx": ""}]
    rows = [row | change | {"Source": ID + i} for i, change in enumerate(changes)]
    for count in (1, 30):
        ran = app.run("load", *[write(app, *rows)] * count, "--replace")
        lines = (ran.stdout + ran.stderr).splitlines()
        assert len(lines) <= 24 and max(map(len, lines)) <= 80, ran.stderr
    said = " ".join(ran.stderr.split())
    places = [
        said.index(words)
        for words in [
            "Stars with a 3D position: 2. With a 3D velocity too: 1.",
            "Corrections: zeropoint (0 of 2 stars), spin (all 2 stars)",
            "zeropoint cannot apply without nu_eff_used_in_astrometry, pseudocolour,"
            " astrometric_params_solved.",
            "taken as DR3",
            "What to do:",
            "download --ids-from",
        ]
    ]
    assert places == sorted(places)


def test_the_warning_names_only_the_columns_that_are_missing(app):
    assert "Warning" not in load(app, STAR | PHOTOMETRY)
    assert "Warning" not in load(app, STAR, "--corrections", "none")
    said = load(app, STAR | PHOTOMETRY | {"phot_g_mean_mag": 3})
    assert "Warning" not in said and "No zeropoint for 1 star" in said
    said = load(app, STAR | PHOTOMETRY | {"astrometric_params_solved": ""}, "--corrections", "full")
    assert "zeropoint cannot apply without astrometric_params_solved." in said
    assert "rv-bias cannot apply without grvs_mag, rv_template_teff." in said


def test_catalog_takes_the_same_options(app):
    name = write(app, affixed("*_a", ASTROMETRY | {"rv": 5}) | affixed("*_b", another(ASTROMETRY)))
    options = ["--pattern", "*_a", "--assume", "rv_err=2", "--release", "other"]
    ran = app.run("catalog", name, *options, "-o", "-")
    (row,) = csv.DictReader(line for line in ran.stdout.splitlines() if line[0] != "#")
    assert float(row["r_eqt"]) == pytest.approx(400, rel=0.01)
    assert "assumed radial_velocity_error = 2" in ran.stderr
