//! The main sum over a window of t, sorted by frequency: a non-uniform FFT.
//!
//! Near a centre t₀ the sum is F(τ) = Σ c·exp(−iτω), with ω = ln n. Each part of it goes to the
//! bin of the nearest ω_k = 2πk/(size·step), which leaves a slowly varying envelope. A bin holds
//! that envelope at a few Chebyshev nodes in τ. So one FFT for each node, and interpolation
//! between the nodes, give F at every τ = i·step.
//!
//! The job's total holds the bins in turn, each node by node, each as a real and an imaginary part.

use super::nodes::{self, Nodes};
use crate::Result;
use crate::run::{Adder, Fixed};
use hardyz_kernels::Wide;
use num_complex::Complex64;
use rustfft::FftPlanner;
use std::f64::consts::PI;
use std::ops::Range;

/// What interpolating a bin's envelope may lose, relative to its size.
pub const TOLERANCE: f64 = 3e-14;
/// More nodes than the widest window needs.
const MAX_NODES: usize = 56;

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
    /// The bins up to the greatest frequency.
    bins: usize,
}

impl Layout {
    /// For `count` samples, the one at `count`/2 at the centre. `band` is the greatest distance of a
    /// part's frequencies from their own middle, and `size` is at least `count`.
    pub fn new(centre: Wide, step: f64, count: usize, size: usize, band: f64, top_frequency: f64) -> Self {
        let half_width = step * (count / 2).max(1) as f64;
        let spacing = Wide::TAU / Wide::from(step) / Wide::from(size as u64);
        let reach = half_width * (band + PI / (step * size as f64));
        let nodes = Nodes::new(nodes::needed(reach, TOLERANCE));
        assert!(nodes.len() <= MAX_NODES, "a grid is too wide for its arcs");
        let (rough_spacing, bins) = (spacing.to_f64(), (top_frequency / spacing.to_f64()) as usize + 3);
        Self { centre, half_width, step, size, spacing, rough_spacing, nodes, bins }
    }

    /// How many numbers the spectrum has.
    pub fn width(&self) -> usize {
        2 * self.nodes.len() * self.bins
    }

    /// Adds an envelope to a bin, given its value at each node.
    #[inline]
    pub fn add(&self, bin: usize, envelope: impl Iterator<Item = Complex64>, total: &mut Adder) -> Result<()> {
        let mut numbers = [[Fixed::ZERO; 2]; MAX_NODES];
        for (pair, value) in numbers.iter_mut().zip(envelope) {
            *pair = [Fixed::new(value.re)?, Fixed::new(value.im)?];
        }
        total.add_at(2 * self.nodes.len() * bin, numbers[..self.nodes.len()].as_flattened());
        Ok(())
    }

    /// The nearest bin to a frequency.
    pub fn bin(&self, frequency: f64) -> usize {
        (frequency / self.rough_spacing + 0.5) as usize
    }

    /// The frequency less the bin's, times the half width.
    pub fn offset(&self, frequency: Wide, bin: usize) -> f64 {
        (frequency - self.spacing * Wide::from(bin as u64)).to_f64() * self.half_width
    }

    /// F(i·step) for each i in a range about 0.
    pub fn transform(&self, total: &[Fixed], planner: &mut FftPlanner<f64>, range: Range<isize>) -> Vec<Complex64> {
        let Layout { size, step, half_width, ref nodes, .. } = *self;
        let fft = planner.plan_fft_forward(size);
        let mut buffer = vec![Complex64::ZERO; size];
        let mut scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
        let places: Vec<f64> = range.clone().map(|i| i as f64 * step / half_width).collect();
        let mut sums = vec![Complex64::ZERO; places.len()];
        let mut totals = vec![0.0; places.len()];
        for node in 0..nodes.len() {
            buffer.fill(Complex64::ZERO);
            for (bin, numbers) in buffer.iter_mut().zip(total.chunks_exact(2 * nodes.len())) {
                *bin = Complex64::new(numbers[2 * node].to_f64(), numbers[2 * node + 1].to_f64());
            }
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
