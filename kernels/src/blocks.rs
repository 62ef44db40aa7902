//! Cuts a range of terms into batches for the block loop, and sets each batch up.

use crate::backend::Vectors;
use crate::loops::block::{Batch, DIFFERENCES, ORDERS, SHAPES, Shape};
use crate::loops::{Output, part_of};
use crate::precise::{CompensatedSum, Turns, power_of_two};
use std::ops::Range;

/// The most that truncating a polynomial may move a phase (in turns) at a chunk's or block's end.
const PHASE_TOLERANCE: f64 = 6e-15;
/// The same for an amplitude, relative to its size.
const AMPLITUDE_TOLERANCE: f64 = PHASE_TOLERANCE * std::f64::consts::TAU;

/// The most turns that the part of a phase held in doubles may reach.
const FLOATING_TURNS: f64 = 4.0;

/// Taylor coefficients of the terms about one index.
#[derive(Default)]
pub struct Anchor {
    /// Of the phase modulo one turn, up to the shape's inner degree.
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
    fn anchor(&self, i: u64, shape: &Shape) -> Anchor;
}

/// |C(−exponent, order)|.
pub fn power_coefficient(exponent: f64, order: usize) -> f64 {
    (0..order).map(|k| (exponent + k as f64) / (k + 1) as f64).product::<f64>().abs()
}

/// Whether a chunk that starts at `i` is within tolerance.
fn fits(curve: &impl Curve, i: u64, shape: &Shape) -> bool {
    let inverse = 1.0 / curve.distance(i);
    // What Taylor coefficients of distance^-order leave, in a chunk of this degree.
    let left = |degree: usize| {
        let (order, span) = (degree + 1, shape.chunk as f64 * inverse);
        let next = 0.25 * span + span.powi(shape.economised as i32) * (1u64 << (2 * order - 1)) as f64;
        shape.ripple(order) * DIFFERENCES[order][order] as f64 * inverse.powi(order as i32) * (1.0 + next)
    };
    let amplitude = power_coefficient(curve.amplitude_exponent(i), shape.moments + 1);
    left(shape.inner) * curve.phase_bound(i, shape.inner + 1) <= PHASE_TOLERANCE
        && left(shape.moments) * amplitude <= AMPLITUDE_TOLERANCE
}

/// The steps, in whole chunks, that a lane may take in a batch that starts at `i`.
fn reach(curve: &impl Curve, i: u64, shape: &Shape) -> usize {
    let root = |x: f64, order: usize| x.powf(1.0 / order as f64);
    let (phase_order, amplitude_order) = (shape.outer + 1, shape.amplitude + 1);
    let amplitude = power_coefficient(curve.amplitude_exponent(i), amplitude_order);
    let share = root(PHASE_TOLERANCE / curve.phase_bound(i, phase_order), phase_order)
        .min(root(FLOATING_TURNS / curve.phase_bound(i, shape.inner + 1), shape.inner + 1))
        .min(root(AMPLITUDE_TOLERANCE / amplitude, amplitude_order));
    ((share * curve.distance(i)) as usize).min(shape.reach) / shape.chunk * shape.chunk
}

/// The first index of the range from which `holds` does, or the range's end. Unless `exact`, it
/// may be 2% late.
fn first_where(range: Range<u64>, exact: bool, holds: impl Fn(u64) -> bool) -> u64 {
    if range.is_empty() || !holds(range.end - 1) {
        return range.end;
    }
    let (mut low, mut high) = (range.start, range.end - 1);
    if holds(low) {
        return low;
    }
    while high - low > 1 + if exact { 0 } else { high / 64 } {
        let middle = low + (high - low) / 2;
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

/// The first index from which blocks work, and let a lane take at least `steps` steps.
pub fn start(curve: &impl Curve, range: Range<u64>, steps: usize) -> u64 {
    first_where(range, false, |i| {
        let shape = SHAPES.iter().find(|shape| fits(curve, i, shape));
        shape.is_some_and(|shape| reach(curve, i, shape) >= steps)
    })
}

/// For each shape, the first index where it fits, and the steps that a lane takes there.
pub fn seams(curve: &impl Curve, range: Range<u64>) -> Vec<(u64, u64)> {
    let seam = |shape: &Shape| {
        let i = first_where(range.clone(), true, |i| fits(curve, i, shape));
        (i < range.end).then(|| (i, reach(curve, i, shape) as u64))
    };
    SHAPES.iter().filter_map(seam).collect()
}

#[inline(always)]
fn set_lanes(batch: &mut Batch, lane: usize, anchor: &Anchor, shape: &Shape) {
    let (mut forwards, mut backwards) = ([Turns(0); ORDERS], [Turns(0); ORDERS + 1]);
    for k in 0..=shape.inner {
        let mut parts = [Turns(0); 2];
        for j in k..=shape.inner {
            parts[j % 2] = parts[j % 2] + anchor.turns[j] * u128::from(DIFFERENCES[k][j]);
        }
        (forwards[k], backwards[k]) = (parts[0] + parts[1], parts[0] - parts[1]);
    }
    for k in 0..=shape.inner {
        for (lane, difference) in [(lane, forwards[k]), (lane + 1, backwards[k] + backwards[k + 1])] {
            batch.integers[k][lane] = difference.top();
            batch.residuals[k][lane] = difference.0 as i64 as f64 * power_of_two(-64);
        }
    }
    for k in 0..=shape.outer {
        batch.phase[k][lane..lane + 2].fill(anchor.phase[k]);
        batch.amplitude[k][lane..lane + 2].fill(anchor.amplitude[k]);
    }
}

/// Anchors a batch that starts at `i`. With the shape a constant, the loops here unroll.
fn set_up<C: Curve, const SHAPE: usize>(batch: &mut Batch, curve: &C, i: u64, lanes: usize) {
    let shape = &const { SHAPES[SHAPE] };
    for lane in (0..lanes).step_by(2) {
        set_lanes(batch, lane, &curve.anchor(i + ((lane + 1) * batch.steps) as u64, shape), shape);
    }
}

/// Runs the terms of a range that begins at or after [`start`].
pub fn run<C: Curve>(vectors: Vectors, curve: &C, range: Range<u64>, mut output: Output) -> f64 {
    let mut sum = CompensatedSum::default();
    if range.is_empty() {
        return 0.0;
    }
    let lanes = vectors.lanes();
    let mut batch = Batch::default();
    let (mut i, mut review) = (range.start, range.start);
    let (mut index, mut most) = (0, 0);
    while i < range.end {
        if i >= review {
            index = SHAPES.iter().position(|shape| fits(curve, i, shape)).unwrap_or(SHAPES.len() - 1);
            most = reach(curve, i, &SHAPES[index]).max(SHAPES[index].chunk);
            review = i.saturating_add((curve.distance(i) / 32.0) as u64);
        }
        batch.count = (range.end - i).min((lanes * most) as u64) as usize;
        batch.steps = batch.count.div_ceil(lanes);
        let set_ups: [fn(&mut Batch, &C, u64, usize); SHAPES.len()] =
            [set_up::<C, 0>, set_up::<C, 1>, set_up::<C, 2>, set_up::<C, 3>, set_up::<C, 4>, set_up::<C, 5>];
        set_ups[index](&mut batch, curve, i, lanes);
        sum.add(vectors.block(index, &batch, part_of(&mut output, i - range.start, batch.count as u64)));
        i += batch.count as u64;
    }
    sum.total()
}
