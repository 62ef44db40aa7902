//! Many values at once. Heights that are near one another share their work.

mod arc_source;
mod nodes;
pub(crate) mod samples;
mod spectrum;
mod term_source;
pub(crate) mod window;

use self::samples::{Samples, TAPS};
use self::window::{MAX_SAMPLES, Strategy};
use crate::context::Context;
use crate::methods::{Recipe, TERM_COST};
use crate::{Algorithm, Evaluator, Height, Method, Result, Value};
use hardyz_kernels::Wide;
use std::f64::consts::TAU;
use std::ops::Range;

/// Fewer heights than this, or lower ones, never share.
pub const LEAST_SHARED: usize = 24;
const SHARED_FROM: f64 = 1e4;
/// The cost in ns of interpolating one value.
const INTERPOLATION_COST: f64 = 100.0;
/// A batch ends at this many heights, or at the first gap after this cost in ns.
const BATCH_LENGTH: usize = 1 << 18;
const BATCH_COST: f64 = 2e8;

/// The longest interval from t that one window covers.
pub(crate) fn window_width(t: f64) -> f64 {
    let step = Samples::step(t + MAX_SAMPLES as f64);
    (Strategy::new(t, step, MAX_SAMPLES).length.max(8 * TAPS) - 4 * TAPS) as f64 * step
}

/// The cost in ns of the samples for an interval.
pub(crate) fn interval_cost(t: f64, length: f64) -> f64 {
    let step = Samples::step(t + length);
    Strategy::new(t, step, Samples::count(length, step)).cost
}

/// Some heights, by their places in sorted order.
struct Task {
    places: Range<usize>,
    shared: bool,
}

impl Evaluator {
    fn may_share(&self, t: f64) -> bool {
        t >= SHARED_FROM
            && (self.method == Method::Auto
                || self.method == Method::Arcs && matches!(Recipe::fastest(t), Recipe::Arcs { .. }))
    }

    /// The cost in ns of one value on its own.
    fn single_cost(&self, t: f64) -> f64 {
        match self.method {
            Method::Auto | Method::Arcs => Recipe::fastest_cost(t),
            _ => 2e3 + TERM_COST * (t / TAU).sqrt(),
        }
    }

    /// Groups sorted heights into tasks, with their costs.
    fn tasks(&self, sorted: &[(Wide, usize)]) -> (Vec<Task>, Vec<f64>) {
        let (mut tasks, mut costs) = (Vec::<Task>::new(), Vec::new());
        let mut first = 0;
        while let Some(&(start, _)) = sorted.get(first) {
            let (t, rest) = (start.to_f64(), &sorted[first..]);
            let single = self.single_cost(t);
            let mut near = 1;
            let distance = |place: usize| (rest[place].0 - start).to_f64();
            if self.may_share(t) && rest.len() >= LEAST_SHARED && distance(LEAST_SHARED - 1) < MAX_SAMPLES as f64 {
                let end = start + Wide::from(window_width(t));
                near = rest.partition_point(|&(height, _)| height <= end);
                let cost = interval_cost(t, distance(near - 1)) + INTERPOLATION_COST * near as f64;
                if near >= LEAST_SHARED && cost < single * near as f64 {
                    tasks.push(Task { places: first..first + near, shared: true });
                    costs.push(cost);
                    first += near;
                    continue;
                }
            }
            // A denser cluster may start further on, so pass over only some of these.
            for place in first..first + near.div_ceil(8) {
                match tasks.last_mut().zip(costs.last_mut()) {
                    Some((task, cost)) if !task.shared && *cost + single < 1e5 => {
                        task.places.end = place + 1;
                        *cost += single;
                    }
                    _ => {
                        tasks.push(Task { places: place..place + 1, shared: false });
                        costs.push(single);
                    }
                }
            }
            first += near.div_ceil(8);
        }
        (tasks, costs)
    }

    fn many(&self, context: Context, heights: &[Height]) -> Result<Vec<Value>> {
        let mut sorted: Vec<_> = heights.iter().map(|t| t.to_wide().abs()).zip(0..).collect();
        sorted.sort_unstable();
        for (t, _) in sorted.first().into_iter().chain(sorted.last()) {
            self.method.check(t.to_f64())?;
        }
        let (tasks, costs) = self.tasks(&sorted);
        let backend = self.kernels.backend();
        let results = context.tasks(&costs, |context, index| -> Result<Vec<Value>> {
            let group = &sorted[tasks[index].places.clone()];
            if !tasks[index].shared {
                return group.iter().map(|&(_, index)| self.plan(heights[index])?.evaluate(context)).collect();
            }
            let (start, end) = (group[0].0, group[group.len() - 1].0);
            let samples = Samples::new(context, start, (end - start).to_f64())?;
            let values = group.iter().map(|&(t, _)| samples.at(t));
            Ok(values.map(|(z, error)| Value { z, error, algorithm: Algorithm::Fft, backend }).collect())
        })?;
        let mut values = vec![Value { z: 0.0, error: 0.0, algorithm: Algorithm::Fft, backend }; heights.len()];
        results.into_iter().flatten().zip(&sorted).for_each(|(value, &(_, index))| values[index] = value);
        Ok(values)
    }

    /// Z at each height, in their order.
    ///
    /// With [`Method::Auto`] or [`Method::Arcs`], two dozen or more heights close together share
    /// their work where that is faster. Their errors are then a few times those of single values.
    ///
    /// ```
    /// use hardyz::{Evaluator, Height};
    ///
    /// let start: Height = "1e12".parse()?;
    /// let heights: Vec<_> = start.grid("0.01".parse()?, 10_000)?.collect();
    /// let values = Evaluator::new()?.z_many(&heights)?;
    /// assert!((values[0].z - 4.308_833_354_808_419).abs() <= values[0].error);
    /// # Ok::<(), hardyz::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a height is outside the method's range, or the call is cancelled.
    pub fn z_many(&self, heights: &[Height]) -> Result<Vec<Value>> {
        self.many(self.context(&self.watch()), heights)
    }

    /// The same in bounded memory: the heights with their values, a batch at a time, in order.
    pub fn z_batches(
        &self,
        heights: impl IntoIterator<Item = Height>,
    ) -> impl Iterator<Item = Result<Vec<(Height, Value)>>> {
        let (mut heights, watch) = (heights.into_iter().peekable(), self.watch());
        let (total, mut done) = (heights.size_hint().0.max(1) as f64, 0.0);
        std::iter::from_fn(move || {
            let context = self.context(&watch);
            let mut batch = Vec::new();
            let (mut cost, mut window, mut members) = (0.0, (Wide::ZERO, -1.0), 0);
            while let Some(&height) = heights.peek().filter(|_| batch.len() < BATCH_LENGTH) {
                let t = height.to_f64().abs();
                if (height.to_wide() - window.0).to_f64().abs() > window.1 {
                    if context.duration(cost) > BATCH_COST {
                        break;
                    }
                    window = (height.to_wide(), if self.may_share(t) { window_width(t) } else { -1.0 });
                    members = 0;
                }
                members += 1;
                cost += if members < LEAST_SHARED { self.single_cost(t) } else { INTERPOLATION_COST };
                batch.extend(heights.next());
            }
            let part = context.part(done / total, (done + batch.len() as f64) / total);
            done += batch.len() as f64;
            (!batch.is_empty()).then(|| Ok(batch.iter().copied().zip(self.many(part, &batch)?).collect()))
        })
    }
}
