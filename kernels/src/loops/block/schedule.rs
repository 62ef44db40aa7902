//! What changes from one chunk to the next, worked out ahead so that the steps keep their registers.

use super::basis::{Basis, Matrix, alternating_moments};
use super::shape::{DIFFERENCES, Degrees, GROUP, ORDERS, SHAPES, Shape};
use super::{BlockSet, LANES};
use crate::arithmetic::power_of_two;
use crate::loops::cosine::{SQUARE_MEAN, SQUARE_SCALE};
use crate::loops::hints::unrolled;
use crate::simd::{ROUNDER, Vector};

/// The levels of the phase, and of the amplitude, in the shape that has the most.
const CARRIES: usize = 11;
const WEIGHTS: usize = 7;
const _: () = {
    let mut index = 0;
    while index < SHAPES.len() {
        assert!(SHAPES[index].phase.chunk < CARRIES && SHAPES[index].amplitude.chunk < WEIGHTS);
        index += 1;
    }
    assert!(RATIO < WEIGHTS && MEAN < WEIGHTS);
};

/// One chunk's share of the schedule.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Chunk<V> {
    /// The integers to add to the phase's levels at its start. The terms that it starts are a group
    /// ahead of those that it adds.
    pub carries: [V; CARRIES],
    /// The amplitude's levels, for a walk back from its end.
    pub weights: [V; WEIGHTS],
}

/// A geometric amplitude has two levels. The next weights are its ratio, and what the mean of a
/// squared cosine adds to its second sum.
pub const RATIO: usize = 2;
pub const MEAN: usize = 3;

impl<V: Vector> Chunk<V> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { carries: [V::splat(0.0); CARRIES], weights: [V::splat(0.0); WEIGHTS] }
    }
}

/// Differences at each lane's first term, from Taylor coefficients at its anchor.
#[inline(always)]
fn differences<V: Vector>(taylor: &[[f64; LANES]; ORDERS], degree: usize, scale: f64) -> [V; ORDERS] {
    let direction = V::load(&[1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0]);
    let backwards = V::load(&[0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0]);
    let factors = [V::splat(scale), direction.mul(V::splat(scale))];
    let mut table = [V::splat(0.0); ORDERS];
    unrolled!(j in 0..degree + 1 => {
        let coefficient = V::load(&taylor[j]).mul(factors[j % 2]);
        for k in usize::from(j > 0)..j + 1 {
            table[k] = coefficient.mul_add(V::splat(DIFFERENCES[k][j] as f64), table[k]);
        }
    });
    unrolled!(k in 0..degree => table[k] = table[k + 1].mul_add(backwards, table[k]));
    table
}

/// Replaces a polynomial's coefficients with those in another basis, where row k is its polynomial k.
#[inline(always)]
fn transform<V: Vector>(table: &mut [V; ORDERS], degree: usize, rows: &Matrix) {
    unrolled!(j in 0..degree + 1 => {
        for k in 0..j {
            table[k] = table[j].mul_add(V::splat(rows[j][k]), table[k]).pinned();
        }
        table[j] = table[j].mul(V::splat(rows[j][j]));
    });
}

/// Moves a polynomial on to the next chunk's basis.
#[inline(always)]
fn jump<V: Vector>(table: &mut [V; ORDERS], degrees: Degrees, basis: &Basis) {
    transform(table, degrees.chebyshev, &basis.jump);
    unrolled!(k in degrees.chebyshev..degrees.block => table[k] = table[k].add(table[(k + 1) % ORDERS]));
}

/// The nearest whole number, as an integer and as a double.
#[inline(always)]
fn nearest<V: Vector>(value: V) -> (V, V) {
    let (rounder, unbias) = (V::splat(ROUNDER), V::load_integers(&[ROUNDER.to_bits().wrapping_neg(); LANES]));
    let rounded = value.add(rounder);
    (rounded.add_integers(unbias), rounded.sub(rounder))
}

/// Subtracts what this much of level k gives.
#[inline(always)]
fn take_level<V: Vector>(table: &mut [V; ORDERS], k: usize, amount: V, basis: &Basis) {
    for j in (0..k).rev() {
        if basis.levels[k][j] != 0.0 {
            table[j] = amount.sub_product(V::splat(basis.levels[k][j]), table[j]).pinned();
        }
    }
    table[k] = table[k].sub(amount);
}

/// A shape's two bases. They stand apart from [`Schedule`], so that the compiler works them out once
/// and not again for each backend.
struct Bases<const SHAPE: usize>;

impl<const SHAPE: usize> Bases<SHAPE> {
    const PHASE: Basis = Basis::new(SHAPES[SHAPE].phase, SHAPES[SHAPE].chunk, GROUP, false);
    const AMPLITUDE: Basis = Basis::new(SHAPES[SHAPE].amplitude, SHAPES[SHAPE].chunk, 0, true);
}

/// The amplitude, and the part of the phase that is not in the integers, in the next chunk's basis.
pub struct Schedule<V, const SHAPE: usize> {
    /// In units of 2^-64 turn.
    phase: [V; ORDERS],
    amplitude: [V; ORDERS],
}

impl<V: Vector, const SHAPE: usize> Schedule<V, SHAPE> {
    const IS: Shape = SHAPES[SHAPE];
    const PHASE: Basis = Bases::<SHAPE>::PHASE;
    const AMPLITUDE: Basis = Bases::<SHAPE>::AMPLITUDE;

    /// Also carries into the phase's levels all that the first group needs.
    #[inline(always)]
    pub fn new(set: &BlockSet, levels: &mut [V; ORDERS]) -> Self {
        let mut phase = differences::<V>(&set.phase, Self::IS.phase.block, power_of_two(64));
        unrolled!(k in 0..Self::IS.phase.chunk + 1 => phase[k] = phase[k].add(V::load(&set.residuals[k])));
        for k in 0..GROUP {
            let (integer, whole) = nearest(phase[k]);
            (levels[k], phase[k]) = (levels[k].add_integers(integer), phase[k].sub(whole));
        }
        transform(&mut phase, Self::IS.phase.block, &Self::PHASE.differences);
        let mut amplitude = differences(&set.amplitude, Self::IS.amplitude.block, SQUARE_SCALE);
        transform(&mut amplitude, Self::IS.amplitude.block, &Self::AMPLITUDE.differences);
        Self { phase, amplitude }
    }

    /// Fits a chunk's amplitude with a constant plus a geometric series. For a ratio 1 + ε, each
    /// of the series' differences is ε times the one below.
    #[inline(always)]
    fn fit_ratio(&self, weights: &mut [V; WEIGHTS]) {
        let means =
            const { alternating_moments(Degrees { chunk: 3, ..Self::IS.amplitude }, Self::IS.chunk, SQUARE_MEAN) };
        let mut left = self.amplitude;
        let inverse = V::splat(1.0).div(left[1]);
        let third = left[2].mul(left[2]).mul(inverse);
        take_level(&mut left, 3, third, &Self::AMPLITUDE);
        let epsilon = left[2].mul(inverse);
        (weights[0], weights[1]) = (left[0], left[1]);
        weights[RATIO] = epsilon.add(V::splat(1.0));
        weights[MEAN] = epsilon.polynomial(&means[1..4]);
    }

    /// Fills in the next chunks.
    ///
    /// From the highest level down, each takes the nearest integer, and those below it make up
    /// for the rest as well as they can. That triples the steps that a chunk can have.
    #[inline(always)]
    pub fn fill(&mut self, chunks: &mut [Chunk<V>]) {
        let Shape { phase, amplitude, .. } = Self::IS;
        for chunk in chunks {
            unrolled!(k in (0..phase.chunk + 1).rev() => {
                let (integer, whole) = nearest(self.phase[k]);
                chunk.carries[k] = integer;
                take_level(&mut self.phase, k, whole, &Self::PHASE);
            });
            jump(&mut self.phase, phase, &Self::PHASE);
            if amplitude.geometric() {
                self.fit_ratio(&mut chunk.weights);
            } else {
                let mut left = self.amplitude;
                unrolled!(k in (0..amplitude.chunk + 1).rev() => {
                    chunk.weights[k] = left[k];
                    take_level(&mut left, k, chunk.weights[k], &Self::AMPLITUDE);
                });
            }
            jump(&mut self.amplitude, amplitude, &Self::AMPLITUDE);
        }
    }
}
