//! The hybrid as published: (63) and (70), cut by (68), with its transition term.

use super::{Recipe, hybrid};
use crate::{Kernels, Result};
use hardyz_kernels::{AlphaTerms, RsTerms, Wide};
use std::f64::consts::TAU;
use std::ops::Range;

/// The α within this many t^(-1/6) of a take the transition term. The paper's text says 1, but
/// its Table I is made with this.
pub const TRANSITION_WIDTH: f64 = 2.5;

/// INT_O(x), the greatest odd number up to x.
pub fn odd_floor(x: Wide) -> u64 {
    (x.floor() as u64 - 1) | 1
}

/// N_CO and L_CO of (68), each rounded down as in (70).
pub fn cuts(terms: &RsTerms, omega: f64) -> (u64, u64) {
    let cut = hybrid::cut(terms, omega);
    (cut.floor() as u64, odd_floor(hybrid::half_alpha(terms, cut).scaled(1)))
}

pub fn recipe(terms: &RsTerms, omega: f64) -> Recipe {
    let (last_n, last_alpha) = cuts(terms, omega);
    Recipe::Paper { last_n, last_alpha }
}

/// The α within `width`·t^(-1/6) of a. It ends at the first α that has an ordinary term.
pub fn transition_zone(terms: &RsTerms, width: f64) -> Range<u64> {
    let fold = AlphaTerms::beside(terms).fold();
    let reach = Wide::from(width / (terms.cycles().to_f64() * TAU).cbrt().sqrt());
    odd_floor(fold - reach) + 2..odd_floor(fold + reach) + 2
}

/// T_{a+ε}, if it is needed.
pub fn transition_terms(kernels: Kernels, terms: &RsTerms, last_alpha: u64) -> Result<f64> {
    let zone = transition_zone(terms, TRANSITION_WIDTH);
    let end = zone.end.min(last_alpha + 2).max(zone.start);
    Ok(if end > zone.start { AlphaTerms::beside(terms).sum(kernels, zone.start..end)? } else { 0.0 })
}

/// The practical bound (74) at this cut: the larger of the last RS term and the last α term.
/// To that is added what the terms beside the fold lack, which the paper's bound leaves out.
pub fn error(t: f64, terms: &RsTerms, last_n: u64, last_alpha: u64) -> f64 {
    let (exact, kernels) = (AlphaTerms::beside(terms), Kernels::best());
    let (fold, zone) = (exact.fold(), transition_zone(terms, TRANSITION_WIDTH));
    let gap = (Wide::from(last_alpha) - fold).to_f64().max(t.cbrt().sqrt().recip());
    let last_term = 8f64.sqrt() / (gap * (gap + 2.0 * fold.to_f64())).sqrt().sqrt();
    let sum = |terms: AlphaTerms, range: Range<u64>| terms.sum(kernels, range).unwrap_or(0.0);
    let above = zone.end..zone.end + 4;
    let lack = sum(exact, 0..zone.start) + sum(exact, above.clone()) - sum(exact.as_published(), above);
    last_term.max(2.0 / (last_n as f64).sqrt()) + lack.abs()
}
