"""The C library, through ctypes. gaiaprop.h documents each function."""
from __future__ import annotations

import ctypes
import os
import threading
from collections.abc import Iterable, Mapping
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

INVALID = 1


class Error(ctypes.Structure):
    _fields_ = [("message", ctypes.c_char * 512)]


class Column(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("values", c_void_p)]


class Sources(ctypes.Structure):
    _fields_ = [
        ("count", c_size_t),
        ("source_id", c_void_p),
        ("column_count", c_size_t),
        ("columns", POINTER(Column)),
    ]


def _load() -> ctypes.CDLL:
    path = os.environ.get("GAIAPROP_LIBRARY") or Path(__file__).with_name("libgaiaprop.so")
    loaded = ctypes.CDLL(str(path))
    signatures: dict[str, tuple[Any, ...]] = {
        "version": (c_char_p,),
        "options_new": (c_void_p,),
        "options_free": (None, c_void_p),
        "options_cancel": (None, c_void_p),
        "options_set": (c_int, c_void_p, c_char_p, c_char_p, c_void_p),
        "propagate": (c_int, *[c_void_p] * 7),
        "derive": (c_int, *[c_void_p] * 6),
        "draws": (c_int, c_void_p, c_void_p, c_size_t, *[c_void_p] * 3),
        "axis_name": (c_char_p, c_void_p, c_size_t, c_void_p),
        "column_name": (c_char_p, c_size_t, c_void_p),
        "flag_name": (c_char_p, c_int, c_void_p),
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(loaded, f"gaiaprop_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


_c = _load()
VERSION: str = _c.gaiaprop_version().decode()


def _ask(function: Callable[..., bytes | None], *arguments: object) -> tuple[str, str] | None:
    detail = c_char_p()
    name = function(*arguments, byref(detail))
    return (name.decode(), (detail.value or b"").decode()) if name else None


def _listed(function: Callable[..., bytes | None], *arguments: object) -> dict[str, str]:
    places = count()
    return dict(iter(lambda: _ask(function, *arguments, next(places)), None))


COLUMN_UNITS = _listed(_c.gaiaprop_column_name)
FLAGS = {bit: flag for bit in range(64) if (flag := _ask(_c.gaiaprop_flag_name, bit))}


@lru_cache(maxsize=4096)
def flag_names(bits: int) -> tuple[str, ...]:
    return tuple(name for bit, (name, _) in FLAGS.items() if bits >> bit & 1)


def _check(status: int, error: Error) -> None:
    if not status:
        return
    message = error.message.decode(errors="replace")
    if message == "out of memory":
        raise MemoryError
    raise ValueError(message) if status == INVALID else OSError(message)


def _as_text(value: object) -> str:
    """A setting as the command line takes it. A Quantity keeps its unit, and so is refused."""
    if isinstance(value, Iterable) and not isinstance(value, str) and not hasattr(value, "unit"):
        return ",".join(map(str, value))
    return str(value)


class Options:
    """The options of one call."""

    def __init__(self, settings: Mapping[str, object]) -> None:
        self._free = _c.gaiaprop_options_free
        self.handle = _c.gaiaprop_options_new()
        if not self.handle:
            raise MemoryError
        for name, value in settings.items():
            if value is None:
                continue
            text = os.fsencode(_as_text(value))
            if b"\0" in text:
                raise ValueError(f"{name}: the value holds a NUL character")
            error, option = Error(), name.replace("_", "-").encode()
            _check(_c.gaiaprop_options_set(self.handle, option, text, byref(error)), error)

    def __del__(self) -> None:
        self._free(self.handle)

    def axis_units(self) -> dict[str, str]:
        return _listed(_c.gaiaprop_axis_name, self.handle)

    def run(
        self,
        function: str,
        ids: NDArray[np.int64],
        columns: Mapping[str, NDArray[np.float64]],
        *outputs: int | NDArray[Any] | None,
    ) -> None:
        """Calls propagate, derive or draws.

        The call runs on another thread, since Python handles Ctrl-C only between its own
        instructions. That thread holds on to every array until the library is done with it.
        """
        error, status, done = Error(), [], threading.Event()

        def work() -> None:
            try:
                listed = [Column(name.encode(), a.ctypes.data) for name, a in columns.items()]
                array = (Column * len(listed))(*listed)
                sources = Sources(len(ids), ids.ctypes.data, len(listed), array)
                places = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in outputs]
                call = getattr(_c, f"gaiaprop_{function}")
                status.append(call(self.handle, byref(sources), *places, byref(error)))
            finally:
                done.set()

        worker = threading.Thread(target=work, daemon=True)
        try:
            worker.start()
            done.wait()
        except BaseException:
            _c.gaiaprop_options_cancel(self.handle)
            raise
        worker.join()
        _check(status[0], error)
