#!/usr/bin/python3
"""The Python package on one thread: against the C library alone, NumPy and Astropy."""
import ctypes

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from harness import import_package, own_cpu_seconds, simulated_columns, take_turns

gaiaprop = import_package()
ROUNDS, STARS, BLOCK = 7, 1_000_000, 2048
INPUTS = ["ra", "dec", "parallax", "pmra", "pmdec", "radial_velocity"]
SETTINGS = {"threads": 1, "corrections": "none"}  # since the others correct nothing
KM_S, MAS = 4.740470463533348, np.pi / 180 / 3.6e6


def input_covariance(stars, rows):
    sigma = [stars[f"{name}_error"][rows] for name in INPUTS]
    covariance = np.zeros((len(sigma[0]), 6, 6))
    for i, first in enumerate(INPUTS):
        covariance[:, i, i] = sigma[i] ** 2
        for j, second in enumerate(INPUTS[:i] if i < 5 else []):
            product = stars[f"{second}_{first}_corr"][rows] * sigma[i] * sigma[j]
            covariance[:, i, j] = covariance[:, j, i] = product
    return covariance


def numpy_linear(stars, block=BLOCK):
    """J C J^T with analytic derivatives, by default in blocks that fit the cache."""
    count = len(stars["ra"])
    mean, covariance = np.empty((count, 6)), np.empty((count, 6, 6))
    for start in range(0, count, block):
        rows = slice(start, start + block)
        ra, dec, parallax, pmra, pmdec, rv = (stars[name][rows] for name in INPUTS)
        ra, dec = np.radians(ra), np.radians(dec)
        sin_a, cos_a, sin_d, cos_d = np.sin(ra), np.cos(ra), np.sin(dec), np.cos(dec)
        east = np.array([-sin_a, cos_a, np.zeros_like(ra)])
        north = np.array([-sin_d * cos_a, -sin_d * sin_a, cos_d])
        out = np.array([cos_d * cos_a, cos_d * sin_a, sin_d])
        r, k = 1000 / parallax, KM_S / parallax
        across = k * (pmra * east + pmdec * north)
        mean[rows, :3], mean[rows, 3:] = (r * out).T, (across + rv * out).T
        # By input, then output. The velocity's tilt by the position errors is negligible.
        jacobian = np.zeros((6, 6, len(ra)))
        jacobian[0, :3], jacobian[1, :3] = r * MAS * east, r * MAS * north
        jacobian[2, :3], jacobian[2, 3:] = -r / parallax * out, -across / parallax
        jacobian[3, 3:], jacobian[4, 3:], jacobian[5, 3:] = k * east, k * north, out
        jacobian = np.ascontiguousarray(jacobian.T)
        half = jacobian @ input_covariance(stars, rows)
        np.matmul(half, jacobian.transpose(0, 2, 1), out=covariance[rows])
    return mean, covariance


def astropy_sampling(stars, count):
    rng = np.random.default_rng(1)
    for star, covariance in enumerate(input_covariance(stars, slice(count))):
        offset = np.linalg.cholesky(covariance) @ rng.standard_normal((6, 10_000))
        ra, dec, parallax, pmra, pmdec, rv = (stars[name][star] for name in INPUTS)
        sky = SkyCoord(
            ra=(ra + offset[0] / 3.6e6 / np.cos(np.radians(dec))) * u.deg,
            dec=(dec + offset[1] / 3.6e6) * u.deg,
            distance=1000 / abs(parallax + offset[2]) * u.pc,
            pm_ra_cosdec=(pmra + offset[3]) * (u.mas / u.yr),
            pm_dec=(pmdec + offset[4]) * (u.mas / u.yr),
            radial_velocity=(rv + offset[5]) * (u.km / u.s),
        )
        state = np.vstack([sky.cartesian.xyz.value, sky.velocity.d_xyz.to_value(u.km / u.s)])
        state.mean(axis=1), np.cov(state)


def bare_call(stars):
    """A function that only calls the library, with arrays that are ready and already touched."""
    library = gaiaprop._library
    options = library.Options({"method": "closed", **SETTINGS})
    ids, columns, _ = gaiaprop._tables.read(stars, False)
    listed = [library.Column(name.encode(), a.ctypes.data) for name, a in columns.items()]
    array = (library.Column * len(listed))(*listed)
    outputs = np.ones((STARS, 6)), np.ones((STARS, 6, 6)), np.ones(STARS, np.uint64)

    def call():
        sources = library.Sources(len(ids), ids.ctypes.data, len(columns), array)
        mean, covariance, flags = (a.ctypes.data for a in outputs)
        arguments = ctypes.byref(sources), mean, covariance, None, flags, None
        assert library._c.gaiaprop_propagate(options.handle, *arguments) == 0

    return call


def main():
    stars = simulated_columns(STARS)
    few = {name: values[:2000] for name, values in stars.items()}
    ours = gaiaprop.propagate(few, "linear", corrections="none")
    np.testing.assert_allclose(numpy_linear(few)[1], ours.covariance, 1e-3, 1e-6)
    bare = bare_call(stars)
    times = take_turns(
        {
            "C": lambda: own_cpu_seconds(bare) / STARS,
            "closed": lambda: own_cpu_seconds(gaiaprop.propagate, stars, "closed", **SETTINGS)
            / STARS,
            "NumPy": lambda: own_cpu_seconds(numpy_linear, stars) / STARS,
            "NumPy, unblocked": lambda: own_cpu_seconds(numpy_linear, stars, STARS) / STARS,
            "mc4": lambda: own_cpu_seconds(gaiaprop.propagate, few, "mc4", **SETTINGS) / 2000,
            "Astropy": lambda: own_cpu_seconds(astropy_sampling, stars, 40) / 40,
        },
        ROUNDS,
    )
    for name, values in times.items():
        print(f"{name:16} {np.median(values) * 1e6:10.2f} us per star")
    numpy = [(name, "closed") for name in times if "NumPy" in name]
    for slow, fast in ("closed", "C"), *numpy, ("Astropy", "mc4"):
        print(f"{slow} / {fast}: {np.median(times[slow] / times[fast]):.2f}")


if __name__ == "__main__":
    main()
