//! The corrections in 1/t that Weber's equation gives to a dual term away from the fold.

use crate::arithmetic::{Turns, Wide, polynomial};
use std::f64::consts::TAU;

/// The angle to add to tξ, and the amplitude that takes the place of 1/√b.
///
/// Both are series in 1/(t·b³), whose coefficients are polynomials in ρ².
pub fn weber(inverse_height: f64, rho: f64, inverse_b: f64) -> (Turns, f64) {
    let small = inverse_b * inverse_b * inverse_b * inverse_height;
    let in_rho = |coefficients: &[f64]| polynomial(coefficients, rho * rho);
    let radians = [in_rho(&[-6.0, 1.0]) / 48.0, in_rho(&[3420.0, 1860.0, 441.0, -252.0, 56.0]) / 46080.0];
    let growth = [1.0, in_rho(&[2.0, 3.0]) / 32.0, -in_rho(&[76.0, 732.0, 297.0]) / 2048.0];
    let angle = Wide::from(rho * small * polynomial(&radians, small * small) / TAU).to_turns();
    (angle, (inverse_b / polynomial(&growth, small * small)).sqrt())
}
