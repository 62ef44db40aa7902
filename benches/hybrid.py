#!/usr/bin/env python3
"""Time `--method hybrid` against `--method rs` through the command, on files of scattered heights.

The runs take turns on one thread, and each must agree with `rs` within their error estimates. A
ratio is given twice: that of the least times, and the median of the rounds' own ratios. Times are
the processor's, and include starting the command and its text.
"""

import argparse
import tempfile
from pathlib import Path

from racing import BINARY, Runner, check, race, ratios, write_heights

# The most that the hybrid's time may be over that of RS, from each power of ten on.
TARGETS = {8: 1.5, 10: 1.05, 11: 0.95, 12: 0.90, 14: 0.85}
# A file has about this many RS terms in all. Starting the command is then under 2% of a run.
TERMS_IN_A_FILE = 4e8


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=BINARY)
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
            count = write_heights(heights, exponent, TERMS_IN_A_FILE)
            check(runners, heights, count)
            baseline, *others = race(runners, heights, arguments.rounds)
            target = min((most for start, most in TARGETS.items() if start <= exponent), default="")
            cells = [f"1e{exponent}", f"{count:,}", f"{min(baseline) / count * 1e6:,.2f}", str(target)]
            print(f"| {' | '.join(cells + [ratios(times, baseline) for times in others])} |", flush=True)


if __name__ == "__main__":
    main()
