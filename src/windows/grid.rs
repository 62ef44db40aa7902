//! Z at evenly spaced heights, from one job whose total is a spectrum.

use super::arc_source::{self, ArcSource};
use super::nodes;
use super::spectrum::Layout;
use super::term_source::TermSource;
use super::theta::LocalTheta;
use crate::Result;
use crate::methods::arcs::{ARC_CUTTING, ArcSet};
use crate::methods::estimate::{OTHER_LOOPS, rounding_error};
use crate::methods::{Point, riemann_siegel, rs_length};
use crate::run::{Fixed, Job, Piece, Plan, Sum, UsePlan};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::theta_turns;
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
/// Below this height the arcs never pay for a window.
const ARCS_FROM: f64 = 2e13;
/// An arc costs about this many times as much in a window as in one value: two passes at each of six nodes.
const ARC_PASSES: f64 = 12.0;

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
        let terms = rs_length(t);
        let strategy = |arcs, length: usize, window_cost: f64| Self {
            arcs,
            length,
            cost: count.div_ceil(length) as f64 * (window_cost + 1e5) + SAMPLE_COST * count as f64,
        };
        let plain = strategy(None, MAX_SAMPLES, TermSource::COST * terms);
        if t < ARCS_FROM {
            return plain;
        }
        let set = ArcSet::tuned(t);
        let length = ((2.0 * MAX_REACH / (arc_source::widest_band(set) * step)) as usize).clamp(1, MAX_SAMPLES);
        let half_width = 0.5 * step * count.min(length) as f64;
        let values = 2 * nodes::needed(half_width / set.order as f64, arc_source::TOLERANCE);
        let cost = values as f64 * set.cost(terms) + TermSource::COST * set.head_length(terms);
        let by_arcs = strategy(Some(set), length, cost);
        if by_arcs.cost < plain.cost { by_arcs } else { plain }
    }
}

/// Evenly spaced heights. They are from 1000 up, and share the last n of their RS sums.
#[derive(Clone, Copy)]
pub struct Grid {
    pub first: Wide,
    pub step: f64,
    pub count: usize,
}

impl Grid {
    fn height(self, index: usize) -> Wide {
        self.first + Wide::from(self.step) * Wide::from(index as u64)
    }
}

/// The work for Z on a grid. Its total is the spectrum that `spectrum.rs` describes.
pub struct GridJob {
    pub grid: Grid,
    arcs: Option<ArcSet>,
    centre: Point,
    /// The last n that is summed as a plain RS term.
    head: u64,
    layout: Layout,
}

impl GridJob {
    pub fn new(Strategy { arcs, .. }: Strategy, grid: Grid) -> Self {
        let middle = grid.height(grid.count / 2);
        let centre = Point::new(middle);
        let last = centre.terms.last();
        let head = arcs.map_or(last, |set| set.taper(&centre.terms).start - 1);
        // Finer bins need fewer moments, which pays where the terms are many.
        let wanted = grid.count.max((head as usize / 256).min(MAX_SAMPLES)).max(16);
        let sizes = [wanted.next_power_of_two() / 4 * 3, wanted.next_power_of_two()];
        let size = sizes[usize::from(sizes[0] < wanted)];
        let band = arcs.map_or(0.0, arc_source::widest_band);
        let layout = Layout::new(middle, grid.step, grid.count, size, band, libm::log(last as f64 + 1.0));
        Self { grid, arcs, centre, head, layout }
    }

    /// Appends Z at each height, given the job's total, and returns an estimate of their error.
    pub fn read_off(&self, total: &[Fixed], planner: &mut FftPlanner<f64>, values: &mut Vec<f64>) -> f64 {
        let (Grid { step, count, .. }, terms) = (self.grid, &self.centre.terms);
        let last = terms.last();
        let sums = self.layout.transform(total, planner, -((count / 2) as isize)..(count - count / 2) as isize);
        for (run, sums) in sums.chunks(THETA_RUN).enumerate() {
            let middle = THETA_RUN / 2;
            let t = self.grid.height(run * THETA_RUN + middle);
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
        let rounding = rounding_error(OTHER_LOOPS, &self.centre, 0.0);
        2.0 * rounding + if self.arcs.is_some() { 8.0 * arc_source::TOLERANCE } else { 0.0 }
    }
}

impl Job for GridJob {
    fn width(&self) -> usize {
        self.layout.width()
    }

    fn lend_plan(&self, use_plan: UsePlan) -> Result<()> {
        let (terms, head) = (&self.centre.terms, self.head);
        let source = TermSource::new(&self.layout, terms);
        let add_terms: &Piece = &|kernels, range, total| source.add(kernels, range, None, total);
        let head = Sum::new("terms", 1..head + 1, TermSource::COST * head as f64, add_terms);
        let Some(set) = self.arcs else { return use_plan(&Plan::new(&mut [head])) };
        let (arcs, cost) = (ArcSource::new(&self.layout, terms, set), ARC_PASSES * set.cost(terms.last() as f64));
        let weights: Vec<_> = set.taper_weights(terms).map(|(_, weight)| weight).collect();
        use_plan(&Plan::new(&mut [
            head,
            Sum::new("arcs", set.coordinates(), cost, &|kernels, range, total| arcs.add(kernels, range, total))
                .cut_by(ARC_CUTTING),
            Sum::new("rest", 0..1, riemann_siegel::REST_COST, &|kernels, _, total| {
                source.add(kernels, set.taper(terms), Some(&weights), total)
            }),
        ]))
    }
}
