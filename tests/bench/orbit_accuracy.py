#!/usr/bin/python3
"""Every star of a table against the reference orbits, and against galpy in mw2014.

    orbit_accuracy.py TABLE.csv [FOLDER]

The reference takes about 0.2 s per orbit, so FOLDER keeps its answers for the next run. The exit
status is 1 unless 99% of the stars are within 0.1%, and none is over 1% off without a flag.
"""
import hashlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import PROGRAM, np

import derived
import oracle
import orbits
from galpy.orbit import Orbit
from galpy.potential import MWPotential2014

EXTENTS = ["peri", "apo", "zmax"]
WAYS = {"draws": "--method mc2", "nominal": "--method linear"}


def extents(state, potential, rtol):
    orbit = orbits.orbit(orbits.POTENTIALS[potential], state, 1000, rtol)
    return orbit.peri, orbit.apo, orbit.zmax


def reference(states, potential, folder):
    path = folder / f"{potential}-{hashlib.sha1(states.round(3)).hexdigest()[:12]}.txt"
    if not path.exists():
        np.savetxt(path, [extents(state, potential, 1e-10) for state in states])
    answers = np.loadtxt(path, ndmin=2)
    for i in np.flatnonzero(answers[:, 0] < 700):  # these may be chaotic
        answers[i] = extents(states[i], potential, 1e-13)
    return answers


def by_galpy(states):
    times = np.linspace(0, 1000 * orbits.MYR * 220 / 8000, 50_001)
    answers = []
    for x, y, z, vx, vy, vz in states / np.repeat([8000, 220], 3):
        radius = np.hypot(x, y)
        orbit = Orbit([radius, (x * vx + y * vy) / radius, (y * vx - x * vy) / radius, z, vz, 0])
        orbit.integrate(times, MWPotential2014, method="dop853_c")
        answers.append([orbit.rperi(), orbit.rap(), orbit.zmax()])
    return 8000 * np.array(answers)


def derive(path, options):
    script = f"load {path}\nderive --axes orbit --corrections none --format csv {options}\n"
    ran = subprocess.run(
        [PROGRAM, "--db", ":memory:"], input=script, text=True, capture_output=True, check=True
    )
    return oracle.read(io.StringIO(ran.stdout[ran.stdout.index("source_id,energy"):]))


def report(name, found, expected):
    gap = abs(found[EXTENTS].to_numpy() / expected - 1).max(axis=1)
    flagged = found["flags"].fillna("").astype(str).str.contains("unresolved_orbit").to_numpy()
    within, worst = np.mean(gap < 1e-3), gap[~flagged].max()
    print(f"{name:30}{within:12.2%}{np.median(gap):10.1e}{flagged.sum():9}{worst:17.1e}")
    return within >= 0.99 and worst <= 0.01


def main():
    stars = oracle.read(sys.argv[1]).dropna(subset=oracle.INPUTS).query("parallax > 0")
    inputs = stars[oracle.INPUTS].to_numpy(float).T
    equatorial = np.array(oracle.cartesian(*np.radians(inputs[:2]), *inputs[2:]))
    states = np.ascontiguousarray(derived.in_frame(equatorial, "galactocentric").T)
    print(f"{f'{len(stars):,} stars':30} within 0.1%    median  flagged  worst unflagged")
    passed = True
    with tempfile.TemporaryDirectory() as scratch:
        # With errors this small, every draw follows the star's own orbit.
        path = Path(scratch, "exact.csv")
        stars.assign(**{f"{name}_error": 1e-13 for name in oracle.INPUTS}).to_csv(path, index=False)
        for potential in "mw2022", "mw2014":
            expected = reference(states, potential, Path([*sys.argv, scratch][2]))
            for way, options in WAYS.items():
                found = derive(path, f"--potential {potential} {options}")
                passed &= report(f"{potential}, {way}", found, expected)
        passed &= report("mw2014, nominal, with galpy", found, by_galpy(states))
    sys.exit(not passed)


if __name__ == "__main__":
    main()
