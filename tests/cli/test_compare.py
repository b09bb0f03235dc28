"""compare, and the commands around it: bins, runs, the cache, timing and recommend."""
import re
import signal
import time

import numpy as np
import pytest
from answers import AXES, ERRORS, load_stars, read_csv, table

QUICK = ["--methods", "linear,second", "--reference", "closed"]
QUANTITIES = {"dr": AXES[:3], "dv": AXES[3:], "dsigma_r": ERRORS[:3], "dsigma_v": ERRORS[3:]}


def test_real_stars_give_the_expected_accuracy(app, shared):
    app.run("load", shared / "gaia" / "dr3_complete.csv")
    found = table(app, "compare", *QUICK, "--per-bin", "all", "--corrections", "none")
    expected = read_csv(shared / "reference" / "expected_accuracy.csv")
    assert list(found) == list(expected)
    assert found.iloc[:, :5].values.tolist() == expected.iloc[:, :5].values.tolist()
    # The second term is for deviations that are themselves the rounding of a double.
    assert np.allclose(found.iloc[:, 5:], expected.iloc[:, 5:], rtol=1e-6, atol=1e-15)


def test_statistics_are_numpys_of_the_propagated_states(app):
    chosen = ["--where", "source_id <= 200", "--frame", "galactic"]
    states = table(app, "propagate", "--methods", "mc3,closed", *chosen)
    own, reference = (states[states.method == name].reset_index() for name in ["mc3", "closed"])
    found = table(app, "compare", "--methods", "mc3", "--reference", "closed", *chosen)
    assert len(found) == 40
    for row in found.itertuples():
        columns = QUANTITIES[row.quantity]
        off = np.linalg.norm(own[columns] - reference[columns], axis=1) / np.linalg.norm(
            reference[columns], axis=1
        )
        off = off[(own.source_id - 1) % 10 == round(row.bin_low / 0.02)]
        assert row.count == 20
        assert np.allclose(
            [row.mean, row.p16, row.median, row.p84],
            [off.mean(), *np.quantile(off, [0.16, 0.5, 0.84])],
            rtol=1e-9,
            atol=0,
        )


def test_the_table_fits_80_columns_and_says_how_it_was_made(app):
    settings = ["--per-bin", 3, "--reference", "mc5", "--seed", 9, "--where", "source_id <= 25"]
    shown = app.run("compare", *settings).stdout
    assert max(map(len, shown.splitlines())) <= 80
    for words in [
        "'demo' (simulated)",
        "corrections",
        "Reference mc5",
        "seed 9",
        "Fewer than 3 stars each in 5 bins between 0.1 and 0.2 (10 stars in all)",
    ]:
        assert words in shown
    exact = table(app, "compare", *settings).query("bin_low == 0.1 and quantity == 'dr'")
    row = re.search(r"^0.10-0.12 .*", shown, re.MULTILINE).group().split()
    assert row[2:] == [f"{100 * mean:.4f}" for mean in exact["mean"]]


def test_the_demo_has_a_thousand_simulated_stars_per_bin(app):
    assert table(app, "bins")["count"].tolist() == [1000] * 10
    assert "simulated" in app.run("bins", "--format", "csv").stderr
    assert app.rows("sql", "select min(source_id) a, max(source_id) b from demo") == [
        {"a": "1", "b": "10000"}
    ]


def test_a_bin_holds_its_lower_edge_and_not_its_upper(app):
    load_stars(app, *[{"parallax": 1, "parallax_error": f} for f in [0, 0.06, 0.14, 0.2]])
    assert table(app, "bins")["count"].tolist() == [1, 0, 0, 1, 0, 0, 0, 1, 0, 0]
    assert table(app, "bins", "--bins", "0.06,0.14,0.21").values.tolist() == [
        [0.06, 0.14, 1],
        [0.14, 0.21, 2],
    ]


def test_a_larger_count_keeps_the_smaller_ones_stars(app):
    def picked(*options):
        return set(table(app, "compare", "--per-source", *QUICK, *options).source_id)

    few, more = picked("--per-bin", 5), picked("--per-bin", 50)
    assert (len(few), len(more)) == (50, 500) and few < more
    assert len(few & picked("--per-bin", 5, "--seed", 2)) < 10
    assert picked("--per-bin", 5, "--bin", 3) == {star for star in few if star % 10 == 3}


def test_per_source_sorts_the_worst_first(app):
    every = table(app, "compare", "--per-source", *QUICK)
    assert list(every) == ["source_id", "parallax_fraction", "method", *QUANTITIES]
    worst = table(app, "compare", "--per-source", *QUICK, "--sort", "dv", "--limit", 7)
    assert worst.dv.tolist() == sorted(every.dv, reverse=True)[:7]


def test_stars_without_a_radial_velocity_count_for_positions_only(app):
    load_stars(app, {}, {"radial_velocity": None})
    found = table(app, "compare", *QUICK, "--bins", "1:0:0.2").query("method == 'linear'")
    assert dict(zip(found.quantity, found["count"])) == {
        "dr": 2,
        "dv": 1,
        "dsigma_r": 2,
        "dsigma_v": 1,
    }


def test_an_unsteady_reference_is_marked_and_gets_its_median(app):
    shown = app.run(
        "compare",
        "--methods",
        "linear",
        "--reference",
        "mc5",
        "--bins",
        "0.3,0.31",
        "--with",
        "fraction=0.3",
        "--per-bin",
        5,
    ).stdout
    assert re.search(r"0.30-0.31\*.*\n +median", shown) and "dominates mc5's variance" in shown
    assert app.rows("runs") == [] and app.rows("cache")[0]["results"] == "0"


def test_a_run_is_shown_again_after_its_sample_is_gone(app):
    load_stars(app, {}, {"parallax": 1})
    first = app.run("compare", *QUICK, "--seed", 4, "--format", "csv").stdout
    app.run("drop", "made_up")
    assert app.run("runs", 1, "--format", "csv").stdout == first
    [run] = app.rows("runs")
    assert (run["sample"], run["seed"], run["reference"]) == ("made_up", "4", "closed")
    assert "there is no run 2" in app.run("runs", 2, status=1).stderr


def test_the_cache_answers_only_for_the_same_inputs(app):
    def mc5(*options):
        return app.rows("propagate", "--methods", "mc5", *options)[0]["x"], int(
            app.rows("cache")[0]["results"]
        )

    covered = {
        "phot_g_mean_mag": 10,
        "astrometric_params_solved": 31,
        "nu_eff_used_in_astrometry": 1.5,
    }
    load_stars(app, covered)
    seen = [mc5(), mc5("--seed", 2), mc5("--corrections", "none"), mc5("--kernel", "plain")]
    load_stars(app, covered | {"parallax_pmra_corr": 0.5, "parallax_error": 0.11})
    seen.append(mc5())
    assert len({x for x, _ in seen}) == 5 and [count for _, count in seen] == [1, 2, 3, 4, 5]
    assert mc5() == seen[-1] and mc5("--frame", "galactic")[1] == 5


def test_a_result_is_cached_under_the_kernel_that_drew_it(app):
    load_stars(app, {"pmra": 0, "pmdec": 0, "pmra_error": 1e-25, "pmdec_error": 1e-25})
    for kernel in ("baseline", "plain"):
        app.run("propagate", "--methods", "mc5", "--kernel", kernel)
        assert app.rows("sql", "select kernel from monte_carlo") == [{"kernel": "plain"}]


def test_ctrl_c_keeps_finished_results(app):
    app.run("samples")
    with app.start(
        "compare", "--methods", "mc5", "--reference", "mc6", "--per-bin", 1000
    ) as process:
        while app.rows("cache")[0]["results"] == "0":
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, stdout) == (130, b"") and b"cached" in stderr
    assert 0 < int(app.rows("cache")[0]["results"]) < 20000 and app.rows("runs") == []


def test_timing_covers_the_methods_and_the_reference(app):
    found = table(app, "timing", "--methods", "linear,mc3", "--reference", "mc4")
    assert list(found) == ["method", "seconds", "runs", "p16", "p84"]
    assert found.method.tolist() == ["linear", "mc3", "mc4"]
    assert ((0 < found.p16) & (found.p16 <= found.seconds) & (found.seconds <= found.p84)).all()


def test_recommend_follows_theory(app):
    """Linear errors are 4 f^2 too small, so miss 2% from f = 0.07; MC5's noise is 0.3%."""
    settings = [
        "--methods",
        "mc5,linear",
        "--reference",
        "closed",
        "--per-bin",
        5,
        "--bins",
        "0,0.06,0.08,0.16",
    ]
    found = table(app, "recommend", "--mean", "0.5%", "--error", "0.02", *settings)
    assert (found.method[0], found.method[2]) == ("linear", "mc5")
    assert (found.mean_deviation <= 0.005).all() and (found.error_deviation <= 0.02).all()
    assert "none of these" in app.run("recommend", "--error", "1e-9", *settings).stdout


@pytest.mark.parametrize(
    "options, status, words",
    [
        (["--where", "0"], 1, "no source of 'demo' meets"),
        (["--bins", "1:5:6"], 1, "change --bins"),
        (["--where", "paralax > 1"], 1, "no such column: paralax"),
        (["--where", '"paralax" > 1'], 1, "no such column: paralax"),
        (["--sample", "nope"], 1, "the workspace has demo, stars"),
        (["--bins", "0.2,0.1"], 2, "must rise"),
        (["--methods", "mc1"], 2, "there is no method 'mc1'"),
        (["--per-bin", "0"], 2, "neither a count"),
        (["--frame", "galctic"], 2, "did you mean galactic?"),
        (["--refrence", "mc5"], 2, "did you mean --reference?"),
        (["--sun", "8.2,0.02,1,2,3"], 2, "is it in kpc?"),
        (["--kernel", "sse9"], 2, "choose auto"),
        (["--seed"], 2, "needs a value"),
        (["stray"], 2, "does not expect 'stray'"),
    ],
)
def test_mistakes_get_a_cause_and_a_remedy(app, options, status, words):
    ran = app.run("compare", *options, status=status)
    assert words in ran.stderr and ran.stdout == ""


def test_where_sees_what_sql_sees_and_refuses_a_quoted_truth(app):
    load_stars(app, {"duplicated_source": True}, {"duplicated_source": False})
    for condition in ["duplicated_source = false", "release = 'assumed DR3' and source_id = 2"]:
        assert table(app, "sources", "--where", condition).source_id.tolist() == [2]
    said = app.run("bins", "--where", "duplicated_source != 'true'", status=2).stderr
    assert "without quotes" in said


def test_the_reference_is_not_judged_against_itself(app):
    settings = ["--methods", "linear,mc4", "--reference", "mc4", "--per-bin", 2]
    assert table(app, "recommend", "--error", "1e-9", *settings).method.isna().all()
    assert app.run("compare", *settings).stdout.count("itself") == 4


def test_dominated_references_are_named_and_do_not_condemn_a_method(app):
    """At 0.205, MC6 meets a dominating draw for some stars, and for most it does not."""
    settings = ["--methods", "closed", "--reference", "mc6", "--with", "fraction=0.205"]
    settings += ["--bins", "0.2,0.21", "--per-bin", 40]
    [errors] = table(app, "compare", *settings, "--quantity", "dsigma_r").itertuples()
    assert errors.mean > 2 * errors.median
    limit = (errors.mean + errors.median) / 2
    assert table(app, "recommend", "--error", limit, *settings).method[0] == "closed"
    ran = app.run("compare", "--per-source", "--sort", "dsigma_r", *settings, "--format", "csv")
    worst = ran.stdout.splitlines()[1].split(",")[0]
    assert worst in ran.stderr.split("not the method:")[1].split()
