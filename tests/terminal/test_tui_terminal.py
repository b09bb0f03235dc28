"""How the full screen treats its terminal, and work that is still running."""
import os
import re
import signal
from pathlib import Path

import pytest

from test_tui import CHEAP, answer, open_cheaply, table_of, table_on, wait_for_table

# Some minutes' work, of which only the first bin, with its few stars, is ever waited for.
SLOW = ("--bins", "0,0.003,0.2", "--per-bin", "all", "--methods", "linear")


def program_id(terminal):
    shell = terminal.tmux("display", "-p", "#{pane_pid}").strip()
    return int(Path(f"/proc/{shell}/task/{shell}/children").read_text())


def assert_restored(terminal, status):
    terminal.wait_for(r"shell\$ *$")
    modes = terminal.tmux("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}")
    assert modes.split() == ["0", "0", "1"]
    terminal.enter("echo status $?; stty -a | grep -Eo -- '-?(icanon|echo) ' | tr -d '\\n'")
    terminal.wait_for(rf"^status {status}\nicanon echo ")


def test_without_a_terminal_it_says_so(app):
    result = app.run("tui", status=1)
    assert "needs a terminal" in result.stderr and not result.stdout


@pytest.mark.parametrize("env, complaint", [("TERM=dumb", "TERM is 'dumb'"),
                                            ("TERM=none", "TERM is 'none'"),
                                            ("GAIAPROP_DB=:memory:", "name a file")])
def test_it_refuses_what_it_cannot_work_with(terminal, env, complaint):
    terminal.start("tui", env=env, size=(200, 24))
    terminal.wait_for(complaint)
    assert_restored(terminal, 1)


def test_stop_go_on_and_change_a_running_comparison(app, terminal):
    terminal.start("tui", *SLOW, "--where", "source_id % 7 = 0")
    terminal.wait_for(r"0\.000-0\.003 +\d(.|\n)*comparing \d+%, .* left")
    terminal.keys("z")
    screen = terminal.wait_for("Stopped")
    assert "comparing" not in screen and len(table_on(screen)) == 1
    terminal.keys("R")
    terminal.wait_for("comparing")

    terminal.keys("Enter")
    terminal.wait_for(r"Compared: \d+ of")
    terminal.keys("Enter", "Right")
    terminal.wait_for("Verdict(.|\n)*comparing")

    terminal.keys("1")
    answer(terminal, ":", "set reference closed")
    expected = app.rows("compare", *SLOW, "--where", "source_id % 7 = 0", "--reference", "closed")
    wait_for_table(terminal, table_of(expected))


def test_a_command_can_be_stopped(terminal):
    open_cheaply(terminal)
    answer(terminal, ":", "propagate --methods mc9")
    terminal.wait_for("z stops")
    terminal.keys("z")
    terminal.wait_for("Stopped :propagate")


@pytest.mark.parametrize("how, status", [("q", 0), ("C-c", 130), (signal.SIGTERM, 143)])
def test_leaving_in_the_middle_of_work_restores_the_terminal(terminal, how, status):
    terminal.start("tui")
    terminal.wait_for("comparing")
    if isinstance(how, str):
        terminal.keys(how)
    else:
        os.kill(program_id(terminal), how)
    assert_restored(terminal, status)


def test_suspend_and_resume_at_another_size(terminal):
    before = open_cheaply(terminal)
    terminal.keys("C-z")
    assert_restored(terminal, 148)
    terminal.tmux("resize-window", "-x", 120, "-y", 30)
    terminal.enter("fg")
    assert table_on(terminal.wait_for("10,000 sources(.|\n)*q quit")) == table_on(before)
    terminal.keys("d")
    terminal.wait_for("mean velocity")


def test_the_way_back_to_the_repl_keeps_everything(terminal):
    terminal.start()
    terminal.wait_for("gaiaprop>")
    terminal.enter("set reference closed")
    for per_bin in (3, 4):
        terminal.enter("tui")
        terminal.wait_for("reference closed  bins")
        answer(terminal, ":", f"set per-bin {per_bin}")
        terminal.wait_for(rf"0\.00-0\.02, {per_bin} stars")
        terminal.keys("q")
        terminal.wait_for(r"gaiaprop>\s*\Z")
        terminal.enter("set per-bin")
        terminal.wait_for(rf"^per-bin +{per_bin}$")
    terminal.enter("propagate --methods mc9")
    terminal.wait_for("Ctrl-C stops")
    terminal.keys("C-c")
    terminal.wait_for("interrupted\ngaiaprop>")
    terminal.enter("tui")
    terminal.wait_for("1 Compare")
    terminal.keys(":", "Up", "Up")
    terminal.wait_for("^:propagate --methods mc9")
    answer(terminal, "C-e", "quit")
    assert_restored(terminal, 0)


def test_every_view_survives_any_size_and_cuts_no_number(app, terminal):
    numbers = {cell for _, cells in table_of(app.rows("compare", *CHEAP)) for cell in cells}
    before = open_cheaply(terminal)
    answer(terminal, "/", "7")
    for width, height in [(160, 50), (1, 1), (40, 10), (39, 9), (300, 11), (41, 70), (57, 13)]:
        terminal.tmux("resize-window", "-x", width, "-y", height)
        terminal.keys(*"3llll245?qm", "Escape")
        answer(terminal, ":", f"sql select {width}")
        if width >= 40:
            terminal.wait_for(f"^ *{width}$")
            terminal.keys("1")
            screen = terminal.wait_for(rf"\A(.*\n){{{height - 1}}} Enter stars.*q quit$")
            assert "simulated" in screen.splitlines()[0]
            shown = {cell for _, cells in table_on(screen) for cell in cells}
            assert shown and shown <= numbers, screen
        elif width > 1:
            terminal.wait_for("too small")
    terminal.tmux("resize-window", "-x", 80, "-y", 24)
    terminal.wait_until(lambda screen: table_on(screen) == table_on(before), "the first table")


@pytest.mark.parametrize("env, is_ascii, has_colour", [
    ("TERM=xterm-256color", False, True), ("TERM=xterm", False, True), ("NO_COLOR=1", False, False),
    ("LANG=C", True, True), ("TERM=vt100", True, False)])
def test_fallbacks(terminal, env, is_ascii, has_colour):
    open_cheaply(terminal, env=env)
    screens = [terminal.screen(colour=True)]
    terminal.keys("End", "C-Right", "Enter")
    terminal.wait_for("Bin 10(.|\n)*Compared")
    terminal.keys("Enter")
    terminal.wait_for("68% range")
    screens.append(terminal.screen(colour=True))
    for screen in screens:
        assert screen.isascii() == is_ascii
        assert bool(re.search(r"\x1b\[3[0-8]", screen)) == has_colour
        assert "simulated" in screen and "??" not in screen


def test_a_bin_is_marked_unsteady_as_soon_as_it_is_shown(app, terminal):
    made_up = [f"{i},10,20,2,{1 if i == 1 else 1.4},,,," for i in range(1, 5000)]
    header = "source_id,ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error"
    app.write("wide.csv", "\n".join([header, *made_up, ""]))
    app.run("load", "wide.csv")
    terminal.start("tui", *SLOW, "--bins", "0,0.6,0.8")
    terminal.wait_for("1 Compare")
    terminal.keys("d", "d")
    assert "0.0-0.6 *" in terminal.wait_for(r"0\.0-0\.6 \*? +\d(.|\n)*comparing")
