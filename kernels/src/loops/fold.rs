//! Dual terms near the fold, in their Airy form. They are few, and are computed in scalar code.

use super::series::{SMALL_EPSILON, small_phase};
use crate::terms::{DualTerms, Product, Sides};

/// What takes the place of the wave's real part at term i, for i below [`Product::fold_end`].
pub fn wave(product: &Product, i: u64) -> f64 {
    let offset = product.offset(i);
    let epsilon = offset.to_f64() / product.rough_fold;
    let phase = || match epsilon {
        ..SMALL_EPSILON => small_phase(product.height.rs.cycles, offset * product.inverse_fold),
        _ => product.exact_phase(i).turns,
    };
    product.scale() * product.height.fold.wave(epsilon, phase)
}

/// Term i of an arc.
pub fn term(terms: &DualTerms, i: u64, sides: Sides) -> f64 {
    // The two sides' carriers differ only in sign.
    sides.each().len() as f64 * terms.carrier_at(i, sides)[0].cos() * wave(terms, i)
}
