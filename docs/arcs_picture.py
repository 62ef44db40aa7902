#!/usr/bin/env python3
"""Draw arcs.png: how one small set of arcs divides the Riemann-Siegel sum. Needs matplotlib."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

from matplotlib.figure import Figure

ORDER, TOP = 30, 15


def main() -> None:
    members = sorted({Fraction(p, q) for q in range(1, ORDER) for p in range(q, min(ORDER // q, TOP * q) + 1)})
    pairs = list(itertools.pairwise([*members, Fraction(TOP + 1)]))
    cuts = [1.0] + [math.sqrt((a.denominator + b.denominator) / (a.numerator + b.numerator)) for a, b in pairs]
    axes = (figure := Figure(figsize=(10, 3.6), layout="constrained")).subplots()
    axes.fill_between([0, cuts[-1]], 1, color="0.8")
    axes.text(cuts[-1] / 2, 0.2, "head: RS terms", ha="center")
    for place, fraction in enumerate(members):
        centre, ends = 1 / math.sqrt(fraction), (cuts[place + 1], cuts[place])
        xs = [ends[0] + (ends[1] - ends[0]) * k / 100 for k in range(101)]
        # Dual terms for each RS term: half of dm/dx.
        density = [fraction.denominator * abs(1 / x**2 - fraction) for x in xs]
        axes.fill_between(xs, [float(value) for value in density], color=f"C{place % 2}")
        if fraction.denominator * fraction.numerator <= 20 and fraction.numerator < 6:
            axes.annotate(f"{fraction.numerator}/{fraction.denominator}", (centre, 0.52), ha="center", fontsize=9)
            axes.plot([centre] * 2, [0, 0.51], color="0.6", linewidth=0.5)
    axes.set(xlim=(0, 1.01), ylim=(0, 0.58), xlabel="n / √(t/2π)", ylabel="dual terms for each RS term")
    figure.savefig(Path(__file__).with_name("arcs.png"), metadata={"Software": None})


if __name__ == "__main__":
    main()
