#!/usr/bin/python3
"""The paper's whole comparison on the simulated demo, twice, and what NumPy would need for it."""
import tempfile

from harness import PROGRAM, baselines, measure, seconds_per_draw

SAMPLES = 10_000 * sum(10**power for power in range(3, 8))


def main():
    with tempfile.TemporaryDirectory() as folder:
        for run in "first", "second":
            command = [PROGRAM, "--db", f"{folder}/workspace.db", "compare", "--per-bin", 1000]
            print("{} run: {:.1f} s, {:.0f} MB".format(run, *measure(command)))
    for name, baseline in baselines().items():
        hours = seconds_per_draw(baseline) * SAMPLES / 3600
        print(f"{name}, extrapolated from a million samples: {hours:.1f} h on one thread")


if __name__ == "__main__":
    main()
