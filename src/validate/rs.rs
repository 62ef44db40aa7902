//! The Riemann–Siegel terms, one by one and by a wheel.

use super::cases::PAGE;
use super::subject::{FALLBACK, Family, NamedLoops, Outcome, Subject, named};
use crate::{Kernels, Result, RsTerms};
use hardyz_kernels::internal::{RsLoop, TABLE_HEIGHT, Wheel};
use hardyz_kernels::{MAX_HEIGHT, MIN_HEIGHT};
use std::ops::Range;
use std::sync::Arc;

pub const TERMS: Family = Family { heights: MIN_HEIGHT..=MAX_HEIGHT, at: |t, _| Ok(Arc::new(RsTerms::new(t)?)) };
pub const WHEELS: Family =
    Family { heights: MIN_HEIGHT..=TABLE_HEIGHT, at: |t, _| Ok(Arc::new(Wheels(RsTerms::new(t)?))) };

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
