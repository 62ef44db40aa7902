//! The integral at the hybrid's cut.

use super::subject::{Family, NamedLoops, Outcome, Random, Subject};
use crate::{Height, Kernels, Result, RsTerms};
use hardyz_kernels::internal::Join;
use rand::RngExt;
use std::ops::Range;
use std::sync::Arc;

/// The integral at some cuts, over the heights that the hybrid takes.
pub const JOINS: Family = Family { heights: 1e4..=1e26, at: |t, random| Ok(Arc::new(Joins::drawn(t, random)?)) };

/// Three cuts at one height: the least, a random one and the greatest. Each one's integral is a term.
struct Joins {
    rs: RsTerms,
    cuts: [u64; 3],
}

impl Joins {
    fn drawn(t: Height, random: &mut Random) -> Result<Self> {
        let rs = RsTerms::new(t)?;
        let (least, greatest) = Join::cuts(&rs).into_inner();
        Ok(Self { rs, cuts: [least, random.random_range(least..=greatest), greatest] })
    }
}

impl Subject for Joins {
    fn domain(&self) -> Range<u64> {
        0..self.cuts.len() as u64
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "join")]
    }

    fn run(&self, kernels: Kernels, _: Range<u64>) -> Result<Outcome> {
        let terms = self.cuts.map(|last_n| Join::new(&self.rs, last_n).value(kernels)).to_vec();
        Ok(Outcome { sum: terms.iter().sum(), terms })
    }

    fn sizes(&self, _: Range<u64>) -> Outcome {
        // That of an RS term at the cut.
        Outcome::of_sizes(self.cuts.into_iter().map(|last_n| 2.0 / (last_n as f64).sqrt()))
    }

    fn describe(&self, _: Range<u64>) -> String {
        format!("cuts after n = {:?}", self.cuts)
    }

    fn is_indivisible(&self) -> bool {
        true
    }
}
