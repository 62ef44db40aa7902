//! The α terms, the dual terms of other arcs, and the seams at their cuts.

use super::subject::{FALLBACK, Family, NamedLoops, Outcome, Random, Subject, named};
use crate::methods::arc_set::{self, ArcSet};
use crate::{Height, Kernels, Result, RsTerms};
use hardyz_kernels::internal::{Cut, DualHeight, DualLoop, DualTerms, Fraction, Sides, Turns};
use hardyz_kernels::{MAX_HEIGHT, MIN_HEIGHT};
use rand::RngExt;
use std::ops::Range;
use std::sync::Arc;

/// The least height where the product sums arcs.
const ARCS_FROM: f64 = 1e9;
/// Only arcs with small p and q are long enough for blocks, and only from this height.
const LONG_ARCS: ArcSet = ArcSet { order: 30, top: 10 };
const LONG_ARCS_FROM: f64 = 1e20;
/// The arc 1/1, whose dual terms are the α terms.
const FIRST_ARC: arc_set::Arc =
    arc_set::Arc { before: Fraction { p: 0, q: 1 }, fraction: Fraction { p: 1, q: 1 }, after: Fraction { p: 2, q: 1 } };

/// The α terms, in the loops that the product picks.
pub const ALPHAS: Family = Family { heights: MIN_HEIGHT..=MAX_HEIGHT, at: |t, _| Ok(Arc::new(Dual::alphas(t)?)) };
/// The α terms, in the per-term loop wherever it is able to run.
pub const ALPHAS_WITHOUT_BLOCKS: Family =
    Family { heights: MIN_HEIGHT..=MAX_HEIGHT, at: |t, _| Ok(Arc::new(Dual { blocks: false, ..Dual::alphas(t)? })) };
/// One side of an arc, or both, out to a cut.
pub const ARCS: Family = Family {
    heights: ARCS_FROM..=MAX_HEIGHT,
    at: |t, random| Ok(Arc::new(Dual::drawn(t, ArcSet::tuned(t.to_f64()), random)?)),
};
/// The same for the few arcs that reach the block loop.
pub const BLOCKED_ARCS: Family =
    Family { heights: LONG_ARCS_FROM..=MAX_HEIGHT, at: |t, random| Ok(Arc::new(Dual::drawn(t, LONG_ARCS, random)?)) };
/// The corrections at an arc's cut.
pub const SEAMS: Family = Family {
    heights: ARCS_FROM..=MAX_HEIGHT,
    at: |t, random| Ok(Arc::new(Seam(Dual::drawn(t, ArcSet::tuned(t.to_f64()), random)?))),
};

/// The dual terms of one arc, up to index `end`.
struct Dual {
    height: DualHeight,
    arc: arc_set::Arc,
    sides: Sides,
    blocks: bool,
    end: u64,
}

impl Dual {
    fn alphas(t: Height) -> Result<Self> {
        let rs = RsTerms::new(t)?;
        // The least Ω that the hybrid takes gives 1.7 α terms for each term of the RS sum.
        Ok(Self { height: DualHeight::new(&rs), arc: FIRST_ARC, sides: Sides::Below, blocks: true, end: 2 * rs.last() })
    }

    /// A random arc of the set, with random sides.
    fn drawn(t: Height, set: ArcSet, random: &mut Random) -> Result<Self> {
        let all = set.coordinates();
        let from = arc_set::piece_start(all.clone(), random.random::<u32>().into(), 1 << 32).min(all.end - 1);
        let arc = set.arcs(from..all.end).next().unwrap_or(FIRST_ARC);
        let sides =
            [Sides::Below, Sides::Above, Sides::Both][if arc.is_first() { 0 } else { random.random_range(0..3) }];
        let dual = Self { arc, sides, ..Self::alphas(t)? };
        Ok(Self { end: dual.cut().corrections(Kernels::best(), &dual.terms()).0, ..dual })
    }

    fn terms(&self) -> DualTerms<'_> {
        DualTerms::new(&self.height, self.arc.fraction, self.arc.after, Turns(0))
    }

    /// The cut on this side of the arc.
    fn cut(&self) -> Cut {
        let arc_set::Arc { before, fraction, after } = self.arc;
        let (left, right) = if self.sides == Sides::Above { (before, fraction) } else { (fraction, after) };
        Cut::new(&self.height, left, right)
    }

    fn describe_arc(&self) -> String {
        format!("arc {}/{}, side {:?}", self.arc.fraction.p, self.arc.fraction.q, self.sides)
    }
}

impl Subject for Dual {
    fn domain(&self) -> Range<u64> {
        0..self.end
    }

    fn loops(&self, kernels: Kernels, range: Range<u64>) -> NamedLoops {
        let by_arc = |alpha, other| if self.arc.is_first() { alpha } else { other };
        named(self.terms().loops(kernels, range, self.sides, self.blocks), |kind| match kind {
            DualLoop::PerTerm => by_arc("alpha-term", "dual-term"),
            DualLoop::ShortBlock => by_arc("alpha-short-block", "dual-short-block"),
            DualLoop::Block => by_arc("alpha-block", "dual-block"),
            DualLoop::Fold => "fold",
            DualLoop::Fallback | DualLoop::Vanishing | DualLoop::Reference => FALLBACK,
        })
    }

    fn run(&self, kernels: Kernels, range: Range<u64>) -> Result<Outcome> {
        let (dual, mut terms) = (self.terms(), vec![0.0; (range.end - range.start) as usize]);
        dual.run(kernels, range.clone(), self.sides, self.blocks, Some(&mut terms));
        Ok(Outcome { terms, sum: dual.run(kernels, range, self.sides, self.blocks, None) })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        let (dual, sides) = (self.terms(), if self.sides == Sides::Both { 2.0 } else { 1.0 });
        Outcome::of_sizes(range.map(|i| sides * dual.envelope(i)))
    }

    fn describe(&self, range: Range<u64>) -> String {
        let [start, end] = [range.start, range.end].map(|i| self.terms().origin() + 2 * u128::from(i));
        if self.arc.is_first() {
            format!("α = {start}..{end}")
        } else {
            format!("{}, m = {start}..{end}", self.describe_arc())
        }
    }

    fn boundaries(&self) -> Vec<(u64, u64)> {
        let boundaries = self.terms().boundaries(self.end).into_iter();
        boundaries.filter(|&(_, steps)| self.blocks || steps == 0).collect()
    }
}

/// A seam always has eight corrections, which are computed together. So it has one case, with them all.
struct Seam(Dual);

impl Subject for Seam {
    fn domain(&self) -> Range<u64> {
        0..8
    }

    fn loops(&self, _: Kernels, range: Range<u64>) -> NamedLoops {
        vec![(range, "seam")]
    }

    fn run(&self, kernels: Kernels, _: Range<u64>) -> Result<Outcome> {
        let terms = self.0.cut().corrections(kernels, &self.0.terms()).1.to_vec();
        Ok(Outcome { sum: terms.iter().sum(), terms })
    }

    fn sizes(&self, range: Range<u64>) -> Outcome {
        // The size of the arc's terms at the cut, times σ/q: the seam's phases grow like that.
        let cut = self.0.cut();
        let size = 2.0 * cut.width.powf(1.5) / (self.0.arc.fraction.q as f64 * (cut.position as f64).sqrt());
        Outcome::of_sizes(range.map(|_| size))
    }

    fn describe(&self, _: Range<u64>) -> String {
        self.0.describe_arc()
    }

    fn is_indivisible(&self) -> bool {
        true
    }
}
