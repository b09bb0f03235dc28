#!/usr/bin/python3
"""Each kernel and method against NumPy on one thread, two threads against one, and `show`.

The contestants take turns, and each figure is the median over the rounds.
"""
import subprocess
from collections import defaultdict
from statistics import median

from harness import PROGRAM, baselines, measure, rows, seconds_per_draw

ROUNDS = 11
OTHERS = "linear,second,closed,unscented,mc3,mc4"


def kernels():
    offered = subprocess.check_output([PROGRAM, "--complete", "set kernel "], text=True)
    return [name for name in offered.split()[1:] if name != "auto"]


def main():
    numpy, times = baselines(), defaultdict(list)
    alone = [PROGRAM, "--db", ":memory:"]
    for _ in range(ROUNDS):
        for name, baseline in numpy.items():
            times[name].append(seconds_per_draw(baseline))
        for kernel in kernels():
            [row] = rows("timing", "--methods", "mc6", "--reference", "mc6", "--kernel", kernel)
            times[kernel].append(float(row["seconds"]) / 1e6)
        for row in rows("timing", "--methods", OTHERS, "--reference", "linear"):
            times[row["method"]].append(float(row["seconds"]))
        start_up = measure(alone + ["samples"])[0]
        for threads in 1, 2:
            one_star = ["propagate", 7, "--methods", "mc:5e8", "--threads", threads]
            times[threads].append(measure(alone + one_star)[0] - start_up)
        # What the machine itself gives for two cores: two programs that share nothing.
        half = ["propagate", "7", "--methods", "mc:2.5e8", "--threads", "1"]
        both = ["sh", "-c", '"$@" & "$@"; wait', "sh"]
        times["apart"].append(measure(both + alone + half)[0] - start_up)
        times["show"].append(measure(alone + ["show", 7])[0])

    print(f"{'':12}{'per draw':>12}" + "".join(f"{'x ' + name:>14}" for name in numpy))
    for name in [*numpy, *kernels()]:
        ratios = (median(b / t for b, t in zip(times[base], times[name])) for base in numpy)
        print(
            f"{name:12}{median(times[name]) * 1e9:9.2f} ns" + "".join(f"{r:14.1f}" for r in ratios)
        )
    print(f"\n{'':12}{'per star':>12}")
    for name in OTHERS.split(","):
        print(f"{name:12}{median(times[name]) * 1e6:9.2f} us")
    print()
    for name, key in ("two threads", 2), ("two separate programs", "apart"):
        print(f"{name}: {median(a / b for a, b in zip(times[1], times[key])):.2f} x one thread")
    print(f"show with mc7, in a new workspace: {median(times['show']):.2f} s")


if __name__ == "__main__":
    main()
