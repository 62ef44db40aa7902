//! Sets up the short-block loop for a range of dual terms, and runs its sets one after another.

use super::anchors::WaveConstants;
use super::layout::{BLOCKS, Layout};
use super::{Coefficients, Quadratic, Row};
use crate::arithmetic::{CompensatedSum, Turns};
use crate::loops::Vectors;
use crate::loops::series::Series;
use crate::terms::{DualTerms, Output, Sides, part_of};
use std::ops::Range;

/// Runs a range that [`Layout::sets`] can cover, and that lies within the series' own.
pub fn run(
    vectors: Vectors,
    terms: &DualTerms,
    series: &Series,
    range: Range<u64>,
    sides: Sides,
    mut output: Output,
    sum: &mut CompensatedSum,
) {
    let (wave, mut coefficients) = (WaveConstants::new(terms, series), Coefficients::default());
    if let Some(terms) = &mut output {
        terms.fill(0.0);
    }
    for set in Layout::new(terms).sets(range.clone()) {
        vectors.anchors(&wave, set, &mut coefficients);
        // The two sides of an arc differ only in the sign of the carrier.
        for &side in sides.each() {
            set_carrier(&mut coefficients.carrier, terms.carrier_at(set.first, side), set.steps);
            let output = part_of(&mut output, set.first - range.start, set.length());
            sum.add(vectors.short_blocks(set, &coefficients, output));
        }
    }
}

/// Expands the carrier about each anchor of a set, from its value and two differences at the set's first term.
fn set_carrier(carrier: &mut Quadratic<Row<u64>>, [value, slope, curve]: [Turns; 3], steps: usize) {
    // The odd part is half of the rise from x = −½ to x = ½. Either half of that angle will do, since
    // the even part is what the odd part leaves of the value at x = ½.
    let steps = steps as u128;
    let rise = |slope: Turns, count: u128| slope * count + curve * (count * (count - 1) / 2);
    let (odd, odd_rise) = (Turns((slope + curve * (steps - 1)).0 >> 1), curve * steps);
    let even = value + rise(slope, steps) - odd;
    let even_rise = rise(slope + odd_rise, 2 * steps) - odd_rise;
    // From one anchor to the next they step by differences, for which 64 bits are enough.
    let [mut odd, odd_rise, mut even, mut even_rise, even_curve] =
        [odd, odd_rise, even, even_rise, odd_rise * (4 * steps)].map(Turns::top);
    for block in 0..BLOCKS {
        (carrier.even.0[block], carrier.odd.0[block]) = (even, odd);
        (odd, even) = (odd.wrapping_add(odd_rise), even.wrapping_add(even_rise));
        even_rise = even_rise.wrapping_add(even_curve);
    }
    carrier.curvature = Row([curve.top(); BLOCKS]);
}
