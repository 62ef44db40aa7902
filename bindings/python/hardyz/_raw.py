"""The raw loops, their validation, and the measurement of Ω."""

from __future__ import annotations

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


class Measurement(NamedTuple):
    """What one pair of loops costs on one backend. The savings are fractions."""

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


def cpu() -> Cpu:
    """The backends that this CPU runs, and the one that is chosen."""
    return Cpu(*_native.cpu())


def _place(number: int) -> int:
    if not 0 <= number <= 2**62:
        raise ValueError(f"a term's index must be from 0 to 2**62, not {number}")
    return number


def rs_sum(t: Height, start: int, stop: int, *, backend: Backend | None = None) -> float:
    """The sum of 2 cos(θ - t ln n)/√n for start <= n < stop, at t >= 1000."""
    return _native.Settings(backend=backend).raw_sum(t, False, _place(start), _place(stop))


def alpha_sum(t: Height, start: int, stop: int, *, backend: Backend | None = None) -> float:
    """The sum of the α terms for odd start <= α < stop, at t >= 1000."""
    return _native.Settings(backend=backend).raw_sum(t, True, _place(start), _place(stop))


def _terms(t: Height, alpha: bool, first: int, count: int, backend: Backend | None, out: Floats | None) -> Floats:
    import numpy as np

    if out is None:
        out = np.empty(_numbers.length(count))
    elif out.shape != (count,) or out.dtype != np.float64 or not out.flags.carray:
        raise ValueError(f"out must be a contiguous, writable array of {count} float64")
    _native.Settings(backend=backend).raw_terms(t, alpha, _place(first), out)
    return out


def rs_terms(t: Height, first: int, count: int, *, backend: Backend | None = None, out: Floats | None = None) -> Floats:
    """The RS terms for n = first, first + 1, and so on."""
    return _terms(t, False, first, count, backend, out)


def alpha_terms(
    t: Height, first: int, count: int, *, backend: Backend | None = None, out: Floats | None = None
) -> Floats:
    """The α terms for α = first, first + 2, and so on."""
    return _terms(t, True, first, count, backend, out)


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


def omega(*, height: Height = "1e16", seconds: float = 9, progress: Progress | None = None) -> list[Measurement]:
    """Measures Ω, the cost of an α term over an RS term, for each backend and pair of loops."""
    rows = _native.Settings(progress=progress).omega(height, seconds)
    return [Measurement(backend, loops, *figures) for backend, loops, figures in rows]
