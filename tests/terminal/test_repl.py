"""The prompt, on a real terminal."""
import pytest

PROMPT = r"^gaiaprop> *\n*\Z"


@pytest.fixture
def repl(terminal):
    terminal.start()
    assert "'demo' (10,000 sources, simulated)" in terminal.wait_for(PROMPT)
    return terminal


def test_tab_completes_commands_options_lists_and_ids(repl):
    for text in ["prop", "58534", "--meth", "linear,clo"]:
        repl.type(text)
        repl.keys("Tab")
    repl.wait_for("gaiaprop> propagate 5853498713190525696 --methods linear,closed")
    repl.keys("C-u")
    repl.type("plot co")
    repl.keys("Tab", "Tab")
    repl.wait_for(r"^convergence +corner +coverage *\ngaiaprop> plot co$")


def test_an_error_returns_to_the_prompt_and_history_outlives_the_session(repl):
    repl.enter("smaples")
    repl.wait_for(r"did you mean samples\?\n" + PROMPT)
    repl.keys("C-d")
    repl.wait_for(r"^shell\$")
    repl.enter(f"clear; {repl.app.binary}")
    repl.wait_for(PROMPT)
    repl.keys("Up")
    repl.wait_for(r"\Agaiaprop 0.*\n.*\ngaiaprop> smaples")


def test_ctrl_c_clears_a_line_and_stops_long_work(repl):
    repl.type("half a line")
    repl.wait_for("half a line")
    repl.keys("C-c")
    repl.wait_for(PROMPT)
    repl.enter("compare --per-bin 1000")
    repl.wait_for(r"comparing \d+%, .* left")
    repl.keys("C-c")
    repl.wait_for("interrupted\n" + PROMPT)
    repl.enter("cache")
    repl.wait_for(r"holds\s+[1-9][\d,]*\s+Monte")


def test_a_lesson_pauses_and_its_figures_have_colour(repl):
    repl.enter("lesson 1")
    repl.wait_for("Enter goes on")
    repl.keys("Enter")
    repl.wait_for(r"r \(pc\)(.*\n)+.*Enter goes on")
    assert "\x1b[38;5;" in repl.screen(colour=True)
    repl.keys("q")
    repl.wait_for("stopped\n" + PROMPT)
