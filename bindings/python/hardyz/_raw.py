"""The raw loops, their validation, and the measurement of Ω."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, NamedTuple

from . import _native, _numbers

if TYPE_CHECKING:
    from ._types import Backend, Floats, Height, Progress


class Cpu(NamedTuple):
    backends: list[str]
    chosen: str


class Report(NamedTuple):
    """How one loop of one backend did against the scalar reference."""

    backend: str
    kernel: str
    cases: int
    worst_error: float
    tolerance: float
    passed: bool
    worst_case: str


class _Figures(NamedTuple):
    backend: str
    loops: str
    height: float
    rs_ns: float
    alpha_ns: float
    omega: float
    omega_low: float
    omega_high: float
    cut: float
    predicted_saving: float
    measured_saving: float


class Measurement(_Figures):
    """What one pair of loops costs on one backend. The savings are fractions.

    `digits` is the decimal places that rounding leaves right in the hybrid's value. It is read only
    by name, so that a row still unpacks into its eleven other fields.
    """

    digits: float = math.nan

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, digits={self.digits!r})"


def cpu() -> Cpu:
    """The backends that this CPU runs, and the one that is chosen."""
    return Cpu(*_native.cpu())


def _place(number: int) -> int:
    if not 0 <= number <= 2**62:
        raise ValueError(f"a term's index must be from 0 to 2**62, not {number}")
    return number


def rs_sum(t: Height, start: int, stop: int, *, backend: Backend | None = None, paper: bool = False) -> float:
    """The sum of 2 cos(θ - t ln n)/√n for start <= n < stop, at t >= 1000.

    With paper=True, this and the other raw loops run the paper's own algorithm in plain doubles. That
    rounds t to a float, takes t <= 1e14 and indices up to 2**40, and keeps 3 or 4 decimals at 1e11.
    """
    return _native.Settings(backend=backend).raw_sum(t, False, paper, _place(start), _place(stop))


def alpha_sum(t: Height, start: int, stop: int, *, backend: Backend | None = None, paper: bool = False) -> float:
    """The sum of the α terms for odd start <= α < stop, at t >= 1000.

    With paper=True, those up to α = a + t^(-1/6) count as 0: the paper gives them its transition term.
    """
    return _native.Settings(backend=backend).raw_sum(t, True, paper, _place(start), _place(stop))


def _terms(
    t: Height, alpha: bool, paper: bool, first: int, count: int, backend: Backend | None, out: Floats | None
) -> Floats:
    import numpy as np

    if out is None:
        out = np.empty(_numbers.length(count))
    elif out.shape != (count,) or out.dtype != np.float64 or not out.flags.carray:
        raise ValueError(f"out must be a contiguous, writable array of {count} float64")
    _native.Settings(backend=backend).raw_terms(t, alpha, paper, _place(first), out)
    return out


def rs_terms(
    t: Height, first: int, count: int, *, backend: Backend | None = None, out: Floats | None = None, paper: bool = False
) -> Floats:
    """The RS terms for n = first, first + 1, and so on."""
    return _terms(t, False, paper, first, count, backend, out)


def alpha_terms(
    t: Height, first: int, count: int, *, backend: Backend | None = None, out: Floats | None = None, paper: bool = False
) -> Floats:
    """The α terms for α = first, first + 2, and so on."""
    return _terms(t, True, paper, first, count, backend, out)


def validate(
    *,
    seed: int = 1,
    cases: int = 200,
    height: Height | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[Report]:
    """Checks every vector loop on this CPU against the scalar reference."""
    return [Report(*row) for row in _native.Settings(threads=threads, progress=progress).validate(seed, cases, height)]


def omega(
    *,
    height: Height = "1e16",
    seconds: float = 9,
    sweep: bool = False,
    plot: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> list[Measurement]:
    """Measures Ω, the cost of an α term over an RS term, for each backend and pair of loops.

    With sweep=True it does so at each power of ten from 1e6 up to the height. `plot` names a file,
    .svg or .png, for a picture of the results.
    """
    path = None if plot is None else os.fspath(plot)
    rows = []
    for backend, loops, figures, digits in _native.Settings(progress=progress).omega(height, seconds, sweep, path):
        rows.append(Measurement(backend, loops, *figures))
        rows[-1].digits = digits
    return rows
