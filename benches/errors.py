"""Set the command's error estimates against the true errors, which FLINT gives. Needs python-flint.

For each power of ten it draws heights from there to twice that. It prints the root mean square and
the greatest of error/estimate, and exits 1 if any estimate is too small.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import time
from pathlib import Path

import flint

BINARY = Path(__file__).resolve().parent.parent / "target/release/hardyz"


def true_z(t: str) -> flint.arb:
    flint.ctx.prec = 70 + int(math.log2(float(t)))
    return flint.dirichlet_char(1, 1).hardy_z(flint.arb(t)).real


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=BINARY)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--powers", type=int, nargs="+", default=range(6, 15))
    parser.add_argument("--seconds", type=float, default=10, help="FLINT's time for each power")
    arguments, generator, honest = parser.parse_args(), random.Random(1), True
    print("t", "method", "heights", "rms error", "rms error/estimate", "greatest", sep="\t")
    for power in arguments.powers:
        errors, ratios, start = list[float](), list[float](), time.process_time()
        while time.process_time() < start + arguments.seconds and len(errors) < 1000:
            t = f"{generator.randrange(10**power, 2 * 10**power)}.{generator.randrange(8) * 125:03}"
            command = [arguments.binary, "z", t, "--method", arguments.method, "--format", "json"]
            row = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
            errors.append(abs(float(true_z(t) - row["z"])))
            ratios.append(errors[-1] / row["error"])
        error, ratio = (math.hypot(*values) / math.sqrt(len(values)) for values in (errors, ratios))
        print(f"1e{power}", row["method"], len(errors), f"{error:.1e}", f"{ratio:.3f}", f"{max(ratios):.3f}", sep="\t")
        honest = honest and max(ratios) <= 1
    sys.exit(0 if honest else 1)


if __name__ == "__main__":
    main()
