#!/usr/bin/env python3
"""Generate every table of constants in the project. Needs mpmath.

With --check, compare the files with what would be written and exit 1 if they differ.
"""

import argparse
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import mpmath
from mpmath import mp, mpf, pi

mp.dps = 150
ROOT = Path(__file__).resolve().parents[2]
Series = list[Any]
USE_WIDE = "use crate::arithmetic::{Limbs, Wide};\n"


def floats(values: Iterable[Any]) -> str:
    return "[" + ", ".join(repr(float(value)) for value in values) + "]"


def table(name: str, doc: str, values: Series) -> str:
    return f"/// {doc}\npub const {name}: [f64; {len(values)}] = {floats(values)};\n"


def limbs(fraction: Any) -> str:
    bits = int(mpmath.nint(fraction * 2**192))
    return f"Limbs::new({bits >> 64:#x}, {bits % 2**64:#x})"


def wide(value: Any) -> str:
    mantissa, exponent = mpmath.frexp(abs(value))
    return f"Wide::normal({str(value < 0).lower()}, {limbs(mantissa)}, {exponent})"


def product(left: Series, right: Series) -> Series:
    return [sum(left[j] * right[k - j] for j in range(k + 1)) for k in range(len(left))]


def power(series: Series, exponent: Any) -> Series:
    result = [series[0] ** exponent]
    for k in range(1, len(series)):
        terms = (((exponent + 1) * j - k) * series[j] * result[k - j] for j in range(1, k + 1))
        result.append(sum(terms) / (k * series[0]))
    return result


def area_series(length: int) -> Series:
    """H(eps), where xi = (4 sqrt(2) / 3) eps^(3/2) H(eps)."""
    return [mpmath.binomial(0.5, k) / 2**k * 3 / (2 * k + 3) for k in range(length)]


def wide_constant(name: str, doc: str, value: Any) -> str:
    return f"/// {doc}\npub const {name}: Wide = {wide(value)};\n"


def wide_table(name: str, doc: str, values: Series) -> str:
    rows = "".join(f"    {wide(value)},\n" for value in values)
    return f"/// {doc}\npub static {name}: [Wide; {len(values)}] = [\n{rows}];\n"


def arithmetic() -> str:
    return (
        "use super::{Limbs, Wide};\n"
        + wide_constant("INVERSE_TAU", "1/2π.", 1 / (2 * pi))
        + wide_constant("TAU", "2π.", 2 * pi)
        + wide_constant("LN_2", "ln 2.", mpmath.log(2))
        + wide_table("RECIPROCALS", "1/(k+1).", [mpf(1) / k for k in range(1, 17)])
        + logarithm()
        + arctangent()
    )


def arctangent() -> str:
    def tail(square: Any) -> Any:
        return (mpmath.atan(mpmath.sqrt(square)) / mpmath.sqrt(square) - 1) / square

    fit = mpmath.chebyfit(tail, [mpf(10) ** -30, mpmath.tan(pi / 8) ** 2], 11)
    return table("ARCTANGENT", "P in atan x = x + x³·P(x²), for |x| ≤ tan(π/8).", fit[::-1])


def phase_series() -> str:
    doc = "The series H(ε) of ξ = (4√2/3)·ε^(3/2)·H(ε)."
    return (
        USE_WIDE
        + wide_constant("AREA_SCALE", "4√2/3.", 4 * mpmath.sqrt(2) / 3)
        + table("AREA", doc, area_series(64))
        + wide_table("AREA_WIDE", doc, area_series(32))
    )


def block_loop() -> str:
    orders = range(5, 11)
    doc = "a(k) for k = 5, 6, …, in c(k) = a(k)·u·c(k − 1) + b(k)·v·c(k − 2)."
    return (
        USE_WIDE
        + wide_table("STEP_U", doc, [(mpf(2.5) - k) / k for k in orders])
        + wide_table("STEP_V", "b(k) in the same.", [mpf(4 - k) * (k - 2) / (k * (k - 1)) for k in orders])
    )


def paper_loops() -> str:
    def series(square: Any) -> Any:
        return 2 * mpmath.atanh(mpmath.sqrt(square)) / mpmath.sqrt(square)

    fit, worst = mpmath.chebyfit(series, [mpf(10) ** -30, (3 - mpmath.sqrt(8)) ** 2], 8, error=True)
    return table("LOGARITHM", f"P in 2·atanh z = z·P(z²), to {mpmath.nstr(worst, 2)} for |z| ≤ 3 − √8.", fit[::-1])


def wheel() -> str:
    return USE_WIDE + wide_table("PRIME_LOGS", "ln 2, ln 3, ln 5 and ln 7.", [mpmath.log(p) for p in (2, 3, 5, 7)])


def logarithm() -> str:
    first = [2**24 // (129 + i) - 2**16 for i in range(128)]
    text = "/// 2^16·δ, where (1+δ)·m is just below 1 for each m whose top byte is 128 + index.\n"
    text += f"pub static FIRST_FACTORS: [u16; 128] = {first};\n"
    stages = [[mpf(k) / 2**16 for k in first]]
    stages += [[mpf(k) / 2**bits for k in range(128)] for bits in (14, 20, 26)]
    text += "/// ln(1+δ) for the first factors, then for δ = index·2^-14, 2^-20 and 2^-26.\n"
    text += "pub static FACTOR_LOGS: [[Limbs; 128]; 4] = [\n"
    for stage in stages:
        logs = [limbs(mpmath.log1p(delta)) for delta in stage]
        text += "[\n" + "".join(", ".join(logs[i : i + 4]) + ",\n" for i in range(0, 128, 4)) + "],\n"
    return text + "];\n"


def least_squares(rows: list[Series], targets: Series) -> Series:
    design = mpmath.matrix(rows)
    return list(mpmath.lu_solve(design.T * design, design.T * mpmath.matrix(targets)))


def nested_cosine(monic: Callable[[Any], Any]) -> str:
    """The same polynomial in x^2, nested so that one step multiplies by a constant."""

    def form(u: Any, shift: Any, quadratic: Any, a: Any, b: Any, c: Any, d: Any, e: Any) -> Any:
        w = u + shift
        q = w * w + quadratic
        return ((((w + a) * q + b) * w + c) * q + d) * w + e

    # Of the real solutions for every order of w and q, this one has the least rounding error.
    start = (-0.6, 97, -15, 1200, -1000, 107000, 7900)
    solution = mpmath.findroot(lambda *unknowns: [form(u, *unknowns) - monic(u) for u in range(7)], start)
    doc = "s, r, a, …, e of the same as ((((w + a)·q + b)·w + c)·q + d)·w + e, with w = x² + s and q = w² + r."
    return table("COSINE_NESTED", doc, list(solution))


def factored_cosine(monic: Series) -> str:
    """The same polynomial, whose odd part is w times a cubic in w^2, with that cubic in factors."""
    first, second, third = sorted(mpmath.polyroots([1, *monic[::2]]))
    even = monic[1::2]
    constants = [-third, third - first, even[0], third - second, even[1] + even[0] * (second + third)]
    doc = "r, a, …, e of the same as (((q + a)·w + b)·(q + c) + d)·q + e, with q = w² + r."
    return table("COSINE_FACTORED", doc, [*constants, mpmath.polyval(even, third)])


def cosine() -> str:
    """cos(pi x) on |x| <= 1/2, as a monic polynomial in w = x^2 + shift with no w^6 term."""
    nodes = [(1 + mpmath.cospi(mpf(2 * k + 1) / 128)) / 8 for k in range(64)]
    values = [mpmath.cospi(mpmath.sqrt(u)) for u in nodes]
    plain = least_squares([[u**k for k in range(8)] for u in nodes], values)
    shift = mpf(float(plain[6] / (7 * plain[7])))
    # Round one coefficient at a time, and let those still free absorb its rounding.
    scale = mpf(float(plain[7]))
    rest = [v / scale - (u + shift) ** 7 for u, v in zip(nodes, values, strict=True)]
    monic = []
    for degree in range(5, -1, -1):
        fit = least_squares([[(u + shift) ** k for k in range(degree + 1)] for u in nodes], rest)
        monic.append(mpf(float(fit[degree])))
        rest = [r - monic[-1] * (u + shift) ** degree for u, r in zip(nodes, rest, strict=True)]
    worst = mpmath.nstr(max(abs(r * scale) for r in rest), 2)
    return (
        f"/// cos πx = SCALE·(w⁷ + MONIC·(w⁵, …, 1)) with w = x² + SHIFT, to {worst} for |x| ≤ ½.\n"
        f"pub const COSINE_MONIC: [f64; 6] = {floats(monic)};\n"
        f"pub const COSINE_SHIFT: f64 = {float(shift)!r};\n"
        f"pub const COSINE_SCALE: f64 = {float(scale)!r};\n"
        + factored_cosine(monic)
        + nested_cosine(lambda u: mpmath.polyval([1, 0, *monic], u + shift))
    )


def scaled_erfc() -> str:
    """exp(z^2) erfc(z) for |arg z| <= pi/8, weighted by the Gaussian that multiplies it."""
    pole, degree = 3, 16
    rows, targets = [], []
    for k in range(121):
        for eighths in (0, 0.5, 1.02):
            z = 7.5 * (mpf(k) / 120) ** 1.5 * mpmath.expjpi(mpf(eighths) / 8)
            weight = abs(mpmath.exp(-z * z)) + 1e-12
            row = [weight * ((pole - z) / (pole + z)) ** j / (pole + z) for j in range(degree + 1)]
            target = weight * mpmath.exp(z * z) * mpmath.erfc(z)
            rows += [[x.real for x in row], [x.imag for x in row]]
            targets += [target.real, target.imag]
    fit = least_squares(rows, targets)
    worst = max(abs(mpmath.fdot(row, fit) - y) for row, y in zip(rows, targets, strict=True))
    doc = f"P in erfc z = exp(−z²)·P((L−z)/(L+z))/(L+z), to {mpmath.nstr(worst, 2)} for |arg z| ≤ π/8."
    return table("ERFC", doc, fit) + f"/// L in [`ERFC`].\npub const ERFC_POLE: f64 = {pole}.0;\n"


def exponential() -> str:
    series = [mpmath.log(2) ** k / mpmath.factorial(k) for k in range(13)]
    return "#![allow(clippy::approx_constant)]\n" + table("EXP2", "The Taylor series of 2^x.", series)


def fold() -> str:
    length = 26
    area = area_series(length + 2)
    pad = [0] * length
    # s = t^(-4/3) S(eps): the poles of its two terms at eps = 0 cancel.
    weber = product([-5, -3, 3, 1, *pad[2:]], power([mpf(2), 1, *pad], -1.5))
    airy = [5 * c / mpmath.sqrt(8) for c in power(area, -1)]
    poles = [(a + b) / 48 for a, b in zip(weber, airy, strict=True)]
    assert abs(poles[0]) + abs(poles[1]) < 1e-100
    shift = product(poles[2:], [c / mpmath.sqrt(2) for c in power(area, mpf(-1) / 3)])
    nodes = "".join(f"    {floats([mpmath.airyai(x), mpmath.airyai(x, 1)])},\n" for x in range(-12, 16))
    u = [mpmath.rf(k + 0.5, 2 * k) / (54**k * mpmath.factorial(k)) for k in range(18)]
    return (
        table("AIRY_MAIN", "W(ε) in z = 2t^(2/3)·ε·W(ε) + t^(-4/3)·S(ε).", power(area, mpf(2) / 3)[:length])
        + table("AIRY_SHIFT", "S(ε) in the same.", shift)
        + table("AIRY_ASYMPTOTIC", "The u_k of Ai's asymptotic series (DLMF 9.7.2).", u)
        + f"/// Ai and Ai′ at −12, −11, …, 15.\npub const AIRY_NODES: [[f64; 2]; 28] = [\n{nodes}];\n"
    )


def theta() -> str:
    bernoulli = [mpmath.bernoulli(2 * k) for k in range(1, 9)]
    tail = [(1 - mpf(2) ** (1 - 2 * k)) * abs(b) / (4 * k * (2 * k - 1)) for k, b in enumerate(bernoulli, 1)]
    stirling = [b / (2 * k * (2 * k - 1)) for k, b in enumerate(bernoulli, 1)]
    return table("THETA_TAIL", "The coefficients of 1/t, 1/t³, … in θ(t).", tail) + table(
        "STIRLING", "The coefficients of 1/z, 1/z³, … in ln Γ(z).", stirling
    )


def corrections() -> str:
    """The Riemann-Siegel corrections C_n(z), by the recursion in Gabcke's thesis (1979)."""
    count, length = 11, 140
    top = [(pi / 2) ** k * mpmath.cospi(mpf(3) / 8 + mpf(k) / 2) / mpmath.factorial(k) for k in range(length)]
    bottom = [(-1) ** k * pi ** (2 * k) / mpmath.factorial(2 * k) for k in range(length)]
    even = product(top, power(bottom, -1))
    base = [c for value in even for c in (value, 0)]
    lambdas = [Fraction(1)]
    for n in range(count):
        terms = (2 ** (4 * k + 1) * abs(int(mpmath.eulernum(2 * k + 2))) * lambdas[n - k] for k in range(n + 1))
        lambdas.append(sum(terms, Fraction(0)) / (n + 1))
    weights, rows = [1], ""
    for n in range(count):
        series = [
            sum(
                d * mpmath.binomial(j + 3 * n - 4 * k, j) * base[j + 3 * n - 4 * k] / pi ** (2 * n - 2 * k)
                for k, d in enumerate(weights)
            )
            / 4**n
            for j in range(n % 2, 100, 2)
        ]
        # At t >= 1000, C_n is divided by 12^n or more.
        while abs(series[-1]) < 1e-17 * 12**n:
            series.pop()
        rows += f"    &{floats(series)},\n"
        padded = [0, *weights, 0]
        weights = [
            (3 * n + 1 - 4 * k) * (3 * n + 2 - 4 * k) * padded[k + 1] + padded[k] for k in range(3 * (n + 1) // 4 + 1)
        ]
        if (n + 1) % 4 == 0:
            weights[-1] = int(lambdas[(n + 1) // 4])
    ratios = [mpmath.bernoulli(2 * k) / mpmath.factorial(2 * k) for k in range(1, 61)]
    return (
        "/// C_n(z)/z^(n mod 2) as a series in z², where z = 1 − 2p.\n"
        f"pub const RS_CORRECTIONS: [&[f64]; {count}] = [\n{rows}];\n"
    ) + table("BERNOULLI", "B_2k/(2k)! for k = 1, 2, ….", ratios)


def interpolant(function: Callable[[Any], Any], low: int, high: int, count: int) -> Series:
    """The polynomial through `count` Chebyshev nodes of an interval, the constant first."""
    return list(mpmath.chebyfit(function, [low, high], count)[::-1])


def window_loops() -> str:
    # At a window's ends the bins are `edge` radians apart. The nearest alias is then at 2 pi - edge, and
    # it is least if beta is just below half the width times that.
    width, beta, edge, taps = 16, mpf("40.6"), 3 * pi / 8, 20

    def transform(radians: Any) -> Any:
        root = mpmath.sqrt(beta**2 - (radians * width / 2) ** 2)
        return width * mpmath.sinh(root) / root

    def bump(bin_index: int) -> Series:
        def weight(y: Any) -> Any:
            x = (bin_index - (width - 1 + y) / 2) / (width / 2)
            return mpmath.besseli(0, beta * mpmath.sqrt(1 - x * x)) / transform(0)

        return interpolant(weight, -1, 1, 15)

    def tapered_sinc(tap: int) -> Series:
        def weight(place: Any) -> Any:
            x = tap + (1 - place) / 2
            return mpmath.sincpi(x) * mpmath.exp(pi * taps / 2 * (mpmath.sqrt(1 - (x / taps) ** 2) - 1))

        return interpolant(weight, -1, 1, 14)

    def matrix(name: str, doc: str, rows: list[Series]) -> str:
        lines = "".join(f"    {floats(row)},\n" for row in rows)
        return f"/// {doc}\npub static {name}: [[f64; {len(rows[0])}]; {len(rows)}] = [\n{lines}];\n"

    bumps = [list(row) for row in zip(*(bump(index) for index in range(width)), strict=True)]
    gain = interpolant(lambda square: transform(0) / transform(mpmath.sqrt(square) * edge), 0, 1, 14)
    sincs = [tapered_sinc(tap) for tap in range(taps)]
    return (
        matrix("BUMP", "For each power of y, its coefficient in the bump at each bin. The bump has area 1.", bumps)
        + table("GAIN", "1 over the bump's Fourier transform at 3πv/8 radians a bin, as a series in v².", gain)
        + matrix("FILTER", "For each sample beyond a cell's right end, what it adds to the cell's polynomial.", sincs)
    )


FILES: dict[str, Callable[[], str]] = {
    "kernels/src/arithmetic/constants.rs": arithmetic,
    "kernels/src/special/constants.rs": lambda: theta() + fold(),
    "kernels/src/loops/block/constants.rs": block_loop,
    "kernels/src/loops/cosine/constants.rs": cosine,
    "kernels/src/loops/exponential/constants.rs": exponential,
    "kernels/src/loops/paper/constants.rs": paper_loops,
    "kernels/src/loops/seam/constants.rs": scaled_erfc,
    "kernels/src/loops/series/constants.rs": phase_series,
    "kernels/src/loops/window/constants.rs": window_loops,
    "kernels/src/sums/wheel/constants.rs": wheel,
    "src/methods/constants.rs": corrections,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    for name, generate in FILES.items():
        text = "// Generated by kernels/tools/constants.py. Do not edit.\n" + generate()
        if not check:
            (ROOT / name).write_text(text, encoding="utf-8")
        elif (ROOT / name).read_text(encoding="utf-8") != text:
            print(f"{name} differs from its generator's output", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
