//! A product's wave: which loop takes which of its terms, and the pages that they fill.

use super::Components;
use crate::dispatch::Kernels;
use crate::loops::carrier::OVERRUN;
use crate::loops::wave::PAGE;
use crate::loops::wave::setup::{self, WaveSeries};
use crate::loops::{Vectors, fold, per_term};
use crate::sums::LoopList;
use crate::sums::dual::BLOCKS_FROM;
use crate::terms::Product;
use std::ops::Range;

/// What computes a range of a product's wave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SharedLoop {
    /// The Airy form, in scalar code.
    Fold,
    /// The per-term loop, without a carrier.
    PerTerm,
    /// The wave loop.
    Wave,
    /// Nothing is shared. Each arc sums these terms by its own loops.
    Apart,
}

/// Where each loop's share of a product's wave ends.
pub struct Ends {
    fold: u64,
    /// The wave loop's terms. The per-term loop has those before and after them.
    pub reach: Range<u64>,
    pub shared: u64,
}

impl Ends {
    pub fn new(product: &Product, kernels: Kernels, components: Components) -> Self {
        // The one arc of the product 1 has a single side at the fold, where a wave has no phase.
        if kernels.vectors.is_none() || product.pq == 1 {
            return Self { fold: 0, reach: 0..0, shared: 0 };
        }
        // Beyond the wave loop's reach, a wave from the per-term loop costs as much as four passes of short
        // blocks. One part of an arc takes two of those, and both parts four, so only a window shares it.
        let far = if components == Components::Both {
            product.count_below(product.height.series_to).min(BLOCKS_FROM)
        } else {
            0
        };
        let reach = setup::reach(product);
        let shared = reach.end.max(far);
        Self { fold: product.fold_end().min(shared), reach, shared }
    }

    pub fn list(&self, range: Range<u64>) -> LoopList<SharedLoop> {
        LoopList::starting_at(range.start)
            .until(self.fold.min(range.end), SharedLoop::Fold)
            .until(self.reach.start.min(range.end), SharedLoop::PerTerm)
            .until(self.reach.end.min(range.end), SharedLoop::Wave)
            .until(self.shared.min(range.end), SharedLoop::PerTerm)
            .until(range.end, SharedLoop::Apart)
    }
}

/// A number for each term of a page.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Column([f64; PAGE + OVERRUN]);

impl Column {
    pub const ZERO: Self = Self([0.0; PAGE + OVERRUN]);

    /// The numbers from that of term i on.
    #[inline]
    pub fn starting_at(&self, i: u64) -> &[f64] {
        &self.0[i as usize % PAGE..]
    }
}

/// One page of a wave: its phases, its amplitudes and its real parts.
pub type Page = [Column; 3];

/// What makes the pages of a product's wave at one node.
pub struct Wave<'a> {
    pub product: &'a Product<'a>,
    pub series: Option<&'a WaveSeries>,
    pub ends: &'a Ends,
}

impl Wave<'_> {
    /// Fills in some terms of one page, each at its place in that page. No arc has both sides from
    /// `both_end` on, so the real parts stop there.
    pub fn fill(&self, vectors: Vectors, terms: Range<u64>, both_end: u64, page: &mut Page) {
        let [phases, amplitudes, real_parts] = page.each_mut().map(|column| &mut column.0[..]);
        let (product, page_start) = (self.product, terms.start - terms.start % PAGE as u64);
        let place = |i: u64| (i - page_start) as usize;
        // A loop writes whole vectors, and so may pass its range's end. The next range then overwrites that.
        for (range, kind) in self.ends.list(terms.clone()).iter() {
            match (kind, self.series) {
                (SharedLoop::Fold, _) => range.for_each(|i| real_parts[place(i)] = fold::wave(product, i)),
                (SharedLoop::Wave, Some(series)) => {
                    series.fill(vectors, page_start.max(self.ends.reach.start), range, [phases, amplitudes]);
                }
                (SharedLoop::PerTerm, _) => {
                    let first = place(range.start);
                    per_term::setup::fill_wave(
                        vectors,
                        product,
                        range,
                        [&mut phases[first..], &mut amplitudes[first..]],
                    );
                }
                (SharedLoop::Wave, None) | (SharedLoop::Apart, _) => unreachable!("a page has only shared terms"),
            }
        }
        let start = self.ends.fold.clamp(terms.start, terms.end);
        let (first, count) = (place(start), terms.end.min(both_end).saturating_sub(start) as usize);
        vectors.real_wave(count, [&phases[first..], &amplitudes[first..]], &mut real_parts[first..]);
    }
}
