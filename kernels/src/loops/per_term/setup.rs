//! Sets up runs of dual terms for the per-term loop.

use super::DualRun;
use crate::arithmetic::CompensatedSum;
use crate::loops::Vectors;
use crate::loops::series::Series;
use crate::simd::MAX_LANES;
use crate::terms::{DualTerms, Output, Product, Sides, part_of};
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
    for (start, run) in runs(terms, series, range.clone()) {
        let run = DualRun { both_sides: sides == Sides::Both, carrier: terms.carrier_at(start, sides), ..run };
        sum.add(vectors.dual(&run, part_of(&mut output, start - range.start, run.count as u64)));
    }
}

/// Fills in the phases and the amplitudes of a product's wave, for such a range. It may write a few more.
pub fn fill_wave(vectors: Vectors, product: &Product, range: Range<u64>, [phases, amplitudes]: [&mut [f64]; 2]) {
    let series = Series::new(product, range.clone());
    for (start, run) in runs(product, &series, range.clone()) {
        let place = (start - range.start) as usize;
        vectors.per_term_wave(&run, [&mut phases[place..], &mut amplitudes[place..]]);
    }
}

/// Cuts a range into runs that have no carrier yet, each with its first term.
#[inline]
fn runs<'a>(product: &Product, series: &'a Series, range: Range<u64>) -> impl Iterator<Item = (u64, DualRun<'a>)> {
    let lean_from = if product.exact { product.count_below(product.height.lean_from) } else { 0 };
    let (lean_to, mut next) = (product.count_below(LEAN_EPSILON), range.start);
    std::iter::from_fn(move || {
        let (start, mut end) = (next, range.end.min(next + RUN));
        if start < lean_from && end <= lean_to {
            // The lean form takes over after whole packs, since the loop would compute their lanes anyway.
            end = end.min(start + (lean_from - start).next_multiple_of(MAX_LANES as u64));
        }
        next = end;
        let run = || DualRun {
            series,
            first: series.x(start),
            count: (end - start) as usize,
            epsilon_scale: 2.0 / (series.step * product.rough_fold),
            scale: product.scale(),
            inverse_height: product.inverse_height(),
            lean: start >= lean_from && end <= lean_to,
            both_sides: false,
            carrier: Default::default(),
        };
        (start < end).then(|| (start, run()))
    })
}
