//! Puts arcs into a window's bins.
//!
//! With its cuts held fixed, an arc is a sum over a narrow band of ln n. Once the wave of the band's
//! middle is divided out, what is left varies slowly with t. So a few values of that envelope, at
//! Chebyshev nodes, fix it over the whole window.

use super::nodes::{self, Nodes};
use super::spectrum::{Layout, Position};
use crate::methods::Point;
use crate::methods::arc_set::ArcSet;
use crate::methods::products::{PlacedArc, Products};
use crate::run::{Adder, Pool};
use crate::{Kernels, Result};
use hardyz_kernels::internal::{Components, DualHeight, ProductAdder, Turns, WaveMemory};
use hardyz_kernels::{RsTerms, Wide};
use num_complex::Complex64;
use std::ops::Range;

/// What interpolating an arc may lose, relative to its size. Each node more costs about a value of Z.
pub const TOLERANCE: f64 = 1e-12;
/// The arc 1/1 reaches 1/(2√order) in ln n from its centre, and the last arc 1/(2·top). This is that
/// ½, with a tenth to spare for the smallest sets.
const BAND_FACTOR: f64 = 0.55;

/// The greatest half band of any arc: all of the band of 1/1, whose sum is real, or the last arc's.
pub fn widest_band(set: ArcSet) -> f64 {
    BAND_FACTOR / (set.order as f64).sqrt().min(set.top as f64)
}

/// A height t₀ + τ at which arcs are computed.
struct NodeHeight {
    /// τ/2π.
    cycles: Wide,
    height: DualHeight,
    /// θ(t₀) − θ(t₀ + τ).
    rotation: Turns,
}

/// How the arcs that need one number of nodes are computed.
struct Sampling {
    heights: Vec<NodeHeight>,
    /// For each of the layout's nodes, the weight of each of these heights.
    weights: Vec<Vec<f64>>,
}

/// The arcs about a window's centre.
pub struct ArcSource<'a> {
    layout: &'a Layout,
    products: Products,
    centre: DualHeight,
    /// For each number of nodes, from 1 up.
    samplings: Vec<Sampling>,
    pool: Pool<WaveMemory>,
}

/// exp(i·angle).
fn wave(angle: Turns) -> Complex64 {
    let (sine, cosine) = angle.sin_cos();
    Complex64::new(cosine, sine)
}

impl<'a> ArcSource<'a> {
    /// For a window about the height `centre`, which has these terms.
    pub fn new(layout: &'a Layout, centre: Wide, terms: &RsTerms, set: ArcSet) -> Self {
        let height = |&place: &f64| {
            let tau = Wide::from(place) * Wide::from(layout.half_width);
            let there = Point::new(centre + tau).terms;
            NodeHeight {
                cycles: tau * Wide::INVERSE_TAU,
                height: DualHeight::new(&there),
                rotation: terms.phase_at(Wide::ONE) - there.phase_at(Wide::ONE),
            }
        };
        let sampling = |count: usize| {
            let nodes = Nodes::new(count);
            Sampling {
                heights: nodes.places.iter().map(height).collect(),
                weights: layout.nodes.places.iter().map(|&place| nodes.basis(place)).collect(),
            }
        };
        Self {
            layout,
            products: Products::new(set),
            centre: DualHeight::new(terms),
            samplings: (1..=layout.nodes.len()).map(sampling).collect(),
            pool: Pool::default(),
        }
    }

    /// Every product of the set's arcs.
    pub fn coordinates(&self) -> Range<u64> {
        self.products.coordinates()
    }

    /// The middle of an arc's band in ln n, and half its width. The tapers reach a little past the cuts,
    /// which the tolerance absorbs.
    fn band(&self, PlacedArc { above, below, .. }: &PlacedArc) -> (Wide, f64) {
        let middle = above.map_or(self.layout.top_frequency, |above| (above.logarithm + below.logarithm).scaled(-1));
        (middle, (middle - below.logarithm).to_f64())
    }

    /// Adds the envelopes of the arcs whose products are in a range.
    ///
    /// One pass serves the whole window. Each product has a wave at each node, and each arc runs its
    /// carrier against all of those together.
    pub fn add(&self, kernels: Kernels, range: Range<u64>, total: &mut Adder) -> Result<()> {
        self.pool.lend(|memory| self.add_in(memory, kernels, range, total))
    }

    fn add_in(&self, memory: &mut WaveMemory, kernels: Kernels, range: Range<u64>, total: &mut Adder) -> Result<()> {
        let adder = ProductAdder { kernels, components: Components::Both };
        let (mut at_nodes, mut sums, mut angles, mut samples) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        self.products.for_each(&self.centre, range, |product, arcs| {
            let widest = arcs.iter().fold(0.0, |widest, arc| self.band(arc).1.max(widest));
            let count = nodes::needed(widest * self.layout.half_width, TOLERANCE).min(self.samplings.len());
            let sampling = &self.samplings[count - 1];
            at_nodes.clear();
            at_nodes.extend(sampling.heights.iter().map(|node| product.at(&node.height)));
            sums.clear();
            angles.clear();
            for arc in arcs {
                let (terms, middle) = (arc.terms(product), self.band(arc).0);
                for (NodeHeight { cycles, rotation, .. }, product) in sampling.heights.iter().zip(&at_nodes) {
                    let (terms, gain) = terms.at(product, arc.logarithm);
                    sums.push(arc.start_sum(kernels, terms));
                    // The other two divide out θ's change and the wave of the band's middle.
                    angles.push(gain + *rotation + (*cycles * middle).to_turns());
                }
            }
            adder.add(&mut sums, count, 0..u64::MAX, memory);
            for ((arc, sums), angles) in arcs.iter().zip(sums.chunks_exact(count)).zip(angles.chunks_exact(count)) {
                // The arc 1/1 is only a real share of Z, but that is itself slow.
                let complex = |[real, imaginary]: [f64; 2]| {
                    Complex64::new(real, if arc.arc.is_first() { 0.0 } else { imaginary })
                };
                samples.clear();
                samples.extend(sums.iter().zip(angles).map(|(node, &angle)| complex(node.sum) * wave(angle)));
                self.add_envelope(sampling, self.band(arc).0, &samples, total)?;
            }
            Ok(())
        })
    }

    /// Adds an arc's envelope, which has these samples, to the bin that is nearest to its band's middle.
    fn add_envelope(&self, sampling: &Sampling, middle: Wide, samples: &[Complex64], total: &mut Adder) -> Result<()> {
        let layout = self.layout;
        // The nearest bin has another frequency than the middle, and the envelope takes up the difference.
        let Position { bin, fraction } = layout.position(middle);
        let (bin, bins_off) = if fraction < 0.5 { (bin, fraction) } else { (bin + 1, fraction - 1.0) };
        let turns_at_end = bins_off * layout.turns_per_bin();
        let envelope = sampling.weights.iter().zip(&layout.nodes.places).map(|(weights, place)| {
            let envelope: Complex64 = weights.iter().zip(samples).map(|(weight, sample)| weight * sample).sum();
            let Complex64 { re, im } = envelope * wave(Wide::from(turns_at_end * place).to_turns());
            [re, im]
        });
        layout.add_envelope(bin, envelope, total)
    }
}
