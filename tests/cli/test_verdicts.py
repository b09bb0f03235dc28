"""What compare, recommend, timing, bins and reproduce tell their user, against theory."""
import re
import subprocess
import sys

import pytest
from answers import load_stars, read_csv, table

EXACT = ["--reference", "closed"]
NO_TRANSVERSE_MOTION = {"pmra": 0, "pmdec": 0, "pmra_error": 1e-6, "pmdec_error": 1e-6}


def words(text):
    return " ".join(text.split())


def load_fractions(app, *fractions, **changes):
    load_stars(app, *[{"parallax": 1, "parallax_error": f} | changes for f in fractions])


@pytest.mark.parametrize("methods", ["linear,closed", "linear,second,closed,mc4"])
def test_an_exact_reference_is_a_candidate(app, methods):
    chosen = [*EXACT, "--methods", methods, "--bins", "0.1,0.12", "--per-bin", 3]
    assert table(app, "recommend", *chosen).method.tolist() == ["closed"]


def test_recommend_gives_the_share_of_stars_that_pass(app):
    """Linear errors are 4 f^2 too small, so they miss 1% from f = 0.05."""
    load_fractions(app, 0.041, 0.043, 0.055)
    chosen = [*EXACT, "--methods", "linear", "--bins", "0.04,0.06"]
    [row] = table(app, "recommend", *chosen).itertuples()
    assert (row.method, row.share_passing) == ("linear", pytest.approx(2 / 3))
    ran = app.run("recommend", *chosen)
    assert "66% !" in ran.stdout and "34% of a bin's stars miss" in ran.stderr
    assert table(app, "recommend", *chosen, "--share", "90%").method.isna().all()


def test_a_third_of_the_real_stars_miss_the_limit_with_linear(app, shared):
    app.run("load", shared / "gaia" / "dr3_complete.csv")
    chosen = [*EXACT, "--methods", "linear", "--bins", "0.04,0.06", "--per-bin", "all"]
    [row] = table(app, "recommend", *chosen).itertuples()
    stars = table(app, "compare", "--per-source", *chosen)
    missing = (stars[["dr", "dv"]] > 0.005).any(axis=1)
    missing |= (stars[["dsigma_r", "dsigma_v"]] > 0.01).any(axis=1)
    assert row.share_passing == pytest.approx(1 - missing.mean()) and 0.25 < missing.mean() < 0.45


def test_means_are_judged_from_the_sun_in_any_frame(app):
    """At f = 0.15 linear is f^2 + 3 f^4 + ... = 2.4% too near, however far the origin is."""
    load_stars(app, {"parallax": 100, "parallax_error": 15})
    chosen = [*EXACT, "--methods", "linear", "--bins", "0.1,0.2", "--frame", "galactocentric"]
    assert table(app, "recommend", "--error", "50%", *chosen).method.isna().all()
    [row] = table(app, "recommend", "--error", "50%", "--mean", "5%", *chosen).itertuples()
    assert row.mean_deviation == pytest.approx(0.0237, abs=2e-4)
    assert table(app, "compare", "--quantity", "dr", *chosen)["mean"][0] < 1e-4
    assert re.search(r"means within 1% +-\n", app.run("runs", 1).stdout)


def test_closed_is_not_offered_where_it_has_no_result(app):
    load_fractions(app, 0.5, 0.5)
    chosen = ["--methods", "linear,closed", "--bins", "0.4,0.6"]
    ran = app.run("recommend", *chosen, "--reference", "mc5")
    assert "dominates" in ran.stderr and "steady" not in ran.stderr and "--prior" in ran.stderr
    ran = app.run("recommend", *chosen, *EXACT)
    assert "no reference" in ran.stdout and "closed, has no result" in ran.stderr


def test_a_method_that_refuses_some_stars_is_not_recommended_for_their_bin(app):
    load_fractions(app, 0.01, 0.3)
    chosen = ["--methods", "closed", "--reference", "mc4", "--bins", "0,0.4", "--error", "50%"]
    assert table(app, "recommend", *chosen).method.isna().all()


def test_a_stored_run_keeps_its_warnings(app):
    load_fractions(app, 0.21, 0.22, radial_velocity=None)
    first = app.run("compare", "--methods", "linear", *EXACT, "--bins", "0.2,0.25")
    again = app.run("runs", 1)
    assert again.stdout == first.stdout and "no reference is reliable" in words(again.stdout)
    assert "2 stars: no radial velocity" in again.stderr and again.stderr in first.stderr


def test_a_refusal_is_not_timed(app):
    load_fractions(app, 0.7, 0.8)
    chosen = ["--methods", "linear,closed,unscented", "--reference", "linear", "--bins", "0.6,0.9"]
    found = table(app, "timing", *chosen).set_index("method")
    assert found.seconds.isna().to_dict() == {"linear": False, "closed": True, "unscented": True}
    assert found.runs["closed"] == 0


def test_dropping_correlations_with_and_without_the_reference(app):
    """With one proper motion, var(v)/v^2 = f^2 + g^2 - 2 rho f g. Here f = g and rho = 0.75."""
    star = NO_TRANSVERSE_MOTION | {"parallax": 1, "parallax_error": 0.01, "pmra": 10}
    star |= {"pmra_error": 0.1, "parallax_pmra_corr": 0.75, "radial_velocity_error": 1e-6}
    load_stars(app, star)
    chosen = ["--methods", "linear", "--reference", "linear", "--bins", "0,0.02"]
    chosen += ["--quantity", "dsigma_v", "--with", "correlations=0"]
    assert table(app, "compare", *chosen)["mean"][0] == 0
    said = words(app.run("compare", *chosen).stdout)
    assert "changed the reference too" in said and "--keep-reference" in said
    assert table(app, "compare", *chosen, "--keep-reference")["mean"][0] == pytest.approx(1, 1e-4)
    assert "in the methods only" in words(app.run("compare", *chosen, "--keep-reference").stdout)
    assert "needs --with" in app.run("compare", "--keep-reference", status=2).stderr


def peak_megabytes(app, *arguments):
    """Through a small process, since a child starts with its parent's peak."""
    script = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    sanitizer = app.env.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
    command = [sys.executable, "-S", "-c", script, app.binary, *map(str, arguments)]
    return int(subprocess.check_output(command, env=app.env | {"ASAN_OPTIONS": sanitizer})) / 1024


def test_the_worst_few_rows_need_no_memory_for_the_others(app):
    """The 200,000 rows would take some 40 MB."""
    methods = ",".join(f"mc:{count}" for count in range(100, 120))
    command = ["compare", "--per-source", "--sort", "dr", "--limit", 5, *EXACT]
    command += ["--methods", methods]
    app.run("samples")
    few, all_of_them = (peak_megabytes(app, *command, "--per-bin", n) for n in [100, "all"])
    assert all_of_them - few < 12


def test_cutting_early_keeps_the_worst_rows(app):
    chosen = ["--per-source", "--methods", "linear,second", *EXACT, "--per-bin", "all"]
    every = table(app, "compare", *chosen)
    assert len(every) == 20000
    worst = table(app, "compare", *chosen, "--sort", "dv", "--limit", 9)
    assert worst.values.tolist() == every.nlargest(9, "dv").values.tolist()


@pytest.mark.parametrize("prior", ["none", "edsd:1000"])
def test_stars_in_no_bin_are_accounted_for(app, prior):
    parallaxes = [2, 0.2, 0.1, -0.3, 0, None]
    load_stars(app, *[{"parallax": parallax} for parallax in parallaxes])
    shown = app.run("bins", "--prior", prior).stdout
    rest = dict(re.findall(r"none +(.+?) +(\d+) +#", shown))
    assert rest == {"other fractions": "2", "parallax <= 0": "2", "unusable": "1"}
    assert ("prior edsd:1000" in words(shown)) == (prior != "none")
    counts = "2 stars with a parallax fraction outside 0 to 0.2, and 2 stars with a zero"
    for command in [["bins"], ["compare", *EXACT], ["coverage", "--trials", 2]]:
        ran = app.run(*command, "--methods", "closed", "--prior", prior, "--format", "csv")
        assert counts in ran.stderr
    assert counts in words(app.run("runs", 1).stdout)


def test_the_header_counts_the_stars_that_were_really_corrected(app):
    load_stars(app, {}, {})
    for command in ["compare", "recommend", "bins", "coverage"]:
        shown = app.run(command, "--methods", "linear", *EXACT).stdout
        assert "zeropoint (0 of 2 stars)" in words(shown)


def test_the_conclusion_and_its_caveats_fit_the_first_screen(app):
    chosen = ["--methods", "linear,second", "--reference", "mc4", "--where", "source_id <= 20"]
    screen = "\n".join(app.run("compare", *chosen).stdout.splitlines()[:22])
    assert re.search(r"means within 1% +0.1 +0.2\+\n", screen)
    assert screen.count("Fewer than 100 stars") == 1 and "reference's own noise" in screen


@pytest.mark.parametrize("command", ["bins", "compare", "recommend", "timing", "coverage", "runs"])
def test_every_table_can_be_saved_with_its_prior(app, command):
    load_stars(app, {})
    chosen = ["--methods", "closed", *EXACT, "--prior", "edsd:700"]
    app.run("compare", *chosen)
    app.run(command, *chosen, "-o", "saved.ecsv")
    lines = (app.folder / "saved.ecsv").read_text().splitlines()
    header, *rows = (line for line in lines if not line.startswith("#"))
    printed = table(app, command, *chosen)
    assert re.split("[ ,]", header) == list(printed) and len(rows) == len(printed)
    assert any("edsd:700" in line and "--prior" not in line for line in lines)


def test_reproduce_tests_a_claim_to_the_end_of_its_range(app):
    """Linear errors are 8.2% off at f = 0.139, and 9.7% off at 0.1499."""
    fractions = [0.01, 0.03, 0.05, 0.07, 0.09, 0.105, 0.115, 0.139, 0.1499]
    load_fractions(app, *fractions, radial_velocity=60)
    app.run("set", "prior", "galaxy")
    ran = app.run("reproduce", "paper", *EXACT, "--quick", "--format", "csv")
    (app.folder / "claims.csv").write_text(ran.stdout)
    claims = read_csv(app.folder / "claims.csv").set_index("claim")
    claim = claims.loc["Linear and second-order errors are within 10% below 0.15"]
    assert claim.verdict == "holds" and re.match(r"dsigma_r at most 9\.[67]", claim.measured)
    claim = claims.loc["Linear means are over 1% off above a parallax fraction of 0.11"]
    assert claim.verdict == "does not hold" and "at 0.11-0.12, where linear's dv" in claim.reason

    timings = claims[claims.index.str.contains("costs|6.5 ms")]
    assert timings.verdict.tolist() == ["not tested"] * 3
    report = (app.folder / "paper" / "report.md").read_text()
    assert "| nothing |" not in report and "arXiv:2503.19997" in report and "prior" not in report
    assert "--prior" in app.run("reproduce", "paper", "--prior", "galaxy", status=2).stderr
