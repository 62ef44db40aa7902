//! Arcs as envelopes. With its cuts held fixed, an arc is a sum over a narrow band of ln n, so a
//! few of its values fix it over the whole window.

use super::nodes::{self, Nodes};
use super::spectrum::Layout;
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

/// The greatest half band of any arc: all of the band of 1/1, whose sum is real, or the last arc's.
pub fn widest_band(set: ArcSet) -> f64 {
    (0.55 / (set.order as f64).sqrt()).max(0.55 / set.top as f64)
}

/// The heights at which arcs that need this many nodes are computed.
struct Sampling {
    /// τ/2π, the height t₀ + τ, and θ(t₀) − θ(t₀ + τ).
    heights: Vec<(Wide, DualHeight, Turns)>,
    /// For each of the layout's nodes, the weight of each of these.
    weights: Vec<Vec<f64>>,
}

pub struct ArcSource<'a> {
    layout: &'a Layout,
    set: ArcSet,
    centre: DualHeight,
    /// θ′(t₀).
    top_frequency: Wide,
    samplings: Vec<Sampling>,
}

impl<'a> ArcSource<'a> {
    pub fn new(layout: &'a Layout, terms: &RsTerms, set: ArcSet) -> Self {
        let sampling = |count: usize| {
            let nodes = Nodes::new(count);
            let height = |&place: &f64| {
                let tau = Wide::from(place) * Wide::from(layout.half_width);
                let there = Point::new(layout.centre + tau).terms;
                (
                    tau * Wide::INVERSE_TAU,
                    DualHeight::new(&there),
                    terms.phase_at(Wide::ONE) - there.phase_at(Wide::ONE),
                )
            };
            Sampling {
                heights: nodes.places.iter().map(height).collect(),
                weights: layout.nodes.places.iter().map(|&place| nodes.basis(place)).collect(),
            }
        };
        let samplings = (1..=layout.nodes.len()).map(sampling).collect();
        Self { layout, set, centre: DualHeight::new(terms), top_frequency: terms.cycles().ln().scaled(-1), samplings }
    }

    /// Adds the envelopes of the arcs whose coordinates are in a range.
    pub fn add(&self, kernels: Kernels, range: Range<u64>, total: &mut Adder) -> Result<()> {
        self.set.arcs(range).try_for_each(|arc| self.add_arc(kernels, &arc, total))
    }

    fn add_arc(&self, kernels: Kernels, arc: &Arc, total: &mut Adder) -> Result<()> {
        let below = Cut::position(&self.centre, arc.fraction, arc.after);
        let above = (!arc.is_first()).then(|| Cut::position(&self.centre, arc.before, arc.fraction));
        // The tapers reach a little past the cuts, which the tolerance absorbs.
        let (frequency, band) = match above {
            Some(above) => {
                let width = (above - below) as f64 / below as f64;
                (Wide::from(above.midpoint(below)).ln(), 0.5 * width)
            }
            None => (self.top_frequency, (self.top_frequency - Wide::from(below).ln()).to_f64()),
        };
        let count = nodes::needed(band * self.layout.half_width, TOLERANCE).min(self.samplings.len());
        let sampling = &self.samplings[count - 1];
        let sample = |(cycles, height, rotation): &(Wide, DualHeight, Turns)| {
            let below = Cut::new(height, below, arc.fraction, arc.after);
            let above = above.map(|position| Cut::new(height, position, arc.before, arc.fraction));
            let value = |shift: Turns| arc.value(kernels, height, above.as_ref(), &below, shift);
            let shift = *rotation + (*cycles * frequency).to_turns();
            if arc.is_first() {
                // Only its real part is a share of Z, but that is itself slow.
                Complex64::from_polar(value(Turns(0)), shift.radians())
            } else {
                Complex64::new(value(shift), value(shift - Turns::QUARTER))
            }
        };
        let samples: Vec<_> = sampling.heights.iter().map(sample).collect();
        let bin = self.layout.bin(frequency.to_f64());
        let offset = self.layout.offset(frequency, bin);
        let envelope = sampling.weights.iter().zip(&self.layout.nodes.places).map(|(weights, place)| {
            let envelope: Complex64 = weights.iter().zip(&samples).map(|(weight, sample)| weight * sample).sum();
            envelope * Complex64::cis(-offset * place)
        });
        self.layout.add(bin, envelope, total)
    }
}
