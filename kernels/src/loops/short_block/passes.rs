//! The terms of one vector of blocks, from their coefficients. Each lane has a block.
//!
//! The terms at +x and −x share their work: a polynomial's even and odd halves are found once, and
//! then added and subtracted. So a *step* gives two terms, and each degree costs it one multiply-add.
//!
//! A step is one chain of some 60 cycles, of which the CPU can overlap too few, and it would need
//! twice AVX2's registers. So it is split into three passes over the block, which hand on their
//! results through the first-level cache. Each pass is short, and keeps its constants in registers.

use super::Coefficients;
use super::layout::{BLOCKS, LONGEST, MAX_DEGREE};
use crate::loops::cosine::{SQUARE_MEAN, SQUARE_SCALE, half_cosine};
use crate::loops::hints::{align_stack, unrolled};
use crate::simd::{MAX_LANES, Pack, Vector};
use crate::terms::Output;
use std::mem::MaybeUninit;

/// x^k for x = ½, 3/2, …. Row k holds order k. Reading a power costs less than a multiplication.
static POWERS: [[f64; LONGEST]; MAX_DEGREE - 2] = {
    let (mut table, mut cell) = ([[1.0; LONGEST]; MAX_DEGREE - 2], LONGEST);
    while cell < (MAX_DEGREE - 2) * LONGEST {
        let (k, step) = (cell / LONGEST, cell % LONGEST);
        table[k][step] = table[k - 1][step] * (step as f64 + 0.5);
        cell += 1;
    }
    table
};

/// What one pass leaves for the next, for one step: a value for +x, and one for −x.
type Step<V> = Pack<V, 2>;

/// The sum of a set's terms. With an output, it adds each term to its place there instead, and returns 0.
#[inline(always)]
pub fn run<V: Vector, const DEGREE: usize>(steps: usize, coefficients: &Coefficients, mut output: Output) -> f64 {
    align_stack();
    // To clear this memory would take as long as a set of the shortest blocks.
    let mut memory = [MaybeUninit::uninit(); LONGEST];
    let mut sum = V::splat(0.0);
    for block in (0..BLOCKS).step_by(V::LANES) {
        let values = phases::<V, DEGREE>(coefficients, block, &mut memory[..steps]);
        half_cosines(values);
        match &mut output {
            None => sum = sum.add(weighted_sum::<V, DEGREE>(coefficients, block, values)),
            Some(terms) => add_terms::<V, DEGREE>(coefficients, block, values, &mut terms[2 * steps * block..]),
        }
    }
    sum.total() * SQUARE_SCALE
}

/// The first pass: the phases, in turns, reduced to a few.
///
/// The quadratic part steps by differences in integers, which wrap at one turn for free. The term at
/// −x gets half a turn more, and a minus sign later. A bias in the cosine then cancels in each step.
#[inline(always)]
fn phases<'a, V: Vector, const DEGREE: usize>(
    Coefficients { quadratic, carrier, phase, .. }: &Coefficients,
    block: usize,
    memory: &'a mut [MaybeUninit<Step<V>>],
) -> &'a mut [Step<V>] {
    const QUARTER_TURN: u64 = 1 << 62;
    let even = V::load_integers(&carrier.even.0[block..]).add_integers(quadratic.even.load(block));
    let odd = V::load_integers(&carrier.odd.0[block..]).add_integers(quadratic.odd.load(block));
    let curvature = V::load_integers(&carrier.curvature.0[block..]).add_integers(quadratic.curvature.load(block));
    let (mut even_rise, odd_rise) = (curvature, odd.add_integers(odd));
    let mut even = even.add_integers(V::splat_integer(QUARTER_TURN));
    let mut odd = odd.add_integers(V::splat_integer(QUARTER_TURN.wrapping_neg()));
    let mut c = [V::splat(0.0); MAX_DEGREE + 1];
    unrolled!(k in 3..DEGREE + 1 => c[k] = phase[k].load(block));
    for step in 0..memory.len().min(LONGEST) {
        // Horner's rule in x² on the two halves, which leaves them in c₃ and c₄.
        let (mut c, square) = (c, V::splat(POWERS[2][step]));
        unrolled!(k in (3..DEGREE - 1).rev() => c[k] = c[k + 2].mul_add(square, c[k]));
        let odd_half = c[3].mul_add(V::splat(POWERS[3][step]), odd.to_turns());
        let even_half = c[4].mul_add(V::splat(POWERS[4][step]), even.to_turns());
        memory[step].write(Pack([even_half.add(odd_half), even_half.sub(odd_half)]));
        (even, odd) = (even.add_integers(even_rise), odd.add_integers(odd_rise));
        even_rise = even_rise.add_integers(curvature);
    }
    // SAFETY: the loop wrote this many steps, and `MaybeUninit` has the layout of what it holds.
    unsafe { std::slice::from_raw_parts_mut(memory.as_mut_ptr().cast(), memory.len().min(LONGEST)) }
}

/// The second pass: from each phase φ to a constant times cos πφ, up to its sign.
///
/// The whole turns come off one step ahead, which shortens the chain that the CPU must overlap.
#[inline(always)]
fn half_cosines<V: Vector>(values: &mut [V]) {
    let mut reduced = values[0].sub(values[0].round());
    for step in 1..values.len() {
        let next = values[step].sub(values[step].round());
        values[step - 1] = half_cosine(std::mem::replace(&mut reduced, next));
    }
    values[values.len() - 1] = half_cosine(reduced);
}

/// cos 2πφ/[`SQUARE_SCALE`], from what the second pass left.
#[inline(always)]
fn whole_cosines<V: Vector>(half: V) -> V {
    half.mul_add(half, V::splat(-SQUARE_MEAN))
}

/// The third pass: each block's Σ amplitude·cosine, over [`SQUARE_SCALE`], as Σ a_k·(Σ x^k·cosine).
///
/// The inner sums, the *moments*, need no amplitude, and take one multiply-add each for both terms.
#[inline(always)]
fn weighted_sum<V: Vector, const DEGREE: usize>(coefficients: &Coefficients, block: usize, values: &[Step<V>]) -> V {
    let mut moments = [V::splat(0.0); MAX_DEGREE - 2];
    for step in 0..values.len().min(LONGEST) {
        let Pack([upper, minus_lower]) = whole_cosines(values[step]);
        let by_parity = [upper.sub(minus_lower), upper.add(minus_lower)];
        moments[0] = moments[0].add(by_parity[0]);
        unrolled!(k in 1..DEGREE - 2 => moments[k] = by_parity[k % 2].mul_add(V::splat(POWERS[k][step]), moments[k]));
    }
    let mut sum = V::splat(0.0);
    unrolled!(k in (0..DEGREE - 2).rev() => sum = moments[k].mul_add(coefficients.amplitude[k].load(block), sum));
    sum
}

/// In place of the third pass: adds each term to its place, in an output that starts with these blocks.
#[inline(always)]
fn add_terms<V: Vector, const DEGREE: usize>(
    coefficients: &Coefficients,
    block: usize,
    values: &[Step<V>],
    terms: &mut [f64],
) {
    let (steps, signs) = (values.len(), Pack([V::splat(1.0), V::splat(-1.0)]));
    let mut lanes = [0.0; MAX_LANES];
    for (step, &value) in values.iter().enumerate() {
        let (x, mut amplitude) = (signs.mul(Pack::splat(POWERS[1][step])), Pack::splat(0.0));
        for row in coefficients.amplitude[..DEGREE - 2].iter().rev() {
            amplitude = amplitude.mul_add(x, Pack([row.load(block); 2]));
        }
        amplitude.mul(signs).mul(Pack::splat(SQUARE_SCALE)).mul(whole_cosines(value)).store(&mut lanes);
        for (lane, terms) in terms.chunks_exact_mut(2 * steps).take(V::LANES).enumerate() {
            terms[steps + step] += lanes[lane];
            terms[steps - 1 - step] += lanes[V::LANES + lane];
        }
    }
}
