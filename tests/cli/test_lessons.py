"""What each lesson says, against what its own commands give."""
import csv
import io
import math
import re

from pytest import approx


class Lesson:
    def __init__(self, app, number):
        self.app = app
        self.lines = app.run("lesson", number, "-o", "-").stdout.splitlines()
        self.narration = " ".join(" ".join(x[1:] for x in self.lines if x[:1] == "#").split())

    def says(self, words):
        assert words in self.narration

    def run(self, pattern, options):
        """Runs the one command that matches, under the settings that it has in the lesson."""
        [index] = [i for i, x in enumerate(self.lines) if x[:1] != "#" and re.search(pattern, x)]
        settings = [line for line in self.lines[:index] if line.startswith("set ")]
        return self.app.run(stdin="\n".join([*settings, f"{self.lines[index]} {options}\n"])).stdout

    def table(self, pattern, options=""):
        rows = csv.DictReader(io.StringIO(self.run(pattern, options + " --format csv")))
        return [{name: number_or_text(cell) for name, cell in row.items()} for row in rows]

    def by_method(self, pattern, column):
        """For each method, the column's values in the order of the bins."""
        values = {}
        for row in self.table(pattern):
            values.setdefault(row["method"], []).append(row[column])
        return values

    def interval(self, pattern, axis):
        """How far the 84% and 16% points lie from the median, as the figure prints them."""
        found = re.search(axis + r" = \S+ (?:± (\S+)|\+(\S+) −(\S+))", self.run(pattern, ""))
        return float(found[1] or found[2]), float(found[1] or found[3])


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def test_1_monte_carlos_mean_is_not_the_truth(app):
    lesson = Lesson(app, 1)
    assert lesson.interval("plot.*error=0.01", "r") == approx((10, 10), abs=0.5)
    farther, nearer = 1000 / 0.82 - 1000, 1000 - 1000 / 1.18
    assert lesson.interval("plot.*error=0.18", "r") == approx((farther, nearer), rel=0.04)
    lesson.says(f"{farther:.0f} pc farther")
    lesson.says(f"{nearer:.0f} pc nearer")
    x = lesson.by_method("propagate", "x")
    assert x["linear"] == approx([1000]) and 1035 < x["mc5"][0] < 1040
    lesson.says("almost 4% larger")
    offset = lesson.by_method("coverage", "mean_offset")
    lesson.says(f"(linear) is already {offset['linear'][0]:.0%} too large")
    lesson.says(f"which makes that {offset['mc3'][0]:.0%}")


def test_2_second_order_is_closer_to_monte_carlo_and_farther_from_the_truth(app):
    lesson = Lesson(app, 2)
    means = lesson.by_method("quantity dr", "mean")
    errors = lesson.by_method("quantity dsigma_r", "mean")
    lesson.says(f"{means['linear'][-1]:.1%} against {means['second'][-1]:.1%}")
    lesson.says(f"{errors['second'][-1]:.0%} against {errors['linear'][-1]:.0%}")
    f = 0.125  # the middle of the third bin
    laws = {
        "about f^2,": (means["linear"], f**2),
        "only 3 f^4": (means["second"], 3 * f**4),
        "about 4 f^2": (errors["linear"], 4 * f**2),
        "by 3 f^2": (errors["second"], 3 * f**2),
    }
    for words, (measured, law) in laws.items():
        lesson.says(words)
        assert measured[2] == approx(law, rel=0.2)
    offset = lesson.by_method("coverage", "mean_offset")
    assert offset["second"][0] / offset["linear"][0] == approx(2, abs=0.15)
    lesson.says(f"doubles the offset, to {offset['second'][0]:.0%}")
    explain = re.search(r"afterwards: (explain .*?) Question", lesson.narration)[1]
    assert "f^2 = 2.25%" in " ".join(app.run(stdin=explain).stdout.split())


def test_3_names_the_draws_that_beat_linear_in_its_table(app):
    lesson = Lesson(app, 3)
    edges = lesson.by_method("compare", "bin_high")["linear"]
    deviation = lesson.by_method("compare", "mean")
    winners = [
        [method for method in deviation if deviation[method][i] < deviation["linear"][i]]
        for i in range(len(edges))
    ]
    assert edges == [0.01, 0.05, 0.1, 0.15]
    assert (winners[0], winners[1], winners[3]) == ([], ["mc5"], ["mc3", "mc4", "mc5"])
    lesson.says("Below f = 0.01, linear beats even 100,000 draws")
    lesson.says("From 0.01 to 0.05 it still beats 10,000. Above 0.1, it loses even to 1,000.")
    assert deviation["mc4"] == approx([1 / math.sqrt(2e4)] * 4, rel=0.3)
    lesson.says("mc4 are noisy by about 0.7%")


def test_4_correlations_matter_little_for_most_stars_and_much_for_some(app):
    lesson = Lesson(app, 4)
    before, after = (sum(lesson.interval(f"plot.*{end}$", "v_t")) for end in ("=0.1", "=0.9"))
    assert after / before == approx(1 / 3, abs=0.03)
    lesson.says("shrunk to a third")
    [typical] = lesson.table("statistic median")
    assert typical["count"] == 10000 and typical["median"] < 0.01
    lesson.says("typical star, the velocity error changes by less than 1%")
    assert min(row["dsigma_v"] for row in lesson.table("per-source")) > 0.1
    lesson.says("(dsigma_v) change by over 10%")


def test_4_is_right_about_real_stars(app, shared):
    app.run("load", shared / "gaia" / "dr3_complete.csv")
    derive = ["derive", "--axes", "uvw", "--method", "closed"]
    changes = [
        max(abs(float(dropped[f"{a}_error"]) / float(kept[f"{a}_error"]) - 1) for a in "uvw")
        for kept, dropped in zip(app.rows(*derive), app.rows(*derive, "--with", "correlations=0"))
        if kept["u_error"]
    ]
    share = sum(change > 0.1 for change in changes) / len(changes)
    Lesson(app, 4).says(f"for {share:.0%} of a set of {round(len(changes), -2):,} from Gaia DR3")


def test_5_errors_converge_only_below_the_limit_and_not_on_the_truth(app):
    lesson = Lesson(app, 5)
    steady = [row["x_error"] for row in lesson.table("propagate.*0.15")]
    wild = [row["x_error"] for row in lesson.table("propagate.*0.25")]
    assert max(steady) / min(steady) < 1.02 and wild == sorted(wild) and wild[-1] > 5 * wild[0]
    one_in = [2 / math.erfc(sigmas / math.sqrt(2)) for sigmas in (4, 5)]
    lesson.says(f"One draw in {round(one_in[0], -4):,.0f}")
    lesson.says(f"one draw in {one_in[1] / 1e6:.1f} million")
    [star] = lesson.table("derive")
    quantiles = [star["r_p16"], star["r_median"], star["r_p84"]]
    assert quantiles == approx([1000 / 1.25, 1000, 1000 / 0.75], rel=1e-3)
    offset = lesson.by_method("coverage", "mean_offset")["mc3"][0]
    lesson.says(f"Monte Carlo's mean is about {offset:.0%} too large")


def test_6_the_prior_decides_only_a_poor_parallax(app):
    lesson = Lesson(app, 6)
    [galaxy], [near] = lesson.table("derive.*0.25$"), lesson.table("derive.*0.25 --prior")
    assert "mostly_prior" in galaxy["flags"]
    lesson.says(f"median is about {round(galaxy['r_median'], -2):.0f} pc")
    lesson.says(f"now gives about {round(near['r_median'], -2):.0f} pc")
    [near], [galaxy] = lesson.table("error=0.01"), lesson.table("error=0.01", "--prior galaxy")
    lesson.says(f"About {galaxy['r'] - near['r']:.0f} pc")
    lesson.says(f"error of {near['r_error']:.0f} pc")
    lesson.says(f'"galaxy" gives {galaxy["r"]:.0f} pc')


def test_7_coverage_finds_offsets_cuts_and_a_wrong_prior(app):
    lesson = Lesson(app, 7)
    [precise], poorer = lesson.table("fraction=0.02"), lesson.table("linear,second")
    assert abs(precise["mean_offset"]) < 0.001
    lesson.says("offset is under 0.1%")
    for row in [precise, *poorer]:
        assert (row["within_1"], row["within_2"]) == approx((0.683, 0.954), abs=0.03)
    for method in ("linear", "second"):
        offsets = [row["mean_offset"] for row in poorer if row["method"] == method]
        assert 0 < offsets[0] < offsets[1] < offsets[2]
    [cut] = lesson.table("fraction=0.25")
    assert cut["unanswered"] == approx(cut["count"], rel=0.1)
    assert cut["mean_offset"] == approx(-0.1, abs=0.01)
    lesson.says("distances are about 10% too small")
    [wrong] = lesson.table("prior")
    assert wrong["unanswered"] == 0 and wrong["within_1"] == approx(0.1, abs=0.01)
    lesson.says(f"distances are {-wrong['mean_offset']:.0%} too small, and only one bar in ten")


def test_8_a_straight_line_and_both_expansions_fail_for_hd_7977(app):
    lesson = Lesson(app, 8)
    [line] = lesson.table("sql")
    [linear], [second], [drawn] = (
        lesson.table(f"--method {method}") for method in ("linear", "second", "mc4")
    )
    lesson.says(f"The miss is {linear['d_closest']:.3f} pc, not {line['miss_pc']:.2f} pc")
    assert -3 < linear["t_closest"] < -2.5
    lesson.says("almost 3 million years")
    assert all(row["d_closest"] < row["d_closest_error"] for row in (linear, second))
    assert 5 < second["d_closest"] / linear["d_closest"] < 6
    lesson.says("over five times as large")
    assert (drawn["d_closest"], drawn["d_closest_error"]) == approx((0.038, 0.021), abs=0.001)
    lesson.says("ESA/Gaia/DPAC")


def test_8_types_the_catalogues_values(app, shared):
    with open(shared / "gaia" / "encounters.csv") as file:
        [star] = (row for row in csv.DictReader(file) if row["name"] == "HD 7977")
    typed = re.findall(r"(\w+)=([\d.]+)", "\n".join(Lesson(app, 8).lines))
    assert len(typed) == 40
    for name, value in typed:
        assert float(value) == approx(float(star[name.replace("rv", "radial_velocity")]), abs=1e-6)


def test_8_spells_out_its_star_once_and_says_that_it_has_ended(app):
    ran = app.run("lesson", 8)
    assert ran.stdout.count("parallax=13.211847") == 1
    assert " ".join(ran.stdout.split()).count("--with ... (as before)") == 3
    assert ran.stderr.endswith("End of lesson 8, which is the last.\n")


def test_a_lesson_ends_by_naming_the_next(app):
    assert app.run("lesson", 6).stderr.endswith("For the next one, type: lesson 7\n")


def test_a_lesson_neither_uses_nor_changes_the_readers_settings(app):
    alone = app.run("lesson", 7).stdout
    before = "set seed 77\nset sample stars\nset prior edsd:9\n"
    settings = app.run(stdin=before + "set\n").stdout
    assert app.run(stdin=f"{before}lesson 7\nset\n").stdout.endswith(alone + settings)


def test_a_copied_lesson_runs_as_the_original(app):
    app.run("lesson", 6, "-o", "mine.txt")
    assert app.run("source", "mine.txt", "--echo").stdout == app.run("lesson", 6).stdout
