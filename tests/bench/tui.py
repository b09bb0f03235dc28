#!/usr/bin/python3
"""Measures how `gaiaprop tui` answers keys, on a pseudo-terminal of 80 by 24, with simulated stars.

A key's time runs from its being written to the arrival of text that only its result has. Exits
with 1 unless 95% of each kind of key take under 50 ms during an MC7 comparison, and an idle screen
uses no CPU. The slider is reported without a limit: its time is that of new plots of 10,000
draws, during which other keys are still answered.
"""

import argparse
import itertools
import os
import pty
import select
import statistics
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

BUILT = Path(__file__).resolve().parents[2] / "build" / "gaiaprop"
PROGRAM = Path(os.environ.get("GAIAPROP_BINARY", BUILT))
MOST_MS = 50
REPAINT = "\x0c"  # so that the text comes whole, and not as a difference from the last
END, HOME = "\x1bOF", "\x1bOH"


class Screen:
    def __init__(self, program, folder, *arguments):
        self.terminal, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, 80))
        self.process = subprocess.Popen(
            [program, "--db", folder / "bench.db", "tui", *arguments],
            stdin=theirs, stdout=theirs, start_new_session=True,
            env={"TERM": "xterm-256color", "LANG": "C.UTF-8", "HOME": str(folder)})
        os.close(theirs)

    def read(self, seconds):
        ready = select.select([self.terminal], [], [], seconds)[0]
        return os.read(self.terminal, 1 << 16) if ready else b""

    def settle(self, seconds):
        while self.read(seconds):
            pass

    def press(self, keys, wanted):
        """Milliseconds until the text arrives."""
        self.settle(0.02)
        seen, start = b"", time.perf_counter()
        os.write(self.terminal, (keys + REPAINT).encode())
        while wanted.encode() not in seen:
            if time.perf_counter() > start + 30:
                sys.exit(f"never saw {wanted}")
            if not (more := self.read(0.002)):
                os.write(self.terminal, REPAINT.encode())
            seen += more
        return 1000 * (time.perf_counter() - start)

    def cpu_ms(self):
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        while self.process.poll() is None:
            try:
                self.read(0.1)
            except OSError:  # it has closed the terminal
                break
        self.process.wait()
        os.close(self.terminal)


def time_keys(screen, presses, steps):
    return [screen.press(*step) for step in itertools.islice(itertools.cycle(steps), presses)]


def time_views(screen, presses, rows):
    """Each kind of key's times. `rows` are the first and the last of the Sources view."""
    times = {}
    screen.press("1", "fraction")
    times["next deviation"] = time_keys(screen, presses, [("d", "mean velocity"),
                                                          ("D", "mean position")])
    screen.press("2" + HOME, rows[0])
    times["other end of the list"] = time_keys(screen, presses, [(END, rows[1]), (HOME, rows[0])])
    screen.press("/1\r3/1\r", "median")
    times["switch view"] = time_keys(screen, presses, [("5", "built in"), ("3", "median")])
    screen.press("+" * 60, "m0.5")
    # An "m" ends the escape before the slider's bold number, which changes with the plots.
    times["slider"] = time_keys(screen, presses, [("-", "m0.49"), ("+", "m0.5")])
    return times


def report(title, times):
    print(f"{title:32} median     95%   worst (ms)")
    slow = False
    for name, each in times.items():
        high = statistics.quantiles(each, n=20)[-1]
        print(f"  {name:28} {statistics.median(each):8.1f} {high:7.1f} {max(each):7.1f}")
        slow |= high > MOST_MS and name != "slider"
    return slow


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--presses", type=int, default=60)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [options.program, "--db", folder / "bench.db"]
        subprocess.run(command + ["samples"], stdout=subprocess.DEVNULL, check=True)
        with subprocess.Popen(command + ["simulate", str(options.rows)],
                              stdout=subprocess.PIPE) as stars:
            subprocess.run(command + ["load", "-", "--as", "many"], stdin=stars.stdout, check=True)
        query = (f"SELECT printf('%.4f', ra) FROM sources WHERE source_id IN (1, {options.rows}) "
                 "ORDER BY source_id")
        rows = subprocess.check_output(command + ["sql", query, "--format", "csv"],
                                       text=True).split()[-2:]

        with Screen(options.program, folder, "--reference", "mc2", "--methods", "linear") as idle:
            idle.press("", "fraction")
            idle.settle(2)
            quiet = time_views(idle, options.presses, rows)
            idle.settle(2)
            before = idle.cpu_ms()
            idle.settle(5)
            idle_ms = idle.cpu_ms() - before
        with Screen(options.program, folder, "--reference", "mc7", "--per-bin", "10000") as busy:
            busy.press("", "comparing")
            working = time_views(busy, options.presses, rows)
            busy.press("", "comparing")

    report("With nothing running", quiet)
    slow = report("During an MC7 comparison", working)
    print(f"An idle screen used {idle_ms:.3f} ms of CPU in 5 s.")
    return int(slow or idle_ms > 1)


if __name__ == "__main__":
    sys.exit(main())
