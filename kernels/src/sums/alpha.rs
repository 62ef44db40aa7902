//! The α terms of Lewis's series.

use super::{DualLoop, LoopList};
use crate::arithmetic::{Turns, Wide, in_default_mode};
use crate::dispatch::Kernels;
use crate::error::Error;
use crate::special::Fraction;
use crate::terms::{DualHeight, DualTerms, Output, RsTerms, Sides, part_of};
use std::ops::Range;

const LAST_ALPHA: u64 = 1 << 62;

/// The terms T_α for odd α at one height.
///
/// They are the paper's terms (72) with two additions: corrections in 1/t, and near α = a the
/// transition term in Airy form. Well below a they vanish.
///
/// ```
/// use hardyz_kernels::{AlphaTerms, Kernels};
///
/// // The paper's example after (62).
/// let terms = AlphaTerms::new(hardyz_kernels::Wide::from(10u128.pow(24)))?;
/// let mut term = [0.0];
/// terms.fill(Kernels::best(), 1_595_769_121_607, &mut term)?;
/// assert!((term[0] - 4.744e-4).abs() < 1e-7);
/// # Ok::<(), hardyz_kernels::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AlphaTerms {
    height: DualHeight,
    exact: bool,
    blocks: bool,
}

impl AlphaTerms {
    /// The terms at this height.
    ///
    /// # Errors
    /// If the height is outside [`MIN_HEIGHT`](crate::MIN_HEIGHT) to [`MAX_HEIGHT`](crate::MAX_HEIGHT).
    pub fn new(height: impl Into<Wide>) -> Result<Self, Error> {
        Ok(Self::beside(&RsTerms::new(height)?))
    }

    /// The terms at the height of these.
    pub fn beside(rs: &RsTerms) -> Self {
        Self { height: DualHeight::new(rs), exact: true, blocks: true }
    }

    /// The terms just as the paper has them: no corrections, and nothing up to α = a.
    #[must_use]
    pub fn as_published(self) -> Self {
        Self { exact: false, ..self }
    }

    /// Prefers the per-term loop to the block loop.
    #[doc(hidden)]
    #[must_use]
    pub fn without_blocks(self) -> Self {
        Self { blocks: false, ..self }
    }

    fn dual(&self) -> DualTerms<'_> {
        let mut terms = DualTerms::new(&self.height, Fraction { p: 1, q: 1 }, Fraction { p: 2, q: 1 }, Turns(0));
        terms.product.exact = self.exact;
        terms
    }

    /// a = √(8t/π).
    pub fn fold(&self) -> Wide {
        in_default_mode(|| self.height.rs.cycles.sqrt().scaled(2))
    }

    /// The least odd α whose term is not negligible.
    pub fn first(&self) -> u64 {
        in_default_mode(|| {
            let terms = self.dual();
            terms.origin as u64 + if self.exact { 0 } else { 2 * terms.fold_end() }
        })
    }

    /// The sum of the terms with an odd α in the range.
    ///
    /// # Errors
    /// If the range runs backwards or passes 2^62.
    pub fn sum(&self, kernels: Kernels, range: Range<u64>) -> Result<f64, Error> {
        self.run(kernels, range, None)
    }

    /// Fills `terms` with the terms for α = `first`, `first` + 2, and so on.
    ///
    /// # Errors
    /// If `first` is even or the terms pass 2^62.
    pub fn fill(&self, kernels: Kernels, first: u64, terms: &mut [f64]) -> Result<(), Error> {
        if first.is_multiple_of(2) {
            return Err(Error::Range("the first α must be odd"));
        }
        terms.fill(0.0);
        self.run(kernels, first..first.saturating_add(2 * terms.len() as u64), Some(terms)).map(drop)
    }

    /// The loops that run for a range of α. The list counts terms, from the first that is not negligible.
    #[doc(hidden)]
    pub fn loops(&self, kernels: Kernels, range: Range<u64>) -> LoopList<DualLoop> {
        let terms = self.dual();
        terms.loops(kernels, indices_of(&terms, &range), Sides::Below, self.blocks)
    }

    fn run(&self, kernels: Kernels, range: Range<u64>, mut output: Output) -> Result<f64, Error> {
        if range.start > range.end || range.end > LAST_ALPHA {
            return Err(Error::Range("α must run upwards, to at most 2^62"));
        }
        in_default_mode(|| {
            let terms = self.dual();
            let indices = indices_of(&terms, &range);
            let count = indices.end - indices.start;
            let output = part_of(&mut output, range.end / 2 - range.start / 2 - count, count);
            Ok(terms.run(kernels, indices, Sides::Below, self.blocks, output))
        })
    }
}

/// The indices of the terms with an odd α in the range, less those before the origin.
fn indices_of(terms: &DualTerms, alphas: &Range<u64>) -> Range<u64> {
    let index = |alpha: u64| (alpha / 2).saturating_sub(terms.origin as u64 / 2);
    index(alphas.start)..index(alphas.end)
}
