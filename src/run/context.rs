//! Runs numbered pieces of work on threads, with progress and cancelling. All parallel work goes through here.

use super::Watch;
use super::threads::{cores, with_helpers};
use crate::{Backend, Kernels, Result};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

/// The work, in ns, that makes one more thread worth waking. Waking one takes about half of this.
pub(super) const WORK_PER_THREAD: f64 = 6e4;
/// A task longer than this, in ns, is not left to one thread that reports nothing. It is about the
/// longest that a person waits after Ctrl-C without noticing.
const LONG_TASK: f64 = 1.5e8;
/// Roughly how many times slower the slow backends are than AVX2, by `hardyz omega`. They only
/// decide when threads and progress reports are worth their cost.
const SCALAR_SLOWDOWN: f64 = 500.0;
const PORTABLE_SLOWDOWN: f64 = 5.0;

/// The loops and threads that some work may use, and its place in the whole call's progress.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub kernels: Kernels,
    /// 0 for all cores.
    threads: usize,
    watch: Option<&'a Watch<'a>>,
    /// The whole call's progress where this work starts, and how much this work adds to it.
    start: f64,
    extent: f64,
}

impl<'a> Context<'a> {
    pub fn new(kernels: Kernels, threads: usize, watch: Option<&'a Watch<'a>>) -> Self {
        Self { kernels, threads, watch, start: 0.0, extent: 1.0 }
    }

    /// One thread, and no reports.
    pub fn alone(kernels: Kernels) -> Self {
        Self::new(kernels, 1, None)
    }

    pub fn threads(self) -> usize {
        if self.threads == 0 { cores() } else { self.threads }
    }

    /// For the work that takes this context's progress from one fraction to another.
    pub fn within(self, from: f64, to: f64) -> Self {
        Self { start: self.start + from * self.extent, extent: (to - from) * self.extent, ..self }
    }

    /// Says that this fraction of the work is done. It fails if the caller has cancelled.
    pub fn report(self, fraction: f64) -> Result<()> {
        self.watch.map_or(Ok(()), |watch| watch.report(self.start + fraction * self.extent))
    }

    /// Roughly how long work takes here, given its cost in ns on a fast backend.
    pub fn duration(self, cost: f64) -> f64 {
        match self.kernels.backend() {
            Backend::Scalar => SCALAR_SLOWDOWN * cost,
            Backend::Portable => PORTABLE_SLOWDOWN * cost,
            _ => cost,
        }
    }

    /// Whether work of this cost is too short to be worth a thread or a report.
    pub fn is_brief(self, cost: f64) -> bool {
        self.duration(cost) < WORK_PER_THREAD
    }

    /// Whether a task of this cost should have the threads to itself.
    pub fn is_long(self, cost: f64) -> bool {
        self.duration(cost) > LONG_TASK
    }

    /// Runs `work` on each index below `count`, in any order, and stops at the first error.
    /// `cost` is for them all, in ns.
    pub fn for_each(self, count: usize, cost: f64, work: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
        if self.is_brief(cost) {
            return (0..count).try_for_each(work);
        }
        let (next, failure) = (AtomicUsize::new(0), OnceLock::new());
        // Takes indices until none is left. After a failure, none is left for any thread.
        let work_through = |work: &dyn Fn(usize) -> Result<()>| {
            let mut indices =
                std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&i| i < count);
            if let Err(error) = indices.try_for_each(work) {
                next.store(count, Ordering::Relaxed);
                failure.get_or_init(|| error);
            }
        };
        // Only the calling thread reports, so a callback never runs on a thread of ours.
        let lead = || work_through(&|index| self.report(index as f64 / count as f64).and_then(|()| work(index)));
        match ((self.duration(cost) / WORK_PER_THREAD) as usize).min(count) {
            useful @ 2.. if self.threads() > 1 => {
                with_helpers(useful.min(self.threads()) - 1, &|| work_through(work), &lead)?;
            }
            _ => lead(),
        }
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// The results of `work` on each index, in order. Of several errors, it gives the first in that order.
    pub fn map<T: Send>(self, count: usize, cost: f64, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let results = Mutex::new((0..count).map(|_| None).collect::<Vec<_>>());
        self.for_each(count, cost, &|index| {
            let result = work(index);
            results.lock().unwrap_or_else(PoisonError::into_inner)[index] = Some(result);
            Ok(())
        })?;
        results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect()
    }

    /// Runs tasks with these costs: short ones side by side, and long ones in turn on all threads.
    pub fn tasks<T: Send>(self, costs: &[f64], task: impl Fn(Context, usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let (total, kernels) = (costs.iter().sum::<f64>().max(1.0), self.kernels);
        let mut results = Vec::with_capacity(costs.len());
        let mut done = 0.0;
        for group in costs.chunk_by(|&a, &b| !self.is_long(a) && !self.is_long(b)) {
            let (first, cost) = (results.len(), group.iter().sum::<f64>());
            let context = self.within(done / total, (done + cost) / total);
            context.report(0.0)?;
            match group.len() {
                1 => results.push(task(context, first)?),
                count => results.extend(context.map(count, cost, |i| task(Context::alone(kernels), first + i))?),
            }
            done += cost;
        }
        Ok(results)
    }
}
