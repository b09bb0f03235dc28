"""What the command-line and terminal tests share: the program, in a folder of its own."""
import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("GAIAPROP_BINARY", ROOT / "build" / "gaiaprop")).resolve()
SHARED = Path(os.environ.get("GAIAPROP_TEST_DATA") or ROOT / "no-test-data").resolve()
sys.path.insert(0, str(ROOT / "tests" / "reference"))


class App:
    """Runs gaiaprop with a new workspace, and nothing of the user's own."""

    def __init__(self, folder):
        self.folder = folder
        self.binary = BINARY
        self.db = folder / "workspace.db"
        kept = ("PATH", "ASAN_OPTIONS", "UBSAN_OPTIONS", "LSAN_OPTIONS")
        self.env = {name: os.environ[name] for name in kept if name in os.environ} | {
            "HOME": str(folder),
            "LANG": "C.UTF-8",
            "GAIAPROP_DB": str(self.db),
            # Nothing listens here, so no test can reach a real archive by mistake.
            "GAIAPROP_ARCHIVE": "http://127.0.0.1:9/tap",
        }

    def start(self, *arguments, **options):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(
            [self.binary, *map(str, arguments)], cwd=self.folder, env=self.env, **(pipes | options)
        )

    def run(self, *arguments, stdin="", status=0, **options):
        """Checks the exit status. `stdin` is text or bytes; the output comes back as text."""
        with self.start(*arguments, stdin=subprocess.PIPE, **options) as process:
            try:
                output = process.communicate(
                    stdin.encode() if isinstance(stdin, str) else stdin, 300
                )
            finally:
                process.kill()
        stdout, stderr = ((part or b"").decode() for part in output)
        assert process.returncode == status, stderr
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)

    def rows(self, *arguments, **options):
        """The command's csv, as a dict of strings per row."""
        return list(
            csv.DictReader(io.StringIO(self.run(*arguments, "--format", "csv", **options).stdout))
        )

    def write(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path


@pytest.fixture
def app(tmp_path):
    return App(tmp_path)


@pytest.fixture(scope="session")
def shared():
    """The folder of real Gaia rows and reference answers, which may not be redistributed."""
    if not (SHARED / "gaia").is_dir():
        pytest.skip("GAIAPROP_TEST_DATA does not name the folder of real Gaia rows")
    return SHARED
