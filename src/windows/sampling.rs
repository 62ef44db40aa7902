//! Where the samples of an interval lie, and the jobs that compute them.
//!
//! Samples below t = 1000 are single values. The rest are cut into grids, each of which is one job.

use super::grid::{Grid, GridJob, Strategy};
use super::parameters::GridParameters;
use super::samples::{Samples, is_fine_enough};
use crate::methods::Point;
use crate::run::{Context, Fixed, Job};
use crate::{Kernels, Result, Value};
use hardyz_kernels::internal::window::{CELL_SET, TAPS};
use hardyz_kernels::{MIN_HEIGHT, Wide};

/// Shortens a distance by more than its rounding, so that no sample crosses to a longer RS sum.
const JUST_BELOW_ONE: f64 = 1.0 - 1e-15;
/// The error of a sample that is a single value, over that value's own. Interpolation adds up several.
const SINGLE_ERROR_FACTOR: f64 = 2.0;
/// The most samples and grids that a file may describe. The widest window has under a third of
/// these samples, and a few dozen grids.
const MOST_STORED_SAMPLES: u64 = 1 << 20;
const MOST_STORED_GRIDS: usize = 1024;

/// An interval of t that starts at 9 or above.
#[derive(Clone, Copy)]
pub struct Interval {
    pub start: Wide,
    pub length: f64,
}

/// The heights of some samples. Sample i is at `origin` + (i − [`TAPS`])·`step`.
#[derive(Clone, Copy, PartialEq)]
pub struct Sampling {
    pub origin: Wide,
    pub step: f64,
    pub count: usize,
    /// How many of the first samples are single values.
    pub singles: usize,
}

impl Sampling {
    /// The samples that an interval needs.
    pub fn new(Interval { start, length }: Interval) -> Self {
        let step = Samples::step_between(start.to_f64(), start.to_f64() + length);
        let all = Self { origin: start, step, count: Samples::count(length, step), singles: 0 };
        Self { singles: (0..all.count).take_while(|&index| all.height(index).to_f64() < MIN_HEIGHT).count(), ..all }
    }

    /// The samples that a file describes, if they fix Z. `first` is the height of the first.
    pub fn stored(first: Wide, step: f64, singles: u32, grids: &[GridParameters]) -> Option<Self> {
        let count = u64::from(singles) + grids.iter().map(|grid| u64::from(grid.count)).sum::<u64>();
        let is_bounded =
            (2 * TAPS as u64 + 2..=MOST_STORED_SAMPLES).contains(&count) && grids.len() <= MOST_STORED_GRIDS;
        let start = first.to_f64() + TAPS as f64 * step;
        if !is_bounded || !is_fine_enough(step, start, start + (count as usize - 2 * TAPS) as f64 * step) {
            return None;
        }
        let origin = first + Wide::from(TAPS as f64 * step);
        let sampling = Self { origin, step, count: count as usize, singles: singles as usize };
        (singles == 0 || sampling.height(sampling.singles - 1).to_f64() < MIN_HEIGHT).then_some(sampling)
    }

    /// The height of a sample.
    pub fn height(self, index: usize) -> Wide {
        self.origin + Wide::from((index as f64 - TAPS as f64) * self.step)
    }

    /// Whether the samples fix Z over all of an interval.
    pub fn covers(self, Interval { start, length }: Interval) -> bool {
        self.origin <= start && start + Wide::from(length) < self.height(self.count - TAPS - 1)
    }

    /// `count` of the samples, from an index on.
    pub fn grid(self, index: usize, count: usize) -> Grid {
        Grid { first: self.height(index), step: self.step, count }
    }

    /// The fastest jobs for the samples that are not single values, in order.
    pub fn jobs(self) -> Vec<GridJob> {
        let strategy = Strategy::new(self.origin.to_f64(), self.step, self.count);
        let (mut jobs, mut done) = (Vec::new(), self.singles);
        while done < self.count {
            // A grid ends where the RS sum gains a term. Equal grids need the fewest nodes.
            let t = self.height(done);
            let gain = Wide::from(u128::from(Point::new(t).terms.last() + 1).pow(2)) * Wide::TAU;
            let room = (((gain - t).to_f64() / self.step * JUST_BELOW_ONE).ceil() as usize).clamp(1, self.count - done);
            let length = room.div_ceil(room.div_ceil(strategy.length));
            jobs.push(GridJob::new(strategy, self.grid(done, length)));
            done += length;
        }
        jobs
    }

    /// The context for the job of these samples, within that of them all.
    pub fn context_of(self, context: Context<'_>, index: usize, count: usize) -> Context<'_> {
        context.within(index as f64 / self.count as f64, (index + count) as f64 / self.count as f64)
    }

    /// Computes the samples. Only one job's total is held at a time.
    pub fn compute(self, context: Context) -> Result<Samples> {
        let (jobs, mut done) = (self.jobs(), self.singles);
        let totals = jobs.iter().map(|job| {
            let context = self.context_of(context, done, job.grid.count);
            done += job.grid.count;
            context.report(0.0)?;
            let mut total = vec![Fixed::ZERO; job.width()];
            job.run(context, &mut total).map(|()| (job, total))
        });
        self.read_off(context.kernels, totals)
    }

    /// The samples, given each job in turn with its total.
    pub fn read_off<'a>(
        self,
        kernels: Kernels,
        totals: impl Iterator<Item = Result<(&'a GridJob, impl AsRef<[Fixed]>)>>,
    ) -> Result<Samples> {
        let (mut values, mut error, mut fft) = (Vec::with_capacity(self.count + CELL_SET), 0.0f64, None);
        for index in 0..self.singles {
            let value = Value::fastest(self.height(index), Context::alone(kernels))?;
            values.push(value.z);
            error = error.max(SINGLE_ERROR_FACTOR * value.error);
        }
        for pair in totals {
            let (job, total) = pair?;
            error = error.max(job.read_off(kernels, total.as_ref(), &mut fft, &mut values));
        }
        Ok(Samples::from_values(self.origin, self.step, values, error))
    }
}

impl Samples {
    /// Computes the samples for the interval of this length from `origin`.
    pub fn new(context: Context, origin: Wide, length: f64) -> Result<Self> {
        Sampling::new(Interval { start: origin, length }).compute(context)
    }
}
