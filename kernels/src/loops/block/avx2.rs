//! [`Lanes::sum_chunks`] in assembly. It needs all sixteen registers, and at that pressure the
//! compiler spills a running sum or not by luck, at a cost of up to half the speed.
//!
//! Six registers hold the terms in flight, six the lowest levels of the phase, and four the first
//! sums. The rest of those are slow, and stay in memory. A geometric amplitude has two sums, and its
//! ratio in place of the third.

use super::{Chunk, GROUP, Lanes, MEAN, RATIO, SHAPES, SumChunks};
use crate::simd::Vector;
use crate::simd::avx2::Avx2;
use std::mem::offset_of;

/// Runs the assembly for each shape that fits the registers.
pub struct InAssembly;

impl SumChunks<Avx2> for InAssembly {
    #[inline(always)]
    fn sum_chunks<const SHAPE: usize>(lanes: &mut Lanes<Avx2, SHAPE>, chunks: &[Chunk<Avx2>], total: Avx2) -> Avx2 {
        if const { fits_registers(SHAPE) } {
            // SAFETY: the CPU has AVX2 and FMA, as the contract of `Vector` says.
            unsafe { sum(lanes, chunks, total) }
        } else {
            lanes.sum_chunks(chunks, total)
        }
    }
}

/// Whether the assembly serves this shape.
const fn fits_registers(shape: usize) -> bool {
    let (phase, amplitude) = (SHAPES[shape].phase, SHAPES[shape].amplitude);
    phase.fast <= 6 && phase.chunk <= 8 && amplitude.fast <= 3 && amplitude.chunk <= 4
}

/// What has no register.
#[repr(C)]
struct Memory {
    /// Levels 6 to 8.
    levels: [Avx2; 3],
    /// Sum 4. It takes each value of sum 3 a step early, and so the last one too.
    sum: Avx2,
    /// The means of sums 1 to 4.
    means: [Avx2; 4],
    total: Avx2,
}

/// Lines of assembly, if a condition on the shape holds.
macro_rules! when {
    ($condition:expr => $($line:expr),*) => { concat!(".if ", $condition, "\n", $($line, "\n",)* ".endif\n") };
}

/// Adds to a vector in memory, by way of a free register.
macro_rules! add_to {
    ($add:literal, $place:literal, $addend:literal, $free:literal) => {
        concat!(
            "vmovapd ", $free, ", ", $place, "\n", $add, " ", $free, ", ", $free, ", ", $addend, "\n", "vmovapd ",
            $place, ", ", $free
        )
    };
}

/// One step. The finished term's register takes the new argument, the old argument's takes the
/// finished term, and the old value's takes the new one. So all are back in place after a group.
/// The lines in `$between` may use the old value's register.
#[rustfmt::skip]
macro_rules! step {
    ($sums:literal, $add:literal, [$finished:literal, $newest:literal, $young:literal, $old:literal],
     [$young_value:literal, $old_value:literal], $between:expr) => {concat!(
        when!(concat!($sums, " >= 3") => "vaddpd {s3}, {s3}, {s2}"),
        when!(concat!($sums, " >= 2") => "vaddpd {s2}, {s2}, {s1}"),
        when!("{sums} == 1" => "vfmadd213pd {s1}, {s2}, {s0}"),
        when!("{sums} >= 2" => "vaddpd {s1}, {s1}, {s0}"),
        $add, " {s0}, ", $finished, ", ", $finished, "\n",
        "vfmadd213pd ", $old_value, ", ", $old, ", [{constants} + 7 * 32]\n",
        "vfmadd213pd ", $young_value, ", ", $young, ", [{constants} + 5 * 32]\n",
        "vpsrlq ", $finished, ", {l0}, 12\n",
        "vpor ", $finished, ", ", $finished, ", [{constants}]\n",
        "vsubpd ", $finished, ", ", $finished, ", [{constants} + 32]\n",
        "vpaddq {l0}, {l0}, {l1}\n",
        "vpaddq {l1}, {l1}, {l2}\n",
        "vpaddq {l2}, {l2}, {l3}\n",
        "vpaddq {l3}, {l3}, {l4}\n",
        when!("{fast} >= 5" => "vpaddq {l4}, {l4}, {l5}"),
        when!("{fast} >= 6" => "vpaddq {l5}, {l5}, [{memory}]"),
        "vfmadd213pd ", $old, ", ", $old_value, ", [{constants} + 8 * 32]\n",
        $between,
        "vmovapd ", $old_value, ", [{constants} + 3 * 32]\n",
        "vfmadd231pd ", $old_value, ", ", $newest, ", ", $newest, "\n",
        "vfmadd213pd ", $finished, ", ", $finished, ", [{constants} + 2 * 32]\n",
        "vfmadd213pd ", $young_value, ", ", $young, ", [{constants} + 6 * 32]\n",
        "vfmadd213pd ", $old_value, ", ", $newest, ", [{constants} + 4 * 32]\n",
    )};
}

/// A group of steps. The lines in `$last` may use register v.
#[rustfmt::skip]
macro_rules! group {
    ($($last:expr),*) => {concat!(
        step!("{sums}", "vfmadd231pd", ["{a}", "{b}", "{c}", "{d}"], ["{v}", "{w}"], ""),
        step!("{fast_sums}", "vfnmadd231pd", ["{d}", "{a}", "{b}", "{c}"], ["{w}", "{v}"], ""),
        step!("{fast_sums}", "vfmadd231pd", ["{c}", "{d}", "{a}", "{b}"], ["{v}", "{w}"], ""),
        step!("{fast_sums}", "vfnmadd231pd", ["{b}", "{c}", "{d}", "{a}"], ["{w}", "{v}"], concat!(
            when!("{sums} >= 4" => add_to!("vaddpd", "[{memory} + {sum}]", "{s3}", "{v}")),
            $($last,)*
        )),
    )};
}

#[inline]
#[target_feature(enable = "avx2,fma")]
#[rustfmt::skip]
fn sum<const SHAPE: usize>(lanes: &mut Lanes<Avx2, SHAPE>, chunks: &[Chunk<Avx2>], total: Avx2) -> Avx2 {
    if chunks.is_empty() {
        return total;
    }
    let (terms, [l0, l1, l2, l3, l4, l5, l6, l7, l8, ..]) = (&mut lanes.terms, &mut lanes.integers);
    let [_, m1, m2, m3, m4, ..] = Lanes::<Avx2, SHAPE>::MEANS;
    let means = [Avx2::splat(m1), Avx2::splat(m2), Avx2::splat(m3), Avx2::splat(m4)];
    let mut memory = Memory { levels: [*l6, *l7, *l8], sum: Avx2::splat(0.0), means, total };
    // SAFETY: the instructions need only this function's features. Besides their operands they
    // read the nine vectors of the constants and each of the chunks, of which there is at least
    // one, and they read and write `memory`. All three are `repr(C)`, of aligned vectors.
    unsafe {
        std::arch::asm!(
            "2:",
            "vpaddq {l0}, {l0}, [{chunk}]",
            "vpaddq {l1}, {l1}, [{chunk} + 32]",
            "vpaddq {l2}, {l2}, [{chunk} + 2 * 32]",
            "vpaddq {l3}, {l3}, [{chunk} + 3 * 32]",
            "vpaddq {l4}, {l4}, [{chunk} + 4 * 32]",
            when!("{degree} >= 5" => "vpaddq {l5}, {l5}, [{chunk} + 5 * 32]"),
            when!("{degree} >= 6" => add_to!("vpaddq", "[{memory}]", "[{chunk} + 6 * 32]", "{s0}")),
            when!("{degree} >= 7" => add_to!("vpaddq", "[{memory} + 32]", "[{chunk} + 7 * 32]", "{s0}")),
            when!("{degree} >= 8" => add_to!("vpaddq", "[{memory} + 2 * 32]", "[{chunk} + 8 * 32]", "{s0}")),
            "vxorpd {s0}, {s0}, {s0}",
            "vxorpd {s1}, {s1}, {s1}",
            when!("{sums} == 1" => "vmovapd {s2}, [{chunk} + {weights} + {ratio} * 32]"),
            when!("{sums} >= 2" => "vxorpd {s2}, {s2}, {s2}"),
            when!("{sums} >= 3" => "vxorpd {s3}, {s3}, {s3}"),
            when!("{sums} >= 4" => "vmovapd [{memory} + {sum}], {s0}"),
            "mov {left}, {periods}",

            ".p2align 5",
            "3:",
            ".rept {groups} - 1",
            group!(),
            ".endr",
            group!(
                when!("{fast} <= 4 && {degree} >= 5" => "vpaddq {l4}, {l4}, {l5}"),
                when!("{fast} <= 5 && {degree} >= 6" => "vpaddq {l5}, {l5}, [{memory}]"),
                when!("{degree} >= 7" => add_to!("vpaddq", "[{memory}]", "[{memory} + 32]", "{v}")),
                when!("{degree} >= 8" => add_to!("vpaddq", "[{memory} + 32]", "[{memory} + 2 * 32]", "{v}"))
            ),
            "dec {left}",
            "jnz 3b",

            "vmulpd {s0}, {s0}, [{chunk} + {weights}]",
            when!("{sums} == 1" => "vsubpd {s1}, {s1}, [{chunk} + {weights} + {mean} * 32]"),
            when!("{sums} >= 2" => "vsubpd {s1}, {s1}, [{memory} + {means}]"),
            "vfmadd231pd {s0}, {s1}, [{chunk} + {weights} + 32]",
            when!("{sums} >= 2" =>
                "vsubpd {s2}, {s2}, [{memory} + {means} + 32]",
                "vfmadd231pd {s0}, {s2}, [{chunk} + {weights} + 2 * 32]"),
            when!("{sums} >= 3" =>
                "vsubpd {s1}, {s3}, [{memory} + {means} + 2 * 32]",
                "vfmadd231pd {s0}, {s1}, [{chunk} + {weights} + 3 * 32]"),
            when!("{sums} >= 4" =>
                "vsubpd {s3}, {s3}, [{memory} + {sum}]",
                "vaddpd {s3}, {s3}, [{memory} + {means} + 3 * 32]",
                "vfnmadd231pd {s0}, {s3}, [{chunk} + {weights} + 4 * 32]"),
            add_to!("vaddpd", "[{memory} + {total}]", "{s0}", "{s1}"),
            "add {chunk}, {stride}",
            "dec {count}",
            "jnz 2b",

            fast = const SHAPES[SHAPE].phase.fast,
            degree = const SHAPES[SHAPE].phase.chunk,
            groups = const SHAPES[SHAPE].phase.period / GROUP,
            periods = const SHAPES[SHAPE].chunk / SHAPES[SHAPE].phase.period,
            sums = const if SHAPES[SHAPE].amplitude.geometric() { 1 } else { SHAPES[SHAPE].amplitude.chunk },
            fast_sums = const SHAPES[SHAPE].amplitude.fast,
            stride = const size_of::<Chunk<Avx2>>(),
            weights = const offset_of!(Chunk<Avx2>, weights),
            ratio = const RATIO,
            mean = const MEAN,
            sum = const offset_of!(Memory, sum),
            means = const offset_of!(Memory, means),
            total = const offset_of!(Memory, total),
            chunk = inout(reg) chunks.as_ptr() => _,
            count = inout(reg) chunks.len() => _,
            left = out(reg) _,
            constants = in(reg) lanes.constants,
            memory = in(reg) &raw mut memory,
            a = inout(ymm_reg) terms.finished.0, b = inout(ymm_reg) terms.newest.0,
            c = inout(ymm_reg) terms.young.0.0, v = inout(ymm_reg) terms.young.1.0,
            d = inout(ymm_reg) terms.old.0.0, w = inout(ymm_reg) terms.old.1.0,
            l0 = inout(ymm_reg) l0.0, l1 = inout(ymm_reg) l1.0, l2 = inout(ymm_reg) l2.0,
            l3 = inout(ymm_reg) l3.0, l4 = inout(ymm_reg) l4.0, l5 = inout(ymm_reg) l5.0,
            s0 = out(ymm_reg) _, s1 = out(ymm_reg) _, s2 = out(ymm_reg) _, s3 = out(ymm_reg) _,
            options(nostack),
        );
    }
    [*l6, *l7, *l8] = memory.levels;
    memory.total
}
