//! The main sum over a window of t, sorted by frequency: a non-uniform FFT.
//!
//! Near a centre t₀ the sum is F(τ) = Σ c·exp(−iτω), with ω = ln n. Each part of it goes to the
//! bin of the nearest ω_k = 2πk/(size·step), which leaves a slowly varying envelope. A bin holds
//! that envelope at a few Chebyshev nodes in τ. So one FFT for each node, and interpolation
//! between the nodes, give F at every τ = i·step.

use super::nodes::{self, Nodes};
use crate::Result;
use crate::context::Context;
use hardyz_kernels::Wide;
use num_complex::Complex64;
use rustfft::FftPlanner;
use std::f64::consts::PI;
use std::ops::Range;

/// What interpolating a bin's envelope may lose, relative to its size.
pub const TOLERANCE: f64 = 3e-14;

/// How a window is laid out.
pub struct Layout {
    pub centre: Wide,
    /// The greatest |τ|.
    pub half_width: f64,
    step: f64,
    size: usize,
    /// The distance between bins.
    pub spacing: Wide,
    pub rough_spacing: f64,
    pub nodes: Nodes,
}

/// Envelopes to add: a bin, and its value at each node, for each.
#[derive(Default)]
pub struct Envelopes {
    pub bins: Vec<usize>,
    pub values: Vec<Complex64>,
}

impl Layout {
    /// For `count` samples, the one at `count`/2 at the centre. `band` is the greatest distance of a
    /// part's frequencies from their own middle, and `size` is at least `count`.
    pub fn new(centre: Wide, step: f64, count: usize, size: usize, band: f64) -> Self {
        let half_width = step * (count / 2).max(1) as f64;
        let spacing = Wide::TAU / Wide::from(step) / Wide::from(size as u64);
        let reach = half_width * (band + PI / (step * size as f64));
        let nodes = Nodes::new(nodes::needed(reach, TOLERANCE));
        Self { centre, half_width, step, size, spacing, rough_spacing: spacing.to_f64(), nodes }
    }

    /// The nearest bin to a frequency.
    pub fn bin(&self, frequency: f64) -> usize {
        (frequency / self.rough_spacing + 0.5) as usize
    }

    /// The frequency less the bin's, times the half width.
    pub fn offset(&self, frequency: Wide, bin: usize) -> f64 {
        (frequency - self.spacing * Wide::from(bin as u64)).to_f64() * self.half_width
    }
}

pub struct Spectrum<'a> {
    layout: &'a Layout,
    /// Node by node within each bin.
    envelopes: Vec<Complex64>,
}

impl<'a> Spectrum<'a> {
    pub fn new(layout: &'a Layout, top_frequency: f64) -> Self {
        Self { layout, envelopes: vec![Complex64::ZERO; (layout.bin(top_frequency) + 2) * layout.nodes.len()] }
    }

    /// Adds the envelopes of numbered pieces. They are added in order, whatever thread made them.
    pub fn gather(
        &mut self,
        context: Context,
        pieces: usize,
        cost: f64,
        piece: impl Fn(usize) -> Result<Envelopes> + Sync,
    ) -> Result<()> {
        let (group, width) = (32 * context.threads().min(64), self.layout.nodes.len());
        for first in (0..pieces).step_by(group) {
            let count = group.min(pieces - first);
            let share = |done: usize| done as f64 / pieces as f64;
            let context = context.part(share(first), share(first + count));
            for Envelopes { bins, values } in context.map(count, cost * share(count), |i| piece(first + i))? {
                for (bin, values) in bins.into_iter().zip(values.chunks_exact(width)) {
                    self.envelopes[bin * width..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
                }
            }
        }
        Ok(())
    }

    /// F(i·step) for each i in a range about 0.
    pub fn transform(&self, planner: &mut FftPlanner<f64>, range: Range<isize>) -> Vec<Complex64> {
        let Layout { size, step, half_width, ref nodes, .. } = *self.layout;
        let fft = planner.plan_fft_forward(size);
        let mut buffer = vec![Complex64::ZERO; size];
        let mut scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
        let places: Vec<f64> = range.clone().map(|i| i as f64 * step / half_width).collect();
        let mut sums = vec![Complex64::ZERO; places.len()];
        let mut totals = vec![0.0; places.len()];
        for node in 0..nodes.len() {
            buffer.fill(Complex64::ZERO);
            buffer
                .iter_mut()
                .zip(self.envelopes.chunks_exact(nodes.len()))
                .for_each(|(bin, values)| *bin = values[node]);
            fft.process_with_scratch(&mut buffer, &mut scratch);
            let before = range.start.unsigned_abs();
            for (first, values) in [(0, &buffer[size - before..]), (before, &buffer[..range.end as usize])] {
                let targets = sums[first..].iter_mut().zip(&mut totals[first..]);
                for ((sum, total), (value, &place)) in targets.zip(values.iter().zip(&places[first..])) {
                    let weight = nodes.weight_at(node, place);
                    *sum += value * weight;
                    *total += weight;
                }
            }
        }
        sums.iter_mut().zip(totals).for_each(|(sum, total)| *sum *= total.recip());
        sums
    }
}
