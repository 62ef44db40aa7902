//! Puts arcs into a window's bins.
//!
//! With its cuts held fixed, an arc is a sum over a narrow band of ln n. Once the wave of the band's
//! middle is divided out, what is left varies slowly with t. So a few values of that envelope, at
//! Chebyshev nodes, fix it over the whole window.

use super::nodes::{self, Nodes};
use super::spectrum::{Layout, Position};
use crate::methods::Point;
use crate::methods::arcs::{Arc, ArcSet};
use crate::run::Adder;
use crate::{Kernels, Result};
use hardyz_kernels::internal::{Cut, DualHeight, Turns};
use hardyz_kernels::{RsTerms, Wide};
use num_complex::Complex64;
use std::ops::Range;

/// What interpolating an arc may lose, relative to its size. Each node more costs two values of Z.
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
    set: ArcSet,
    centre: DualHeight,
    /// For each number of nodes, from 1 up.
    samplings: Vec<Sampling>,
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
            set,
            centre: DualHeight::new(terms),
            samplings: (1..=layout.nodes.len()).map(sampling).collect(),
        }
    }

    /// Adds the envelopes of the arcs whose coordinates are in a range.
    pub fn add(&self, kernels: Kernels, range: Range<u64>, total: &mut Adder) -> Result<()> {
        self.set.arcs(range).try_for_each(|arc| self.add_arc(kernels, &arc, total))
    }

    fn add_arc(&self, kernels: Kernels, arc: &Arc, total: &mut Adder) -> Result<()> {
        let layout = self.layout;
        let below = Cut::position(&self.centre, arc.fraction, arc.after);
        let above = (!arc.is_first()).then(|| Cut::position(&self.centre, arc.before, arc.fraction));
        // The middle of the arc's band in ln n, and half its width. The tapers reach a little past the
        // cuts, which the tolerance absorbs.
        let (middle, band) = match above {
            Some(above) => (Wide::from(above.midpoint(below)).ln(), 0.5 * (above - below) as f64 / below as f64),
            None => (layout.top_frequency, (layout.top_frequency - Wide::from(below).ln()).to_f64()),
        };
        let count = nodes::needed(band * layout.half_width, TOLERANCE).min(self.samplings.len());
        let sampling = &self.samplings[count - 1];
        let sample = |NodeHeight { cycles, height, rotation }: &NodeHeight| {
            let below = Cut::new(height, below, arc.fraction, arc.after);
            let above = above.map(|position| Cut::new(height, position, arc.before, arc.fraction));
            let value = |shift: Turns| arc.value(kernels, height, above.as_ref(), &below, shift);
            // This shift divides out θ's change and the wave of the band's middle.
            let shift = *rotation + (*cycles * middle).to_turns();
            if arc.is_first() {
                // Only its real part is a share of Z, but that is itself slow.
                wave(shift) * value(Turns(0))
            } else {
                Complex64::new(value(shift), value(shift - Turns::QUARTER))
            }
        };
        let samples: Vec<_> = sampling.heights.iter().map(sample).collect();

        // The nearest bin has another frequency than the middle, and the envelope takes up the difference.
        let Position { bin, fraction } = layout.position(middle);
        let (bin, bins_off) = if fraction < 0.5 { (bin, fraction) } else { (bin + 1, fraction - 1.0) };
        let turns_at_end = bins_off * layout.turns_per_bin();
        let envelope = sampling.weights.iter().zip(&layout.nodes.places).map(|(weights, place)| {
            let envelope: Complex64 = weights.iter().zip(&samples).map(|(weight, sample)| weight * sample).sum();
            let Complex64 { re, im } = envelope * wave(Wide::from(turns_at_end * place).to_turns());
            [re, im]
        });
        layout.add_envelope(bin, envelope, total)
    }
}
