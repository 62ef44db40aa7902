//! Dual terms one at a time in scalar code, for the few that no vector loop takes.
//!
//! Those lie far from the fold at a low height: the per-term loop's series no longer converges
//! fast there, and the phase is not yet smooth enough for a block.

use crate::arithmetic::Turns;
use crate::special::weber;
use crate::terms::{DualTerms, ExactPhase, Sides};

/// Term i by identity (72), for i from [`DualTerms::fold_end`] on.
pub fn dual_term(terms: &DualTerms, i: u64, sides: Sides) -> f64 {
    let ExactPhase { m, inverse, turns, .. } = terms.exact_phase(i);
    let (rho, inverse_b) = (m.to_f64() / terms.rough_fold, (inverse * terms.fold).to_f64());
    let (correction, amplitude) = weber(if terms.exact { terms.height.t.recip() } else { 0.0 }, rho, inverse_b);
    let size = terms.scale() * amplitude;
    let side = |side: Sides| size * (turns - Turns::EIGHTH + correction + terms.carrier_at(i, side)[0]).cos();
    if sides == Sides::Both { side(Sides::Below) + side(Sides::Above) } else { side(sides) }
}
