//! The Riemann–Siegel terms, one by one and by the wheels.

use super::cases::PAGE;
use super::subject::{FALLBACK, Family, NamedLoops, Outcome, Subject, named};
use crate::{Kernels, Result, RsTerms};
use hardyz_kernels::internal::{CoprimeSum, RsLoop, TABLE_HEIGHT, Wheel};
use hardyz_kernels::{MAX_HEIGHT, MIN_HEIGHT};
use std::ops::Range;
use std::sync::Arc;

pub const TERMS: Family = Family { heights: MIN_HEIGHT..=MAX_HEIGHT, at: |t, _| Ok(Arc::new(RsTerms::new(t)?)) };
pub const WHEELS: Family =
    Family { heights: MIN_HEIGHT..=TABLE_HEIGHT, at: |t, _| Ok(Arc::new(Wheels(RsTerms::new(t)?))) };
pub const COPRIME: Family =
    Family { heights: COPRIME_FROM..=MAX_HEIGHT, at: |t, _| Ok(Arc::new(Coprime::new(&RsTerms::new(t)?))) };

/// The least height where a head takes the wheel of 6.
const COPRIME_FROM: f64 = 1e15;

/// Each term's amplitude.
fn amplitudes(range: Range<u64>) -> Outcome {
    Outcome::of_sizes(range.map(|n| 2.0 / (n as f64).sqrt()))
}

impl Subject for RsTerms {
    /// The RS sum, or the whole table where that is longer.
    fn domain(&self) -> Range<u64> {
        1..(self.last() + 1).max(self.boundaries()[0].0)
    }

    fn loops(&self, kernels: Kernels, range: Range<u64>) -> NamedLoops {
        named(self.loops(kernels, range), |kind| match kind {
            RsLoop::Table => "rs-table",
            RsLoop::Block => "rs-block",
            RsLoop::Fallback | RsLoop::Reference => FALLBACK,
        })
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let mut terms = vec![0.0; (range.end - range.start) as usize];
        self.fill(kernels, range.start, &mut terms)?;
        Ok(Outcome { terms, sum: self.sum(kernels, range)? })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        amplitudes(range)
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("n = {range:?}")
    }

    fn boundaries(&self) -> Vec<(u64, u64)> {
        [vec![(PAGE, 0), (2 * PAGE, 0)], self.boundaries()].concat()
    }
}

/// A case is the last few spokes of a sum, one at a time, and then that whole sum from n = 1.
struct Wheels(RsTerms);

impl Subject for Wheels {
    /// Several pages of each table. The reference sums every term up to a case's end.
    fn domain(&self) -> Range<u64> {
        1..5 * PAGE
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "rs-wheel")]
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let last = range.end - 1;
        let wheel = if last.is_multiple_of(2) && last <= Wheel::Small.limit() { Wheel::Small } else { Wheel::Large };
        let sum = |spokes: Range<u64>| Ok(wheel.sum(kernels, &self.0, last, spokes)?);
        Ok(Outcome { terms: range.map(|k| sum(k..k + 1)).collect::<Result<_>>()?, sum: sum(1..last + 1)? })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        // Σ 4/n is about 4·(1 + ln N).
        Outcome { sum: 2.0 * (1.0 + (range.end as f64).ln()).sqrt(), ..amplitudes(range) }
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("n = {range:?}")
    }

    fn boundaries(&self) -> Vec<(u64, u64)> {
        [Wheel::Small.modulus(), Wheel::Large.modulus(), PAGE].map(|n| (n, 0)).to_vec()
    }

    fn longest_case(&self) -> u64 {
        17
    }
}

/// Term k is the sum of the RS terms k·2^a·3^b, or 0 if k is not coprime to 6.
struct Coprime {
    sum: CoprimeSum,
    last: u64,
}

impl Coprime {
    /// The k are above this share of the RS sum, so that the reference has at most eight terms for each.
    const LEAST_SHARE: u64 = 16;

    fn new(terms: &RsTerms) -> Self {
        Self { sum: CoprimeSum::new(terms, terms.last()), last: terms.last() }
    }
}

impl Subject for Coprime {
    fn domain(&self) -> Range<u64> {
        self.last / Self::LEAST_SHARE + 1..self.last + 1
    }

    fn loops(&self, kernels: Kernels, range: Range<u64>) -> NamedLoops {
        named(self.sum.loops(kernels, range), |kind| if kind == RsLoop::Block { "rs-coprime" } else { FALLBACK })
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let terms = range.clone().map(|k| self.sum.sum(kernels, k..k + 1)).collect();
        Ok(Outcome { terms, sum: self.sum.sum(kernels, range) })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        let size = |k: u64| {
            let multiples = self.sum.multipliers().map(|(d, _)| d).take_while(|&d| d <= self.last / k);
            multiples.map(|d| 2.0 / ((k * d) as f64).sqrt()).sum()
        };
        Outcome::of_sizes(range.map(size))
    }

    fn describe(&self, range: Range<u64>) -> String {
        format!("k = {range:?}")
    }

    fn boundaries(&self) -> Vec<(u64, u64)> {
        [2, 3, 12].map(|d| (self.last / d + 1, 0)).to_vec()
    }

    /// Each single term is a block set of its own.
    fn longest_case(&self) -> u64 {
        130
    }
}
