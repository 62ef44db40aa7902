#!/usr/bin/env python3
"""Regenerate the listings and counts in these pages, from a release build for x86-64 and AArch64.

It needs the Rust targets for both, and llvm-mca for NEON's estimate. With --check it writes
nothing, and exits 1 unless every hot loop holds vector FMAs and no calls.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
MARK = "<!-- Written by update.py from here on. -->"


class Backend(NamedTuple):
    name: str
    target: str
    lanes: int
    fma: str


class Page(NamedTuple):
    name: str
    # Each function, with the least FMAs in its loop. The first is listed, and the others are only checked.
    functions: dict[str, int]
    # The loop is the shortest with those FMAs that matches this.
    landmark: str
    # The vectors that one turn of it works on, for AVX2, AVX-512 and NEON.
    vectors: tuple[int, int, int]


BACKENDS = [
    Backend("avx2", "x86_64-unknown-linux-gnu", 4, r"vfn?m(add|sub)\d+pd.*ymm"),
    Backend("avx512", "x86_64-unknown-linux-gnu", 8, r"vfn?m(add|sub)\d+pd.*zmm"),
    Backend("neon", "aarch64-unknown-linux-gnu", 2, r"fml[as]\s+v\d+\.2d"),
]
# The steps in one turn of the block loop, for each shape.
STEPS = {1: 16, 0: 16, 2: 8, 3: 4, 4: 4, 5: 4, 6: 4, 7: 4, 8: 4}
PAGES = [
    Page("rs-table", {"table_loop": 40}, r"vroundpd|vrndscalepd|frintn", (4, 4, 4)),
    Page(
        "block",
        {f"block_loop_{shape}": 8 * steps for shape, steps in STEPS.items()},
        r"(?s)^(?=.*(vaddpd|fadd))(?=.*(vpsrlq|vcvtqq2pd|scvtf))",
        (16, 16, 16),
    ),
    Page("alpha-term", {"dual_loop": 140}, r"(?s)(vsqrtpd|fsqrt\s+v).*(vrsqrt|frsqrte)", (4, 4, 4)),
    Page("seam", {"seam_loop": 10}, r"vcvtu?si2sd|vcvtuqq2pd|ucvtf|vunpckhpd|vhaddpd|vshufpd", (2, 1, 2)),
]
CLASSES = {
    "multiply": r"vfn?m(add|sub)|vmulpd|fml[as]|fmul|frsqrt[es]|vrsqrt",
    "add": r"v(add|sub)pd|vround|vrndscale|vcvt|f(add|sub|neg|rint)|[su]cvtf",
    "root": r"vsqrt|vdiv|fsqrt|fdiv",
    "any pipe": r"vp(add|sub|s[lr]l|or|xor)|v(or|xor|and)p|(add|eor|shl|mov|dup)\s+v",
}


def assembly(target: str) -> str:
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


def hot_loop(source: str, backend: Backend, page: Page, function: str) -> list[str] | None:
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
        if re.search(page.landmark, "\n".join(loop))
        and sum(bool(re.match(backend.fma, line)) for line in loop) >= page.functions[function]
    ]
    return min(hot, key=len, default=None)


def neon_cycles(loop: list[str]) -> float:
    program = shutil.which("llvm-mca-19") or "llvm-mca"
    command = [program, "-mtriple=aarch64", "-mcpu=neoverse-n1", "-iterations=100"]
    report = subprocess.run(command, input="\n".join(loop), capture_output=True, text=True, check=True).stdout
    return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0]) / 100


def row(backend: Backend, loop: list[str], vectors: int) -> str:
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    sources = {target: assembly(target) for target in {backend.target for backend in BACKENDS}}
    for page in PAGES:
        table = f"| For one vector | {' | '.join(CLASSES)} | loads | instructions | bound in slots |\n|{'---|' * 8}\n"
        listings = ""
        for backend, vectors in zip(BACKENDS, page.vectors, strict=True):
            loops = [hot_loop(sources[backend.target], backend, page, function) for function in page.functions]
            for function, loop in zip(page.functions, loops, strict=True):
                if not loop or any(re.match(r"call|blr? ", line) for line in loop):
                    print(
                        f"{backend.name} {function}: {'it has a call' if loop else 'no loop of vector FMAs'}",
                        file=sys.stderr,
                    )
                    return 1
            if not check and loops[0]:
                table += row(backend, loops[0], vectors)
                listings += f"\n## {backend.name}\n\n```asm\n" + "\n".join(loops[0]) + "\n```\n"
        path = HERE / f"{page.name}.md"
        if not check:
            path.write_text(f"{path.read_text('utf-8').split(MARK)[0]}{MARK}\n\n{table}{listings}", "utf-8")
        print(f"{page.name}: vector FMAs and no calls, on every backend")
    return 0


if __name__ == "__main__":
    sys.exit(main())
