//! The hybrid as published: (63) and (70), cut by (68), with its transition term.

use super::estimate::{OTHER_LOOPS, rounding_error};
use super::hybrid::{self, Hybrid};
use super::{Formula, Point, Tuning, digits};
use crate::run::UsePlan;
use crate::{Backend, Kernels, Result};
use hardyz_kernels::internal::Join;
use hardyz_kernels::{AlphaTerms, RsTerms, Wide};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::ops::Range;

/// How far the paper's rounding can move the last α from the one that matches the last n, at Ω = 0.1.
const ALPHA_SLACK: u64 = 24;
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
    (cut.floor() as u64, odd_floor((terms.cycles() / cut + cut).scaled(1)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Paper {
    /// N_CO and L_CO: the last n of the RS terms, and the last odd α.
    #[serde(with = "digits")]
    last_n: u64,
    #[serde(with = "digits")]
    last_alpha: u64,
}

impl Formula for Paper {
    const NAME: &'static str = "paper";
    const HEIGHTS: (f64, f64) = Hybrid::HEIGHTS;
    const TAKES_OMEGA: bool = true;

    /// Without an Ω, the cut is that of Ω = 1, as in (63).
    fn choose(point: &Point, tuning: Tuning) -> Self {
        let (last_n, last_alpha) = cuts(&point.terms, tuning.omega.unwrap_or(1.0));
        Self { last_n, last_alpha }
    }

    fn is_valid(&self, Point { terms, .. }: &Point) -> bool {
        (terms.last() / 4..=terms.last()).contains(&self.last_n)
            && self.last_alpha.abs_diff(Join::new(terms, self.last_n).last_alpha()) < ALPHA_SLACK
    }

    fn cost(t: f64) -> f64 {
        Hybrid::cost(t)
    }

    fn lend_plan(&self, Point { terms, .. }: &Point, use_plan: UsePlan) -> Result<()> {
        let alpha_terms = AlphaTerms::beside(terms).as_published();
        let alphas = transition_zone(terms, TRANSITION_WIDTH).end..self.last_alpha + 1;
        let rest = |kernels| transition_terms(kernels, terms, self.last_alpha);
        hybrid::lend_hybrid_plan((terms, self.last_n), (&alpha_terms, alphas), &rest, use_plan)
    }

    fn error(&self, point: &Point, z: f64) -> Result<f64> {
        Ok(truncation_error(point, self.last_n, self.last_alpha)? + rounding_error(OTHER_LOOPS, point, z))
    }
}

/// The α within `width`·t^(-1/6) of a. It ends at the first α that has an ordinary term.
pub fn transition_zone(terms: &RsTerms, width: f64) -> Range<u64> {
    let fold = AlphaTerms::beside(terms).fold();
    let reach = Wide::from(width / libm::cbrt(terms.cycles().to_f64() * TAU).sqrt());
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
fn truncation_error(Point { t, terms }: &Point, last_n: u64, last_alpha: u64) -> Result<f64> {
    // One backend for every CPU, so that the estimate has the same bits on all of them.
    let (exact, kernels) = (AlphaTerms::beside(terms), Kernels::new(Backend::Portable)?);
    let (fold, zone) = (exact.fold(), transition_zone(terms, TRANSITION_WIDTH));
    let gap = (Wide::from(last_alpha) - fold).to_f64().max(libm::cbrt(*t).sqrt().recip());
    let last_term = 8f64.sqrt() / (gap * (gap + 2.0 * fold.to_f64())).sqrt().sqrt();
    let above = zone.end..zone.end + 4;
    let lack = exact.sum(kernels, 0..zone.start)? + exact.sum(kernels, above.clone())?
        - exact.as_published().sum(kernels, above)?;
    Ok(last_term.max(2.0 / (last_n as f64).sqrt()) + lack.abs())
}
