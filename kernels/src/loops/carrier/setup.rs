//! Runs the carrier loop for some terms of one arc, against the wave from the first of those terms on.
//!
//! The loop's cosines lack the factor [`SQUARE_SCALE`]. A wave's amplitudes carry that factor already.
//! Its real parts are true values, so their sums get it here.

use super::{CarrierRun, MAX_NODES};
use crate::arithmetic::Turns;
use crate::loops::Vectors;
use crate::loops::cosine::SQUARE_SCALE;
use crate::terms::{DualTerms, Sides};
use std::ops::Range;

/// The sum over both sides, with `shift` added to κ, for each node's real parts.
#[inline]
pub fn both_sides(
    vectors: Vectors,
    terms: &DualTerms,
    shift: Turns,
    range: Range<u64>,
    real_parts: &[&[f64]],
) -> [f64; MAX_NODES] {
    let ([value, slope, curve], count) =
        (terms.carrier_at(range.start, Sides::Both), (range.end - range.start) as usize);
    let run = CarrierRun { count, carrier: [value + shift, slope, curve], weights: real_parts, phases: None };
    vectors.carrier(&run).map(|sum| 2.0 * SQUARE_SCALE * sum)
}

/// The sum over one side, with `shift` added to κ.
#[inline]
pub fn one_side(
    vectors: Vectors,
    terms: &DualTerms,
    shift: Turns,
    range: Range<u64>,
    side: Sides,
    [phases, amplitudes]: [&[f64]; 2],
) -> f64 {
    // The side below has −κ, so that both sides add their carrier to the wave's phase.
    let ([value, slope, curve], count) = (terms.carrier_at(range.start, side), (range.end - range.start) as usize);
    let carrier = [if side == Sides::Below { value - shift } else { value + shift }, slope, curve];
    vectors.carrier(&CarrierRun { count, carrier, weights: &[amplitudes], phases: Some(phases) })[0]
}
