//! The cell loop: Z between each two neighbouring samples as a polynomial, and the root of that.
//!
//! A *cell* runs from one sample to the next, as x goes from −1 to 1. Z is band-limited and sampled at
//! twice its Nyquist rate, so
//!
//! ```text
//! Z(x) = Σ Z_j·sinc(d_j)·exp(½π·TAPS·(√(1 − (d_j/TAPS)²) − 1))
//! ```
//!
//! where d_j is the distance to sample j, in samples. Each weight is a fixed polynomial in x, so the
//! coefficients c_k of the cell's polynomial p are fixed sums of 40 samples: see [`cell_polynomial`].
//!
//! A polynomial keeps one sign on the cell if its constant outweighs its other coefficients together.
//! Two such tests settle all but about 4% of the cells:
//!
//! | If this keeps one sign | then p has |
//! |---|---|
//! | c₁·p′ − 2c₂·p | At most one root, since p′ has that one sign at every root. The two factors cancel the term in x, and leave a constant that is large for any wave |
//! | p″ | One root if its ends differ in sign, and none if they agree and it bulges away from 0 |
//!
//! The tuned form differs from the one in `plain.rs` in two ways:
//! - Each lane has a cell of its own, so that a tap is one unaligned load.
//! - Every lane takes the same few steps of Halley's method, whether its cell has a root or not. That
//!   is cheaper than sorting the cells. A root that has not converged by then is left to the caller.

use super::constants::FILTER;
use crate::simd::{Pack, Vector};

/// The samples on each side of a cell that its polynomial reads. It is then good to exp(−π·TAPS/2).
pub const TAPS: usize = FILTER.len();
/// The coefficients of a cell's polynomial.
pub const COEFFICIENTS: usize = FILTER[0].len();
/// The cells that the loop takes at once: one for each bit of a mask.
pub const CELL_SET: usize = u32::BITS as usize;
/// A step of Halley's method is the last if it and its relative correction are both below this. What
/// it then leaves is about the cube, 1e-18.
pub const CONVERGED: f64 = 1e-6;
/// The steps before the last. Each costs a tenth of the loop's time. Near t = 3e11, one leaves 58% of
/// the roots unconverged, and two leave 0.2%.
const HALLEY_STEPS: usize = 2;
/// The vectors that take those steps together, which hides the latency of Horner's rule.
const PACK: usize = 4;
const _: () = assert!(COEFFICIENTS.is_multiple_of(2) && CELL_SET.is_multiple_of(PACK * super::fft::ROW));

/// A polynomial on [−1, 1], the constant first.
pub type Cell = [f64; COEFFICIENTS];
/// The samples that a set reads. Its first cell starts at index `TAPS` − 1.
pub type SetSamples = [f64; CELL_SET + 2 * TAPS - 1];

/// What is known of consecutive cells. A cell in neither mask has no root.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct CellSet {
    /// For each power of x, its coefficient in each cell.
    pub coefficients: [[f64; CELL_SET]; COEFFICIENTS],
    /// The x of a solved cell's root.
    pub root: [f64; CELL_SET],
    /// The derivative by x there.
    pub slope: [f64; CELL_SET],
    /// Half the second derivative there.
    pub curve: [f64; CELL_SET],
    /// A bit for each cell that has exactly one root, which was found.
    pub solved: u32,
    /// A bit for each cell that the loop could not settle.
    pub open: u32,
}

/// The polynomial of the cell in the middle of these samples, in scalar code.
///
/// The filter is symmetric. So for two samples at one distance on either side, their sum gives the
/// even coefficients and their difference the odd ones.
#[inline]
pub fn cell_polynomial(samples: &[f64; 2 * TAPS]) -> Cell {
    let mut coefficients = [0.0; COEFFICIENTS];
    // The farthest samples add the least, and so go first.
    for (tap, weights) in FILTER.iter().enumerate().rev() {
        let (left, right) = (samples[TAPS - 1 - tap], samples[TAPS + tap]);
        let pair = [right + left, right - left];
        for k in 0..COEFFICIENTS {
            coefficients[k] += weights[k] * pair[k % 2];
        }
    }
    coefficients
}

/// The even or the odd coefficients of a vector of cells. Both at once would not fit in 16 registers.
#[inline(always)]
fn filter<V: Vector, const PARITY: usize>(samples: &SetSamples, cell: usize, set: &mut CellSet) {
    let samples = &samples[cell..][..2 * TAPS - 1 + V::LANES];
    let mut sums = [V::splat(0.0); COEFFICIENTS / 2];
    for tap in (0..TAPS).rev() {
        let (left, right) = (V::load(&samples[TAPS - 1 - tap..]), V::load(&samples[TAPS + tap..]));
        let pair = if PARITY == 0 { right.add(left) } else { right.sub(left) };
        for (k, sum) in sums.iter_mut().enumerate() {
            *sum = pair.mul_add(V::splat(FILTER[tap][2 * k + PARITY]), *sum).pinned();
        }
    }
    for (k, sum) in sums.into_iter().enumerate() {
        sum.store(&mut set.coefficients[2 * k + PARITY][cell..]);
    }
}

/// By how much the constant outweighs the other coefficients, in c₁·p′ − 2c₂·p and in ½·p″.
#[inline(always)]
fn margins<V: Vector>(set: &CellSet, cell: usize) -> [V; 2] {
    let mut c = [V::splat(0.0); COEFFICIENTS + 1];
    for (vector, coefficients) in c.iter_mut().zip(&set.coefficients) {
        *vector = V::load(&coefficients[cell..]);
    }
    let twice = c[2].add(c[2]);
    let (mut single, mut bend) = (twice.sub_product(c[0], c[1].mul(c[1])).abs(), c[2].abs());
    for k in 2..COEFFICIENTS {
        let of_slope = c[k + 1].mul(V::splat((k + 1) as f64));
        single = single.sub(twice.sub_product(c[k], c[1].mul(of_slope)).abs());
        bend = of_slope.abs().sub_product(V::splat(0.5 * k as f64), bend);
    }
    [single, bend]
}

/// The value, the slope and half the second derivative.
#[inline(always)]
fn evaluate<V: Vector>(set: &CellSet, cell: usize, x: V) -> [V; 3] {
    let [lower @ .., top] = &set.coefficients;
    let (mut value, mut slope, mut curve) = (V::load(&top[cell..]), V::splat(0.0), V::splat(0.0));
    for coefficients in lower.iter().rev() {
        curve = curve.mul_add(x, slope);
        slope = slope.mul_add(x, value);
        value = value.mul_add(x, V::load(&coefficients[cell..]));
    }
    [value, slope, curve]
}

/// Seeks a root in each lane, and returns the size of the last step plus that of its relative correction.
#[inline(always)]
fn solve<V: Vector>(samples: &SetSamples, cell: usize, set: &mut CellSet) -> V {
    let (left, right) = (V::load(&samples[cell + TAPS - 1..]), V::load(&samples[cell + TAPS..]));
    // The start is the root of the parabola C + Bx + Ax² through the cell's ends and its middle. With
    // `inverse` = −2/B, that is (−2C/B)/(1 + √(1 − 4AC/B²)). From the secant's root, a fifth of the roots
    // would need one more step.
    let (half, one, constant) = (V::splat(0.5), V::splat(1.0), V::load(&set.coefficients[0][cell..]));
    let (square, inverse) = (left.add(right).mul(half).sub(constant), V::splat(4.0).div(left.sub(right)));
    let twice_linear_root = constant.mul(inverse);
    let mut x = twice_linear_root.div(one.add(square.mul(inverse).sub_product(twice_linear_root, one).sqrt()));
    for _ in 0..HALLEY_STEPS {
        let [value, slope, curve] = evaluate(set, cell, x);
        x = x.sub(value.mul(slope).div(value.sub_product(curve, slope.mul(slope))));
    }
    let [value, slope, curve] = evaluate(set, cell, x);
    let inverse = V::splat(-1.0).div(slope);
    let step = value.mul(inverse);
    let correction = step.mul(curve).mul(inverse);
    x.add(step.mul_add(correction, step)).store(&mut set.root[cell..]);
    step.add(step).mul_add(curve, slope).store(&mut set.slope[cell..]);
    curve.store(&mut set.curve[cell..]);
    step.abs().add(correction.abs())
}

#[inline(always)]
pub fn run<V: Vector>(samples: &SetSamples, set: &mut CellSet) {
    let (mut bounds, mut last_steps) = ([[0.0; CELL_SET]; 2], [0.0; CELL_SET]);
    for cell in (0..CELL_SET).step_by(V::LANES) {
        filter::<V, 0>(samples, cell, set);
        filter::<V, 1>(samples, cell, set);
        for (margin, bound) in margins::<V>(set, cell).into_iter().zip(&mut bounds) {
            margin.store(&mut bound[cell..]);
        }
    }
    for cell in (0..CELL_SET).step_by(PACK * V::LANES) {
        solve::<Pack<V, PACK>>(samples, cell, set).store(&mut last_steps[cell..]);
    }
    // These tests have no branch, because the signs of Z cannot be predicted. A NaN fails each.
    let (mut solved, mut settled) = (0, 0);
    for cell in 0..CELL_SET {
        let (starts_negative, ends_negative) = (samples[cell + TAPS - 1] < 0.0, samples[cell + TAPS] < 0.0);
        let (has_at_most_one, bends_one_way) = (bounds[0][cell] > 0.0, bounds[1][cell] > 0.0);
        let bulges_away = bends_one_way & ((set.coefficients[2][cell] < 0.0) != ends_negative);
        let is_empty = (starts_negative == ends_negative) & (has_at_most_one | bulges_away);
        // The slope's sign tells this cell's root from a neighbour's that rounding has moved inside.
        let is_found =
            (last_steps[cell] < CONVERGED) & (set.root[cell].abs() <= 1.0) & ((set.slope[cell] < 0.0) == ends_negative);
        let is_solved = (starts_negative != ends_negative) & (has_at_most_one | bends_one_way) & is_found;
        solved |= u32::from(is_solved) << cell;
        settled |= u32::from(is_solved | is_empty) << cell;
    }
    (set.solved, set.open) = (solved, !settled);
}
