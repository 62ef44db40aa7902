//! Puts RS terms into a window's bins.
//!
//! Term n is a *source*: a wave with one frequency, which the spreading loop shares out among bins.
//! Frequencies crowd together as n grows. Where many terms lie within two bins, they are first replaced
//! by a few sources at the Chebyshev nodes of their band. Each node takes from each term the weight that
//! it has in interpolating at the term's frequency, so the two sets of waves agree over the window.

use super::nodes::{self, Nodes};
use super::spectrum::{BINS_TOUCHED, Layout, Position, STRAY_BINS};
use crate::run::Adder;
use crate::{Kernels, Result};
use hardyz_kernels::RsTerms;
use hardyz_kernels::internal::Turns;
use hardyz_kernels::internal::window::{MAX_MOMENTS, MAX_RATIO, MAX_TURNS, MomentRun, Source, WindowLoops, ln_ratio};
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::OnceLock;

/// The cost of a term in ns, where terms are crowded: its real and imaginary parts, and its moments.
pub const TERM_COST: f64 = 2.5;
/// What replacing terms by nodes may lose, relative to their size. It is below a term's own error.
const TOLERANCE: f64 = 1e-14;
/// Terms that are computed at once. Fewer pay more for the block loop's set-up, and these fill 0.5 MB,
/// a core's second-level cache.
const FILLED_AT_ONCE: u64 = 1 << 15;
/// The most terms that one set of nodes replaces. Fewer have a narrower band and so need fewer moments,
/// and more share the cost of spreading the nodes.
const LONGEST_CROWD: usize = 2048;
/// Terms are replaced by nodes if there are at least this many for each node. A node costs about two
/// terms that are spread singly, and each moment a little more.
const TERMS_PER_NODE: usize = 3;
/// The most terms, and the most bins, that take their frequencies from one wide logarithm. A double
/// holds a place within this many bins to 2e-15, and a bin turns a wave by about a radian at most.
const LONGEST_GROUP: usize = 64;
const GROUP_BINS: f64 = 12.0;
const _: () = assert!(MAX_MOMENTS <= LONGEST_GROUP);

/// The RS terms at a window's centre.
pub struct TermSource<'a> {
    layout: &'a Layout,
    terms: &'a RsTerms,
    /// The bins in a unit of frequency.
    density: f64,
    /// Each number of nodes, from 1 up, once it has been needed.
    nodes: [OnceLock<Nodes>; MAX_MOMENTS],
}

/// Sources whose places are measured from one term's frequency.
struct Group {
    /// How many terms they stand for.
    terms: usize,
    /// That frequency's bin.
    bin: usize,
    sources: usize,
}

impl<'a> TermSource<'a> {
    pub fn new(layout: &'a Layout, terms: &'a RsTerms) -> Self {
        Self { layout, terms, density: layout.density.to_f64(), nodes: Default::default() }
    }

    /// Adds a range of terms to the total, each times its weight if weights are given.
    pub fn add(&self, kernels: Kernels, range: Range<u64>, weights: Option<&[f64]>, total: &mut Adder) -> Result<()> {
        // The range adds up in doubles, so that each bin is turned into fixed point only once.
        let [lowest, highest] = [range.end - 1, range.start].map(|n| self.layout.position_of(n).bin);
        let mut bins = [(); 2].map(|()| vec![0.0; highest - lowest + BINS_TOUCHED]);
        let mut parts = [(); 2].map(|()| vec![0.0; (range.end - range.start).min(FILLED_AT_ONCE) as usize]);
        let (loops, mut sources) = (kernels.window_loops(), [Source::default(); LONGEST_GROUP]);
        for first in range.clone().step_by(FILLED_AT_ONCE as usize) {
            let count = (range.end - first).min(FILLED_AT_ONCE) as usize;
            for (part, shift) in parts.iter_mut().zip([Turns(0), -Turns::QUARTER]) {
                self.terms.shifted(shift).fill(kernels, first, &mut part[..count])?;
                let weights = weights.map_or(&[][..], |weights| &weights[(first - range.start) as usize..]);
                part.iter_mut().zip(weights).for_each(|(term, weight)| *term *= weight);
            }
            let mut done = 0;
            while done < count {
                let (n, terms) = (first + done as u64, parts.each_ref().map(|part| &part[done..count]));
                let group =
                    self.crowd(loops, n, terms, &mut sources).unwrap_or_else(|| self.singles(n, terms, &mut sources));
                loops.spread(&sources[..group.sources], bins.each_mut().map(|part| &mut part[group.bin - lowest..]));
                done += group.terms;
            }
        }
        let [real, imaginary] = bins;
        self.layout.add_spread(lowest, real.into_iter().zip(imaginary).map(<[f64; 2]>::from), total)
    }

    /// How many terms after `n` are sure to lie within this many bins of it, and within the reach of [`ln_ratio`].
    fn terms_within(&self, n: u64, bins: f64) -> usize {
        (n as f64 * (bins / self.density).min(MAX_RATIO)) as usize
    }

    /// Makes a source of each of the first few `terms`, which start at `n`.
    fn singles(&self, n: u64, [real, imaginary]: [&[f64]; 2], sources: &mut [Source]) -> Group {
        let length = (self.terms_within(n, GROUP_BINS) + 1).min(real.len()).min(LONGEST_GROUP);
        // The last has the lowest frequency, so no place is negative.
        let anchor = n + length as u64 - 1;
        let Position { bin, fraction } = self.layout.position_of(anchor);
        for ((source, below), (&real, &imaginary)) in
            sources.iter_mut().zip((0..length as i32).rev()).zip(real.iter().zip(imaginary))
        {
            let place = fraction + STRAY_BINS as f64 + self.density * ln_ratio(anchor as f64, below.into());
            *source = Source { place, strength: [real, imaginary] };
        }
        Group { terms: length, bin, sources: length }
    }

    /// Replaces the first of the `terms`, which start at `n`, by nodes. It declines if that would not pay.
    fn crowd(&self, loops: WindowLoops, n: u64, terms: [&[f64]; 2], sources: &mut [Source]) -> Option<Group> {
        let length = (2 * self.terms_within(n, STRAY_BINS as f64)).min(terms[0].len()).min(LONGEST_CROWD);
        if length < 2 * TERMS_PER_NODE {
            return None;
        }
        // The anchor is in the middle, and no term's frequency is further from its own than the radius.
        let (anchor, below) = (n + length as u64 / 2, (length / 2) as f64);
        let radius = below / n as f64;
        let count = nodes::needed(radius * self.layout.half_width, TOLERANCE);
        if length < TERMS_PER_NODE * count {
            return None;
        }
        let terms = terms.map(|part| &part[..length]);
        let moments = loops.moments(&MomentRun { terms, anchor: anchor as f64, below, radius, count });
        let nodes = self.nodes[count - 1].get_or_init(|| Nodes::new(count));
        let mut strengths = [[0.0; 2]; MAX_MOMENTS];
        for (weights, [real, imaginary]) in nodes.transform().zip(moments) {
            for (strength, weight) in strengths.iter_mut().zip(weights) {
                *strength = [strength[0] + weight * real, strength[1] + weight * imaginary];
            }
        }
        let Position { bin, fraction } = self.layout.position_of(anchor);
        for ((source, node), strength) in sources.iter_mut().zip(&nodes.places).zip(strengths) {
            *source = Source { place: fraction + STRAY_BINS as f64 + self.density * radius * node, strength };
        }
        Some(Group { terms: length, bin, sources: count })
    }
}

// A crowd's radius turns a wave by at most `STRAY_BINS` times `MAX_TURNS` over half a window.
const _: () = assert!(nodes::needed(STRAY_BINS as f64 * MAX_TURNS * TAU, TOLERANCE) <= MAX_MOMENTS);
