//! RS terms one at a time, from a table of ln n in two doubles and of 1/√n.

use super::Output;
use super::cosine::{TURNS_SCALE, cosine_of_turns};
use crate::simd::{MAX_LANES, Vector};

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

/// The scaled cosines of the first rows.
#[inline(always)]
fn cosines<V: Vector>(height: (f64, f64), log_high: &[f64], log_low: &[f64], minus_phase: V) -> V {
    let (high, low, log_high) = (V::splat(height.0), V::splat(height.1), V::load(log_high));
    let small = high.mul_add(V::load(log_low), low.mul_add(log_high, minus_phase));
    let reduced = high.residual(log_high, high.mul(log_high).round());
    cosine_of_turns(reduced.add(small))
}

/// Amplitude times scaled cosine, from one row on.
#[inline(always)]
fn terms<V: Vector>(run: &TableRun, row: usize, minus_phase: V) -> V {
    let Columns { log_high, log_low, amplitude } = run.columns;
    V::load(&amplitude[row..]).mul(cosines(run.height, &log_high[row..], &log_low[row..], minus_phase))
}

/// `kept` in the first `count` lanes, and `rest` in the others.
#[inline(always)]
fn join<V: Vector>(kept: V, count: usize, rest: f64) -> V {
    let (ones, rest) = (V::leading_ones(count), V::splat(rest));
    ones.mul_add(kept, ones.sub_product(rest, rest))
}

#[inline(always)]
fn sum<P: Vector>(run: &TableRun) -> f64 {
    let Columns { log_high, log_low, amplitude } = run.columns;
    let (mut row, mut total) = (run.first - run.first % P::LANES, P::splat(0.0));
    // The pack at `row` is settled up to row `settled`. Lanes that no stretch has keep a scale of 0.
    let (mut settled, mut minus_phases, mut scales) = (run.first, P::splat(0.0), P::splat(0.0));
    for stretch in run.stretches.iter().chain(&[Stretch::default()]) {
        minus_phases = join(minus_phases, settled - row, -stretch.phase);
        scales = join(scales, settled - row, stretch.scale);
        let is_last = stretch.end < settled;
        if settled > row && (is_last || stretch.end >= row + P::LANES) {
            total = terms(run, row, minus_phases).mul_add(scales, total);
            row += P::LANES;
        }
        if is_last {
            break;
        }
        let rows = row..stretch.end - stretch.end % P::LANES;
        if !rows.is_empty() {
            let [highs, lows, amplitudes] =
                [log_high, log_low, amplitude].map(|c| c[rows.clone()].chunks_exact(P::LANES));
            let mut part = P::splat(0.0);
            for ((high, low), amplitude) in highs.zip(lows).zip(amplitudes) {
                part = P::load(amplitude).mul_add(cosines(run.height, high, low, P::splat(-stretch.phase)), part);
            }
            (total, row) = (part.mul_add(P::splat(stretch.scale), total), rows.end);
        }
        if row > settled {
            (minus_phases, scales) = (P::splat(-stretch.phase), P::splat(stretch.scale));
        }
        settled = stretch.end;
    }
    total.total() * TURNS_SCALE
}

#[inline(always)]
pub fn run<P: Vector, V: Vector>(run: &TableRun, output: Output) -> f64 {
    super::align_stack();
    let (Some(output), &[Stretch { phase, scale, .. }]) = (output, run.stretches) else {
        return sum::<P>(run);
    };
    let mut lanes = [0.0; MAX_LANES];
    for (chunk, row) in output.chunks_mut(V::LANES).zip((run.first..).step_by(V::LANES)) {
        terms(run, row, V::splat(-phase)).mul(V::splat(scale * TURNS_SCALE)).store(&mut lanes);
        chunk.copy_from_slice(&lanes[..chunk.len()]);
    }
    0.0
}
