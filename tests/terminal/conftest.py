"""A real terminal: tmux, with a server of its own."""
import re
import shlex
import subprocess
import tempfile
import time

import pytest


class Terminal:
    def __init__(self, app, socket):
        self.app = app
        self.socket = socket

    def tmux(self, *arguments, check=True):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", self.socket, *map(str, arguments)]
        return subprocess.run(
            command, env=self.app.env, capture_output=True, text=True, check=check
        ).stdout

    def start(self, *arguments, size=(80, 24), env=""):
        """Starts gaiaprop from a shell, whose prompt is `shell$`."""
        shell = "exec env PS1='shell$ ' HISTFILE= bash --norc --noprofile"
        self.tmux("new-session", "-d", "-x", size[0], "-y", size[1], "-c", self.app.folder, shell)
        self.tmux("set", "-s", "escape-time", 0)
        self.wait_for(r"shell\$")
        self.enter(f"clear; {env} {shlex.join(map(str, [self.app.binary, *arguments]))}")

    def keys(self, *names):
        self.tmux("send-keys", *names)

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def enter(self, text):
        self.type(text)
        self.keys("Enter")

    def screen(self, colour=False):
        return self.tmux("capture-pane", "-p", *(["-e"] if colour else []))

    def wait_until(self, holds, what, seconds=60):
        deadline = time.monotonic() + seconds
        while not holds(screen := self.screen()):
            assert time.monotonic() < deadline, f"never saw {what} on:\n{screen}"
            time.sleep(0.02)
        return screen

    def wait_for(self, pattern):
        """Returns the screen, once the regular expression matches it."""
        return self.wait_until(lambda screen: re.search(pattern, screen, re.MULTILINE), pattern)


@pytest.fixture
def terminal(app):
    # A socket's path must be short, which that of pytest's folder may not be.
    with tempfile.TemporaryDirectory() as folder:
        made = Terminal(app, f"{folder}/tmux")
        yield made
        made.tmux("kill-server", check=False)
