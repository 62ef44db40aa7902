#!/usr/bin/env python3
"""Time the installed Python package: what a call adds, a large array, and two worker processes."""

import math
import time
import timeit
from concurrent.futures import ProcessPoolExecutor

import hardyz
import numpy as np


def main() -> None:
    # An array of copies of one low height runs the same Rust, with next to nothing added for each.
    copies = np.full(100_000, 5000.5)
    single = min(timeit.repeat(lambda: hardyz.z(5000.5), number=100_000, repeat=7)) / 100_000
    inside = min(timeit.repeat(lambda: hardyz.z(copies, threads=1), number=1, repeat=7)) / 100_000
    print(f"a call at t = 5000.5 takes {single * 1e6:.2f} µs in all; an element of an array, {inside * 1e6:.2f} µs")

    heights = np.random.default_rng(1).uniform(1e6, 1.1e6, 1_000_000)
    start = time.perf_counter()
    values = hardyz.z(heights, threads=1)
    print(f"a million heights near 1e6, on one thread: {time.perf_counter() - start:.2f} s")
    assert math.isclose(values[-1], hardyz.z(heights[-1]), abs_tol=1e-11)

    times: dict[int, list[float]] = {1: [], 2: []}
    for workers in (1, 2, 1, 2):
        with ProcessPoolExecutor(workers) as executor:
            start = time.perf_counter()
            # The value is from two sets of arcs in a separate C program.
            assert math.isclose(hardyz.z("1e24", executor=executor), -1.880284458657, abs_tol=2e-11)
            times[workers].append(time.perf_counter() - start)
    print(f"1e24 on two worker processes: {min(times[1]) / min(times[2]):.2f}× one, which takes {min(times[1]):.2f} s")


if __name__ == "__main__":
    main()
