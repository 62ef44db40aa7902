//! The block loop: terms whose phase and amplitude are polynomials. RS and dual terms share it.
//!
//! ```text
//! Σ over a block:   A(i) · cos 2πP(i),   where i counts terms from the block's anchor
//! ```
//!
//! A and P are Taylor polynomials. Since i is an integer, P's coefficients matter only modulo 1.
//! `plain.rs` evaluates both by Horner's rule, in a dozen lines. That would cost some twenty
//! multiplications a term besides the cosine. The tuned form spends none:
//!
//! - **The phase steps by forward differences** in 64-bit integers, which wrap at one turn for free.
//!   These are its *levels*. The higher ones change so slowly that they step only once in a *period*
//!   of several terms. Each lane walks half a block, outwards from an anchor that it shares with the
//!   next lane.
//! - **Chunks keep the integers true.** They hold only P's low orders, and those are rounded, so they
//!   drift. After each *chunk* of up to 128 steps, the [`schedule`] carries in what they lack.
//! - **The cosine is a square**: cos 2πx = 2cos² πx − 1, which needs no test of the quadrant. Each step
//!   adds half a turn and flips the sign, so the −1 and any bias of the polynomial cancel in pairs.
//! - **The amplitude is applied once a chunk**, to repeated partial sums of the cosines. This is
//!   summation by parts. In some shapes the second sum is [geometric](shape::Degrees::geometric).
//! - **The loop is pipelined by hand.** A *group* of four terms is in flight, each at its own stage, so
//!   that the adders and the multipliers stay busy within sixteen registers.
//!
//! | File | Its job |
//! |---|---|
//! | `shape.rs` | The nine sets of degrees that the loop is compiled for, and the error of each |
//! | `setup.rs` | Picks the cheapest shape that is accurate, and cuts a range into block sets |
//! | `rs_curve.rs`, `dual_curve.rs` | The Taylor coefficients at an anchor, for each kind of term |
//! | `schedule.rs`, `basis.rs` | The carries and weights of each chunk, and the matrices behind them |
//! | `avx2.rs` | The inner loop in assembly |

#[cfg(target_arch = "x86_64")]
pub mod avx2;
mod basis;
#[rustfmt::skip]
mod constants;
pub mod dual_curve;
#[cfg(test)]
pub mod plain;
pub mod rs_curve;
mod schedule;
pub mod setup;
mod shape;

pub use self::basis::first_responses;
use self::schedule::Schedule;
pub use self::schedule::{Chunk, MEAN, RATIO};
use self::shape::MAX_CHUNK;
pub use self::shape::{DIFFERENCES, GROUP, ORDERS, SHAPES, Shape};
use super::cosine::{SQUARE_MEAN, UNSCALED, monic_constants};
use super::hints::{forget_constants, in_memory, unrolled};
use crate::simd::{Vector, lanes_of};
use crate::terms::Output;
use std::hint::black_box;
use std::ops::Range;

/// The most lanes in a vector.
pub const LANES: usize = 8;
/// The terms in the longest block set. Those of narrower vectors divide it.
pub const LONGEST_BLOCK_SET: u64 = (LANES * SHAPES[0].reach) as u64;
/// The chunks that are scheduled at a time. More would spare the inner loop the saving and loading of
/// its registers, but each takes up to 1152 bytes of stack and of the first-level cache.
const SCHEDULED_CHUNKS: usize = 8;

/// One block for each lane. Lane 2a runs forwards from term (2a+1)·`steps`, and lane 2a+1 runs
/// backwards from the term before. Rows are orders and columns are lanes.
#[derive(Default)]
pub struct BlockSet {
    pub steps: usize,
    /// How many of the lanes·`steps` terms are wanted.
    pub count: usize,
    /// The levels of the phase at each lane's first term, in units of 2^-64 turn.
    pub integers: [[u64; LANES]; ORDERS],
    /// The forward differences of what those leave, in the same units.
    pub residuals: [[f64; LANES]; ORDERS],
    /// Taylor coefficients, at the anchor, of the rest of the phase (in turns).
    pub phase: [[f64; LANES]; ORDERS],
    /// Taylor coefficients of the amplitude.
    pub amplitude: [[f64; LANES]; ORDERS],
}

/// Writes out the steps of a group.
macro_rules! each_place {
    ($place:ident => $body:expr) => {
        unrolled!(@ $place, 0..GROUP, $body, 0 1 2 3)
    };
}

/// What a step reads and does not change. AVX2's assembly counts on the order.
#[repr(C)]
pub struct Constants<V> {
    centring: [V; 2],
    /// The cosine's shift, then its coefficients.
    cosine: [V; 7],
}

/// A group of terms on their way through the polynomial: each one's argument, and its value so far.
#[derive(Clone, Copy)]
pub struct InFlight<V> {
    pub newest: V,
    pub young: (V, V),
    pub old: (V, V),
    pub finished: V,
    /// The young and old terms' q, in the nested form.
    quadratics: [V; 2],
}

pub struct Lanes<'a, V, const SHAPE: usize> {
    /// The levels of the phase.
    pub integers: [V; ORDERS],
    pub constants: &'a Constants<V>,
    pub terms: InFlight<V>,
}

impl<'a, V: Vector, const SHAPE: usize> Lanes<'a, V, SHAPE> {
    const IS: Shape = SHAPES[SHAPE];
    /// What the mean of a squared cosine adds to each sum.
    pub const MEANS: [f64; ORDERS] = basis::alternating_moments(Self::IS.amplitude, Self::IS.chunk, SQUARE_MEAN);

    #[inline(always)]
    fn new(set: &BlockSet, constants: &'a Constants<V>) -> Self {
        let mut integers = [V::splat(0.0); ORDERS];
        unrolled!(k in 0..Self::IS.phase.chunk + 1 => integers[k] = V::load_integers(&set.integers[k]));
        integers[0] = integers[0].add_integers(V::load_integers(&[V::CENTRE; LANES]));
        integers[1] = integers[1].add_integers(V::load_integers(&[1 << 63; LANES]));
        let zero = V::splat(0.0);
        Self {
            integers,
            constants,
            terms: InFlight {
                newest: zero,
                young: (zero, zero),
                old: (zero, zero),
                finished: zero,
                quadratics: [zero; 2],
            },
        }
    }

    #[inline(always)]
    fn carry(&mut self, chunk: &Chunk<V>) {
        for k in 0..Self::IS.phase.chunk + 1 {
            self.integers[k] = self.integers[k].add_integers(chunk.carries[k]);
        }
    }

    /// Starts one term, takes three more two coefficients further through the polynomial of
    /// [`half_cosine`](super::cosine::half_cosine), and returns the one started a group ago.
    #[inline(always)]
    fn step(&mut self) -> V {
        if V::SCALING_COSTS {
            return self.unscaled_step();
        }
        forget_constants::<V>();
        let [shift, c1, c2, c3, c4, c5, c6] = &self.constants.cosine;
        let InFlight { newest, young, old, finished, .. } = self.terms;
        let old = (old.0, old.1.mul_add(old.0, *c5).pinned());
        let young = (young.0, young.1.mul_add(young.0, *c3).pinned());
        let x = self.integers[0].centred(&self.constants.centring).pinned();
        self.step_levels(0..Self::IS.phase.fast);
        // The oldest term gives up a register just before the newest needs one more.
        self.terms.finished = old.1.mul_add(old.0, *c6).pinned();
        let value = newest.mul_add(newest, *c1).pinned();
        self.terms.newest = x.mul_add(x, *shift).pinned();
        self.terms.old = (young.0, young.1.mul_add(young.0, *c4).pinned());
        self.terms.young = (newest, value.mul_add(newest, *c2).pinned());
        finished
    }

    /// The same by the nested form, which spares the phase its scaling but takes two more registers.
    #[inline(always)]
    fn unscaled_step(&mut self) -> V {
        let [s, r, a, b, c, d, e, factor] = UNSCALED;
        let InFlight { newest, young, old, finished, quadratics } = self.terms;
        let old = (old.0, old.1.mul_add(quadratics[1], V::splat(d)).pinned());
        let young = (young.0, young.1.mul_add(quadratics[0], V::splat(b)).pinned());
        let x = self.integers[0].unscaled(&self.constants.centring).pinned();
        self.step_levels(0..Self::IS.phase.fast);
        self.terms.finished = old.1.mul_add(old.0, V::splat(e)).pinned();
        self.terms.quadratics = [newest.mul_add(newest, V::splat(r)).pinned(), quadratics[0]];
        self.terms.newest = x.mul_add(x, V::splat(s)).pinned();
        self.terms.old = (young.0, young.1.mul_add(young.0, V::splat(c)).pinned());
        self.terms.young = (newest, newest.mul_add(V::splat(factor), V::splat(a)).pinned());
        finished
    }

    #[inline(always)]
    fn step_levels(&mut self, levels: Range<usize>) {
        for k in levels {
            self.integers[k] = self.integers[k].add_integers(self.integers[k + 1]).pinned();
        }
    }

    /// Steps the phase's slow levels.
    #[inline(always)]
    fn end_period(&mut self) {
        self.step_levels(Self::IS.phase.fast..Self::IS.phase.chunk);
    }

    /// Adds the term at this place in its group to the repeated partial sums.
    #[inline(always)]
    fn add_term(&mut self, sums: &mut [V; ORDERS], ratio: V, place: usize) {
        if Self::IS.amplitude.geometric() {
            sums[1] = sums[1].mul_add(ratio, sums[0]).pinned();
        } else {
            for k in (0..Self::IS.amplitude.stepping(place)).rev() {
                sums[k + 1] = sums[k + 1].add(sums[k]).pinned();
            }
        }
        let (cosine, even) = (self.terms.finished, place.is_multiple_of(2));
        sums[0] = if even { cosine.mul_add(cosine, sums[0]) } else { cosine.sub_product(cosine, sums[0]) }.pinned();
        self.step();
    }

    #[inline(always)]
    fn add_group(&mut self, sums: &mut [V; ORDERS], ratio: V) {
        each_place!(place => self.add_term(sums, ratio, place));
    }

    /// Each lane's sum over a chunk.
    #[inline(always)]
    fn sum_chunk(&mut self, chunk: &Chunk<V>) -> V {
        self.carry(chunk);
        let (mut sums, ratio) = ([V::splat(0.0); ORDERS], chunk.weights[RATIO]);
        // The count is hidden so that the loop stays rolled. A path around the loop would spill the lanes.
        let mut periods = black_box(Self::IS.chunk / Self::IS.phase.period);
        loop {
            self.add_group(&mut sums, ratio);
            if const { Self::IS.phase.period >= 2 * GROUP } {
                self.add_group(&mut sums, ratio);
            }
            if const { Self::IS.phase.period == 4 * GROUP } {
                self.add_group(&mut sums, ratio);
                self.add_group(&mut sums, ratio);
            }
            self.end_period();
            periods -= 1;
            if periods == 0 {
                break;
            }
        }
        let mut total = sums[0].mul(chunk.weights[0]);
        if Self::IS.amplitude.geometric() {
            return sums[1].sub(chunk.weights[MEAN]).mul_add(chunk.weights[1], total);
        }
        for (k, sum) in sums[..=Self::IS.amplitude.chunk].iter().enumerate().skip(1) {
            total = sum.sub(V::splat(Self::MEANS[k])).mul_add(chunk.weights[k], total);
        }
        total
    }

    /// Adds each lane's sum over these chunks to its total.
    #[inline(always)]
    pub fn sum_chunks(&mut self, chunks: &[Chunk<V>], mut total: V) -> V {
        for chunk in chunks {
            total = total.add(self.sum_chunk(chunk));
        }
        total
    }

    /// The first `count` terms of a chunk, with the amplitudes that `sum_chunk` would give them.
    #[inline(always)]
    fn store_chunk(&mut self, chunk: &Chunk<V>, count: usize, terms: &mut [V; MAX_CHUNK]) {
        let (mut levels, degrees) = (chunk.weights, Self::IS.amplitude);
        for group in terms[..Self::IS.chunk].chunks_exact_mut(GROUP).rev() {
            each_place!(back => {
                group[GROUP - 1 - back] = levels[0];
                if degrees.geometric() {
                    (levels[0], levels[1]) = (levels[0].add(levels[1]), levels[1].mul(levels[RATIO]));
                } else {
                    for k in 0..degrees.stepping(back + 1) {
                        levels[k] = levels[k].add(levels[k + 1]);
                    }
                }
            });
        }
        self.carry(chunk);
        for (group, done) in terms.chunks_exact_mut(GROUP).take(count.div_ceil(GROUP)).zip(1..) {
            each_place!(place => {
                let (cosine, sign) = (self.step(), V::splat([-1.0, 1.0][place % 2]));
                group[place] = cosine.sub_product(cosine, V::splat(SQUARE_MEAN)).mul(sign).mul(group[place]);
            });
            if done % (Self::IS.phase.period / GROUP) == 0 {
                self.end_period();
            }
        }
    }
}

/// Who writes the inner loop, [`Lanes::sum_chunks`], for vectors of type `V`.
pub trait SumChunks<V> {
    fn sum_chunks<const SHAPE: usize>(lanes: &mut Lanes<V, SHAPE>, chunks: &[Chunk<V>], total: V) -> V;
}

/// The compiler does, from the generic code.
pub struct ByCompiler;

impl<V: Vector> SumChunks<V> for ByCompiler {
    #[inline(always)]
    fn sum_chunks<const SHAPE: usize>(lanes: &mut Lanes<V, SHAPE>, chunks: &[Chunk<V>], total: V) -> V {
        lanes.sum_chunks(chunks, total)
    }
}

/// Hands the wanted terms of some steps to the output, or adds them. `rows` has each step's lanes in turn.
#[inline(never)]
fn deliver(set: &BlockSet, steps: Range<usize>, lanes: usize, rows: &[f64], output: &mut Output) -> f64 {
    let mut sum = 0.0;
    for lane in 0..lanes {
        // An even lane's terms follow its anchor, and an odd lane's lead up to it.
        let (anchor, is_forwards) = ((lane | 1) * set.steps, lane % 2 == 0);
        let all = if is_forwards {
            anchor + steps.start..anchor + steps.end
        } else {
            anchor - steps.end..anchor - steps.start
        };
        let wanted = all.start.min(set.count)..all.end.min(set.count);
        let terms = rows[..steps.len() * lanes].chunks_exact(lanes).map(|row| row[lane]);
        let put = |(place, term): (&mut f64, f64)| *place = term;
        match (&mut *output, is_forwards) {
            (Some(output), true) => output[wanted].iter_mut().zip(terms).for_each(put),
            (Some(output), false) => output[wanted].iter_mut().zip(terms.rev()).for_each(put),
            (None, true) => sum += terms.take(wanted.len()).sum::<f64>(),
            (None, false) => sum += terms.rev().take(wanted.len()).sum::<f64>(),
        }
    }
    sum
}

#[inline(always)]
pub fn run<V: Vector, Inner: SumChunks<V>, const SHAPE: usize>(set: &BlockSet, mut output: Output) -> f64 {
    let length = SHAPES[SHAPE].chunk;
    let constants = Constants { centring: V::centring(), cosine: monic_constants() };
    let mut lanes = Lanes::<V, SHAPE>::new(set, in_memory::<V, _>(&constants));
    let mut schedule = Schedule::<V, SHAPE>::new(set, &mut lanes.integers);
    let mut chunks = [Chunk::zero(); SCHEDULED_CHUNKS];
    // This first group ends a period.
    for _ in 0..GROUP {
        lanes.step();
    }
    lanes.end_period();
    // The steps in which every lane's term goes to the sum.
    let plain = if output.is_some() { 0 } else { set.steps.saturating_sub(V::LANES * set.steps - set.count) };
    let (mut total, mut rest) = (V::splat(0.0), 0.0);
    for start in (0..set.steps).step_by(SCHEDULED_CHUNKS * length) {
        let count = (set.steps - start).div_ceil(length).min(SCHEDULED_CHUNKS);
        let whole = (plain.saturating_sub(start) / length).min(count);
        schedule.fill(&mut chunks[..count]);
        total = Inner::sum_chunks(&mut lanes, &chunks[..whole], total);
        if whole == count {
            continue;
        }
        let mut terms = [V::splat(0.0); MAX_CHUNK];
        for (index, chunk) in chunks[..count].iter().enumerate().skip(whole) {
            let done = start + index * length;
            let end = set.steps.min(done + length);
            lanes.store_chunk(chunk, end - done, &mut terms);
            let (for_sum, others) = terms[..end - done].split_at(plain.clamp(done, end) - done);
            let mut part = V::splat(0.0);
            for term in for_sum {
                part = part.add(*term);
            }
            total = total.add(part);
            rest += deliver(set, done + for_sum.len()..end, V::LANES, lanes_of(others), &mut output);
        }
    }
    total.total() + rest
}
