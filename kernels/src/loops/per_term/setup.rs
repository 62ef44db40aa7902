//! Sets up runs of dual terms for the per-term loop.

use super::DualRun;
use crate::arithmetic::CompensatedSum;
use crate::loops::Vectors;
use crate::loops::series::Series;
use crate::simd::MAX_LANES;
use crate::terms::{DualTerms, Output, Sides, part_of};
use std::ops::Range;

/// ε up to which the lean loop's amplitude is good.
pub const LEAN_EPSILON: f64 = 1e-3;
/// The terms that share one seeding of the carrier. More would spare set-up, but would let the
/// rounding of the carrier's differences grow.
const RUN: u64 = 4096;

/// Runs a range of terms that lies beyond the Airy form, and within the series' own range.
pub fn run(
    vectors: Vectors,
    terms: &DualTerms,
    series: &Series,
    range: Range<u64>,
    sides: Sides,
    mut output: Output,
    sum: &mut CompensatedSum,
) {
    let lean_from = if terms.exact { terms.count_below(terms.height.lean_from) } else { 0 };
    let lean_to = terms.count_below(LEAN_EPSILON);
    let mut start = range.start;
    while start < range.end {
        let mut end = range.end.min(start + RUN);
        if start < lean_from && end <= lean_to {
            // The lean form takes over after whole packs, since the loop would compute their lanes anyway.
            end = end.min(start + (lean_from - start).next_multiple_of(MAX_LANES as u64));
        }
        let run = DualRun {
            series,
            first: series.x(start),
            count: (end - start) as usize,
            epsilon_scale: 2.0 / (series.step * terms.rough_fold),
            scale: terms.scale(),
            inverse_height: terms.inverse_height(),
            lean: start >= lean_from && end <= lean_to,
            both_sides: sides == Sides::Both,
            carrier: terms.carrier_at(start, sides),
        };
        sum.add(vectors.dual(&run, part_of(&mut output, start - range.start, end - start)));
        start = end;
    }
}
