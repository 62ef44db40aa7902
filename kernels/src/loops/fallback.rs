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
    let (correction, amplitude) = weber(terms.inverse_height(), rho, inverse_b);
    let size = terms.scale() * amplitude;
    let side = |side: Sides| size * (turns - Turns::EIGHTH + correction + terms.carrier_at(i, side)[0]).cos();
    sides.each().iter().copied().map(side).sum()
}
