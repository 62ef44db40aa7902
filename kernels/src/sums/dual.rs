//! Sums of an arc's dual terms, and which loop takes which of them.

use super::LoopList;
use crate::arithmetic::in_default_mode;
use crate::dispatch::Kernels;
use crate::loops::block::dual_curve::Side;
use crate::loops::block::setup::FEWEST_STEPS;
use crate::loops::per_term::setup::LEAN_EPSILON;
use crate::loops::series::Series;
use crate::loops::short_block::layout::{GRANULE, LEAST_RADIANS, LONGEST, Layout};
use crate::loops::{block, fallback, fold, per_term, short_block};
use crate::reference;
use crate::terms::{DualTerms, Output, Sides, deliver};
use std::cell::LazyCell;
use std::ops::Range;

/// The block loop beats short blocks from this index on, provided that its lanes may take `BLOCK_STEPS`
/// steps from each anchor. Both were found by timing the α terms from 1e14 to 1e22 on AVX2. A third more
/// or less of either costs about 1%.
pub(super) const BLOCKS_FROM: u64 = 49152;
const BLOCK_STEPS: usize = 1200;
/// The steps from which short blocks beat the per-term loop, for one side of an arc and for both. A
/// set costs as much as 100 terms of that loop, which does both sides for little more than one.
const FEWEST_SHORT_STEPS: [usize; 2] = [4, 9];
/// Fewer terms than this do not repay the set-up of the short-block loop.
const FEWEST_SHORT_TERMS: u64 = 6 * GRANULE;

/// What computes a range of dual terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DualLoop {
    /// The scalar reference, which is all that the scalar backend runs.
    Reference,
    /// Nothing: the paper's terms vanish up to the fold.
    Vanishing,
    /// The Airy form, in scalar code.
    Fold,
    /// The per-term loop.
    PerTerm,
    /// The short-block loop.
    ShortBlock,
    /// Scalar code, for terms beyond the series of (72) whose phase is too rough for a block.
    Fallback,
    /// The block loop.
    Block,
}

impl DualTerms<'_> {
    /// The loops that [`run`](Self::run) runs for a range of terms.
    pub fn loops(&self, kernels: Kernels, range: Range<u64>, sides: Sides, blocks: bool) -> LoopList<DualLoop> {
        let list = LoopList::starting_at(range.start);
        if kernels.vectors.is_none() || range.is_empty() {
            return list.until(range.end, DualLoop::Reference);
        }
        let within = |i: u64| i.clamp(range.start, range.end);
        let fold_end = within(self.fold_end());
        let series_end = within(self.count_below(self.height.series_to)).max(fold_end);
        let blocks_start = self.blocks_start(fold_end..range.end, series_end, sides, blocks);
        let series_end = series_end.min(blocks_start);
        let short_start = if blocks { self.short_blocks_start(fold_end..series_end, sides) } else { series_end };
        list.until(fold_end, if self.exact { DualLoop::Fold } else { DualLoop::Vanishing })
            .until(short_start, DualLoop::PerTerm)
            .until(series_end, DualLoop::ShortBlock)
            .until(blocks_start, DualLoop::Fallback)
            .until(range.end, DualLoop::Block)
    }

    /// Where the block loop starts in a range. It takes all that it can beyond the series of (72),
    /// since any block beats scalar code. With `early`, it starts before that if it is the fastest there.
    fn blocks_start(&self, range: Range<u64>, series_end: u64, sides: Sides, early: bool) -> u64 {
        // Its anchors have only the first of Weber's corrections.
        let earliest = if self.exact { self.count_below(self.height.lean_from) } else { 0 }.max(range.start);
        let side = Side { terms: self, sides };
        let cheaper = earliest.max(BLOCKS_FROM)..if early { series_end } else { 0 };
        let start = block::setup::start(&side, cheaper.clone(), BLOCK_STEPS);
        if start < cheaper.end {
            return start;
        }
        block::setup::start(&side, series_end.max(earliest)..range.end, FEWEST_STEPS)
    }

    /// The first term from which short blocks are accurate, and beat the per-term loop.
    fn short_blocks_from(&self, sides: Sides) -> u64 {
        let fewest_steps = FEWEST_SHORT_STEPS[usize::from(sides == Sides::Both)];
        Layout::new(self).start(fewest_steps).max(self.count_below(self.height.fold.epsilon_at(LEAST_RADIANS)))
    }

    /// Where they start in a range, such that they take whole sets up to its end.
    fn short_blocks_start(&self, range: Range<u64>, sides: Sides) -> u64 {
        if range.end - range.start < FEWEST_SHORT_TERMS {
            return range.end;
        }
        let count = range.end.saturating_sub(self.short_blocks_from(sides).max(range.start));
        if count < FEWEST_SHORT_TERMS { range.end } else { range.end - count / GRANULE * GRANULE }
    }

    /// The sum of a range of terms, or with an output the terms themselves.
    ///
    /// With `blocks` false, the per-term loop runs wherever it is able to.
    pub fn run(&self, kernels: Kernels, range: Range<u64>, sides: Sides, blocks: bool, output: Output) -> f64 {
        in_default_mode(|| {
            let list = self.loops(kernels, range, sides, blocks);
            // The two loops that need the series are neighbours in the list, and share one.
            let series = LazyCell::new(|| {
                let users = list.iter().filter(|(_, kind)| matches!(kind, DualLoop::PerTerm | DualLoop::ShortBlock));
                Series::new(self, users.map(|(range, _)| range).reduce(|a, b| a.start..b.end).unwrap_or_default())
            });
            list.run(output, |range, kind, output, sum| match (kind, kernels.vectors) {
                (DualLoop::Reference, _) | (_, None) => deliver(reference::dual(self, range, sides), output, sum),
                (DualLoop::Vanishing, _) => deliver(range.map(|_| 0.0), output, sum),
                (DualLoop::Fold, _) => deliver(range.map(|i| fold::term(self, i, sides)), output, sum),
                (DualLoop::PerTerm, Some(vectors)) => {
                    per_term::setup::run(vectors, self, &series, range, sides, output, sum)
                }
                (DualLoop::ShortBlock, Some(vectors)) => {
                    short_block::setup::run(vectors, self, &series, range, sides, output, sum)
                }
                (DualLoop::Fallback, _) => deliver(range.map(|i| fallback::dual_term(self, i, sides)), output, sum),
                (DualLoop::Block, Some(vectors)) => sum.add(Side { terms: self, sides }.run(vectors, range, output)),
            })
        })
    }

    /// The indices below `end` where the loop or its shape changes, each with the steps of a block
    /// that starts there.
    pub fn boundaries(&self, end: u64) -> Vec<(u64, u64)> {
        let limits = [self.height.lean_from, self.height.series_to, LEAN_EPSILON];
        let plain = limits.map(|epsilon| self.count_below(epsilon)).into_iter().chain([self.fold_end(), BLOCKS_FROM]);
        let shapes = block::setup::boundaries(&Side { terms: self, sides: Sides::Below }, self.fold_end()..end);
        plain.filter(|&i| i < end).map(|i| (i, 0)).chain(shapes).chain(self.short_block_boundaries(end)).collect()
    }

    /// Where short blocks may start, change their degree and stop growing. The steps are half of a set.
    fn short_block_boundaries(&self, end: u64) -> Vec<(u64, u64)> {
        let (first, end) = (self.short_blocks_from(Sides::Below), end.min(self.count_below(self.height.series_to)));
        let range = first
            ..first
                + end.min(self.blocks_start(first..end, end, Sides::Below, true)).saturating_sub(first) / GRANULE
                    * GRANULE;
        let mut sets: Vec<_> = Layout::new(self).sets(range).collect();
        sets.dedup_by_key(|set| (set.shape, set.steps == LONGEST));
        sets.into_iter().map(|set| (set.first, set.length() / 2)).collect()
    }
}
