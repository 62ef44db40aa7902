//! Z on a uniform grid, a window at a time.

use super::arc_source::{self, ArcSource};
use super::nodes;
use super::spectrum::{Layout, Spectrum};
use super::term_source::TermSource;
use crate::Algorithm;
use crate::Result;
use crate::context::Context;
use crate::methods::arcs::{self, ArcSet};
use crate::methods::{Recipe, riemann_siegel, rounding_error};
use crate::plan::Plan;
use hardyz_kernels::Wide;
use hardyz_kernels::internal::{theta_tail, theta_turns};
use rustfft::FftPlanner;
use std::f64::consts::TAU;

/// The most samples in a window. It bounds the memory, at about 100 MB.
pub const MAX_SAMPLES: usize = 1 << 18;
/// The most that an arc's band may turn over half a window, in radians. It bounds the nodes.
const MAX_REACH: f64 = 18.0;
/// The cost in ns of a sample, apart from the main sum.
const SAMPLE_COST: f64 = 250.0;
/// Samples that take their θ from one wide value.
const THETA_RUN: usize = 64;

/// θ near one height, in doubles.
#[derive(Clone, Copy)]
pub struct LocalTheta {
    t: f64,
    slope: f64,
    tail: f64,
}

impl LocalTheta {
    pub fn new(t: f64) -> Self {
        Self { t, slope: 0.5 * (t / TAU).ln(), tail: theta_tail(t) }
    }

    /// θ(t + τ) − θ(t).
    pub fn rise(self, tau: f64) -> f64 {
        let x = tau / self.t;
        let curve = if x.abs() < 1e-4 {
            tau * x * (0.25 - x * (1.0 / 12.0 - x / 24.0))
        } else {
            0.5 * ((self.t + tau) * x.ln_1p() - tau)
        };
        self.slope * tau + curve + (theta_tail(self.t + tau) - self.tail)
    }
}

/// The cheapest way to some samples.
#[derive(Clone, Copy)]
pub struct Strategy {
    arcs: Option<ArcSet>,
    /// The most samples that one window holds.
    pub length: usize,
    /// Of all the samples, in ns.
    pub cost: f64,
}

impl Strategy {
    pub fn new(t: f64, step: f64, count: usize) -> Self {
        let terms = (t / TAU).sqrt();
        let strategy = |arcs, length: usize, window_cost: f64| Self {
            arcs,
            length,
            cost: count.div_ceil(length) as f64 * (window_cost + 1e5) + SAMPLE_COST * count as f64,
        };
        let plain = strategy(None, MAX_SAMPLES, TermSource::COST * terms);
        let Recipe::Arcs { set, .. } = Recipe::fastest(t) else { return plain };
        let length = ((2.0 * MAX_REACH / (arc_source::widest_band(set) * step)) as usize).clamp(1, MAX_SAMPLES);
        let half_width = 0.5 * step * count.min(length) as f64;
        let values = 2 * nodes::needed(half_width / set.order as f64, arc_source::TOLERANCE);
        let cost = values as f64 * set.cost(terms) + TermSource::COST * set.head_length(terms);
        let by_arcs = strategy(Some(set), length, cost);
        if by_arcs.cost < plain.cost { by_arcs } else { plain }
    }

    /// Appends Z at `count` heights from `first` on, and returns an estimate of their error.
    /// They are from 1000 up, and share the last n of their RS sums.
    pub fn window(
        self,
        context: Context,
        planner: &mut FftPlanner<f64>,
        (first, step, count): (Wide, f64, usize),
        values: &mut Vec<f64>,
    ) -> Result<f64> {
        let height = |i: usize| first + Wide::from(step) * Wide::from(i as u64);
        let (centre, kernels) = (height(count / 2), context.kernels);
        let terms = Plan::terms_at(centre);
        let last = terms.last();
        let head = self.arcs.map_or(last, |set| set.head_window(&terms).start - 1);
        // Finer bins need fewer moments, which pays where the terms are many.
        let wanted = count.max((head as usize / 256).min(MAX_SAMPLES)).max(16);
        let size = [wanted.next_power_of_two() / 4 * 3, wanted.next_power_of_two()];
        let size = size[usize::from(size[0] < wanted)];
        let layout = Layout::new(centre, step, count, size, self.arcs.map_or(0.0, arc_source::widest_band));
        let mut spectrum = Spectrum::new(&layout, (last as f64 + 1.0).ln());

        let source = TermSource::new(&layout, &terms);
        let head_cost = TermSource::COST * head as f64;
        let head_share = if self.arcs.is_some() { (head_cost / self.cost).min(0.5) } else { 1.0 };
        let piece = if context.is_long(TermSource::COST * TermSource::PIECE as f64) { 4096 } else { TermSource::PIECE };
        spectrum.gather(context.part(0.0, head_share), head.div_ceil(piece) as usize, head_cost, |index| {
            let start = index as u64 * piece;
            source.envelopes(kernels, start + 1..head.min(start + piece) + 1, None)
        })?;
        if let Some(set) = self.arcs {
            let weights: Vec<_> = set.window_weights(&terms).map(|(_, weight)| weight).collect();
            spectrum.gather(context.part(head_share, head_share), 1, 0.0, |_| {
                source.envelopes(kernels, set.head_window(&terms), Some(&weights))
            })?;
            let (source, cost) = (ArcSource::new(&layout, &terms, set), set.cost(last as f64));
            let pieces = (cost / 1e5) as usize + 1;
            let boundary = |index: usize| match index {
                0 => set.coordinates().start,
                _ if index == pieces => set.coordinates().end,
                _ => arcs::boundary(set.coordinates(), index as f64 / pieces as f64),
            };
            spectrum.gather(context.part(head_share, 1.0), pieces, 12.0 * cost, |index| {
                Ok(source.envelopes(kernels, boundary(index)..boundary(index + 1)))
            })?;
        }

        let sums = spectrum.transform(planner, -((count / 2) as isize)..(count - count / 2) as isize);
        for (run, sums) in sums.chunks(THETA_RUN).enumerate() {
            let middle = THETA_RUN / 2;
            let t = height(run * THETA_RUN + middle);
            let rotation = (theta_turns(t).to_turns() - terms.phase_at(Wide::ONE)).radians();
            let (theta, excess) = (LocalTheta::new(t.to_f64()), riemann_siegel::excess(t * Wide::INVERSE_TAU, last));
            values.extend(sums.iter().enumerate().map(|(i, sum)| {
                let tau = (i as f64 - middle as f64) * step;
                let (sine, cosine) = (rotation + theta.rise(tau)).sin_cos();
                // The arc 1/1 includes the remainder.
                let rest = if self.arcs.is_some() { 0.0 } else { riemann_siegel::remainder(last, excess + tau / TAU) };
                sum.re * cosine - sum.im * sine + rest
            }));
        }
        let rounding = rounding_error(Algorithm::Fft, centre.to_f64(), &terms, 0.0);
        Ok(2.0 * rounding + if self.arcs.is_some() { 8.0 * arc_source::TOLERANCE } else { 0.0 })
    }
}
