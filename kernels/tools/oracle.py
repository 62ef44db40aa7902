#!/usr/bin/env python3
"""Write kernels/tests/oracle.tsv: values that no peer can give. Needs mpmath, and takes a few minutes.

Every value comes from its definition, in 70 digits, and none from a formula that the product uses.

- RS terms are added one by one. So is an arc, as the RS terms under its two tapers.
- A dual term is the integral that Poisson summation gives, taken by quadrature through its saddle.
  Its Gauss sum is added up. So identity (72), Weber's corrections, the Airy form and the Gauss sum's
  closed form are all tested by it.
- A seam's correction is the same integral with the taper in it, less the sharp cut.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from mpmath import mp

mp.dps = 70
Number = Any
Row = tuple[Any, ...]
Fraction = tuple[int, int]
# The sides of an arc's centre, as the sign of x less that centre.
BELOW, ABOVE = -1, 1
SIDES = {"below": [BELOW], "above": [ABOVE], "both": [BELOW, ABOVE]}


@cache
def theta(t: int) -> Number:
    return mp.loggamma(mp.mpc(0.25, mp.mpf(t) / 2)).imag - t * mp.log(mp.pi) / 2


def rs_term(t: int, n: int) -> Number:
    return 2 * mp.cos(theta(t) - t * mp.log(n)) / mp.sqrt(n)


@dataclass(frozen=True)
class Cut:
    """Where the arcs of two Farey neighbours meet."""

    position: int
    width: Number

    @staticmethod
    def between(t: int, one: Fraction, other: Fraction) -> "Cut":
        p, q = one[0] + other[0], one[1] + other[1]
        return Cut(int(mp.sqrt(t * q / (2 * mp.pi * p))), q / mp.sqrt(mp.pi))

    def taper(self, side: int, x: Number) -> Number:
        """The weight of x, in an arc that has this cut on this side."""
        distance = side * (x - self.position) / self.width
        return mp.erfc(distance) / 2 if abs(distance.real) < 9 + abs(distance.imag) else int(distance.real < 0)


@dataclass(frozen=True)
class DualTerm:
    """2 Re c_m ∫ x^(-1/2)·exp(i(θ − t ln x − πpx²/q + πmx/q)) dx, for the fraction p/q."""

    t: int
    p: int
    q: int
    m: int

    def integrand(self, x: Number) -> Number:
        chirp = mp.pi * x * (self.m - self.p * x) / self.q
        return mp.exp(1j * (theta(self.t) + chirp) - mp.mpc(0.5, self.t) * mp.log(x))

    def finish(self, integral: Number) -> Number:
        angles = (mp.mpf((self.p * n - self.m) * n % (2 * self.q)) / self.q for n in range(self.q))
        return 2 * (mp.fsum(map(mp.expjpi, angles)) / self.q * integral).real

    def saddle(self, side: int) -> Number:
        """Where the phase is stationary. Below the fold the two are complex, and this is their real part."""
        return (self.m + side * mp.sqrt(max(self.m**2 - 8 * self.t * self.p * self.q / mp.pi, 0))) / (4 * self.p)

    def width(self, side: int) -> Number:
        """Of the Gaussian that the integrand is, near a saddle."""
        return abs(self.t / self.saddle(side) ** 2 - 2 * mp.pi * self.p / self.q) ** -0.5

    def through_saddle(self, side: int, step: float, weight: Callable[[Number], Number] = lambda _: 1) -> Number:
        """By the trapezoid rule along the line of steepest descent, in steps of this many widths."""
        centre, stride = self.saddle(side), step * self.width(side) * mp.expjpi(-side / 4)
        reach = int(12 / step)
        nodes = (centre + k * stride for k in range(-reach, reach + 1))
        return self.finish(stride * mp.fsum(self.integrand(x) * weight(x) for x in nodes))

    def through_both_saddles(self) -> Number:
        """Along a path that rises through one saddle and falls through the other, however near they lie."""
        low, high = self.saddle(BELOW), self.saddle(ABOVE)
        apex, unit = mp.mpc(low + high, high - low) / 2, low / mp.cbrt(self.t)
        # Below the fold, the integrand dies out within a small fraction of that unit.
        distances = [0, *(unit * 2.0**k for k in range(-24, 1)), *(unit * k for k in range(2, 8))]
        rising = [low - distance * mp.expjpi(0.25) for distance in reversed(distances)]
        falling = [high + distance * mp.expjpi(-0.25) for distance in distances]
        path = [*rising, (low + apex) / 2, apex, (apex + high) / 2, *falling]
        return self.finish(mp.quad(self.integrand, path, method="gauss-legendre", maxdegree=4))

    def value(self, sides: str) -> Number:
        gap = self.saddle(ABOVE) - self.saddle(BELOW)
        if gap > 0 and gap > 40 * self.width(ABOVE):
            return mp.fsum(self.through_saddle(side, 0.6) for side in SIDES[sides])
        # Near the fold only the two sides together have a meaning. Those of the arc 1/1 are equal.
        assert sides == "both" or self.p == self.q
        return self.through_both_saddles() * len(SIDES[sides]) / 2


def rs_rows() -> Iterator[Row]:
    for power in (12, 16, 20, 24, 30, 36):
        t = 10**power + 7
        last = int(mp.sqrt(t / (2 * mp.pi)))
        # From the start, where no block fits, to the end, where the longest do.
        for first in sorted({1, *(max(last // share, 1) for share in (10**7, 10**5, 10**3, 30, 1))}):
            yield "rs", t, first, 3001, mp.fsum(rs_term(t, n) for n in range(first, first + 3001))


def dual_rows() -> Iterator[Row]:
    arcs = [(power, (1, 1), (2, 1)) for power in (4, 8, 11, 16, 24, 36)]
    arcs += [(12, (7, 3), (5, 2)), (20, (13, 8), (18, 11)), (36, (101, 50), (99, 49))]
    for power, (p, q), neighbour in arcs:
        t = 10**power + 7
        fold = int(mp.sqrt(8 * t * p * q / mp.pi))
        start = fold - 2 - (fold + p * q) % 2
        # Single terms across the fold, and then sums ever further from it.
        ranges = [(step, 1) for step in range(4)]
        steps = {min(max(fold // share, 60), 2**61) for share in (10**9, 10**6, 3000, 30, 3)}
        ranges += [(step, 101 if step < 1000 else 301) for step in sorted(steps)]
        for place, (step, count) in enumerate(ranges):
            sides = "below" if p == q else "both" if count == 1 else list(SIDES)[place % 3]
            first = start + 2 * step
            total = mp.fsum(DualTerm(t, p, q, first + 2 * i).value(sides) for i in range(count))
            yield "dual", t, p, q, *neighbour, sides, first, count, total


def seam_rows() -> Iterator[Row]:
    neighbours = [(10, (1, 1), (2, 1)), (14, (7, 3), (5, 2)), (20, (101, 50), (99, 49))]
    neighbours += [(24, (3, 1), (301, 100)), (36, (3001, 3000), (3000, 2999))]
    for power, lower, higher in neighbours:
        t = 10**power + 7
        cut = Cut.between(t, lower, higher)
        for (p, q), neighbour, side in [(lower, higher, BELOW), (higher, lower, ABOVE)]:
            edge = int(q * t / (mp.pi * cut.position) + 2 * p * cut.position)
            last = edge - (edge + p * q) % 2
            for m in range(last - 6, last + 10, 2):

                def weight(x: Number, side: int = side, cut: Cut = cut, counted: bool = m <= last) -> Number:
                    return cut.taper(side, x) - int(counted)

                yield "seam", t, p, q, *neighbour, m, DualTerm(t, p, q, m).through_saddle(side, 0.2, weight)


def arc_rows() -> Iterator[Row]:
    # Each is as short as the arcs that the product takes: some thousands of RS terms for each unit of q.
    for power, p, q in [(12, 4, 1), (16, 181, 2), (20, 4801, 3), (24, 200_003, 1), (30, 10**7 + 1, 4), (36, 10**9, 3)]:
        t = 10**power + 7
        inverse = pow(p, -1, q) if q > 1 else 1
        before, after = ((p * inverse - 1) // q, inverse), ((p * (q - inverse or 1) + 1) // q, q - inverse or 1)
        above, below = Cut.between(t, before, (p, q)), Cut.between(t, (p, q), after)
        indices = range(below.position - int(9 * below.width), above.position + int(9 * above.width))
        total = mp.fsum(rs_term(t, n) * below.taper(BELOW, n) * above.taper(ABOVE, n) for n in indices)
        yield "arc", t, *before, p, q, *after, total


HEADER = """\
# Generated by kernels/tools/oracle.py. The last column is the value. Those before it are:
# rs    t, first n, count
# dual  t, p, q, a neighbour's p and q, sides, first m, count
# seam  t, p, q, the p and q across the cut, m
# arc   t, and p and q of the fraction before, of the arc's own, and of that after
"""

if __name__ == "__main__":
    rows = [row for kind in (rs_rows, dual_rows, seam_rows, arc_rows) for row in kind()]
    lines = ["\t".join([*map(str, row[:-1]), mp.nstr(row[-1], 20)]) + "\n" for row in rows]
    (Path(__file__).resolve().parents[1] / "tests/oracle.tsv").write_text(HEADER + "".join(lines), encoding="utf-8")
