#!/usr/bin/env python3
"""Regenerate the counts and excerpts in these pages, from a release build for x86-64 and AArch64.

Each page says in a comment which loops it is about: README.md has the form. The script needs the
Rust targets for both processors, and llvm-mca for NEON's estimate.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
MARK = "<!-- Written by update.py from here on. -->"
SETTINGS = re.compile(r"<!-- update\.py\n(.*?)-->", re.S)


class Backend(NamedTuple):
    name: str
    target: str
    lanes: int
    fma: str


class Loop(NamedTuple):
    """One `[[loop]]` of a page's settings."""

    title: str
    functions: dict[str, int]
    vectors: list[float]
    landmark: str = ""
    excerpt: int = 40


BACKENDS = [
    Backend("avx2", "x86_64-unknown-linux-gnu", 4, r"vfn?m(add|sub)\d+pd.*ymm"),
    Backend("avx512", "x86_64-unknown-linux-gnu", 8, r"vfn?m(add|sub)\d+pd.*zmm"),
    Backend("neon", "aarch64-unknown-linux-gnu", 2, r"fml[as]\s+v\d+\.2d"),
]
CLASSES = {
    "multiply": r"vfn?m(add|sub)|vmulpd|fml[as]|fmul|frsqrt[es]|vrsqrt",
    "add": r"v(add|sub)pd|vround|vrndscale|vcvt|f(add|sub|neg|rint)|[su]cvtf",
    "root": r"vsqrt|vdiv|fsqrt|fdiv",
    "any pipe": r"vp(add|sub|s[lr]l|or|xor)|v(or|xor|and)p|(add|eor|shl|mov|dup)\s+v",
}


def assembly(target: str) -> str:
    """The kernels' assembly, as a plain release build has it."""
    folder = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parent / "target")) / "asm"
    flags = ["--emit=asm", "-Ccodegen-units=1"] + (["-Cllvm-args=-x86-asm-syntax=intel"] if "x86" in target else [])
    cargo = [
        "cargo",
        "rustc",
        "-q",
        "--release",
        "-p",
        "hardyz-kernels",
        f"--target={target}",
        f"--target-dir={folder}",
    ]
    subprocess.run([*cargo, "--", *flags], cwd=HERE.parent, check=True)
    return max((folder / target).rglob("hardyz_kernels-*.s"), key=lambda path: path.stat().st_mtime).read_text()


def hot_loop(source: str, backend: Backend, wanted: Loop, function: str) -> list[str]:
    """The shortest loop in a function that has the landmark and enough vector FMAs. It must have no call."""
    found = re.search(rf"^_\w*{backend.name}{len(function)}{function}\w*:\n(.*?)^\.Lfunc_end", source, re.M | re.S)
    lines = [line.strip().replace("\t", " ") for line in found[1].splitlines()] if found else []
    lines = [line for line in lines if line and not re.match(r"#|//|\.(?!LBB|Ltmp)", line)]
    labels = {line[:-1]: place for place, line in enumerate(lines) if line.endswith(":")}
    loops = [
        lines[labels[line.split()[-1]] : end + 1]
        for end, line in enumerate(lines)
        if labels.get(line.split()[-1], end) < end
    ]
    hot = [
        loop
        for loop in loops
        if re.search(wanted.landmark, "\n".join(loop))
        and sum(bool(re.match(backend.fma, line)) for line in loop) >= wanted.functions[function]
    ]
    if not hot:
        sys.exit(f"{backend.name} {function}: no loop of vector FMAs")
    if any(re.match(r"call|blr? ", line) for line in min(hot, key=len)):
        sys.exit(f"{backend.name} {function}: its loop has a call")
    return min(hot, key=len)


def neon_cycles(loop: list[str]) -> float:
    program = shutil.which("llvm-mca-19") or "llvm-mca"
    command = [program, "-mtriple=aarch64", "-mcpu=neoverse-n1", "-iterations=100"]
    report = subprocess.run(command, input="\n".join(loop), capture_output=True, text=True, check=True).stdout
    return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0]) / 100


def row(backend: Backend, loop: list[str], vectors: float) -> str:
    """A loop's operations for each vector of terms, and the least time that they allow."""
    code = [line for line in loop if not line.endswith(":")]
    kinds = Counter(next((name for name, pattern in CLASSES.items() if re.match(pattern, line)), "") for line in code)
    loads = sum(bool(re.match(r"ld|\w+ [xyz]mm.*\[", line)) for line in code)
    multiply, add, root, other = (kinds[name] / vectors for name in CLASSES)
    if backend.name == "neon":
        bound = f"{multiply + add + other:.1f}; llvm-mca estimates {2 * neon_cycles(loop) / vectors:.1f}"
    else:
        # Zen 4 has two pipes that multiply and two that add, loads two vectors a cycle, and issues six instructions.
        issue = len(code) / vectors / 3 * 4 / backend.lanes
        zen = max(multiply, add, (multiply + add + other) / 2, loads / vectors, 17 * root, issue)
        # Ice Lake multiplies and adds in the same two pipes. Its third, for the rest, closes at 512 bits.
        pipes = 3 if backend.name == "avx2" else 2
        ice = max(multiply + add, (multiply + add + other) * 2 / pipes, loads / vectors, len(code) / vectors * 2 / 5)
        bound = f"Ice Lake {ice:.1f}; Zen 4 {zen:.1f}"
    counts = [multiply, add, root, other, loads / vectors, len(code) / vectors]
    return f"| {backend.name} | {' | '.join(f'{count:.2f}' for count in counts)} | {bound} |\n"


def excerpt(loop: list[str], length: int) -> str:
    """The start of an AVX2 loop, without the noise of labels, operand sizes and constants' symbols."""
    code = [line for line in loop if not line.endswith(":")]
    code = [re.sub(r"[a-z]+word ptr ", "", re.sub(r"rip \+ [^\]]+", "constant", line)) for line in code]
    shown = [re.sub(r"\.L\w+", "start", line) for line in code[:length]]
    rest = [f"; and {len(code) - length} more instructions"] if len(code) > length else []
    return "```asm\n" + "\n".join(shown + rest) + "\n```\n"


def loops_of(page: Path) -> list[Loop]:
    settings = SETTINGS.search(page.read_text("utf-8"))
    if not settings:
        sys.exit(f"{page.name} does not say which loops it is about; README.md has the form")
    tables: list[dict[str, Any]] = tomllib.loads(settings[1])["loop"]
    return [Loop(**table) for table in tables]


def section(wanted: Loop, listings: list[list[str]]) -> str:
    """A loop's budget on each backend, and an excerpt for the first."""
    text = f"\n## {wanted.title}\n\n"
    text += f"| For one vector | {' | '.join(CLASSES)} | loads | instructions | bound in slots |\n|{'---|' * 8}\n"
    text += "".join(row(*each) for each in zip(BACKENDS, listings, wanted.vectors, strict=True))
    return text + (f"\nOn AVX2:\n\n{excerpt(listings[0], wanted.excerpt)}" if wanted.excerpt else "")


def main() -> None:
    pages = {path.stem: path for path in sorted(HERE.glob("*.md")) if path.name != "README.md"}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", metavar="PAGE", help=f"some of {', '.join(pages)}; all by default")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="only confirm that each loop has vector FMAs and no call")
    mode.add_argument("--listing", choices=[b.name for b in BACKENDS], help="only print the whole loops of a backend")
    arguments = parser.parse_args()
    if unknown := set(arguments.pages) - set(pages):
        parser.error(f"there is no page {', '.join(unknown)}; there are {', '.join(pages)}")
    backends = [backend for backend in BACKENDS if arguments.listing in (None, backend.name)]
    sources = {target: assembly(target) for target in {backend.target for backend in backends}}
    for name in arguments.pages or pages:
        text = pages[name].read_text("utf-8").split(MARK)[0] + MARK + "\n"
        for wanted in loops_of(pages[name]):
            found = {f: [hot_loop(sources[b.target], b, wanted, f) for b in backends] for f in wanted.functions}
            if arguments.listing:
                for function, (listing,) in found.items():
                    print(f"; {wanted.title}, in {function}", *listing, "", sep="\n")
            elif not arguments.check:
                text += section(wanted, next(iter(found.values())))
        if not arguments.listing:
            print(f"{name}: vector FMAs and no calls, on every backend")
            if not arguments.check:
                pages[name].write_text(text, "utf-8")


if __name__ == "__main__":
    main()
