//! The table loop: RS terms one at a time, from a table of ln n in two doubles and of 1/√n.
//!
//! ```text
//! Σ over stretches, Σ over a stretch's rows:   scale · (1/√n) · cos 2π((t/2π)·ln n − phase)
//! ```
//!
//! `plain.rs` is that in a dozen lines. The tuned form differs in four ways:
//! - The phase is a product of two pairs of doubles, not of wide numbers. A fused multiply-add
//!   takes the whole turns out of the leading product before it is rounded.
//! - The cosine is the polynomial of [`cosine`](super::cosine), whose scale is applied once, at the end.
//! - A term is one long chain of operations, so a [`Pipeline`] keeps three of them in flight.
//! - Stretches may be short. A pack of rows that several of them share is computed once, with a
//!   phase and a scale for each lane.

mod huge_pages;
pub mod log_table;
pub mod logarithms;
pub mod members;
#[cfg(test)]
pub mod plain;
pub mod setup;

use super::cosine::{TURNS_SCALE, TurnsConstants, cosine_of_turns};
use super::hints::{align_stack, forget_constants, in_memory, unrolled};
use crate::simd::{MAX_LANES, Vector};
use crate::terms::Output;
use std::ops::Range;

/// Each column holds finite values to the end of the last row's pack, and for a vector past that row.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    pub log_high: &'a [f64],
    pub log_low: &'a [f64],
    pub amplitude: &'a [f64],
}

/// The rows up to `end` that give scale·amplitude·cos 2π(height·log − phase).
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub end: usize,
    /// In turns.
    pub phase: f64,
    pub scale: f64,
}

/// Stretches that follow one another from row `first`. With an output there is just one.
pub struct TableRun<'a> {
    /// t/2π as two doubles.
    pub height: (f64, f64),
    pub columns: Columns<'a>,
    pub first: usize,
    pub stretches: &'a [Stretch],
}

/// The phases of the first rows, in turns, reduced to a few.
#[inline(always)]
pub fn phases<V: Vector>(height: (f64, f64), log_high: &[f64], log_low: &[f64], minus_phase: V) -> V {
    let (high, low, log_high) = (V::splat(height.0), V::splat(height.1), V::load(log_high));
    let small = high.mul_add(V::load(log_low), low.mul_add(log_high, minus_phase));
    let reduced = high.residual(log_high, high.mul(log_high).round());
    reduced.add(small)
}

/// Amplitude times scaled cosine, from one row on.
#[inline(always)]
fn terms<V: Vector>(run: &TableRun, row: usize, minus_phase: V) -> V {
    let Columns { log_high, log_low, amplitude } = run.columns;
    cosine_of_turns(phases(run.height, &log_high[row..], &log_low[row..], minus_phase)).mul(V::load(&amplitude[row..]))
}

/// Three terms in flight. A term is one long chain of operations, and the CPU does not look far
/// enough ahead to overlap several.
struct Pipeline<'a, V> {
    cosine: &'a TurnsConstants<V>,
    phase: V,
    /// The polynomial's argument, and the amplitude with the cosine's sign.
    young: (V, V),
    /// The factored form's q, that amplitude, and the polynomial's value so far.
    old: (V, V, V),
    sum: V,
}

impl<V: Vector> Pipeline<'_, V> {
    /// Moves each term on by a stage, an operation of each in turn. `amplitude` is that of `phase`.
    #[inline(always)]
    fn step(&mut self, amplitude: &[f64]) {
        forget_constants::<V>();
        let TurnsConstants { rounder, factored: [shift, r, a, b, c, d, e] } = self.cosine;
        let (young, old) = (self.young, self.old);
        let young_q = young.0.mul_add(young.0, *r).pinned();
        let old_factor = old.0.add(*c).pinned();
        let half_turns = self.phase.add(*rounder).pinned();
        let old_value = old.2.mul_add(old_factor, *d).pinned();
        let young_factor = young_q.add(*a).pinned();
        let x = self.phase.sub(half_turns.sub(*rounder)).pinned();
        let old_value = old_value.mul_add(old.0, *e).pinned();
        self.old = (young_q, young.1, young_factor.mul_add(young.0, *b).pinned());
        self.young = (x.mul_add(x, *shift).pinned(), V::load(amplitude).negate_if_odd(half_turns).pinned());
        self.sum = old_value.mul_add(old.1, self.sum).pinned();
    }
}

/// Amplitude times scaled cosine, summed over some whole packs of rows.
#[inline(always)]
fn sum_rows<P: Vector, V: Vector>(run: &TableRun, cosine: &TurnsConstants<V>, rows: Range<usize>, minus_phase: V) -> V {
    let (Columns { log_high, log_low, amplitude }, zero) = (run.columns, V::splat(0.0));
    let phase = phases(run.height, &log_high[rows.start..], &log_low[rows.start..], minus_phase);
    let mut pipeline = Pipeline { cosine, phase, young: (zero, zero), old: (zero, zero, zero), sum: zero };
    // The phases run one vector ahead.
    let ahead = rows.start + V::LANES..rows.end + V::LANES;
    let [highs, lows] = [log_high, log_low].map(|column| column[ahead.clone()].chunks_exact(P::LANES));
    let mut total = zero;
    for ((high, low), amplitude) in highs.zip(lows).zip(amplitude[rows].chunks_exact(P::LANES)) {
        unrolled!(place in 0..P::LANES / V::LANES => {
            let row = place * V::LANES;
            let next = phases(run.height, &high[row..], &low[row..], minus_phase).pinned();
            pipeline.step(&amplitude[row..]);
            pipeline.phase = next;
        });
        // The total is the larger, so it is rounded only once a pack.
        total = total.add(std::mem::replace(&mut pipeline.sum, zero));
    }
    pipeline.step(&[0.0; MAX_LANES]);
    pipeline.step(&[0.0; MAX_LANES]);
    total.add(pipeline.sum)
}

/// `kept` in the first `count` lanes, and `rest` in the others.
#[inline(always)]
fn join<V: Vector>(kept: V, count: usize, rest: f64) -> V {
    let (ones, rest) = (V::leading_ones(count), V::splat(rest));
    ones.mul_add(kept, ones.sub_product(rest, rest))
}

#[inline(always)]
fn sum<P: Vector, V: Vector>(run: &TableRun) -> f64 {
    // The packs that stretches share, and those that one has whole, are summed apart.
    let (mut row, mut shared, mut whole) = (run.first - run.first % P::LANES, P::splat(0.0), V::splat(0.0));
    let cosine = &TurnsConstants::new();
    let cosine = in_memory::<V, _>(cosine);
    // The pack at `row` is settled up to row `settled`. Lanes that no stretch has keep a scale of 0.
    let (mut settled, mut minus_phases, mut scales) = (run.first, P::splat(0.0), P::splat(0.0));
    for stretch in run.stretches.iter().chain(&[Stretch::default()]) {
        minus_phases = join(minus_phases, settled - row, -stretch.phase);
        scales = join(scales, settled - row, stretch.scale);
        let is_last = stretch.end < settled;
        if settled > row && (is_last || stretch.end >= row + P::LANES) {
            shared = terms(run, row, minus_phases).mul_add(scales, shared);
            row += P::LANES;
        }
        if is_last {
            break;
        }
        let rows = row..stretch.end - stretch.end % P::LANES;
        if !rows.is_empty() {
            row = rows.end;
            whole =
                sum_rows::<P, V>(run, cosine, rows, V::splat(-stretch.phase)).mul_add(V::splat(stretch.scale), whole);
        }
        if row > settled {
            (minus_phases, scales) = (P::splat(-stretch.phase), P::splat(stretch.scale));
        }
        settled = stretch.end;
    }
    (shared.total() + whole.total()) * TURNS_SCALE
}

#[inline(always)]
pub fn run<P: Vector, V: Vector>(run: &TableRun, output: Output) -> f64 {
    align_stack();
    let (Some(output), &[Stretch { phase, scale, .. }]) = (output, run.stretches) else {
        return sum::<P, V>(run);
    };
    let mut lanes = [0.0; MAX_LANES];
    for (chunk, row) in output.chunks_mut(V::LANES).zip((run.first..).step_by(V::LANES)) {
        terms(run, row, V::splat(-phase)).mul(V::splat(scale * TURNS_SCALE)).store(&mut lanes);
        chunk.copy_from_slice(&lanes[..chunk.len()]);
    }
    0.0
}
