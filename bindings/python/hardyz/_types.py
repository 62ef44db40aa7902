"""Types that only the type checker loads."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray


class Mpf(Protocol):
    @property
    def _mpf_(self) -> Any: ...


class Executor(Protocol):
    """A concurrent.futures.Executor, or a distributed.Client."""

    def submit(self, fn: Callable[..., Any], /, *args: Any) -> Any: ...


Height: TypeAlias = float | int | str | Decimal | Fraction | Mpf | np.floating[Any] | np.integer[Any]
Heights: TypeAlias = NDArray[Any] | Sequence[Any]
Floats: TypeAlias = NDArray[np.float64]
Flat: TypeAlias = Floats | list[Any]
Backend: TypeAlias = Literal["auto", "scalar", "portable", "avx2", "avx512", "neon"]
Progress: TypeAlias = Callable[[float, float | None], object]


class Options(TypedDict, total=False):
    """The settings that every computing function takes.

    progress is called with the fraction done and the seconds left. Raising from it cancels.
    """

    method: Literal["auto", "rs", "hybrid", "paper", "arcs"]
    omega: float | None
    backend: Backend | None
    threads: int | None
    progress: Progress | None
