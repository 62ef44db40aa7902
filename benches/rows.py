#!/usr/bin/env python3
"""Time the rows that go in and out of the command, beside an older build, on one thread.

    benches/rows.py target/release/hardyz OLD/target/release/hardyz [--runs N] [--only NAME ...]

The two builds take turns. A time is the least of the runs, and a ratio is the old time over ours.
Before any timing, the two outputs are compared row by row. It needs a Unix system.
"""

import argparse
import csv
import os
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from racing import Run, run

Row = dict[str, str]
LOW_HEIGHTS = 200_000
LARGE_FILE_HEIGHTS = 4_000_000


@dataclass(frozen=True)
class Case:
    name: str
    arguments: list[str]
    # The format that is timed. Answers are compared in CSV, which has their error estimates.
    format: str
    rows: int
    # The column that must be the same text in both builds, and the one that must agree within the errors.
    key: str
    value: str


def rows_of(path: Path) -> Iterator[Row]:
    with path.open(newline="") as file:
        yield from csv.DictReader(file)


def check(case: Case, binaries: list[Path], folder: Path) -> None:
    """Exits unless both builds give every row, with values that agree within their error estimates."""
    outputs = [folder / "ours.csv", folder / "old.csv"]
    for binary, output in zip(binaries, outputs, strict=True):
        run(binary, [*case.arguments, "--format", "csv"], output)
    count = 0
    for ours, old in zip(*map(rows_of, outputs), strict=True):
        difference = abs(Decimal(ours[case.value]) - Decimal(old[case.value]))
        if ours[case.key] != old[case.key] or difference > Decimal(ours["error"]) + Decimal(old["error"]):
            sys.exit(f"{case.name}: the builds disagree: {ours} and {old}")
        count += 1
    if count != case.rows:
        sys.exit(f"{case.name}: {count} rows, not {case.rows}")


def compare(case: Case, binaries: list[Path], runs: int) -> None:
    arguments = [*case.arguments, "--format", case.format]
    turns = [[run(binary, arguments, Path(os.devnull)) for binary in binaries] for _ in range(runs)]

    def least(measure: Callable[[Run], float]) -> tuple[float, float]:
        return min(measure(ours) for ours, _ in turns), min(measure(old) for _, old in turns)

    seconds, cpu = least(lambda run: run.seconds), least(lambda run: run.cpu_seconds)
    peak = least(lambda run: run.peak_bytes / 1e6)
    print(
        f"{case.name:12} {seconds[0]:7.3f} s against {seconds[1]:7.3f} s: {seconds[1] / seconds[0]:5.2f}×"
        f" ({cpu[1] / cpu[0]:5.2f}× in CPU time); at the peak {peak[0]:4.0f} MB against {peak[1]:4.0f} MB",
        flush=True,
    )


def write_heights(path: Path, count: int, draw: Callable[[random.Random], float]) -> str:
    # The lines are written one by one, because on Linux a child's peak of memory starts from ours.
    generator = random.Random(1)
    with path.open("w") as file:
        for _ in range(count):
            file.write(f"{draw(generator):.6f}\n")
    return str(path)


def reading_memory(binaries: list[Path], folder: Path) -> None:
    """The memory that reading takes, by `theta`, which keeps nothing of its own."""
    path, output = folder / "large.txt", folder / "theta.txt"
    write_heights(path, LARGE_FILE_HEIGHTS, lambda generator: generator.uniform(1e3, 1e6))
    times_size = []
    for binary in binaries:
        times_size.append(run(binary, ["theta", "--input", str(path)], output).peak_bytes / path.stat().st_size)
        with path.open() as heights, output.open() as lines:
            if any(float(t) != float(line.split()[0]) for t, line in zip(heights, lines, strict=True)):
                sys.exit(f"{binary} misread the large file")
    size = path.stat().st_size / 1e6
    print(
        f"{'memory':12} a file of {size:.0f} MB takes {times_size[0]:.1f} times its size, against {times_size[1]:.1f}"
    )


def cases(folder: Path) -> list[Case]:
    even = write_heights(folder / "even.txt", LOW_HEIGHTS, lambda generator: generator.uniform(1e3, 1e6))
    # As many heights in each decade: these are lower on the whole.
    decades = write_heights(folder / "decades.txt", LOW_HEIGHTS, lambda generator: 10 ** generator.uniform(3, 6))
    grid = ["z", "--from", "1e12", "--step", "0.01", "--count", "1000000"]
    return [
        Case("file", ["z", "--input", even], "text", LOW_HEIGHTS, "t", "z"),
        Case("file-csv", ["z", "--input", even], "csv", LOW_HEIGHTS, "t", "z"),
        Case("file-decades", ["z", "--input", decades], "text", LOW_HEIGHTS, "t", "z"),
        Case("grid-csv", grid, "csv", 10**6, "t", "z"),
        Case("grid-json", grid, "json", 10**6, "t", "z"),
        Case("zeros", ["zeros", "10^12", "--count", "1000000"], "text", 10**6, "index", "t"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ours", type=Path, help="our hardyz binary")
    parser.add_argument("old", type=Path, help="the binary to compare it with")
    parser.add_argument("--runs", type=int, default=7, help="timed runs of each build")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="the names of the lines wanted, or `memory`")
    options = parser.parse_args()
    binaries = [options.ours.resolve(), options.old.resolve()]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        every_case = cases(folder)
        names = [*(case.name for case in every_case), "memory"]
        wanted = options.only or names
        if not set(wanted) <= set(names):
            parser.error(f"--only takes {', '.join(names)}")
        for case in every_case:
            if case.name in wanted:
                check(case, binaries, folder)
                compare(case, binaries, options.runs)
        if "memory" in wanted:
            reading_memory(binaries, folder)


if __name__ == "__main__":
    main()
