//! Sets up runs of dual terms for the per-term loop.

use super::constants::{AREA, AREA_SCALE, AREA_WIDE};
use super::{DualRun, MAX_SERIES, Series};
use crate::arithmetic::{CompensatedSum, power_of_two};
use crate::loops::Vectors;
use crate::terms::{DualTerms, Output, Sides, part_of};
use std::ops::Range;

/// ε up to which the lean loop's amplitude is good.
pub const LEAN_EPSILON: f64 = 1e-3;
/// The terms that share one series and one seeding of the carrier. More would spare set-up, but
/// would let the rounding of the carrier's differences grow.
const RUN: u64 = 4096;

/// Runs a range of terms that lies between the Airy form and the end of the series.
pub fn run(
    vectors: Vectors,
    terms: &DualTerms,
    range: Range<u64>,
    sides: Sides,
    mut output: Output,
    sum: &mut CompensatedSum,
) {
    for start in range.clone().step_by(RUN as usize) {
        let end = range.end.min(start + RUN);
        sum.add(one_run(vectors, terms, start..end, sides, part_of(&mut output, start - range.start, end - start)));
    }
}

/// The series for a run, with x = (m − F)·2^-shift, and the x of its first term.
fn series(terms: &DualTerms, range: &Range<u64>, shift: i32) -> (Series, f64) {
    let (high, low) = terms.offset(range.start).scaled(-shift).to_pair();
    let last = high + (range.end - range.start) as f64 * power_of_two(1 - shift);
    // Round the first x so that every later one, and a vector beyond, is a double too.
    let coarse = last + 64.0 * power_of_two(1 - shift);
    let first = (high + coarse) - coarse;
    let offset = (high - first) + low;
    let mut series = Series { offset, high: [0.0; MAX_SERIES / 2], low: [0.0; MAX_SERIES], wide: 0, length: 0 };

    let ratio = terms.inverse_fold.scaled(shift);
    let mut power = AREA_SCALE * terms.height.rs.cycles * ratio * ratio.sqrt();
    (series.high[0], series.low[0]) = power.to_pair();
    let rough_ratio = ratio.to_f64();
    let (mut rough_power, mut reach) = (series.high[0], last * last.sqrt());
    let mut k = 1;
    while k < MAX_SERIES {
        rough_power *= rough_ratio;
        reach *= last;
        let coefficient = rough_power * AREA[k];
        let turns = (coefficient * reach).abs();
        if turns < 2e-16 {
            break;
        } else if turns > 1.0 {
            power = power * ratio;
            (series.high[k], series.low[k]) = (power * AREA_WIDE[k]).to_pair();
            series.wide = k;
        } else {
            series.low[k] = coefficient;
        }
        series.low[k - 1] += offset * k as f64 * coefficient;
        k += 1;
    }
    series.length = k;
    (series, first)
}

/// At most [`RUN`] terms: first those that need all the corrections, then the lean ones.
fn one_run(vectors: Vectors, terms: &DualTerms, range: Range<u64>, sides: Sides, mut output: Output) -> f64 {
    let lean_from = terms.count_below(terms.height.lean_from);
    let shift = terms.fold.to_digits().1 + 191;
    let (series, first) = series(terms, &range, shift);
    let lean_start = if !terms.exact {
        range.start
    } else {
        // Whole packs, since the loop would compute the lanes anyway.
        range.end.min(range.start + lean_from.saturating_sub(range.start).next_multiple_of(32))
    };
    let lean_start = if range.end > terms.count_below(LEAN_EPSILON) { range.end } else { lean_start };
    let step = power_of_two(1 - shift);
    let mut sum = 0.0;
    for (lean, part) in [(false, range.start..lean_start), (true, lean_start..range.end)] {
        if part.is_empty() {
            continue;
        }
        let run = DualRun {
            series: &series,
            first: first + (part.start - range.start) as f64 * step,
            step,
            count: (part.end - part.start) as usize,
            epsilon_scale: power_of_two(shift) / terms.rough_fold,
            scale: terms.scale(),
            inverse_height: if terms.exact { 1.0 / terms.height.t } else { 0.0 },
            lean,
            both_sides: sides == Sides::Both,
            carrier: terms.carrier_at(part.start, sides),
        };
        sum += vectors.dual(&run, part_of(&mut output, part.start - range.start, part.end - part.start));
    }
    sum
}
