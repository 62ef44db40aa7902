#!/usr/bin/env python3
"""Time the installed Python package: what a call adds, a large array, a million zeros, and two workers."""

import math
import subprocess
import sys
import time
import timeit
from concurrent.futures import ProcessPoolExecutor

import hardyz
import numpy as np

# Each form is measured in a process of its own, since the peak of a process's memory never falls.
# The last zero is checked against one that is found alone.
MILLION_ZEROS = """
import resource, sys, time
import hardyz, numpy

def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

as_array, before, start = sys.argv[1] == "an array", peak(), time.perf_counter()
zeros = hardyz.zeros(10**12, 10**6, as_array=as_array, threads=1)
seconds, grown = time.perf_counter() - start, peak() - before
[last], [alone] = hardyz.as_list(zeros[-1:]) if as_array else zeros[-1:], hardyz.zeros(10**12 + 10**6 - 1)
assert last.index == alone.index and abs(last.t - alone.t) <= last.error + alone.error
print(f"a million zeros from index 10^12 as {sys.argv[1]}: {seconds:.2f} s, and {grown / 1e6:.0f} MB at the peak")
"""


def main() -> None:
    # These come first, because on Linux a child starts with the peak of its parent.
    for form in ("an array", "a list"):
        subprocess.run([sys.executable, "-c", MILLION_ZEROS, form], check=True)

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
