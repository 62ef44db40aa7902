//! The paper's example of (62): one α term against the RS terms that it replaces, at t = 1e24.

use crate::{AlphaTerms, Evaluator, Kernels, Result, RsTerms, Wide};
use std::ops::RangeInclusive;

/// Both sides of (62).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equation62 {
    /// α₁, the first odd number above a.
    pub alpha: u64,
    /// Its term.
    pub alpha_term: f64,
    /// The n from (N₁ + N₂)/2 to N_t.
    pub indices: RangeInclusive<u64>,
    /// The sum of their terms.
    pub rs_sum: f64,
    /// The paper's figure for the α term.
    pub published_alpha_term: f64,
    /// The paper's figure for the sum.
    pub published_rs_sum: f64,
}

/// Computes both sides.
///
/// # Errors
/// None at present.
pub fn equation_62(evaluator: &Evaluator) -> Result<Equation62> {
    evaluator.runner.call(|context| both_sides(context.kernels))
}

fn both_sides(kernels: Kernels) -> Result<Equation62> {
    let terms = RsTerms::new(10u128.pow(24))?;
    let alpha_terms = AlphaTerms::beside(&terms).as_published();
    let alpha = alpha_terms.first();
    // The integer nearest to the N that solves (58).
    let index = |alpha: u64| {
        let alpha = Wide::from(alpha);
        ((alpha - (alpha * alpha - terms.cycles().scaled(4)).sqrt()).scaled(-2) + Wide::from(0.5)).floor() as u64
    };
    let first = index(alpha).midpoint(index(alpha + 2));
    Ok(Equation62 {
        alpha,
        alpha_term: alpha_terms.sum(kernels, alpha..alpha + 1)?,
        indices: first..=terms.last(),
        rs_sum: terms.sum(kernels, first..terms.last() + 1)?,
        published_alpha_term: 4.744e-4,
        published_rs_sum: 4.727e-4,
    })
}
