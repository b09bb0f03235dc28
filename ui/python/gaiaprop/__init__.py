"""Error propagation for Gaia astrometry.

`table` is a dict, a pandas frame, an Astropy table or a NumPy record array, with the Gaia
archive's column names. ra, dec, parallax and parallax_error are required. Columns with Astropy
units are converted; others must be in the archive's units. Masked values count as missing.

Keyword arguments are the command line's settings, with `_` for `-`: prior, corrections, frame,
sun, lsr, potential, orbit_time, seed, threads, kernel, release and corrected. The release comes
from the column release, designation, solution_id or ref_epoch, and is taken as DR3 without them.

Results are in pc, km/s and degrees. NaN stands for no result, and the star's flags say why.
A bad column or setting raises ValueError, and a prior table that cannot be used raises OSError.
"""
from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from operator import index
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library, _tables

__all__ = ["FLAG_MEANINGS", "Flags", "States", "derive", "draws", "propagate", "units"]
__version__ = _library.VERSION

FLAG_MEANINGS = dict(_library.FLAGS.values())
_SUFFIXES = ("", "_error", "_p16", "_median", "_p84")


class Flags:
    """A set of flag names per star: `flags[i]`. FLAG_MEANINGS explains each name."""

    def __init__(self, bits: NDArray[np.uint64]) -> None:
        self._bits = bits

    def __len__(self) -> int:
        return len(self._bits)

    def __getitem__(self, star: int) -> set[str]:
        return set(_library.flag_names(int(self._bits[index(star)])))

    def __iter__(self) -> Iterator[set[str]]:
        return (self[star] for star in range(len(self)))

    def __repr__(self) -> str:
        shown = [repr(self[star]) for star in range(min(len(self), 5))]
        return f"Flags([{', '.join(shown + ['...'] * (len(self) > 5))}])"

    def has(self, name: str) -> NDArray[np.bool_]:
        """Which stars have this flag."""
        for bit, (known, _) in _library.FLAGS.items():
            if name == known:
                return np.asarray(self._bits & np.uint64(1 << bit) != 0)
        raise ValueError(f"there is no flag '{name}'; see gaiaprop.FLAG_MEANINGS")

    def text(self) -> NDArray[np.object_]:
        """Each star's names with spaces between, as in the command line's tables."""
        kinds, places = np.unique(self._bits, return_inverse=True)
        texts = [" ".join(_library.flag_names(int(bits))) for bits in kinds]
        return np.array(texts, dtype=object)[places]


@dataclass(frozen=True)
class States:
    """x, y, z (pc) and vx, vy, vz (km/s) for n stars."""

    source_id: NDArray[np.int64]
    mean: NDArray[np.float64]  # (n, 6)
    covariance: NDArray[np.float64]  # (n, 6, 6)
    flags: Flags
    factor: NDArray[np.float64] | None  # (n, 6, 6), if asked for


def _prepare(
    table: Any, **settings: object
) -> tuple[_library.Options, NDArray[np.int64], dict[str, NDArray[np.float64]]]:
    ids, columns, release = _tables.read(table, settings.get("release") in (None, "auto"))
    return _library.Options(settings | ({"release": release} if release else {})), ids, columns


def propagate(
    table: Any, method: str = "auto", *, factor: bool = False, **settings: object
) -> States:
    """Each star's Cartesian state and its covariance, in the chosen frame.

    `method` is linear, second, closed, unscented, mc2 to mc9 or mc:COUNT. "auto" is closed, but
    gives no result where parallax_error/parallax is 0.2 or more and there is no prior.

    With `factor`, the result also has a matrix F per star whose F @ F.T is the covariance. Sample
    with it: rounding defeats a Cholesky factorisation for many real stars.
    """
    options, ids, columns = _prepare(table, method=method, **settings)
    n = len(ids)
    mean, covariance, flags = np.empty((n, 6)), np.empty((n, 6, 6)), np.empty(n, np.uint64)
    root = np.empty((n, 6, 6)) if factor else None
    options.run("propagate", ids, columns, mean, covariance, root, flags)
    return States(ids, mean, covariance, Flags(flags), root)


def derive(
    table: Any,
    axes: str | Iterable[str] = "r,uvw",
    method: str = "auto",
    *,
    correlations: bool = False,
    **settings: object,
) -> dict[str, NDArray[Any]]:
    """The columns of the command `derive`, one row per star.

    They are source_id; A, A_error, A_p16, A_median and A_p84 for each axis A; with
    `correlations`, A_B_corr for each pair; and flags.
    """
    options, ids, columns = _prepare(table, axes=axes, method=method, **settings)
    names, n = list(options.axis_units()), len(ids)
    values, flags = np.empty((n, len(names), len(_SUFFIXES))), np.empty(n, np.uint64)
    matrix = np.empty((n, len(names), len(names))) if correlations else None
    options.run("derive", ids, columns, values, matrix, flags)

    result: dict[str, NDArray[Any]] = {"source_id": ids}
    for i, name in enumerate(names):
        result |= {name + suffix: values[:, i, k] for k, suffix in enumerate(_SUFFIXES)}
    if matrix is not None:
        for (i, first), (j, second) in combinations(enumerate(names), 2):
            result[f"{first}_{second}_corr"] = matrix[:, i, j]
    return result | {"flags": Flags(flags).text()}


def draws(
    table: Any, count: int, axes: str | Iterable[str] = "state", **settings: object
) -> dict[str, NDArray[Any]]:
    """Monte Carlo draws: source_id, an array of shape (stars, count) for each axis, and flags."""
    options, ids, columns = _prepare(table, axes=axes, **settings)
    names, n = list(options.axis_units()), len(ids)
    values, flags = np.empty((n, len(names), max(index(count), 0))), np.empty(n, np.uint64)
    options.run("draws", ids, columns, values.shape[2], values, flags)
    by_axis = {name: values[:, i] for i, name in enumerate(names)}
    return {"source_id": ids, **by_axis, "flags": Flags(flags).text()}


def units(axes: str | Iterable[str]) -> dict[str, str]:
    """The unit of each of these axes, in a form that Astropy reads."""
    return _library.Options({"axes": axes}).axis_units()
