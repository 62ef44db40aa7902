#!/usr/bin/env python3
"""Time `auto` beside an older build, on one thread: files of heights, cold calls, great heights and zeros.

The two builds take turns, and must agree within their error estimates. A ratio is the older time over
ours. It is given twice: that of the least times, and the median of the rounds' own ratios. It needs a
Unix system.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import racing
from racing import BINARY, Runner, check, race, ratios, write_heights

# A file has about this many RS terms in all. Filling the tables is then under a tenth of a run.
TERMS_IN_A_FILE = 4e9
# A great height is computed in this many parts. The builds take turns at each, so that both meet the
# same noise, and each build's time is that of all its parts.
PARTS = {20: 1, 24: 8, 28: 100}


class Run(NamedTuple):
    output: str
    seconds: float
    megabytes: float


def run(binary: Path, *arguments: str) -> Run:
    """The time is the clock's, from starting the process to its end."""
    with tempfile.NamedTemporaryFile("r") as output:
        ran = racing.run(binary, [*arguments, "--format", "json"], Path(output.name))
        return Run(output.read(), ran.seconds, ran.peak_bytes / 1e6)


def agree(key: str, ours: str, older: str) -> None:
    """Exits unless the two outputs have as many rows, and the same numbers within their errors."""
    rows: list[list[Any]] = [[json.loads(line) for line in output.splitlines()] for output in (ours, older)]
    for one, other in zip(*rows, strict=True):
        if abs(Decimal(one[key]) - Decimal(other[key])) > one["error"] + other["error"]:
            sys.exit(f"the builds disagree: {one} and {other}")


def in_turn(binaries: list[Path], rounds: int, key: str, *arguments: str) -> str:
    runs = [[run(binary, *arguments) for binary in binaries] for _ in range(rounds)]
    agree(key, runs[0][0].output, runs[0][1].output)
    ours, older = ([pair[which].seconds for pair in runs] for which in (0, 1))
    return f"{min(ours) * 1e3:,.2f} ms against {min(older) * 1e3:,.2f}: {ratios(older, ours)}"


def files(binaries: list[Path]) -> None:
    runners = [Runner(str(binary), binary, []) for binary in binaries]
    with tempfile.TemporaryDirectory() as folder:
        # Memory comes first, because on Linux a child's peak starts from ours.
        paths = {exponent: Path(folder) / f"1e{exponent}.txt" for exponent in (16, 14, 12, 10)}
        counts = {exponent: write_heights(heights, exponent, TERMS_IN_A_FILE) for exponent, heights in paths.items()}
        peaks = {exponent: run(binaries[0], "z", "--input", str(path)).megabytes for exponent, path in paths.items()}
        for (exponent, heights), count in zip(paths.items(), counts.values(), strict=True):
            check(runners, heights, count)
            ours, older = race(runners, heights, 5)
            print(f"{count:,} heights at 1e{exponent}: {min(ours) / count * 1e6:,.1f} µs each", end=" ")
            print(f"against {min(older) / count * 1e6:,.1f}: {ratios(older, ours)}", end="; ")
            print(f"{peaks[exponent]:.0f} MB")


def cold(binaries: list[Path]) -> None:
    for exponent in range(2, 17, 2):
        print(f"one process for 1e{exponent}: {in_turn(binaries, 101, 'z', 'z', f'1e{exponent}')}")


def great(binaries: list[Path]) -> None:
    for exponent, count in PARTS.items():
        shares = [f"{index + 1}/{count}" for index in range(count)]
        rounds = [
            [run(binary, "z", f"1e{exponent}", "--part", share) for binary in binaries]
            for share in (shares if count > 1 else shares * 9)
        ]
        values = []
        for which in (0, 1):
            # Our build merges the older one's parts too.
            parts = "".join(pair[which].output for pair in rounds[:count])
            merge: list[str | Path] = [binaries[0], "merge", "-", "--format", "json"]
            values.append(subprocess.run(merge, input=parts, capture_output=True, text=True, check=True).stdout)
        agree("z", *values)
        ours, older = (sum(pair[which].seconds for pair in rounds) * count / len(rounds) for which in (0, 1))
        print(f"1e{exponent}: {ours:.3f} s against {older:.3f}: {older / ours:.2f}", end="; ")
        print(f"{max(pair[0].megabytes for pair in rounds):.0f} MB; Z = {json.loads(values[0])['z']}")


def zeros(binaries: list[Path]) -> None:
    print(f"1,000 zeros from 10^22 + 1: {in_turn(binaries, 5, 't', 'zeros', '10^22+1', '--count', '1000')}")


def main() -> None:
    figures = {figure.__name__: figure for figure in (great, files, cold, zeros)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("older", type=Path, help="the hardyz binary to compare with")
    parser.add_argument("--binary", type=Path, default=BINARY, help="ours")
    parser.add_argument("--only", nargs="+", choices=figures, default=figures, help="`great` takes four minutes")
    arguments = parser.parse_args()
    for name in arguments.only:
        figures[name]([arguments.binary.resolve(), arguments.older.resolve()])


if __name__ == "__main__":
    main()
