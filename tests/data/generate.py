#!/usr/bin/env python3
"""Write reference.tsv, which the Rust, C and Python tests all read. Needs python-flint and mpmath.

Values of Z, θ, ζ, Gram points, zeros and counts come from FLINT. Single terms come from mpmath,
by the formulas as the paper and docs/methods.md write them. It takes a few minutes.
"""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import flint
import mpmath
from mpmath import mp, mpf, pi

flint.ctx.prec = 170
mp.dps = 80
Row = tuple[Any, ...]


def digits(ball: Any, count: int = 20) -> str:
    assert ball.rad() < 1e-18 * max(1, abs(float(ball.mid())))
    return str(ball.mid().str(count, radius=False))


def heights() -> Iterator[str]:
    yield from ["0", "1e-30", "-1000", "7005.0818", "17143.803905", "388858886.002", "2124447368584.39297"]
    yield from [f"1e{power}" for power in range(16)]
    # Where a method or a table changes.
    for change in (12, 1000, 10**4, 3 * 10**7, 10**9, 4 * 10**9, 10**11, 10**13, 2 * 10**13, 2 * pi * 131072**2):
        yield from (mpmath.nstr(change + mpf(side) / 1000, 22) for side in (-1, 1))
    # A double cannot tell a thousandth here.
    yield from (str(5 * 10**14 + side) for side in (-1, 1))
    for n in (13, 40, 127, 1500, 60001):
        # The RS sum gains a term; its first correction is 0/0; the cut at pc = 2 is whole.
        for root in (n - mpf(10) ** -12, n + mpf(10) ** -12, n + 0.25, n + 0.5, n + 0.75, n * mpmath.sqrt(2)):
            yield mpmath.nstr(2 * pi * mpf(root) ** 2, 32)
        # An odd α at each distance from the fold where its term changes form.
        for distance in (-2.6, -1, -0.1, 1e-6, 0.25, 1, 2.6, 5, 33):
            t = pi * (4 * n + 1) ** 2 / 8
            yield mpmath.nstr(pi * (4 * n + 1 - distance * t ** (-mpf(1) / 6)) ** 2 / 8, 32)
    generator = random.Random(2)
    yield from (f"{10 ** generator.uniform(-1, 14):.6f}" for _ in range(80))
    yield "9007199254740993"
    # Where the sum from the primes starts and ends, and the last head that it sums for one value.
    yield from (str(change + side) for change in (6 * 10**8, 2 * 10**14) for side in (-1, 1))
    yield "2500000000000000"


def hardy_z(t: Any) -> Any:
    return flint.dirichlet_char(1, 1).hardy_z(t).real


def theta(t: Any) -> Any:
    return flint.acb(0.25, t / 2).lgamma().imag - t / 2 * flint.arb.pi().log()


def alpha_term(t: Any, alpha: int) -> Any:
    """Near the fold, by the Airy function. Elsewhere, (72) with the first corrections."""
    sign, rho = (1 if alpha % 8 in (1, 7) else -1), alpha / mpmath.sqrt(8 * t / pi)

    def argument(rho: Any) -> Any:
        b = mpmath.sqrt(abs(rho**2 - 1))
        w = (1.5 * t * (rho * b - mpmath.acosh(rho) if rho > 1 else mpmath.acos(rho) - rho * b)) ** (mpf(2) / 3)
        return mpmath.sign(rho - 1) * w + (rho * (rho**2 - 6) / (48 * t * b**3) + 5 / (48 * w**1.5)) / mpmath.sqrt(w)

    scale = (8 * pi / t) ** 0.25
    if argument(rho) < 1e5:
        return sign * scale * mpmath.sqrt(2 * pi * t / mpmath.diff(argument, rho)) * mpmath.airyai(-argument(rho))
    b = mpmath.sqrt(rho**2 - 1)
    # This is a constant less tξ, so the correction to tξ is subtracted.
    phase = t * (b * (b - rho) + mpmath.log(b + rho)) + t + pi / 8
    return scale * mpmath.cos(phase - rho * (rho**2 - 6) / (48 * t * b**3)) / mpmath.sqrt(b)


def terms() -> Iterator[Row]:
    for power in (4, 8, 12, 16, 17, 24, 36):
        t = mpf(10) ** power
        last, fold = int(mpmath.sqrt(t / (2 * pi))), int(mpmath.sqrt(8 * t / pi)) | 1
        for n in sorted({2, *(max(last // share, 1) for share in (10**9, 10**6, 10**4, 300, 7, 1))}):
            yield (
                "rs-term",
                f"1e{power}",
                n,
                mpmath.nstr(2 * mpmath.cos(mpmath.siegeltheta(t) - t * mpmath.log(n)) / mpmath.sqrt(n), 20),
            )
        for step in sorted({-1, 0, 1, 2, *(last // share for share in (10**9, 10**6, 10**4, 300, 8, 1))}):
            yield "alpha-term", f"1e{power}", fold + 2 * step, mpmath.nstr(alpha_term(t, fold + 2 * step), 20)


def rows() -> Iterator[Row]:
    arb = flint.arb
    for t in heights():
        yield "z", t, digits(hardy_z(abs(arb(t))))
    for t in ("0", "0.5", "-6.3", "11.999", "12.001", "15.999", "100", "10000.5", "1e12", "-1e20", "1e36"):
        flint.ctx.prec = 300
        angle, turn = theta(arb(t)), 2 * arb.pi()
        yield "theta", t, digits(angle, 58), digits(angle - turn * (angle / turn + 0.5).floor())
    flint.ctx.prec = 170
    for t in ("0", "3", "-20", "999", "17143.803905", "1e9", "-1e12"):
        value = flint.acb(0.5, arb(t)).zeta()
        yield "zeta", t, digits(value.real), digits(value.imag)
    for index in (-1, 0, 1, 126, 134, 700, 1747145, 13999525, 3945951430271):
        point = arb.gram_point(index)
        yield "gram", index, digits(point, 34), digits(hardy_z(point))
    flint.ctx.prec = 110
    # The first; bad Gram points; t = 1000; Lehmer pairs; the end of a segment; failures of Rosser's rule.
    runs = (1, 126, 289, 648, 6708, 8191, 95247, 13999524, 13999527, 30783329, 325890639, 1048449113, 10**12 + 1)
    for first in runs:
        for index, zero in enumerate(flint.acb.zeta_zeros(first, 3), first):
            yield "zero", index, digits(zero.imag, 28)
    for t in ("0", "10", "14.1347251417346", "14.1347251417348", "1000", "6820050.98", "1e7", "545439823.215"):
        yield "count", t, arb(t).zeta_nzeros().unique_fmpz()
    yield from terms()


if __name__ == "__main__":
    lines = ["# Generated by generate.py, from FLINT and mpmath. Columns: kind, input, values."]
    lines += ["\t".join(map(str, row)) for row in rows()]
    Path(__file__).with_name("reference.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8")
