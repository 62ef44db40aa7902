//! Dual terms one at a time in scalar code, for the few that no vector loop takes.
//!
//! Those lie far from the fold at a low height: the per-term loop's series no longer converges
//! fast there, and the phase is not yet smooth enough for a block.

use crate::arithmetic::{Turns, Wide, polynomial};
use crate::terms::{DualTerms, ExactPhase, Sides};
use std::f64::consts::TAU;

/// Term i by identity (72), for i from [`DualTerms::fold_end`] on.
pub fn dual_term(terms: &DualTerms, i: u64, sides: Sides) -> f64 {
    let ExactPhase { m, inverse, turns, .. } = terms.exact_phase(i);
    let (rho, inverse_b) = (m.to_f64() / terms.rough_fold, (inverse * terms.fold).to_f64());
    // Weber's corrections are series in 1/(t·b³), whose coefficients are polynomials in ρ².
    let small = if terms.exact { inverse_b * inverse_b * inverse_b / terms.height.t } else { 0.0 };
    let in_rho = |coefficients: &[f64]| polynomial(coefficients, rho * rho);
    let radians = [in_rho(&[-6.0, 1.0]) / 48.0, in_rho(&[3420.0, 1860.0, 441.0, -252.0, 56.0]) / 46080.0];
    let stretch = [1.0, in_rho(&[2.0, 3.0]) / 32.0, -in_rho(&[76.0, 732.0, 297.0]) / 2048.0];
    let correction = Wide::from(rho * small * polynomial(&radians, small * small) / TAU).to_turns();
    let size = terms.scale() * (inverse_b / polynomial(&stretch, small * small)).sqrt();
    let side = |side: Sides| size * (turns - Turns::EIGHTH + correction + terms.carrier_at(i, side)[0]).cos();
    if sides == Sides::Both { side(Sides::Below) + side(Sides::Above) } else { side(sides) }
}
