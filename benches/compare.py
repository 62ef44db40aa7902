#!/usr/bin/env python3
"""Time hardyz beside the peers that are installed, on one thread, and count their correct digits.

It looks for python-flint, mpmath, SciPy, PARI/GP, lcalc and a C compiler. A peer stops at the first
height where it would take longer than the limit, or where it gives no number. Digits are counted
against FLINT where that ran, and above that against a value that hardyz confirmed with a second set
of arcs.
"""

import argparse
import importlib.metadata
import importlib.util
import json
import math
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Timing(NamedTuple):
    """|Z|, since some peers give only ζ, and the time that it took."""

    size: float
    seconds: float


Peer = Callable[[int], Timing]
Table = dict[int, dict[str, Timing]]


def run(*command: str | Path, text: str = "", timeout: float | None = None) -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True, timeout=timeout).stdout


def timed(work: Callable[[], float], seconds: float = 1) -> Timing:
    """The best of the runs that fit in this time."""
    start, timings = time.perf_counter(), list[Timing]()
    while not timings or (time.perf_counter() - start < seconds and len(timings) < 20):
        before = time.perf_counter()
        timings.append(Timing(abs(work()), time.perf_counter() - before))
    return min(timings, key=lambda timing: timing.seconds)


def ours(binary: Path, *flags: str, seconds: float = 1) -> Peer:
    def peer(t: int) -> Timing:
        # Unrelated heights a little above t, in one process. The median leaves out filling the tables.
        # Processes repeat for as long as a peer's runs do, so that one busy moment does not decide.
        # Low heights come in one batch of some ms, since Intel's 512-bit units run slowly for their first 0.1 ms.
        generator, count = random.Random(t), min(2000, t // 500) if t < 10**9 else 20 if t < 10**19 else 2
        heights = [str(t)] + [f"{t * generator.uniform(1, 1.01):.3f}" for _ in range(count)]
        start, rows = time.perf_counter(), list[dict[str, Any]]()
        while not rows or time.perf_counter() - start < seconds:
            rows += map(json.loads, run(binary, "z", *heights, "--threads=1", "--format=json", *flags).splitlines())
        assert all(row["method"] != "fft" for row in rows)
        return Timing(abs(rows[0]["z"]), statistics.median_high(row["seconds"] for row in rows))

    return peer


def flint_z(t: int, seconds: float = 1) -> Timing:
    import flint

    flint.ctx.prec = 53 + t.bit_length()
    return timed(lambda: float(flint.dirichlet_char(1, 1).hardy_z(flint.arb(t)).real), seconds)


def mpmath_z(t: int) -> Timing:
    import mpmath

    return timed(lambda: float(mpmath.siegelz(t)))


def scipy_z(t: int) -> Timing:
    """SciPy has ζ of a complex number from version 1.15, in a time that grows as t. Far up it gives NaN."""
    from scipy.special import zeta

    return timed(lambda: float(abs(zeta(complex(0.5, t)))))


def gp(expression: str, bits: int, limit: float) -> Timing:
    """The value of a PARI/GP expression, and its mean time by gp's own clock, which leaves out starting gp."""
    script = f"""default(realbitprecision, {bits});
        start = getwalltime(); runs = 0; until(getwalltime() - start >= 300, value = {expression}; runs++);
        printf("%.17f %.9f", abs(value), (getwalltime() - start) / runs / 1000.)
    """
    flags = ["--quiet", "--fast", "--stacksize=1G", "--default", "nbthreads=1"]
    return Timing(*map(float, run("gp", *flags, text=script, timeout=limit + 1).split()))


def lcalc_z(t: int) -> Timing:
    return timed(lambda: math.hypot(*map(float, run("lcalc", "-v", "-x", "0.5", "-y", str(t)).split()[-2:])))


def find_peers(binary: Path, zetacalc: Path | None, folder: Path, limit: float) -> dict[str, Peer]:
    peers = {"hardyz": ours(binary), "hardyz rs, portable": ours(binary, "--method=rs", "--backend=portable")}
    for name, module, peer in [
        ("FLINT", "flint", flint_z),
        ("mpmath", "mpmath", mpmath_z),
        ("SciPy", "scipy", scipy_z),
    ]:
        if importlib.util.find_spec(module):
            peers[name] = peer
    if shutil.which("gp"):
        # Its lfunhardy is not scaled as Z is. The version matters: 2.17 is far faster than 2.15 from 1e5 up.
        peers["PARI/GP"] = lambda t: gp(f"zeta(1/2 + I * {t})", 64, limit)
    if shutil.which("lcalc"):
        peers["lcalc"] = lcalc_z
    if shutil.which("cc"):
        run("cc", "-O2", ROOT / "benches/plain.c", "-o", folder / "plain", "-lm")
        peers["plain C"] = lambda t: Timing(*(abs(float(word)) for word in run(folder / "plain", str(t)).split()))
    if zetacalc:
        flags = ["--Z", "--N", "1", "--terse", "--number_of_threads", "1"]
        peers["zetacalc"] = lambda t: timed(lambda: float(run(zetacalc, "--t", str(t), *flags).split()[1]))
    return peers


def versions(peers: dict[str, Peer]) -> list[str]:
    """The versions of the peers that tell theirs. FLINT's is not that of its Python package."""
    found = [f"{name} {importlib.metadata.version(name)}" for name in ("mpmath", "SciPy") if name in peers]
    if "FLINT" in peers:
        import flint

        found.insert(0, f"FLINT {getattr(flint, '__FLINT_VERSION__', 'unknown')} (python-flint {flint.__version__})")
    if "PARI/GP" in peers:
        found.append(f"PARI/GP {run('gp', '--version-short').strip()}")
    return found


def duration(seconds: float) -> str:
    scale, unit = next(((s, u) for s, u in [(1, "s"), (1e-3, "ms")] if seconds >= 0.9995 * s), (1e-6, "µs"))
    return f"{seconds / scale:.3g} {unit}"


def cell(timing: Timing, fastest: Timing, truth: float) -> str:
    digits = math.floor(-math.log10(max(abs(timing.size - truth) / max(truth, 1), 1e-15)))
    ratio = "" if timing is fastest else f" ({timing.seconds / fastest.seconds:,.0f}×)"
    return f"{duration(timing.seconds)}{ratio}, {max(digits, 0)}"


def time_row(peers: dict[str, Peer], power: int) -> dict[str, Timing]:
    """A peer that fails, or runs out of time, is reported and left out."""
    row = {}
    for name, peer in peers.items():
        try:
            timing = peer(10**power)
            if not math.isfinite(timing.size):
                raise ValueError(f"it gave {timing.size}")
            row[name] = timing
        except (OSError, subprocess.SubprocessError, ValueError, TypeError, IndexError) as error:
            if name.startswith("hardyz"):
                raise
            print(f"{name} failed at 1e{power}, and is left out from there: {error}", file=sys.stderr)
    return row


def compare_values(binary: Path, peers: dict[str, Peer], powers: range, limit: float) -> Table:
    print("Time for one value (over hardyz's), and correct digits\n")
    print(f"| t | {' | '.join(peers)} |\n|{'---|' * (len(peers) + 1)}")
    table: Table = {}
    running = dict(peers)
    for power in powers:
        row = table[power] = time_row(running, power)
        if "FLINT" in row:
            truth = row["FLINT"].size
        else:
            check = ["--check"] if power >= 9 else ["--backend=scalar"]
            truth = abs(
                json.loads(run(binary, "z", f"1e{power}", "--format=json", *check))["check" if power >= 9 else "z"]
            )
        assert abs(row["hardyz"].size - truth) <= 1e-11 * max(truth, 1), "hardyz is wrong"
        cells = [cell(row[name], row["hardyz"], truth) if name in row else "" for name in peers]
        print(f"| 1e{power} | {' | '.join(cells)} |", flush=True)
        patience = {name: math.inf if name in ("hardyz", "zetacalc") else limit for name in row}
        running = {name: peers[name] for name, timing in row.items() if 10 * timing.seconds <= patience[name]}
    return table


def race_flint(binary: Path) -> None:
    """Time FLINT and each vector backend in turn, so that a noisy machine affects them alike."""
    backends = sorted({"avx2", "avx512", "neon"} & set(run(binary, "cpu").split())) or ["portable"]
    peers = [ours(binary, f"--backend={name}", seconds=0) for name in backends]
    print("\nFLINT's time over ours: the ratio of the best times, and the median of the rounds' ratios\n")
    print(f"| t | {' | '.join(backends)} |\n|{'---|' * (len(backends) + 1)}")
    for power, count in [(8, 300), (10, 300), (12, 100), (14, 25)]:
        rounds = [[flint_z(10**power, seconds=0.03), *(peer(10**power) for peer in peers)] for _ in range(count)]
        assert all(abs(timing.size - row[0].size) < 1e-11 for row in rounds for timing in row), "hardyz is wrong"
        theirs, *columns = zip(*([timing.seconds for timing in row] for row in rounds), strict=True)
        cells = []
        for mine in columns:
            median = statistics.median(a / b for a, b in zip(theirs, mine, strict=True))
            cells.append(f"{min(theirs) / min(mine):,.0f}×, {median:,.0f}×")
        print(f"| 1e{power} | {' | '.join(cells)} |", flush=True)


def compare_zeros(binary: Path) -> None:
    """Each peer finds as many zeros as it can in some seconds. Our time includes starting the command."""

    def report(name: str, count: int, theirs: Timing) -> None:
        mine = timed(lambda: float(run(binary, "zeros", "1", f"--count={count}", "--threads=1").split()[-1]))
        assert abs(mine.size - theirs.size) < 1e-8
        times = f"hardyz {duration(mine.seconds)}, {name} {duration(theirs.seconds)}"
        print(f"\nThe first {count:,} zeros: {times} ({theirs.seconds / mine.seconds:,.0f}×)")

    if shutil.which("lcalc"):
        report("lcalc", 100_000, timed(lambda: float(run("lcalc", "-z", "100000").split()[-1])))
    if shutil.which("gp"):
        # There are 269 zeros below 500.
        report("PARI/GP", 269, gp("lfunzeros(1, 500)[269]", 64, limit=600))


def plot(table: Table, names: list[str], path: Path) -> None:
    from matplotlib.figure import Figure

    axes = (figure := Figure(figsize=(10, 4.5), layout="constrained")).subplots()
    for name in names:
        points = [(10.0**power, row[name].seconds) for power, row in table.items() if name in row]
        if points:
            axes.loglog(*zip(*points, strict=True), marker="o", label=name)
    axes.set(xlabel="t", ylabel="seconds for one value, on one thread")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper")
    figure.savefig(path, metadata={"Software": None} if path.suffix == ".png" else None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hardyz", type=Path, help="the command to time; by default it is built")
    parser.add_argument("--zetacalc", type=Path, help="a zetacalc binary, which is run at every height")
    parser.add_argument("--highest", type=int, default=16, help="the last power of ten (default: 16)")
    parser.add_argument("--limit", type=float, default=15, help="seconds for one value (default: 15)")
    parser.add_argument("--race", action="store_true", help="also race FLINT on each backend, in many rounds")
    parser.add_argument("--zeros", action="store_true", help="also race lcalc and PARI/GP for the first zeros")
    parser.add_argument("--plot", type=Path, help="draw the times to this file; needs matplotlib")
    arguments = parser.parse_args()
    if arguments.plot and not importlib.util.find_spec("matplotlib"):
        parser.error("--plot needs matplotlib")
    if arguments.race and not importlib.util.find_spec("flint"):
        parser.error("--race needs python-flint")
    if arguments.zeros and not (shutil.which("lcalc") or shutil.which("gp")):
        parser.error("--zeros needs lcalc or PARI/GP")
    if not arguments.hardyz:
        subprocess.run(["cargo", "build", "--release", "--target-dir=target"], cwd=ROOT, check=True)
    binary = arguments.hardyz or ROOT / "target/release/hardyz"
    print(run(binary, "cpu"))
    with tempfile.TemporaryDirectory() as folder:
        peers = find_peers(binary, arguments.zetacalc, Path(folder), arguments.limit)
        print(f"peers: {', '.join(versions(peers))}\n")
        table = compare_values(binary, peers, range(4, arguments.highest + 1, 2), arguments.limit)
    if arguments.plot:
        plot(table, list(peers), arguments.plot)
    if arguments.race:
        race_flint(binary)
    if arguments.zeros:
        compare_zeros(binary)


if __name__ == "__main__":
    main()
