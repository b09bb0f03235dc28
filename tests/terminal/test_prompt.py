"""Paging, narration, images and the shell's conveniences, on a terminal."""
import base64
import fcntl
import os
import pty
import re
import struct
import termios

import pytest

PROMPT = r"^gaiaprop> *\n*\Z"
CORNER = ["plot", "corner", "7", "--axes", "r", "--methods", "linear,mc3"]


def counting(rows):
    return (
        "sql with recursive c(n) as (select 1001 union all select n + 1 from c) "
        f"select n from c limit {rows}"
    )


def started(terminal, env=""):
    terminal.start(env=env)
    terminal.wait_for(PROMPT)
    return terminal


def on_a_pty(app, *arguments, **env):
    """The bytes that the program sends to a terminal of 80 by 24."""
    app.env |= {"TERM": "xterm"} | env
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 800, 480))
    sent = b""
    with app.start(*arguments, stdout=theirs) as process:
        os.close(theirs)
        try:
            while part := os.read(ours, 1 << 16):
                sent += part
        except OSError:  # how Linux reports the other end's close
            pass
        assert process.wait() == 0, process.stderr.read()
    os.close(ours)
    return sent


def test_long_output_opens_at_its_start_and_notes_outlast_the_pager(terminal):
    repl = started(terminal)
    repl.enter("sources --limit 100")
    assert "source_id" in repl.wait_for(r"^:\n*\Z").splitlines()[0]
    repl.keys("q")
    repl.wait_for("100 of 10,000 sources(.*\n)+" + PROMPT)


def test_leaving_the_pager_stops_an_endless_command_quietly(terminal):
    repl = started(terminal)
    repl.enter(counting(10**12))
    repl.wait_for(r"1001\n(.*\n)+:")
    repl.keys("q")
    assert "gaiaprop:" not in repl.wait_for(PROMPT)


def test_only_long_output_goes_to_the_users_pager_and_a_setting_turns_it_off(terminal):
    repl = started(terminal, env="PAGER='wc -l'")
    repl.enter(counting(22))
    repl.wait_for(r"\A +n\n1001\n(.*\n)+1022\n" + PROMPT)
    repl.enter(counting(23))
    repl.wait_for("^24\n" + PROMPT)
    repl.enter("set pager off")
    repl.enter(counting(30))
    repl.wait_for("^1030\n" + PROMPT)


def test_a_missing_pager_loses_no_output_and_a_script_never_waits(terminal):
    terminal.app.write("long.txt", counting(40))
    repl = started(terminal, env="PAGER=./absent")
    repl.enter(counting(30))
    repl.wait_for("^1030\n" + PROMPT)
    repl.keys("C-d")
    repl.wait_for(r"^shell\$")
    repl.enter(f"clear; {repl.app.binary} source long.txt")
    repl.wait_for(r"^1040\nshell\$")


def test_narration_is_marked_waits_at_a_full_screen_and_any_key_gives_the_answer(terminal):
    script = f"# First\n{counting(14)}\n{counting(15)}\n# How many?\npause --answer\n# Fifteen.\n"
    terminal.app.write("quiz.txt", script)
    repl = started(terminal)
    repl.enter("source quiz.txt --echo")
    assert "│ First" in repl.wait_for("-- More")
    assert "\x1b[36m│ First" in repl.screen(colour=True)
    repl.keys("Enter")
    assert "Fifteen" not in repl.wait_for("│ How many\\?\n-- Enter shows the answer")
    repl.keys("Space")
    repl.wait_for("│ How many\\?\n│ Fifteen.\n" + PROMPT)


def test_shell_commands_cd_clear_and_question_mark(terminal):
    (terminal.app.folder / "inner").mkdir()
    repl = started(terminal)
    repl.enter("cd inner")
    repl.enter("!echo $((6 * 7)) | tee made; exit 3")
    repl.wait_for("^42\n.*status 3\n" + PROMPT)
    assert (repl.app.folder / "inner" / "made").read_text() == "42\n"
    repl.enter("clear")
    repl.wait_for(r"\Agaiaprop> *\n*\Z")
    repl.enter("? pause")
    repl.wait_for("wait for a key")


def test_a_wide_query_gets_a_line_per_column_but_only_on_a_terminal(app):
    query = "select * from stars where name like 'Prox%'"
    lines = on_a_pty(app, "sql", query).decode().splitlines()
    assert max(map(len, lines)) <= 80
    assert any(re.fullmatch("name +Proxima Centauri", line) for line in lines)
    assert len(app.run("sql", query).stdout.splitlines()) == 2


def assert_fits(png):
    assert png.startswith(b"\x89PNG") and png.endswith(b"IEND\xaeB`\x82")
    width, height = struct.unpack(">II", png[16:24])
    assert 200 < width <= 800 and 200 < height <= 480 - 2 * 20


def test_kitty_gets_a_png_in_chunks(app):
    chunks = re.findall(rb"\x1b_G(.*?);(.*?)\x1b\\", on_a_pty(app, *CORNER, TERM="xterm-kitty"))
    assert chunks[0][0].startswith(b"a=T,f=100,")
    assert [keys[-3:] for keys, _ in chunks] == [b"m=1"] * (len(chunks) - 1) + [b"m=0"]
    assert max(len(part) for _, part in chunks) <= 4096
    assert_fits(base64.b64decode(b"".join(part for _, part in chunks), validate=True))


@pytest.mark.parametrize("program", ["iTerm.app", "WezTerm"])
def test_iterm_and_wezterm_get_a_png(app, program):
    sent = on_a_pty(app, *CORNER, TERM_PROGRAM=program)
    size, encoded = re.findall(rb"\x1b\]1337;File=inline=1;size=(\d+):(.*?)\x07", sent)[0]
    png = base64.b64decode(encoded, validate=True)
    assert len(png) == int(size)
    assert_fits(png)
    assert b"1337;" not in on_a_pty(app, *CORNER, TERM="tmux-256color")
