//! The block loop: terms whose phase and amplitude are polynomials. RS and α terms share it.
//!
//! Each lane walks its own block, outwards from an anchor that it shares with the next lane.
//! The phase steps by forward differences in 64-bit integers, which wrap at one turn for free.
//! Those drift, so the bits below them, and the differences too small to have an integer part,
//! are kept in doubles. After each chunk of steps they jump ahead and are carried in.
//!
//! A term is found as cos 2πx = 2cos² πx − 1. Each step adds half a turn and flips the sign,
//! so the −1 and any bias of the polynomial cancel in pairs. The amplitude is applied once a
//! chunk, to repeated partial sums of the cosines (summation by parts).
//!
//! The loop is pipelined by hand: four terms are in flight, each at its own stage, so that the
//! adders and the multipliers stay busy within sixteen registers.

mod shape;

use self::shape::MAX_CHUNK;
pub use self::shape::{DIFFERENCES, ORDERS, SHAPES, Shape};
use super::Output;
use super::cosine::{SQUARE_MEAN, SQUARE_SCALE};
use crate::constants::polynomials::{COSINE_MONIC, COSINE_SHIFT};
use crate::precise::power_of_two;
use crate::simd::{ROUNDER, Vector};
use std::hint::black_box;
use std::sync::atomic::{Ordering, compiler_fence};

/// The most lanes in a vector.
pub const LANES: usize = 8;
/// The terms in flight in each lane.
const DEPTH: usize = 4;

/// One block for each lane. Lane 2a runs forwards from term (2a+1)·`steps`, and lane 2a+1 runs
/// backwards from the term before. Rows are orders and columns are lanes.
#[derive(Default)]
pub struct Batch {
    pub steps: usize,
    /// How many of the lanes·`steps` terms are wanted.
    pub count: usize,
    /// Differences of the phase at each lane's first term, in units of 2^-64 turn.
    pub integers: [[u64; LANES]; ORDERS],
    /// What those leave, in the same units.
    pub residuals: [[f64; LANES]; ORDERS],
    /// Taylor coefficients, at the anchor, of the rest of the phase (in turns).
    pub phase: [[f64; LANES]; ORDERS],
    /// Taylor coefficients of the amplitude.
    pub amplitude: [[f64; LANES]; ORDERS],
}

/// Writes out a loop of at most 14 turns, so that its arrays can stay in registers.
macro_rules! unrolled {
    ($index:ident in $range:expr => $body:expr) => {
        unrolled!(@ $index, $range, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13)
    };
    (@ $index:ident, $range:expr, $body:expr, $($value:literal)*) => {{$({
        let $index: usize = $value;
        if ($range).contains(&$index) {
            $body;
        }
    })*}};
}

/// Differences at each lane's first term, from Taylor coefficients at its anchor.
#[inline(always)]
fn differences<V: Vector>(taylor: &[[f64; LANES]; ORDERS], degree: usize, scale: f64) -> [V; ORDERS] {
    let direction = V::load(&[1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0]);
    let backwards = V::load(&[0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0]);
    let mut table = [V::splat(0.0); ORDERS];
    let mut factor = V::splat(scale);
    for (j, row) in taylor.iter().enumerate().take(degree + 1) {
        let coefficient = V::load(row).mul(factor);
        factor = factor.mul(direction);
        for k in 0..=j {
            table[k] = coefficient.mul_add(V::splat(DIFFERENCES[k][j] as f64), table[k]);
        }
    }
    for k in 0..degree {
        table[k] = table[k + 1].mul_add(backwards, table[k]);
    }
    table
}

/// Advances a table of differences by the number of steps whose binomials are given.
#[inline(always)]
fn jump<V: Vector>(table: &mut [V; ORDERS], degree: usize, binomials: &[f64; ORDERS]) {
    unrolled!(j in 1..degree + 1 => for k in 0..j {
        table[k] = table[j].mul_add(V::splat(binomials[j - k]), table[k]).pinned();
    });
}

/// What a step reads and does not change.
struct Constants<V> {
    centring: [V; 2],
    /// The cosine's shift, then its coefficients.
    cosine: [V; 7],
}

struct Lanes<'a, V, const SHAPE: usize> {
    integers: [V; ORDERS],
    residuals: [V; ORDERS],
    amplitude: [V; ORDERS],
    constants: &'a Constants<V>,
    /// The terms in flight, the newest first: each polynomial's argument, and its value so far.
    arguments: [V; DEPTH],
    values: [V; DEPTH],
}

impl<'a, V: Vector, const SHAPE: usize> Lanes<'a, V, SHAPE> {
    const IS: Shape = SHAPES[SHAPE];
    const BINOMIALS: [f64; ORDERS] = Self::IS.binomials();
    const AHEAD: [[f64; ORDERS]; ORDERS] = Self::IS.economiser(0.0);
    const BEHIND: [[f64; ORDERS]; ORDERS] = Self::IS.economiser(-(Self::IS.chunk as f64));
    const MEANS: [f64; ORDERS] = Self::IS.alternating_sums();

    #[inline(always)]
    fn new(batch: &Batch, constants: &'a Constants<V>) -> Self {
        let mut integers = [V::splat(0.0); ORDERS];
        let mut residuals = differences::<V>(&batch.phase, Self::IS.outer, power_of_two(64));
        unrolled!(k in 0..Self::IS.inner + 1 => {
            integers[k] = V::load_integers(&batch.integers[k]);
            residuals[k] = residuals[k].add(V::load(&batch.residuals[k]));
        });
        integers[0] = integers[0].add_integers(V::load_integers(&[V::CENTRE; LANES]));
        integers[1] = integers[1].add_integers(V::load_integers(&[1 << 63; LANES]));
        let amplitude = differences(&batch.amplitude, Self::IS.amplitude, SQUARE_SCALE);
        let idle = [V::splat(0.0); DEPTH];
        Self { integers, residuals, amplitude, constants, arguments: idle, values: idle }
    }

    /// Carries the residuals in, and moves what is left of them to the end of the next chunk.
    ///
    /// From the highest order down, what a difference cannot take is passed to those below it,
    /// as the nearest polynomial of lower degree. That triples the steps that a chunk can have.
    #[inline(always)]
    fn carry(&mut self) {
        let rounder = V::splat(ROUNDER);
        let unbias = V::load_integers(&[ROUNDER.to_bits().wrapping_neg(); LANES]);
        let mut wanted = self.residuals;
        unrolled!(down in 0..Self::IS.inner + Self::IS.economised + 1 => {
                    let k = (Self::IS.inner + Self::IS.economised).saturating_sub(down);
                    let mut left = wanted[k];
                    if k <= Self::IS.inner {
                        let rounded = left.add(rounder);
                        self.integers[k] = self.integers[k].add_integers(rounded.add_integers(unbias));
                        self.residuals[k] = self.residuals[k].sub(rounded.sub(rounder));
                        left = left.sub(rounded.sub(rounder));
                    }
                    if k > 3 {
                        for (lower, &weight) in wanted[..k].iter_mut().zip(&Self::AHEAD[k]) {
        *lower = left.mul_add(V::splat(weight), *lower);
        }
                    }
                });
        jump(&mut self.residuals, Self::IS.outer, &Self::BINOMIALS);
    }

    /// Moves the amplitude to the end of the next chunk, and gives its differences there,
    /// brought down to the degree that a chunk has.
    #[inline(always)]
    fn next_amplitude(&mut self) -> [V; ORDERS] {
        jump(&mut self.amplitude, Self::IS.amplitude, &Self::BINOMIALS);
        let mut short = self.amplitude;
        for top in (Self::IS.moments + 1..Self::IS.moments + Self::IS.economised + 1).rev() {
            unrolled!(k in 0..top => short[k] = short[top].mul_add(V::splat(Self::BEHIND[top][k]), short[k]));
        }
        short
    }

    /// Starts one term, takes three more two coefficients further through the polynomial of
    /// [`half_cosine`](super::cosine::half_cosine), and returns the one started `DEPTH` steps ago.
    #[inline(always)]
    fn step(&mut self) -> V {
        if V::FEW_REGISTERS {
            // Leave the constants in memory, where an instruction reads them at no cost.
            compiler_fence(Ordering::SeqCst);
        }
        let (arguments, values, coefficients) = (&mut self.arguments, &mut self.values, &self.constants.cosine);
        let finished = values[DEPTH - 1];
        for stage in (1..DEPTH).rev() {
            arguments[stage] = arguments[stage - 1];
            values[stage] = values[stage - 1].mul_add(arguments[stage], coefficients[2 * stage - 1]).pinned();
        }
        let x = self.integers[0].centred(&self.constants.centring).pinned();
        for k in 0..Self::IS.inner {
            self.integers[k] = self.integers[k].add_integers(self.integers[k + 1]).pinned();
        }
        arguments[0] = x.mul_add(x, coefficients[0]).pinned();
        values[0] = arguments[0];
        for stage in (1..DEPTH).rev() {
            values[stage] = values[stage].mul_add(arguments[stage], coefficients[2 * stage]).pinned();
        }
        finished
    }

    /// Adds `DEPTH` terms to the repeated partial sums.
    #[inline(always)]
    fn add_terms(&mut self, sums: &mut [V; ORDERS]) {
        for i in 0..DEPTH {
            let cosine = self.values[DEPTH - 1];
            let sum = if i % 2 == 0 { cosine.mul_add(cosine, sums[0]) } else { cosine.sub_product(cosine, sums[0]) };
            sums[0] = sum.pinned();
            for k in 0..Self::IS.moments {
                sums[k + 1] = sums[k + 1].add(sums[k]).pinned();
            }
            self.step();
        }
    }

    /// Each lane's sum over the next chunk.
    #[inline(always)]
    fn sum_chunk(&mut self) -> V {
        let mut sums = [V::splat(0.0); ORDERS];
        for _ in 0..black_box(Self::IS.chunk / DEPTH - 1) {
            self.add_terms(&mut sums);
        }
        self.carry();
        self.add_terms(&mut sums);
        let weights = self.next_amplitude();
        let mut total = sums[0].mul(weights[0]);
        unrolled!(k in 1..Self::IS.moments + 1 => {
            let sum = sums[k].sub(V::splat(Self::MEANS[k] * SQUARE_MEAN));
            total = if k.is_multiple_of(2) { sum.mul_add(weights[k], total) } else { sum.sub_product(weights[k], total) };
        });
        total
    }

    /// The terms of a chunk, with the amplitudes that `sum_chunk` would give them.
    #[inline(always)]
    fn store_chunk(&mut self, terms: &mut [[f64; LANES]]) {
        for (step, row) in terms.iter_mut().enumerate() {
            if step == Self::IS.chunk - DEPTH {
                self.carry();
            }
            let (cosine, sign) = (self.step(), V::splat(if step % 2 == 0 { -1.0 } else { 1.0 }));
            cosine.sub_product(cosine, V::splat(SQUARE_MEAN)).mul(sign).store(row);
        }
        let mut amplitude = self.next_amplitude();
        for row in terms.iter_mut().rev() {
            for k in (0..Self::IS.moments).rev() {
                amplitude[k] = amplitude[k].sub(amplitude[k + 1]);
            }
            V::load(row).mul(amplitude[0]).store(row);
        }
    }
}

/// Hands the wanted terms of a chunk that starts `done` steps in to the output, or adds them.
#[inline(never)]
fn deliver(batch: &Batch, lanes: usize, done: usize, terms: &[[f64; LANES]], output: &mut Output) -> f64 {
    let mut sum = 0.0;
    for lane in 0..lanes {
        let anchor = (lane | 1) * batch.steps;
        for (step, row) in (done..batch.steps).zip(terms) {
            let index = if lane % 2 == 0 { anchor + step } else { anchor - 1 - step };
            match output {
                _ if index >= batch.count => {}
                Some(output) => output[index] = row[lane],
                None => sum += row[lane],
            }
        }
    }
    sum
}

#[inline(always)]
pub fn run<V: Vector, const SHAPE: usize>(batch: &Batch, mut output: Output) -> f64 {
    let chunk = SHAPES[SHAPE].chunk;
    let mut constants = Constants { centring: V::centring(), cosine: [V::splat(COSINE_SHIFT); 7] };
    for (vector, coefficient) in constants.cosine[1..].iter_mut().zip(COSINE_MONIC) {
        *vector = V::splat(coefficient);
    }
    let mut lanes = Lanes::<V, SHAPE>::new(batch, if V::FEW_REGISTERS { black_box(&constants) } else { &constants });
    lanes.carry();
    for _ in 0..DEPTH {
        lanes.step();
    }
    let unwanted = V::LANES * batch.steps - batch.count;
    let whole_chunks = if output.is_some() { 0 } else { batch.steps.saturating_sub(unwanted) / chunk };
    let mut total = V::splat(0.0);
    for _ in 0..whole_chunks {
        total = total.add(lanes.sum_chunk());
    }
    let mut sum = total.total();
    for done in (whole_chunks * chunk..batch.steps).step_by(chunk) {
        let mut terms = [[0.0; LANES]; MAX_CHUNK];
        lanes.store_chunk(&mut terms[..chunk]);
        sum += deliver(batch, V::LANES, done, &terms[..chunk], &mut output);
    }
    sum
}
