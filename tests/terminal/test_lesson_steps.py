"""Every lesson, taken key by key in a window of 80 by 24."""
import re

import pytest

LESSONS = range(1, 9)
WAITING = re.compile(r"^(-- .* --|:|\(END\)|shell\$)\s*\Z", re.MULTILINE)


def test_these_are_all_the_lessons(app):
    assert [int(row["lesson"]) for row in app.rows("lesson")] == list(LESSONS)


@pytest.mark.parametrize("number", LESSONS)
def test_each_step_fits_one_screen_and_the_last_answers_a_question(app, terminal, number):
    script = app.run("lesson", number, "-o", "-").stdout
    steps = re.split(r"^pause.*\n", script, flags=re.MULTILINE)
    assert "\n# Question: " in steps[-2] and steps[-1].lstrip().startswith("# Answer: ")
    prompts = ["-- Enter goes on"] * (len(steps) - 2) + ["-- Enter shows the answer", "shell$"]

    # Whatever sample is current, a lesson must find its own stars.
    app.run("use", "stars")
    samples = app.rows("samples")
    terminal.start("lesson", number)
    for step, prompt in zip(steps, prompts):
        narration = re.findall(r"^# (.*)", step, re.MULTILINE)
        screen = terminal.wait_until(
            lambda shown: narration[0] in shown and WAITING.search(shown), "the end of the step"
        )
        assert WAITING.search(screen)[1].startswith(prompt), screen
        assert all(f"│ {line}\n" in screen for line in narration), screen
        terminal.keys("Enter")
    assert app.rows("runs") == [] and app.rows("samples") == samples
