//! The RS sum from the primes alone.

use super::subject::{Family, NamedLoops, Outcome, Subject};
use crate::{Kernels, Result, RsTerms};
use hardyz_kernels::MIN_HEIGHT;
use hardyz_kernels::internal::{PrimeSplit, TABLE_HEIGHT};
use std::ops::Range;
use std::sync::Arc;

/// The large primes, which the table loop takes with factors from the power loop.
pub const LARGE: Family =
    Family { heights: MIN_HEIGHT..=TABLE_HEIGHT, at: |t, _| Ok(Arc::new(LargePrimes(RsTerms::new(t)?))) };
/// The smooth n, whose terms are products of what the power loop gives.
pub const SMOOTH: Family = Family { heights: LARGE.heights, at: |t, _| Ok(Arc::new(Smooth(RsTerms::new(t)?))) };

/// The n in a page of the table of primes.
const PAGE: u64 = 32768;
/// The large primes are those of this N and this bound, which gives them five groups of stretches.
const LAST: u64 = 3 * PAGE;
const BOUND: u64 = LAST.isqrt();

/// The root of the sum of the squared amplitudes 4/n up to `last`.
fn size_up_to(last: u64) -> f64 {
    2.0 * (1.0 + (last as f64).ln()).sqrt()
}

/// Term p is the sum of the RS terms that are multiples of p, or 0 if p is not prime.
struct LargePrimes(RsTerms);

impl Subject for LargePrimes {
    fn domain(&self) -> Range<u64> {
        BOUND + 1..LAST + 1
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "rs-primes")]
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let split = PrimeSplit::new(&self.0, LAST, BOUND)?;
        let sum = |primes: Range<u64>| split.large_sum(kernels, &self.0, primes);
        Ok(Outcome { terms: range.clone().map(|p| sum(p..p + 1)).collect(), sum: sum(range) })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        Outcome::of_sizes(range.map(|p| size_up_to(LAST / p) / (p as f64).sqrt()))
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("p = {range:?} of N = {LAST}")
    }

    fn boundaries(&self) -> Vec<(u64, u64)> {
        [PAGE, 2 * PAGE, LAST / 2, LAST / 64].map(|n| (n, 0)).to_vec()
    }

    fn longest_case(&self) -> u64 {
        150
    }
}

/// Term N is the whole sum over the smooth n up to N.
struct Smooth(RsTerms);

impl Subject for Smooth {
    /// Enough for several runs of the power loop. The reference sums every term of each N.
    fn domain(&self) -> Range<u64> {
        1..3000
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "rs-powers")]
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let sum = |last| Ok(PrimeSplit::new(&self.0, last, PrimeSplit::best_bound(last))?.smooth_sum(kernels, &self.0));
        let terms: Vec<f64> = range.map(sum).collect::<Result<_>>()?;
        Ok(Outcome { sum: terms.iter().sum(), terms })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        Outcome::of_sizes(range.map(size_up_to))
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("N = {range:?}")
    }

    fn longest_case(&self) -> u64 {
        3
    }
}
