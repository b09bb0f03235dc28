"""Takes plain arrays, in the archive's units, from dicts, pandas frames and Astropy tables."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import COLUMN_UNITS

BOOLEAN_WORDS = {"true": 1.0, "t": 1.0, "false": 0.0, "f": 0.0, "": np.nan, "null": np.nan}
RELEASES = {"dr1", "dr2", "dr3", "dr4", "other", "simulated"}


def _unmask(column: Any) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """The values, and where they are missing if any is."""
    if hasattr(column, "isna"):  # pandas, whose `mask` is a method
        mask = None if column.dtype in (np.float64, np.int64) else np.asarray(column.isna())
    else:
        mask = getattr(column, "mask", None)
    values = np.atleast_1d(np.asarray(getattr(column, "unmasked", column)))
    return values, (np.atleast_1d(mask) if mask is not None and np.any(mask) else None)


def _number(cell: Any) -> float:
    if isinstance(cell, bytes):
        cell = cell.decode()
    if isinstance(cell, str) and cell.strip().lower() in BOOLEAN_WORDS:
        return BOOLEAN_WORDS[cell.strip().lower()]
    return np.nan if cell is None else float(cell)


def _scale(name: str, column: Any) -> float:
    unit, wanted = getattr(column, "unit", None), COLUMN_UNITS[name]
    if not hasattr(unit, "to") or str(unit) in ("", wanted) or not wanted:
        return 1
    try:
        return float(unit.to(wanted))  # type: ignore[union-attr]
    except (TypeError, ValueError) as cause:
        raise ValueError(f"column {name}: cannot convert '{unit}' to {wanted}") from cause


def _numbers(name: str, column: Any) -> NDArray[np.float64]:
    values, mask = _unmask(column)
    if values.dtype.kind not in "biuf":
        cells = values if mask is None else np.where(mask, "", values.astype(object))
        try:
            values = np.vectorize(_number, otypes=[float])(cells)
        except (TypeError, ValueError) as cause:
            raise ValueError(f"column {name}: {cause}") from cause
    numbers = np.require(values, np.float64, ["C", "A"])
    scale = _scale(name, column)
    if scale != 1:
        numbers = numbers * scale
    return numbers if mask is None else np.where(mask, np.nan, numbers)


def _ids(column: Any) -> NDArray[np.int64]:
    values, mask = _unmask(column)
    if mask is not None:
        raise ValueError(f"column source_id: row {np.argmax(mask)} has no id")
    if values.dtype.kind == "O":
        values = values.astype(str)
    if values.dtype.kind == "f":
        exact = abs(values) < 2.0 ** (np.finfo(values.dtype).nmant + 1)
        if not np.all(exact & (values == np.floor(values))):
            raise ValueError(
                "column source_id: it holds floating-point numbers, which lose an id's last "
                "digits; read it as 64-bit integers or as text"
            )
    if values.dtype.kind == "u" and np.any(values > np.uint64(np.iinfo(np.int64).max)):
        raise ValueError("column source_id: an id does not fit a signed 64-bit integer")
    try:
        return np.array(values.astype(np.int64), order="C")
    except (OverflowError, ValueError) as cause:
        raise ValueError(f"column source_id: {cause}") from cause


def _release(name: str, column: Any) -> str | None:
    """From cells such as "Gaia DR2 123" or "assumed DR3", whose first characters tell it."""
    values, mask = _unmask(column)
    values = values if mask is None else values[~mask]
    size = 11 if name == "release" else 9
    starts = values.astype(f"S{size}" if values.dtype.kind == "S" else f"U{size}")
    if np.all(starts == starts[:1]):
        starts = starts[:1]
    words = [start.lower().replace("edr", "dr").split() for start in np.unique(starts).astype(str)]
    if name == "release":
        found = {w[-1] for w in words if w[:-1] in ([], ["gaia"], ["assumed"]) and w} & RELEASES
    else:
        found = {w[-1] for w in words if w[:1] in (["gaia"], ["simulated"])}
    if len(found) > 1:
        raise ValueError(
            f"column {name}: the table mixes {' and '.join(sorted(found))}, which are "
            "corrected differently; pass each release on its own"
        )
    return found.pop() if found else None


def read(
    table: Any, needs_release: bool
) -> tuple[NDArray[np.int64], dict[str, NDArray[np.float64]], str | None]:
    """The ids, the known columns, and the release that a column of text names."""
    listed = getattr(getattr(table, "dtype", None), "names", None)
    if listed is None and not hasattr(table, "keys"):
        raise TypeError(f"a {type(table).__name__} has no named columns; pass a dict or a table")
    keys: dict[str, Any] = {}
    for key in table.keys() if listed is None else listed:
        name = str(key).lower()
        if name in keys and name in COLUMN_UNITS:
            raise ValueError(f"columns {keys[name]} and {key}: both mean {name}; drop one")
        keys[name] = key
    if "radial_velocity" not in keys:  # as in EDR3
        keys |= {name[4:]: key for name, key in keys.items() if name.startswith("dr2_radial_vel")}

    columns = {name: _numbers(name, table[keys[name]]) for name in COLUMN_UNITS if name in keys}
    rows = len(next(iter(columns.values()), ()))
    ids = np.arange(1, rows + 1, dtype=np.int64)
    if "source_id" in keys:
        ids = _ids(table[keys["source_id"]])
    for name, values in columns.items():
        if values.shape != (len(ids),) or ids.ndim != 1:
            raise ValueError(f"column {name}: its shape is {values.shape}, not ({len(ids)},)")
    release = None
    for name in ("release", "designation"):
        if needs_release and name in keys:
            release = release or _release(name, table[keys[name]])
    return ids, columns, release
