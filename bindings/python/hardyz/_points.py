"""Grids, Gram points, zeros, pictures and files."""

from __future__ import annotations

import itertools
import warnings
from decimal import Decimal
from os import PathLike
from typing import TYPE_CHECKING, Literal, NamedTuple, overload

from . import _cluster, _native, _numbers

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Executor, Floats, Height, Options


class Zero(NamedTuple):
    """A zero ½ + it, and the error of t. float() gives t, rounded."""

    index: int  # type: ignore[assignment]
    t: Decimal
    error: float

    def __float__(self) -> float:
        return float(self.t)


class GramPoint(NamedTuple):
    """A Gram point, Z there, and the error of Z."""

    index: int  # type: ignore[assignment]
    t: Decimal
    z: float
    error: float


@overload
def z_grid(
    start: Height, step: Height, count: int, *, with_error: Literal[False] = False, **settings: Unpack[Options]
) -> Floats: ...
@overload
def z_grid(
    start: Height, step: Height, count: int, *, with_error: Literal[True], **settings: Unpack[Options]
) -> tuple[Floats, Floats]: ...
def z_grid(
    start: Height, step: Height, count: int, *, with_error: bool = False, **settings: Unpack[Options]
) -> Floats | tuple[Floats, Floats]:
    """Z at start, start + step, and so on. The heights are exact, even where floats cannot hold them."""
    rows = _native.Settings(**settings).grid(start, step, _numbers.length(count))
    return (rows[::2].copy(), rows[1::2].copy()) if with_error else rows[::2].copy()


def gram(index: int | str, count: int = 1, **settings: Unpack[Options]) -> list[GramPoint]:
    """Gram points from an index of -1 or more."""
    rows = _native.Settings(**settings).gram(_numbers.index(index), _numbers.length(count))
    return [GramPoint(number, Decimal(t), value, error) for number, t, value, error in rows]


def zeros(
    index: int | str, count: int = 1, *, executor: Executor | None = None, **settings: Unpack[Options]
) -> list[Zero]:
    """Zeros from an index of 1 or more. Raises DoubtError where Turing's method cannot confirm them."""
    evaluator, wanted = _native.Settings(**settings), (_numbers.index(index), _numbers.length(count))
    if executor is None:
        runs = [evaluator.zeros(*wanted)]
    else:
        runs = _cluster.run(executor, "zeros", [(str(first), n) for first, n in evaluator.segments(*wanted)], settings)
    return [Zero(number, Decimal(t), error) for number, t, error in itertools.chain.from_iterable(runs)]


def zeros_between(start: Height, stop: Height, **settings: Unpack[Options]) -> list[Zero]:
    """The zeros with start < t <= stop and t > 0."""
    rows = _native.Settings(**settings).zeros_between(start, stop)
    return [Zero(number, Decimal(t), error) for number, t, error in rows]


def count(t: Height, **settings: Unpack[Options]) -> int:
    """N(T), the zeros with 0 < t <= T. Raises DoubtError where T is too near a zero to decide."""
    return _native.Settings(**settings).count(t)


def plot(start: Height, stop: Height, path: str | PathLike[str], **settings: Unpack[Options]) -> None:
    """Draws Z, with its zeros and Gram points, to a path that ends in .svg or .png."""
    _native.Settings(**settings).plot(start, stop, path)


def read_heights(
    path: str | PathLike[str],
    *,
    column: int | str | None = None,
    comma: Literal["separator", "decimal", "thousands"] | None = None,
) -> list[Decimal]:
    """The heights in a file. Lines passed over, and a base added, are reported as warnings."""
    heights, notes = _native.read_heights(path, None if column is None else str(column), comma)
    for note in notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return [Decimal(height) for height in heights]
