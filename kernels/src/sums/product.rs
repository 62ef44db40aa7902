//! The dual terms of all the arcs of one product. Their wave is computed once, and each arc runs its
//! carrier against it. A window does that at several heights, its *nodes*, which share the carriers.

use super::LoopList;
use super::dual::BLOCKS_FROM;
use crate::arithmetic::Turns;
use crate::dispatch::Kernels;
use crate::loops::carrier::{CarrierRun, MAX_NODES, OVERRUN};
use crate::loops::cosine::SQUARE_SCALE;
use crate::loops::wave::PAGE;
use crate::loops::wave::setup::{self, WaveSeries};
use crate::loops::{Vectors, fold, per_term};
use crate::terms::{DualTerms, Product, Sides};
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

/// Which parts of the arcs' sums are wanted. The imaginary part is the sum with a quarter turn taken
/// from every phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parts {
    /// As for a value of Z.
    Real,
    /// As for a window.
    Both,
}

impl Parts {
    /// What to add to the phases for each.
    fn shifts(self) -> &'static [Turns] {
        const SHIFTS: [Turns; 2] = [Turns(0), Turns(Turns::QUARTER.0.wrapping_neg())];
        if self == Self::Real { &SHIFTS[..1] } else { &SHIFTS }
    }
}

/// One arc's terms at one height, and their sum so far.
#[derive(Clone, Copy, Debug)]
pub struct ArcSum<'a> {
    terms: DualTerms<'a>,
    /// Both sides run up to the first of these, and one goes on to the second.
    ends: [u64; 2],
    longer_side: Sides,
    /// The real and the imaginary part.
    pub sum: [f64; 2],
}

impl<'a> ArcSum<'a> {
    /// For an arc with this many terms on the side above its centre, and below. Unless it is 1/1, both
    /// sides must pass the fold. Its terms will be added to `sum`.
    #[inline]
    pub fn new(terms: DualTerms<'a>, [above, below]: [u64; 2], sum: [f64; 2]) -> Self {
        let longer_side = if above > below { Sides::Above } else { Sides::Below };
        Self { terms, ends: [above.min(below), above.max(below)], longer_side, sum }
    }

    /// Adds the terms in a range. `sum` is called for each part's shift, and for each kind of sides.
    #[inline(always)]
    fn add(&mut self, range: Range<u64>, parts: Parts, sum: impl Fn(&DualTerms, Turns, Range<u64>, Sides) -> f64) {
        let [shorter, longer] = self.ends.map(|end| end.clamp(range.start, range.end));
        for (range, sides) in [(range.start..shorter, Sides::Both), (shorter..longer, self.longer_side)] {
            if !range.is_empty() {
                for (total, &shift) in self.sum.iter_mut().zip(parts.shifts()) {
                    *total += sum(&self.terms, shift, range.clone(), sides);
                }
            }
        }
    }
}

/// κ + `shift` and its differences at term i, with the sign that adds to the wave's phase.
#[inline]
fn carrier(terms: &DualTerms, shift: Turns, i: u64, sides: Sides) -> [Turns; 3] {
    let [value, slope, curve] = terms.carrier_at(i, sides);
    [if sides == Sides::Below { value - shift } else { value + shift }, slope, curve]
}

/// Where each loop's share of a product's wave ends.
struct Ends {
    fold: u64,
    /// The wave loop's terms. The per-term loop has those before and after them.
    reach: Range<u64>,
    shared: u64,
}

impl Ends {
    fn new(product: &Product, kernels: Kernels, parts: Parts) -> Self {
        // The one arc of the product 1 has a single side at the fold, where a wave has no phase.
        if kernels.vectors.is_none() || product.pq == 1 {
            return Self { fold: 0, reach: 0..0, shared: 0 };
        }
        // Beyond the wave loop's reach, a wave from the per-term loop costs as much as four passes of short
        // blocks. One part of an arc takes two of those, and both parts four, so only a window shares it.
        let far = if parts == Parts::Both { product.count_below(product.height.series_to).min(BLOCKS_FROM) } else { 0 };
        let reach = setup::reach(product);
        let shared = reach.end.max(far);
        Self { fold: product.fold_end().min(shared), reach, shared }
    }

    fn list(&self, range: Range<u64>) -> LoopList<SharedLoop> {
        LoopList::starting_at(range.start)
            .until(self.fold.min(range.end), SharedLoop::Fold)
            .until(self.reach.start.min(range.end), SharedLoop::PerTerm)
            .until(self.reach.end.min(range.end), SharedLoop::Wave)
            .until(self.shared.min(range.end), SharedLoop::PerTerm)
            .until(range.end, SharedLoop::Apart)
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column([f64; PAGE + OVERRUN]);

/// One page of a wave: its phases, its amplitudes and its real parts.
type Page = [Column; 3];

/// The room that a [`ProductAdder`] works in. It takes 50 KB of the heap for each node.
#[derive(Default)]
pub struct WaveMemory {
    /// A page for each node.
    columns: Vec<Column>,
    /// The wave loop's series at each node, unless its reach is empty.
    series: Vec<WaveSeries>,
}

impl WaveMemory {
    /// Makes room for the nodes of one arc, and works out their series.
    fn prepare(&mut self, nodes: &[ArcSum], ends: &Ends) {
        if self.columns.len() < 3 * nodes.len() {
            self.columns.resize(3 * nodes.len(), Column([0.0; PAGE + OVERRUN]));
        }
        self.series.clear();
        if !ends.reach.is_empty() {
            self.series.extend(nodes.iter().map(|node| WaveSeries::new(&node.terms, ends.reach.end)));
        }
    }
}

/// Adds up the arcs of a product.
#[derive(Clone, Copy)]
pub struct ProductAdder {
    /// The backend.
    pub kernels: Kernels,
    /// The parts of each sum that are wanted.
    pub parts: Parts,
}

impl ProductAdder {
    /// The loops that [`add`](Self::add) runs for a range of terms, if this is the product at the first node.
    pub fn loops(self, product: &Product, range: Range<u64>) -> LoopList<SharedLoop> {
        Ends::new(product, self.kernels, self.parts).list(range)
    }

    /// Adds to each arc its terms within a range.
    ///
    /// `arcs` has one arc at each of the nodes, then the next arc at each, and so on. They are all of one
    /// product, and an arc has the same carrier at every node.
    pub fn add(self, arcs: &mut [ArcSum], nodes: usize, range: Range<u64>, memory: &mut WaveMemory) {
        let furthest = |which: usize| arcs.iter().map(|arc| arc.ends[which].min(range.end)).fold(range.start, u64::max);
        let (both_end, end, ends) = (furthest(0), furthest(1), Ends::new(&arcs[0].terms, self.kernels, self.parts));
        let shared_end = ends.shared.clamp(range.start, end);
        if let Some(vectors) = self.kernels.vectors.filter(|_| range.start < shared_end) {
            memory.prepare(&arcs[..nodes], &ends);
            let mut start = range.start;
            while start < shared_end {
                let terms = start..shared_end.min((start + 1).next_multiple_of(PAGE as u64));
                let pages: &mut [Page] = &mut memory.columns.as_chunks_mut().0[..nodes];
                for (node, page) in pages.iter_mut().enumerate() {
                    let wave = Wave { product: &arcs[node].terms, series: memory.series.get(node), ends: &ends };
                    wave.fill(vectors, terms.clone(), both_end, page);
                }
                arcs.chunks_exact_mut(nodes).for_each(|arc| add_page(vectors, self.parts, arc, pages, terms.clone()));
                start = terms.end;
            }
        }
        for arc in arcs {
            arc.add(shared_end..end, self.parts, |terms, shift, range, sides| {
                terms.shifted(shift).run(self.kernels, range, sides, true, None)
            });
        }
    }
}

/// Adds one arc's terms within one page of the wave, at each of its nodes.
#[inline]
fn add_page(vectors: Vectors, parts: Parts, nodes: &mut [ArcSum], pages: &[Page], terms: Range<u64>) {
    let mut start = terms.start;
    if nodes.len() > 1 {
        // An edge may cross a term from one node to another, so the nodes take their last terms alone.
        start = nodes.iter().map(|node| node.ends[0]).fold(terms.end, u64::min).max(start);
        add_together(vectors, parts, nodes, pages, terms.start..start);
    }
    for (node, [phases, amplitudes, real_parts]) in nodes.iter_mut().zip(pages) {
        node.add(start..terms.end, parts, |terms, shift, Range { start, end }, sides| {
            let (count, place) = ((end - start) as usize, start as usize % PAGE);
            let (weights, phases, scale) = match sides {
                Sides::Both => (real_parts, None, 2.0 * SQUARE_SCALE),
                Sides::Below | Sides::Above => (amplitudes, Some(&phases.0[place..]), 1.0),
            };
            let carrier = carrier(terms, shift, start, sides);
            scale * vectors.carrier(&CarrierRun { count, carrier, weights: &[&weights.0[place..]], phases })[0]
        });
    }
}

/// The same for terms that have both sides at every node. One pass of the carrier serves several nodes.
fn add_together(vectors: Vectors, parts: Parts, nodes: &mut [ArcSum], pages: &[Page], terms: Range<u64>) {
    if terms.is_empty() {
        return;
    }
    let (count, place) = ((terms.end - terms.start) as usize, terms.start as usize % PAGE);
    let at_once = nodes.len().div_ceil(nodes.len().div_ceil(MAX_NODES));
    for (nodes, pages) in nodes.chunks_mut(at_once).zip(pages.chunks(at_once)) {
        let mut weights = [&[][..]; MAX_NODES];
        weights.iter_mut().zip(pages).for_each(|(weights, [.., real_parts])| *weights = &real_parts.0[place..]);
        for (part, &shift) in parts.shifts().iter().enumerate() {
            let carrier = carrier(&nodes[0].terms, shift, terms.start, Sides::Both);
            let sums = vectors.carrier(&CarrierRun { count, carrier, weights: &weights[..nodes.len()], phases: None });
            nodes.iter_mut().zip(sums).for_each(|(node, sum)| node.sum[part] += 2.0 * SQUARE_SCALE * sum);
        }
    }
}

/// What makes the pages of a product's wave at one node.
struct Wave<'a> {
    product: &'a Product<'a>,
    series: Option<&'a WaveSeries>,
    ends: &'a Ends,
}

impl Wave<'_> {
    /// Fills in some terms of one page, each at its place in that page. No arc has both sides from
    /// `both_end` on, so the real parts stop there.
    fn fill(&self, vectors: Vectors, terms: Range<u64>, both_end: u64, page: &mut Page) {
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
