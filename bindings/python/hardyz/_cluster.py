"""Hands work to an executor. Scheduling, and retrying what a lost worker had, are the executor's."""

from __future__ import annotations

import operator
import time
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    from ._types import Executor

_MAX_PARTS = 1_000_000


def shares(executor: Executor, parts: int | None) -> int:
    """How many parts to make: by default 8 for each worker thread known, and at least 64."""
    if parts is not None:
        if not 1 <= operator.index(parts) <= _MAX_PARTS:
            raise ValueError(f"parts must be from 1 to {_MAX_PARTS}, not {parts}")
        return parts
    # A Dask client tells its threads, and mpi4py's pool its workers.
    workers = (
        sum(executor.nthreads().values()) if hasattr(executor, "nthreads") else getattr(executor, "num_workers", 0)
    )
    return max(64, 8 * int(workers))


def _call(name: str, arguments: Sequence[Any], settings: Mapping[str, Any]) -> Any:
    return getattr(_native.Settings(**settings), name)(*arguments)


def run(executor: Executor, name: str, calls: Sequence[Sequence[Any]], settings: Mapping[str, Any]) -> list[Any]:
    """The results of a method of Settings for each set of arguments. Each task has one thread by default."""
    remote = {**settings, "threads": settings.get("threads") or 1, "progress": None}
    progress, start = settings.get("progress"), time.monotonic()
    futures, results = [], []
    try:
        for arguments in calls:
            futures.append(executor.submit(_call, name, arguments, remote))
        for future in futures:
            results.append(future.result())
            if progress is not None:
                done = len(results) / len(futures)
                progress(done, (time.monotonic() - start) * (1 - done) / done)
    except BaseException:
        for future in futures:
            future.cancel()
        raise
    return results
