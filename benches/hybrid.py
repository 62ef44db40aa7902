#!/usr/bin/env python3
"""Time `--method hybrid` against `--method rs` through the command, on files of scattered heights.

The runs take turns on one thread, and each must agree with `rs` within their error estimates. A
ratio is given twice: that of the least times, and the median of the rounds' own ratios. Times are
the processor's, and include starting the command and its text.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
# The most that the hybrid's time may be over that of RS, from each power of ten on.
TARGETS = {8: 1.5, 10: 1.05, 11: 0.95, 12: 0.90, 14: 0.85}
# A file has about this many RS terms in all. Starting the command is then under 2% of a run.
TERMS_IN_A_FILE = 4e8
MOST_HEIGHTS = 100_000


class Runner(NamedTuple):
    """One way to compute the values."""

    name: str
    binary: Path
    options: list[str]


def processor_seconds() -> float:
    """The time that finished children have taken. Windows does not tell, so there it is the clock's."""
    if sys.platform == "win32":
        return time.perf_counter()
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def write_heights(path: Path, exponent: int) -> int:
    """Writes unrelated heights from 10^exponent to a tenth more, and returns how many."""
    least, generator = 10**exponent, random.Random(exponent)
    count = min(max(round(TERMS_IN_A_FILE / math.sqrt(least / math.tau)), 1), MOST_HEIGHTS)
    heights = (f"{least + generator.randrange(least // 10)}.{generator.randrange(10**6):06}\n" for _ in range(count))
    path.write_text("".join(heights))
    return count


def command(runner: Runner, heights: Path) -> list[str]:
    return [str(runner.binary), "z", "--input", str(heights), "--threads", "1", *runner.options]


def values(runner: Runner, heights: Path) -> list[tuple[float, float]]:
    """Each Z with its error estimate."""
    ran = subprocess.run([*command(runner, heights), "--format", "json"], capture_output=True, text=True, check=True)
    return [(row["z"], row["error"]) for row in map(json.loads, ran.stdout.splitlines())]


def check(runners: list[Runner], heights: Path, count: int) -> None:
    """Exits unless every runner gives every value, and agrees with the first."""
    expected = values(runners[0], heights)
    if len(expected) != count:
        sys.exit(f"{runners[0].name} gave {len(expected)} values for {count} heights")
    for runner in runners[1:]:
        for line, ((z, error), (right, its_error)) in enumerate(zip(values(runner, heights), expected, strict=True), 1):
            if not abs(z - right) <= error + its_error:
                sys.exit(f"line {line} of {heights.name}: {runner.name} gives {z}, and {runners[0].name} {right}")


def race(runners: list[Runner], heights: Path, rounds: int) -> list[list[float]]:
    """Each runner's seconds in each round. The order reverses from one round to the next."""
    times: list[list[float]] = [[] for _ in runners]
    turns = list(zip(runners, times, strict=True))
    for _ in range(rounds):
        for runner, seconds in turns:
            before = processor_seconds()
            subprocess.run(command(runner, heights), stdout=subprocess.DEVNULL, check=True)
            seconds.append(processor_seconds() - before)
        turns.reverse()
    return times


def ratios(times: list[float], baseline: list[float]) -> str:
    median = statistics.median(ours / theirs for ours, theirs in zip(times, baseline, strict=True))
    return f"{min(times) / min(baseline):.3f}, {median:.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/hardyz")
    parser.add_argument("--older", type=Path, metavar="BINARY", help="also time both methods of this build")
    parser.add_argument("--exponents", type=int, nargs="+", default=[*TARGETS, 16], help="heights, as powers of ten")
    parser.add_argument("--omegas", nargs="+", default=[], help="also time the hybrid with the cuts of these")
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()

    rs, hybrid = (["--backend", arguments.backend, "--method", method] for method in ("rs", "hybrid"))
    runners = [Runner("rs", arguments.binary, rs), Runner("hybrid", arguments.binary, hybrid)]
    runners += [Runner(f"Ω = {omega}", arguments.binary, [*hybrid, "--omega", omega]) for omega in arguments.omegas]
    if arguments.older:
        runners += [Runner("older rs", arguments.older, rs), Runner("older hybrid", arguments.older, hybrid)]

    columns = ["t", "heights", "rs, µs each", "target", *(f"{runner.name} over rs" for runner in runners[1:])]
    print(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    with tempfile.TemporaryDirectory() as folder:
        for exponent in arguments.exponents:
            heights = Path(folder) / f"1e{exponent}.txt"
            count = write_heights(heights, exponent)
            check(runners, heights, count)
            baseline, *others = race(runners, heights, arguments.rounds)
            target = min((most for start, most in TARGETS.items() if start <= exponent), default="")
            cells = [f"1e{exponent}", f"{count:,}", f"{min(baseline) / count * 1e6:,.2f}", str(target)]
            print(f"| {' | '.join(cells + [ratios(times, baseline) for times in others])} |", flush=True)


if __name__ == "__main__":
    main()
