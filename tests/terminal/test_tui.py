"""The full screen's views, in tmux. Their numbers are checked against the commands' csv."""
import re
import shutil

import pytest

CHEAP = ("--per-bin", 5, "--reference", "mc4", "--methods", "linear,second")
BIN_ROW = r"^ (\d\.\d+)-\d\.\d+\*? +(?:[\d,]+ +)?((?: {1,4}<?\d+\.\d+(?![\d%]))+)"


def percent(fraction):
    value = 100 * float(fraction)
    return "<0.0001" if 0 < value < 5e-5 else f"{value:.4f}"


def table_on(screen):
    return [(float(low), cells.split()) for low, cells in re.findall(BIN_ROW, screen, re.MULTILINE)]


def table_of(rows, quantity="dr", statistic="mean"):
    bins = {}
    for row in rows:
        if row["quantity"] == quantity:
            bins.setdefault(float(row["bin_low"]), []).append(percent(row[statistic]))
    return list(bins.items())


def wait_for_table(terminal, expected):
    return terminal.wait_until(lambda screen: table_on(screen) == expected, expected)


def answer(terminal, key, text):
    """Replaces what the key's prompt offers."""
    terminal.keys(key, "C-u")
    terminal.enter(text)


def click(terminal, text, button=0):
    """On the first place where the screen has the text."""
    lines = terminal.wait_for(re.escape(text)).splitlines()
    row = next(i for i, line in enumerate(lines) if text in line)
    place = f"\x1b[<{button};{lines[row].index(text) + 1};{row + 1}"
    terminal.type(f"{place}M" if button else f"{place}M{place}m")


def open_cheaply(terminal, **options):
    terminal.start("tui", *CHEAP, **options)
    # The last bin shows a moment before the progress bar leaves the status line.
    return terminal.wait_for(r"0\.18-0\.20\*? [ \d.]+ [a-z](.|\n)*^:compare --quantity dr$")


def test_walk_from_the_methods_to_a_saved_figure(app, terminal):
    terminal.start("tui", "--per-bin", 2, "--reference", "closed")
    terminal.wait_for("demo, simulated")
    terminal.keys("m", "j", "j", "Space", "End", "k", "k", "k", "Space", "k", "Space", "k", "Space")
    terminal.wait_for(r"\[ \] mc4")
    terminal.keys("Enter")
    terminal.wait_for(":set methods linear,second,mc3$")
    answer(terminal, "b", "0.05,0.1,0.15")
    answer(terminal, "p", "8")
    terminal.keys("r", "j", "j", "j", "j", "j", "Enter", "f", "Down", "Enter")
    answer(terminal, "w", "ruwe < 1.1")
    terminal.keys("v")
    settings = ("--methods", "linear,second,mc3", "--bins", "0.05,0.1,0.15", "--per-bin", 8,
                "--reference", "mc5", "--frame", "galactic", "--where", "ruwe < 1.1")
    rows = app.rows("compare", *settings)
    assert len(table_of(rows)) == 2
    wait_for_table(terminal, table_of(rows))
    terminal.keys("d", "d", "a")
    wait_for_table(terminal, table_of(rows, "dsigma_r", "median"))
    terminal.wait_for(":compare --quantity dsigma_r --statistic median")

    terminal.keys("Down", "Right", "Enter")
    stars = [row for row in app.rows("compare", "--per-source", "--bin", 2, *settings)
             if row["method"] == "second"]
    stars.sort(key=lambda row: -float(row["dsigma_r"]))
    terminal.wait_for(r"\n".join(
        rf" +{row['source_id']}\*? +{float(row['parallax_fraction']):.4f} +"
        + " +".join(percent(row[name]) for name in ("dr", "dv", "dsigma_r", "dsigma_v")) + ".*"
        for row in stars))

    terminal.keys("j", "Enter")
    star = stars[1]["source_id"]
    terminal.wait_for(f"Simulated star {star}")
    terminal.keys(*"XXXX", *"YYY")
    screen = terminal.wait_for(r"z \(pc\) +error +vy \(km/s\)")
    for row in app.rows("propagate", star, "--frame", "galactic", "--methods", "linear,second,mc4"):
        shown = re.search(rf"^ . {row['method']} +(\S+) +± (\S+) +(\S+) +± (\S+)", screen, re.M)
        for text, name in zip(shown.groups(), ("z", "z_error", "vy", "vy_error")):
            assert text == f"{float(row[name]):.{len(text.partition('.')[2])}f}"
    assert re.search("[\u2801-\u28ff]{3}", screen)

    terminal.keys("s", "Enter")
    terminal.wait_for("Wrote corner.png")
    assert (app.folder / "corner.png").read_bytes().startswith(b"\x89PNG")
    terminal.keys("s")
    terminal.wait_for("Save the figure as: corner-2.png")
    answer(terminal, "C-e", "my figure.gp")
    terminal.wait_for("Wrote my figure.gp")
    app.run("plot", "corner", star, "--axes", "z,vy", "--frame", "galactic",
            "--methods", "linear,second,closed", "-o", "same.gp")
    assert (app.folder / "my figure.gp").read_text() == (app.folder / "same.gp").read_text()

    terminal.keys("Escape")
    terminal.wait_for("row 2 of 8")
    terminal.keys("Escape")
    wait_for_table(terminal, table_of(rows, "dsigma_r", "median"))


def test_sliding_the_fraction_moves_the_second_order_mean(app, terminal):
    open_cheaply(terminal)
    answer(terminal, "/", "1")
    terminal.wait_for("fraction 0.0133")
    terminal.keys(*"+" * 20, "-")
    screen = terminal.wait_for(r"fraction 0\.2 (.|\n)* r \(pc\) +error")
    assert "what if" in screen
    linear, second = (float(re.search(rf"^ . {name} +(\S+)", screen, re.M)[1])
                      for name in ("linear", "second"))
    assert second / linear == pytest.approx(1 + 0.2**2, abs=2e-4)
    above, below = map(float, re.search(r"median +\S+ \+(\S+) -(\S+)", screen).groups())
    assert above / below == pytest.approx((1 + 0.2) / (1 - 0.2), rel=0.1)

    terminal.keys("Right")
    terminal.wait_for("Simulated star 1, with fraction=0.2, in the sample")
    terminal.keys("Right")
    shares = [f"{100 * float(row['share']):.2f}"
              for row in app.rows("explain", 1, "--with", "fraction=0.2", "--reference", "mc2")
              if row["input"] == "parallax"]
    terminal.wait_for("^ parallax +" + " +".join(shares))
    terminal.keys("Right", "0")
    terminal.wait_for("Simulated star 1: how r gets its mean")


def test_sources_sort_page_and_find(app, terminal):
    open_cheaply(terminal)
    terminal.keys("2")
    terminal.wait_for("1 of 10,000")
    terminal.keys("l", "l", "o", "o")
    rows = sorted(app.rows("sources"), key=lambda row: -float(row["parallax"]))

    def wait_for_row(place):
        row = rows[place]
        terminal.wait_for(rf" {place + 1:,} of 10,000(.|\n)*^ +{row['source_id']} +\S+ +"
                          rf"{float(row['parallax']):.4f} +{float(row['ra']):.4f}")

    wait_for_row(0)
    terminal.keys("End")
    wait_for_row(9999)
    answer(terminal, "/", rows[4321]["source_id"])
    wait_for_row(4321)
    answer(terminal, "/", "123456")
    terminal.wait_for("download 123456")


def test_a_bin_in_any_order_keeps_each_stars_own_deviations(app, terminal):
    open_cheaply(terminal)
    terminal.keys("End", "Enter", "d")
    terminal.wait_for("second, % off mc4 +row 1 of 5")
    terminal.keys("h", "o")
    terminal.wait_for("1 of 1,000")
    for row in app.rows("compare", "--per-source", "--bin", 10, *CHEAP, "--methods", "second"):
        answer(terminal, "/", row["source_id"])
        deviations = f"{percent(row['dr'])} +{percent(row['dv'])}"
        terminal.wait_for(rf"^ +{row['source_id']}\*? +\S+ +{deviations}")


def test_load_switch_and_replay_the_script(app, terminal):
    app.run("simulate", 200, "--seed", 5, "-o", "fresh.csv")
    open_cheaply(terminal)
    terminal.keys("5", "L")
    terminal.type("fre\t")
    terminal.wait_for(":load fresh.csv")
    terminal.keys("Enter")
    terminal.wait_for(r"\* fresh +200 +simulated")
    answer(terminal, "w", "ruwe < 1.2 and 'it''s' != '#'")
    terminal.keys("1")
    table = table_of(app.rows("compare", *CHEAP, "--where", "ruwe < 1.2"))
    wait_for_table(terminal, table)
    answer(terminal, "s", "accuracy.gp")
    terminal.wait_for("Wrote accuracy.gp")
    answer(terminal, ":", "show nobody")
    terminal.wait_for("no source is named")
    terminal.keys("5", "End", "Enter")
    terminal.wait_for("stars: 3 sources, DR3")
    answer(terminal, "S", "replay.txt")
    terminal.wait_for("Wrote the script")

    figure = (app.folder / "accuracy.gp").read_text()
    (app.folder / "accuracy.gp").unlink()
    assert table_on(app.run("source", "replay.txt").stdout.replace("\n", "\n "))[-10:] == table
    assert (app.folder / "accuracy.gp").read_text() == figure


def test_a_failed_scripts_changes_are_shown_and_saved(app, terminal):
    app.write("half.txt", "use stars\nset per-bin default\nnonsense\n")
    open_cheaply(terminal)
    answer(terminal, ":", "sources")
    terminal.wait_for("source_id +parallax")
    answer(terminal, ":", "source half.txt")
    screen = terminal.wait_for("half.txt:3")
    assert "stars: 3 sources" in screen and "per-bin 100" in screen and "source_id" not in screen
    answer(terminal, "S", "saved.txt")
    terminal.wait_for("Wrote the script")
    assert "\nsources\nuse stars\nset per-bin default\n" in (app.folder / "saved.txt").read_text()


def test_timing_has_a_longer_bar_for_more_samples(terminal):
    terminal.start("tui", "--per-bin", 1, "--methods", "linear", "--reference", "mc5")
    terminal.wait_for("1 Compare")
    terminal.keys("4")
    screen = terminal.wait_for("^ mc5 .*█")
    linear, sampled = map(len, re.findall("^ (?:linear|mc5) .* (█+)", screen, re.M))
    assert linear < sampled


def test_the_mouse_chooses_scrolls_and_opens(terminal):
    open_cheaply(terminal, env="TERM=xterm-256color")
    click(terminal, "dsigma_v")
    terminal.wait_for("velocity error")
    click(terminal, "0.04-0.06")
    click(terminal, "0.04-0.06", button=65)
    click(terminal, "0.10-0.12")
    terminal.wait_for("Bin 6, 0.10-0.12")
    click(terminal, "frame")
    click(terminal, "galactocentric")
    terminal.wait_for("frame galactocentric")


def test_commands_help_and_errors_stay_on_the_screen(app, terminal):
    open_cheaply(terminal)
    terminal.keys("?")
    terminal.wait_for("Compare\n +Enter +List the bin's stars")
    terminal.keys("q", ":")
    terminal.type("sq\t")
    terminal.wait_for("^:sql$")
    terminal.enter("\"select char(27) || '[2J' as text, 6 * 7 as answer\"")
    terminal.wait_for(r"\\x1[bB]\[2J +42")
    terminal.keys("Escape", ":", "Up", "BSpace", "C-w", "C-w", "C-w")
    terminal.enter('9"')
    terminal.wait_for(r"\[2J +54")
    terminal.keys("q")
    for line, complaint in [("tui", "full screen already"), ("load -", "standard input"),
                            ("simulate 3 -o -", "name a file"),
                            ("compar", "did you mean compare")]:
        answer(terminal, ":", line)
        assert "1 Compare" in terminal.wait_for(complaint)
    answer(terminal, "b", "3:1")
    assert "bins 10:0:0.2" in terminal.wait_for("bins: .*3:1(.|\n)*q quit")
    answer(terminal, "w", "parallax < 0")
    terminal.wait_for("where parallax < 0")
    terminal.wait_until(lambda screen: not table_on(screen), "the old table to go")


def test_a_star_without_a_velocity_has_only_axes_of_position(app, terminal):
    app.write("still.csv", "source_id,name,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,"
                           "pmdec_error\n77,Made up,10,20,2,0.1,,,,\n"
                           "78,Made up too,10,20,-2,0.1,,,,\n")
    app.run("load", "still.csv")
    terminal.start("tui", *CHEAP)
    terminal.wait_for("1 Compare")
    terminal.keys("2")
    terminal.wait_for(r"78 +- +-2\.0000")
    terminal.keys("Enter")
    terminal.wait_for(r"x \(pc\) +error(.|\n)*--axes r,x ")
    terminal.keys("y", "y", "y")
    terminal.wait_for(r"r \(pc\) +error +distmod \(mag\)")
    answer(terminal, "A", "uvw")
    terminal.wait_for("this star has no u, since it lacks a proper motion")
    answer(terminal, "/", "made up too")
    terminal.wait_for("The parallax is -2(.|\n)*P sets a prior")


def test_the_window_key(app, terminal):
    open_cheaply(terminal)
    terminal.keys("g")
    terminal.wait_for("no window can open")
    terminal.keys("q")
    terminal.wait_for(r"shell\$ *$")
    app.write("gnuplot", '#!/bin/sh\ncase "$*" in\n*-p*) cat > window.gp; echo grumble >&2 ;;\n'
                         '*) cat > /dev/null; echo " dumb x11 " ;;\nesac\n').chmod(0o755)
    terminal.enter(f"DISPLAY=stand-in PATH=$PWD:$PATH {app.binary} tui --per-bin 1 --reference mc2")
    terminal.wait_for("1 Compare")
    terminal.keys("g")
    assert "grumble" not in terminal.wait_for("Opened a gnuplot window")
    assert (app.folder / "window.gp").read_text().startswith("set terminal x11")


def test_stars_mark_the_rows_that_the_report_marks(app, terminal):
    # Made-up stars. mc4 is dominated at large fractions, and star 2 has no velocity.
    app.write("wide.csv", "source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,"
                          "pmdec_error,radial_velocity,radial_velocity_error\n"
                          "1,10,20,2,0.02,5,0.1,5,0.1,9,1\n2,10,20,2,1,5,0.1,5,0.1,,\n"
                          "3,10,20,2,1.4,5,0.1,5,0.1,9,1\n4,10,20,-2,1,5,0.1,5,0.1,9,1\n")
    app.run("load", "wide.csv")
    settings = (*CHEAP, "--bins", "0,0.1,0.6,0.8", "--corrections", "none")
    note = app.run("compare", *settings).stderr.splitlines()[0]
    terminal.start("tui", *settings)
    terminal.wait_for(rf"^ Notes \(n\): {note[:40]}.* and \d more")
    for quantity, marked in [("dv", []), ("dsigma_r", ["0.1-0.6", "0.6-0.8"]),
                             ("dsigma_v", ["0.6-0.8"])]:
        terminal.keys("d")
        report = app.run("compare", *settings, "--quantity", quantity).stdout
        for text in (report, terminal.wait_for(f":compare --quantity {quantity}")):
            assert re.findall(r"^ ?(\d\S+) ?\*", text, re.M) == marked
    terminal.keys("Enter")
    assert "dominates" not in terminal.wait_for("Compared: 1 of")
    terminal.keys("Escape", "End", "Enter")
    terminal.wait_for("Bin 3(.|\n)*One draw dominates mc4")
    terminal.keys("Enter")
    terminal.wait_for("median(.|\n)*errors mislead here.* no_correlations")
    answer(terminal, "/", "1")
    terminal.keys("Right", "Right")
    terminal.tmux("resize-window", "-x", 140, "-y", 24)
    terminal.wait_for("variance of r(.|\n)*correlations missing: taken as zero")


def test_another_program_does_not_change_what_the_screen_means(app, terminal):
    app.run("simulate", 200, "-o", "other.csv")
    app.run("simulate", 300, "--seed", 2, "-o", "newer.csv")
    open_cheaply(terminal)
    app.run("load", "other.csv")
    answer(terminal, "s", "shown.gp")
    assert "demo, simulated" in terminal.wait_for("Wrote shown.gp")
    app.run("plot", "accuracy", "--panel", "dr", *CHEAP, "--sample", "demo", "-o", "same.gp")
    assert (app.folder / "shown.gp").read_text() == (app.folder / "same.gp").read_text()

    answer(terminal, ":", "use other")
    terminal.keys("5")
    terminal.wait_for(r"\* other +200")
    app.run("load", "newer.csv", "--as", "other", "--replace")
    terminal.keys("R")
    terminal.wait_for(r"\* other +300")
    app.run("drop", "other")
    terminal.keys("R")
    terminal.wait_for(r"\* demo")


def test_a_star_from_another_sample_follows_that_sample(app, terminal):
    for parallax in (2, 4):
        app.write(f"{parallax}.csv", "source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,"
                                     f"pmdec,pmdec_error\n77777,10,20,{parallax},0.1,,,,\n")
        app.write(f"{parallax}.txt", f"load {parallax}.csv --as made_up --replace\nuse demo\n")
    app.run("source", "2.txt")
    terminal.start("tui", *CHEAP, "--corrections", "none")
    terminal.wait_for("1 Compare")
    answer(terminal, "/", "77777")
    terminal.wait_for("fraction 0.05 ")
    answer(terminal, ":", "source 4.txt")
    terminal.wait_for("Stored 1 source")
    terminal.keys("3")
    terminal.wait_for("fraction 0.025 ")


@pytest.mark.parametrize("env, said", [("", "No window opened"), ("GAIAPROP_PLOT=text", "")])
def test_a_figure_without_its_window_comes_as_text(app, terminal, env, said):
    app.write("gnuplot", '#!/bin/sh\ncase "$*" in *-p*) exit 1;; esac\n'
                         f'{shutil.which("gnuplot")} "$@" | sed "s/ dumb / dumb qt /"\n'
              ).chmod(0o755)
    terminal.start("tui", *CHEAP, env=f"DISPLAY=stand-in PATH=$PWD:$PATH {env}", size=(120, 24))
    terminal.wait_for("1 Compare")
    answer(terminal, ":", "plot hr")
    terminal.wait_for(r"BP − RP \(mag\)")
    terminal.keys("End")
    assert ("No window" in terminal.wait_for(f"extinction(.|\n)*{said}")) == bool(said)
