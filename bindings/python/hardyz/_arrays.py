"""z, theta and zeta for arrays, and z on a cluster."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _cluster, _native, _numbers

if TYPE_CHECKING:
    from ._types import Executor, Flat, Floats

# Heights that are converted at once. It bounds the memory, and the wait for Ctrl-C.
_RUN = 1 << 20


def _flatten(t: Any) -> tuple[Any, Flat]:
    """Which heights are numbers rather than NaN, and those heights, unrounded."""
    if not (hasattr(t, "__array__") or isinstance(t, Sequence)) or isinstance(t, bytes | bytearray):
        raise TypeError(f"a height must be a real number, a str or an array, not {type(t).__name__}")
    # A list may mix integers and floats, which a common dtype would round.
    array = np.asarray(t) if hasattr(t, "__array__") else np.asarray(t, dtype=object)
    kind = array.dtype.kind
    if kind not in "biufOUT":
        raise TypeError(f"heights must be real, not {array.dtype}")
    present = np.asarray(array == array) & ~np.ma.getmaskarray(t if np.ma.isMaskedArray(t) else array)
    numbers = array[present]
    small = kind in "iu" and bool(np.all((numbers < 2**53) & (numbers.astype(np.float64) > -(2**53))))
    if small or kind == "b" or (kind == "f" and array.itemsize <= 8):
        return present, np.ascontiguousarray(numbers, dtype=np.float64)
    return present, list(numbers)


def _columns(t: Any, width: int, rows: Callable[[Flat], Floats], run: int | None = _RUN) -> list[Floats]:
    """Each column of the rows, in the shape of t, with NaN where t has it."""
    present, flat = _flatten(t)
    runs = [flat] if run is None else [flat[start : start + run] for start in range(0, len(flat), run)]
    table = np.concatenate([np.empty(0), *map(rows, runs)]).reshape(-1, width)
    columns = [np.full(np.shape(present), np.nan) for _ in range(width)]
    for column, values in zip(columns, table.T, strict=True):
        column[present] = values
    return columns


def z(t: Any, with_error: bool, check: bool, executor: Executor | None, parts: int | None, settings: Any) -> Any:
    settings = settings or {}
    if check:
        raise ValueError("check=True takes one height, and no executor")
    if executor is None:
        if parts is not None:
            raise ValueError("parts= needs an executor")
        values, errors = _columns(t, 2, _native.Settings(**settings).z)
        return (values, errors) if with_error else values
    count = _cluster.shares(executor, parts)
    if (height := _numbers.text(t)) is not None:
        _native.theta(height)  # Refuses a bad height here, not on each worker.
        shares = _cluster.run(executor, "part", [(height, index + 1, count) for index in range(count)], settings)
        value, error = _native.merge(shares)
        return (value, error) if with_error else value

    def spread(flat: Flat) -> Floats:
        ends = sorted({len(flat) * index // count for index in range(count + 1)})
        calls = [(flat[start:stop],) for start, stop in itertools.pairwise(ends)]
        return np.concatenate([np.empty(0), *_cluster.run(executor, "z", calls, settings)])

    values, errors = _columns(t, 2, spread, run=None)
    return (values, errors) if with_error else values


def zeta(t: Any, with_error: bool, settings: Any) -> Any:
    real, imaginary, errors = _columns(t, 3, _native.Settings(**(settings or {})).zeta)
    values = np.asarray(real + 1j * imaginary)
    return (values, errors) if with_error else values


def theta(t: Any, with_error: bool, reduced: bool) -> Any:
    values, errors = _columns(t, 2, lambda flat: _native.Settings.theta(flat, reduced))
    return (values, errors) if with_error else values
