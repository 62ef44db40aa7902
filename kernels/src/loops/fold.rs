//! Dual terms near the fold, in their Airy form. They are few, and are computed in scalar code.

use super::series::{SMALL_EPSILON, small_phase};
use crate::terms::{DualTerms, Sides};

/// Term i, for i below [`DualTerms::fold_end`].
pub fn term(terms: &DualTerms, i: u64, sides: Sides) -> f64 {
    let offset = terms.offset(i);
    let epsilon = offset.to_f64() / terms.rough_fold;
    let phase = || match epsilon {
        ..SMALL_EPSILON => small_phase(terms.height.rs.cycles, offset * terms.inverse_fold),
        _ => terms.exact_phase(i).turns,
    };
    // The two sides' carriers differ only in sign.
    let carrier = sides.each().len() as f64 * terms.carrier_at(i, sides)[0].cos();
    terms.scale() * carrier * terms.height.fold.wave(epsilon, phase)
}
