//! Cuts a range of terms into block sets for the block loop, and sets each block set up.

use super::{BlockSet, DIFFERENCES, ORDERS, SHAPES, Shape, first_responses};
use crate::arithmetic::elementary::{exp, ln, power};
use crate::arithmetic::{CompensatedSum, INVERSES, Turns, power_of_two};
use crate::loops::Vectors;
use crate::loops::hints::unrolled;
use crate::terms::{Output, part_of};
use std::ops::Range;

/// The most that truncating a polynomial may move a phase (in turns) within a chunk. It is about twice
/// the cosine's own error. A looser one would let cheaper shapes start sooner, and would show in Z.
const PHASE_TOLERANCE: f64 = 5e-15;
/// The same for an amplitude, relative to its size.
const AMPLITUDE_TOLERANCE: f64 = PHASE_TOLERANCE * std::f64::consts::TAU;

/// The share of those that truncating may add at a block's end. A block's length goes only as its tenth
/// root or less, so a small share costs little.
const BLOCK_SHARE: f64 = 0.25;
/// The most turns that the part of a phase held in doubles may reach. Their rounding is then below 1e-15 turn.
const FLOATING_TURNS: f64 = 4.0;
/// A search for where blocks can start stops within 1/this of the index. To be that late costs far
/// less than the further steps of the search would.
const SEARCH_PRECISION: u64 = 64;
/// The shape and the length of blocks are chosen again each time the distance has grown by 1/this.
/// A choice costs about as much as an anchor, and a stale one is still accurate.
const REVIEW_GROWTH: f64 = 32.0;
/// Between two reviews, the cheapest shape that fits moves up the list by at most this many places.
const SHAPES_PASSED: usize = 2;

/// The fewest steps in a lane for which a block set surely beats scalar code. An anchor costs a few
/// scalar terms, and serves two lanes.
pub const FEWEST_STEPS: usize = 8;

/// Taylor coefficients of the terms about one index.
#[derive(Default)]
pub struct Anchor {
    /// Of the phase modulo one turn, up to its degree within a chunk.
    pub turns: [Turns; ORDERS],
    /// Of the rest of the phase, in turns.
    pub phase: [f64; ORDERS],
    pub amplitude: [f64; ORDERS],
}

/// Terms amplitude(i)·cos phase(i) that grow smoother with the index i.
pub trait Curve {
    /// How far index `i` is from the singularity of the phase and amplitude.
    fn distance(&self, i: u64) -> f64;
    /// A bound on the phase's Taylor coefficient of this order at `i`, times distance^order.
    fn phase_bound(&self, i: u64, order: usize) -> f64;
    /// The amplitude goes as distance^(−this), near enough for a bound.
    fn amplitude_exponent(&self, i: u64) -> f64;
    /// Sets the coefficients that the shape uses.
    fn anchor(&self, i: u64, shape: &Shape, anchor: &mut Anchor);
}

/// |C(−exponent, order)|.
pub fn power_coefficient(exponent: f64, order: usize) -> f64 {
    INVERSES[1..=order].iter().map(|inverse| 1.0 + (exponent - 1.0) * inverse).product::<f64>().abs()
}

/// Whether a chunk that starts at `i` is within tolerance.
fn fits(curve: &impl Curve, i: u64, shape: &Shape) -> bool {
    let distance = curve.distance(i);
    let phase = shape.phase.error(shape.chunk, distance, |order| curve.phase_bound(i, order)) / PHASE_TOLERANCE;
    let amplitude = || {
        let size = |order| power_coefficient(curve.amplitude_exponent(i), order);
        shape.amplitude.error(shape.chunk, distance, size) / AMPLITUDE_TOLERANCE
    };
    // The two errors are a quarter of a turn apart.
    phase <= 1.0 && power(phase, 2) + power(amplitude(), 2) <= 1.0
}

/// The first of these shapes that fits at `i`.
fn cheapest(curve: &impl Curve, i: u64, mut shapes: Range<usize>) -> Option<usize> {
    shapes.find(|&index| fits(curve, i, &SHAPES[index]))
}

/// The steps, in whole chunks, that a lane may take in a block set that starts at `i`.
fn reach(curve: &impl Curve, i: u64, shape: &Shape) -> usize {
    // The logarithm of the share of the distance at which a term of this order and size reaches a limit.
    let within = |limit: f64, order: usize, size: f64| ln(limit / size) * INVERSES[order];
    let phase = |limit: f64, order: usize| within(limit, order, curve.phase_bound(i, order));
    let order = shape.amplitude.block + 1;
    let log_share =
        within(BLOCK_SHARE * AMPLITUDE_TOLERANCE, order, power_coefficient(curve.amplitude_exponent(i), order))
            .min(phase(BLOCK_SHARE * PHASE_TOLERANCE, shape.phase.block + 1))
            .min(phase(FLOATING_TURNS, shape.phase.chunk + 1));
    ((exp(log_share) * curve.distance(i)) as usize).min(shape.reach) / shape.chunk * shape.chunk
}

/// The first index of the range from which `holds` does, or the range's end. Unless `exact`, it
/// may be late by 1/[`SEARCH_PRECISION`].
fn first_where(range: Range<u64>, exact: bool, holds: impl Fn(u64) -> bool) -> u64 {
    if range.is_empty() || holds(range.start) {
        return range.start.min(range.end);
    } else if !holds(range.end - 1) {
        return range.end;
    }
    let (mut low, mut high) = (range.start, range.end - 1);
    while high - low > 1 + if exact { 0 } else { high / SEARCH_PRECISION } {
        let middle = low + (high - low) / 2;
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

/// The first index from which blocks work, and let a lane take at least `steps` steps.
pub fn start(curve: &impl Curve, range: Range<u64>, steps: usize) -> u64 {
    first_where(range, false, |i| {
        cheapest(curve, i, 0..SHAPES.len()).is_some_and(|index| reach(curve, i, &SHAPES[index]) >= steps)
    })
}

/// For each shape, the first index where it fits, and the steps that a lane takes there.
pub fn boundaries(curve: &impl Curve, range: Range<u64>) -> Vec<(u64, u64)> {
    let boundary = |shape: &Shape| {
        let i = first_where(range.clone(), true, |i| fits(curve, i, shape));
        (i < range.end).then(|| (i, reach(curve, i, shape) as u64))
    };
    SHAPES.iter().filter_map(boundary).collect()
}

/// Splits the phase's forward differences at a lane's first term into levels and what they leave.
#[inline(always)]
fn set_levels<const SHAPE: usize>(set: &mut BlockSet, lane: usize, mut differences: [Turns; ORDERS]) {
    let (degrees, responses) = &const { (SHAPES[SHAPE].phase, first_responses(SHAPES[SHAPE].phase)) };
    unrolled!(k in (0..degrees.chunk + 1).rev() => {
        let level = (differences[k] * (responses[k][k].recip() as u128)).top();
        set.integers[k][lane] = level;
        if k > degrees.fast {
            // A slow level is far below one turn, so it has a sign. Its response has under 32 bits of fraction.
            for j in 0..k + 1 {
                let unit = Turns(((responses[k][j] * power_of_two(32)) as i64 as u128) << 32);
                differences[j] = differences[j] - unit * (level as i64 as u128);
            }
        }
        set.residuals[k][lane] = differences[k].0 as i64 as f64 * power_of_two(-64);
    });
}

/// Starts the two lanes that share an anchor. With the shape a constant, the loops here unroll.
fn set_lanes<const SHAPE: usize>(set: &mut BlockSet, lane: usize, anchor: &Anchor) {
    let degrees = SHAPES[SHAPE].phase;
    let (mut forwards, mut backwards) = ([Turns(0); ORDERS], [Turns(0); ORDERS]);
    unrolled!(k in 0..degrees.chunk + 1 => {
        let mut parts = [Turns(0); 2];
        for j in k..degrees.chunk + 1 {
            parts[j % 2] = parts[j % 2] + anchor.turns[j] * u128::from(DIFFERENCES[k][j]);
        }
        (forwards[k], backwards[k]) = (parts[0] + parts[1], parts[0] - parts[1]);
    });
    for k in 0..degrees.chunk {
        backwards[k] = backwards[k] + backwards[k + 1];
    }
    set_levels::<SHAPE>(set, lane, forwards);
    set_levels::<SHAPE>(set, lane + 1, backwards);
    for k in 0..degrees.block + 1 {
        set.phase[k][lane..lane + 2].fill(anchor.phase[k]);
    }
    for k in 0..SHAPES[SHAPE].amplitude.block + 1 {
        set.amplitude[k][lane..lane + 2].fill(anchor.amplitude[k]);
    }
}

/// [`set_lanes`] for each shape.
const SET_LANES: [fn(&mut BlockSet, usize, &Anchor); SHAPES.len()] = [
    set_lanes::<0>,
    set_lanes::<1>,
    set_lanes::<2>,
    set_lanes::<3>,
    set_lanes::<4>,
    set_lanes::<5>,
    set_lanes::<6>,
    set_lanes::<7>,
    set_lanes::<8>,
];

/// Runs the terms of a range that begins at or after [`start`].
pub fn run(vectors: Vectors, curve: &impl Curve, range: Range<u64>, mut output: Output) -> f64 {
    let mut sum = CompensatedSum::default();
    if range.is_empty() {
        return 0.0;
    }
    let lanes = vectors.lanes();
    let (mut set, mut anchor) = (BlockSet::default(), Anchor::default());
    let (mut i, mut review) = (range.start, range.start);
    // The shape in use, and the most steps that a lane may take in it.
    let (mut index, mut most) = (SHAPES.len() - 1, 0);
    while i < range.end {
        if i >= review {
            let first = if i == range.start { 0 } else { index.saturating_sub(SHAPES_PASSED) };
            if let Some(cheaper) = cheapest(curve, i, first..index) {
                (index, most) = (cheaper, 0);
            }
            if most < SHAPES[index].reach {
                most = reach(curve, i, &SHAPES[index]).max(SHAPES[index].chunk);
            }
            review = i.saturating_add((curve.distance(i) / REVIEW_GROWTH) as u64);
        }
        set.count = (range.end - i).min((lanes * most) as u64) as usize;
        set.steps = set.count.div_ceil(lanes);
        for lane in (0..lanes).step_by(2) {
            curve.anchor(i + ((lane + 1) * set.steps) as u64, &SHAPES[index], &mut anchor);
            SET_LANES[index](&mut set, lane, &anchor);
        }
        sum.add(vectors.block(index, &set, part_of(&mut output, i - range.start, set.count as u64)));
        i += set.count as u64;
    }
    sum.total()
}
