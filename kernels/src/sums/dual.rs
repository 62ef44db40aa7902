//! Sums of an arc's dual terms, and which loop takes which of them.

use super::LoopList;
use crate::arithmetic::in_default_mode;
use crate::dispatch::Kernels;
use crate::loops::block::dual_curve::Side;
use crate::loops::block::setup::FEWEST_STEPS;
use crate::loops::per_term::setup::LEAN_EPSILON;
use crate::loops::{block, fallback, fold, per_term};
use crate::reference;
use crate::terms::{DualTerms, Output, Sides, deliver};
use std::ops::Range;

/// Blocks are not worth asking about before this index.
const BLOCKS_FROM: u64 = 8192;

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
    /// Scalar code, for terms beyond the per-term loop's series whose phase is too rough for a block.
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
        // A block has only the first of Weber's corrections.
        let earliest = within(if self.exact { self.count_below(self.height.lean_from) } else { 0 }).max(fold_end);
        // Beyond the series, any block beats scalar code. Before that it must beat the per-term loop.
        let side = Side { terms: self, sides };
        let mut blocks_start = block::setup::start(&side, series_end.max(earliest)..range.end, FEWEST_STEPS);
        if blocks && series_end > earliest.max(BLOCKS_FROM) {
            let cheaper =
                block::setup::start(&side, earliest.max(BLOCKS_FROM)..series_end, self.worthwhile_steps(sides));
            if cheaper < series_end {
                blocks_start = cheaper;
            }
        }
        list.until(fold_end, if self.exact { DualLoop::Fold } else { DualLoop::Vanishing })
            .until(series_end.min(blocks_start), DualLoop::PerTerm)
            .until(blocks_start, DualLoop::Fallback)
            .until(range.end, DualLoop::Block)
    }

    /// The sum of a range of terms, or with an output the terms themselves.
    ///
    /// With `blocks` false, the per-term loop runs wherever it is able to.
    pub fn run(&self, kernels: Kernels, range: Range<u64>, sides: Sides, blocks: bool, output: Output) -> f64 {
        in_default_mode(|| {
            let list = self.loops(kernels, range, sides, blocks);
            list.run(output, |range, kind, output, sum| match (kind, kernels.vectors) {
                (DualLoop::Reference, _) | (_, None) => deliver(reference::dual(self, range, sides), output, sum),
                (DualLoop::Vanishing, _) => deliver(range.map(|_| 0.0), output, sum),
                (DualLoop::Fold, _) => deliver(range.map(|i| fold::term(self, i, sides)), output, sum),
                (DualLoop::PerTerm, Some(vectors)) => per_term::setup::run(vectors, self, range, sides, output, sum),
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
        plain.filter(|&i| i < end).map(|i| (i, 0)).chain(shapes).collect()
    }

    /// The steps that a lane must take for a block to beat the per-term loop, whose cost grows
    /// with the length of its series.
    fn worthwhile_steps(&self, sides: Sides) -> usize {
        match sides {
            Sides::Both => 1200,
            _ if self.rough_fold > 1e11 => 400,
            _ => 128,
        }
    }
}
