//! Z at a list of heights. Those that are near one another share a window.

use super::grid::MAX_SAMPLES;
use super::samples::Samples;
use super::{interval_cost, window_width};
use crate::methods::Request;
use crate::run::{Context, Runner};
use crate::{Algorithm, Height, Method, Result, Value};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::in_host_mode;
use std::ops::Range;

/// Fewer heights than this never share a window, so that a short list keeps the accuracy of single values.
pub const LEAST_SHARED: usize = 24;
/// Below this height a single value costs no more than a sample does.
const SHARED_FROM: f64 = 1e4;
/// The cost in ns of interpolating one value.
const INTERPOLATION_COST: f64 = 100.0;
/// Single values are grouped into tasks of up to this cost in ns, which hides the cost of handing one out.
const TASK_COST: f64 = 1e5;
/// Where the heights within a window's width are too sparse to share, one in this many is taken
/// singly before the rest are looked at again. A denser cluster may start among them.
const PASSED_OVER: usize = 8;
/// A batch ends at this many heights, which bounds the memory.
const BATCH_LENGTH: usize = 1 << 18;
/// It also ends at the first gap after this cost in ns, so that slow results appear as they come.
const BATCH_COST: f64 = 2e8;

/// Some heights, by their places in sorted order.
struct Task {
    places: Range<usize>,
    shared: bool,
}

/// A window uses the methods that `auto` would, so a request for another method shares nothing.
fn may_share(request: Request, t: f64) -> bool {
    t >= SHARED_FROM && matches!(request.method, Method::Auto | Method::Arcs) && request.is_fastest(t)
}

/// Groups sorted heights into tasks, with their costs.
fn tasks(request: Request, sorted: &[(Wide, usize)]) -> (Vec<Task>, Vec<f64>) {
    let (mut tasks, mut costs) = (Vec::<Task>::new(), Vec::new());
    let mut first = 0;
    while let Some(&(start, _)) = sorted.get(first) {
        let (t, rest) = (start.to_f64(), &sorted[first..]);
        let single = request.cost(t);
        let mut near = 1;
        let distance = |place: usize| (rest[place].0 - start).to_f64();
        if may_share(request, t) && rest.len() >= LEAST_SHARED && distance(LEAST_SHARED - 1) < MAX_SAMPLES as f64 {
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
        for place in first..first + near.div_ceil(PASSED_OVER) {
            match tasks.last_mut().zip(costs.last_mut()) {
                Some((task, cost)) if !task.shared && *cost + single < TASK_COST => {
                    task.places.end = place + 1;
                    *cost += single;
                }
                _ => {
                    tasks.push(Task { places: place..place + 1, shared: false });
                    costs.push(single);
                }
            }
        }
        first += near.div_ceil(PASSED_OVER);
    }
    (tasks, costs)
}

/// Z at each height, in their order.
pub(crate) fn values(context: Context, request: Request, heights: &[Height]) -> Result<Vec<Value>> {
    let mut sorted: Vec<_> = heights.iter().map(|t| t.to_wide().abs()).zip(0..).collect();
    sorted.sort_unstable();
    for (t, _) in sorted.first().into_iter().chain(sorted.last()) {
        request.method.check(t.to_f64())?;
    }
    let (tasks, costs) = tasks(request, &sorted);
    let backend = context.kernels.backend();
    let results = context.tasks(&costs, |context, index| -> Result<Vec<Value>> {
        let group = &sorted[tasks[index].places.clone()];
        if !tasks[index].shared {
            return group.iter().map(|&(t, _)| Value::compute(&request.job(t)?, context)).collect();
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

/// Takes the heights of one batch. It does not end inside a window, unless it is full.
fn next_batch(
    context: Context,
    request: Request,
    held: &mut Option<Height>,
    more: &mut dyn FnMut() -> Option<Height>,
) -> Vec<Height> {
    let mut batch = Vec::new();
    let (mut cost, mut window_start, mut width, mut members) = (0.0, Wide::ZERO, -1.0, 0);
    while batch.len() < BATCH_LENGTH
        && let Some(height) = held.take().or_else(&mut *more)
    {
        let t = height.to_f64().abs();
        if (height.to_wide() - window_start).to_f64().abs() > width {
            if context.duration(cost) > BATCH_COST {
                *held = Some(height);
                break;
            }
            (window_start, members) = (height.to_wide(), 0);
            width = if may_share(request, t) { window_width(t) } else { -1.0 };
        }
        members += 1;
        cost += if members < LEAST_SHARED { request.cost(t) } else { INTERPOLATION_COST };
        batch.push(height);
    }
    batch
}

/// The heights with their values, a batch at a time.
pub(crate) fn batches(
    runner: &Runner,
    request: Request,
    heights: impl Iterator<Item = Height>,
) -> impl Iterator<Item = Result<Vec<(Height, Value)>>> {
    let (mut heights, mut held, watch) = (heights.fuse(), None, runner.watch());
    let (total, mut done) = (heights.size_hint().0.max(1) as f64, 0.0);
    std::iter::from_fn(move || {
        runner.resume(&watch, |context| {
            // The iterator is the host's code, and may count on the host's rounding.
            let batch = next_batch(context, request, &mut held, &mut || in_host_mode(|| heights.next()));
            let context = context.within(done / total, (done + batch.len() as f64) / total);
            done += batch.len() as f64;
            (!batch.is_empty()).then(|| Ok(batch.iter().copied().zip(values(context, request, &batch)?).collect()))
        })
    })
}
