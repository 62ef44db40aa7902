//! The paper's own loops, in plain doubles.
//!
//! Here the reference is in plain doubles too, and both round their phases. So a term's size is its
//! amplitude times the size of that phase, and the tolerance is a few roundings.

use super::subject::{Family, NamedLoops, Outcome, Subject};
use crate::{Kernels, Result};
use hardyz_kernels::{MAX_PAPER_HEIGHT, MIN_HEIGHT};
use std::f64::consts::{PI, TAU};
use std::ops::Range;
use std::sync::Arc;

/// A rounding moves a phase by up to 1.1e-16 of its size. The α term has the most: each side rounds ρ
/// three or four times, which the phase doubles, and then rounds the phase itself twice.
const TOLERANCE: f64 = 2e-15;
/// The fewest terms that cases are drawn from, so that low heights try long ranges too.
const LEAST_DOMAIN: u64 = 1100;

pub const RS: Family = Family { heights: MIN_HEIGHT..=MAX_PAPER_HEIGHT, at: |t, _| Ok(Arc::new(Rs(t.to_f64()))) };
pub const ALPHAS: Family =
    Family { heights: MIN_HEIGHT..=MAX_PAPER_HEIGHT, at: |t, _| Ok(Arc::new(Alphas(t.to_f64()))) };

/// As many terms as the RS sum has at this height.
fn domain_length(t: f64) -> u64 {
    ((t / TAU).sqrt() as u64).max(LEAST_DOMAIN)
}

/// The terms share their constants' rounding, so their errors may add up in step.
fn in_step(sizes: impl Iterator<Item = f64>) -> Outcome {
    let terms: Vec<f64> = sizes.collect();
    Outcome { sum: terms.iter().sum(), terms }
}

/// The RS terms at this height.
struct Rs(f64);

impl Subject for Rs {
    fn domain(&self) -> Range<u64> {
        1..domain_length(self.0) + 1
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "paper-rs")]
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let mut terms = vec![0.0; (range.end - range.start) as usize];
        kernels.paper_rs_terms(self.0, range.start, &mut terms)?;
        Ok(Outcome { terms, sum: kernels.paper_rs_sum(self.0, range)? })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        in_step(range.map(|n| 2.0 / (n as f64).sqrt() * self.0 * self.0.ln()))
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("n = {range:?}")
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE
    }
}

/// The α terms at this height. Term k has α = 2k + 1.
struct Alphas(f64);

impl Alphas {
    fn fold(&self) -> f64 {
        (8.0 * self.0 / PI).sqrt()
    }
}

fn alphas(terms: &Range<u64>) -> Range<u64> {
    2 * terms.start + 1..2 * terms.end + 1
}

impl Subject for Alphas {
    /// From the first term that lies clear of the transition zone.
    fn domain(&self) -> Range<u64> {
        let first = (0.5 * self.fold()) as u64 + 1;
        first..first + domain_length(self.0)
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "paper-alpha")]
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let mut terms = vec![0.0; (range.end - range.start) as usize];
        kernels.paper_alpha_terms(self.0, alphas(&range).start, &mut terms)?;
        Ok(Outcome { terms, sum: kernels.paper_alpha_sum(self.0, alphas(&range))? })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        in_step(alphas(&range).step_by(2).map(|alpha| {
            let rho = alpha as f64 / self.fold();
            // The phase is a difference of numbers up to t·ρ².
            (8.0 / self.fold()).sqrt() / (rho * rho - 1.0).sqrt().sqrt() * self.0 * rho * rho
        }))
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("α = {:?}", alphas(&range))
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE
    }
}
