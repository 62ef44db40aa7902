//! Dual terms near the fold, in their Airy form. They are few, and are computed in scalar code.

use crate::terms::{DualTerms, Sides};

/// Term i, for i below [`DualTerms::fold_end`].
pub fn term(terms: &DualTerms, i: u64, sides: Sides) -> f64 {
    let epsilon = terms.offset(i).to_f64() / terms.rough_fold;
    let wave = terms.height.fold.wave(epsilon, || terms.exact_phase(i).turns);
    let count = if sides == Sides::Both { 2.0 } else { 1.0 };
    count * terms.scale() * terms.carrier_at(i, sides)[0].cos() * wave
}
