"""scripts/build, on a tiny project that stands in for the real one."""
import os
import pty
import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts" / "build"
RULES = "rule make\n  command = %s\nbuild a: make\nbuild all: make a\n"

pytestmark = pytest.mark.skipif(not shutil.which("ninja"), reason="ninja is not installed")


def build_on_a_terminal(folder):
    screen, terminal = pty.openpty()
    status = subprocess.call([SCRIPT, folder], stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.write(terminal, b"\0")
    shown = b""
    while not shown.endswith(b"\0"):
        shown += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    return status, shown[:-1].decode()


def test_a_terminal_shows_progress_only_while_there_is_work(tmp_path):
    (tmp_path / "build.ninja").write_text(RULES % "touch $out")
    status, shown = build_on_a_terminal(tmp_path)
    assert status == 0 and "step 1 of 2" in shown
    assert build_on_a_terminal(tmp_path) == (0, "")


def test_a_pipe_gets_no_progress(tmp_path):
    (tmp_path / "build.ninja").write_text(RULES % "touch $out")
    assert subprocess.check_output([SCRIPT, tmp_path], stderr=subprocess.STDOUT) == b""


def test_a_failure_is_shown_with_its_cause(tmp_path):
    (tmp_path / "build.ninja").write_text(RULES % "echo the cause; false")
    status, shown = build_on_a_terminal(tmp_path)
    assert status == 1 and "\nthe cause" in shown
