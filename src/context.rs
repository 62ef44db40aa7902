//! Runs numbered pieces of work on threads, with progress and cancelling. All parallel work is here.

use crate::progress::Watch;
use crate::{Backend, Error, ErrorKind, Kernels, Result};
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// The work, in ns, that makes one more thread worth waking.
const WORK_PER_THREAD: f64 = 6e4;
/// A task longer than this, in ns, is not left to one thread that reports nothing.
const LONG_TASK: f64 = 1.5e8;

/// All cores, asked of the system once.
fn cores() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Ordering::Relaxed) == 0 {
        CORES.store(std::thread::available_parallelism().map_or(1, usize::from), Ordering::Relaxed);
    }
    CORES.load(Ordering::Relaxed)
}

/// This thread's pool of helpers. A forked child has the pool but not its threads, so it makes another.
fn pool(helpers: usize) -> Result<Rc<ThreadPool>> {
    thread_local!(static POOL: RefCell<Option<(u32, Rc<ThreadPool>)>> = const { RefCell::new(None) });
    POOL.with_borrow_mut(|kept| {
        let process = std::process::id();
        std::mem::forget(kept.take_if(|(owner, _)| *owner != process));
        if let Some((_, pool)) = kept.as_ref().filter(|(_, pool)| pool.current_num_threads() >= helpers) {
            return Ok(Rc::clone(pool));
        }
        let pool = ThreadPoolBuilder::new().num_threads(helpers).thread_name(|_| "hardyz".into()).build();
        let pool = pool.map_err(|cause| Error::new(ErrorKind::System, format!("cannot start threads: {cause}")))?;
        Ok(Rc::clone(&kept.insert((process, Rc::new(pool))).1))
    })
}

/// The loops and threads that some work may use, and its place in the whole call's progress.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub kernels: Kernels,
    /// 0 for all cores.
    threads: usize,
    watch: Option<&'a Watch<'a>>,
    start: f64,
    share: f64,
}

impl<'a> Context<'a> {
    pub fn new(kernels: Kernels, threads: usize, watch: Option<&'a Watch<'a>>) -> Self {
        Self { kernels, threads, watch, start: 0.0, share: 1.0 }
    }

    /// One thread, and no reports.
    pub fn alone(kernels: Kernels) -> Self {
        Self::new(kernels, 1, None)
    }

    pub fn threads(self) -> usize {
        if self.threads == 0 { cores() } else { self.threads }
    }

    /// For the work that takes this context's progress from one fraction to another.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self { start: self.start + from * self.share, share: (to - from) * self.share, ..self }
    }

    pub fn report(self, fraction: f64) -> Result<()> {
        self.watch.map_or(Ok(()), |watch| watch.report(self.start + fraction * self.share))
    }

    /// Roughly how long work takes here, given its cost in ns on a fast backend.
    pub fn duration(self, cost: f64) -> f64 {
        match self.kernels.backend() {
            Backend::Scalar => 500.0 * cost,
            Backend::Portable => 5.0 * cost,
            _ => cost,
        }
    }

    /// Runs `work` on each index below `count`, in any order. `cost` is for them all, in ns.
    pub fn for_each(self, count: usize, cost: f64, work: &(dyn Fn(usize) + Sync)) -> Result<()> {
        let useful = ((self.duration(cost) / WORK_PER_THREAD) as usize).min(count);
        if useful == 0 {
            (0..count).for_each(work);
            return Ok(());
        }
        let next = AtomicUsize::new(0);
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
        let lead = || {
            while let Some(index) = claim() {
                self.report(index as f64 / count as f64).inspect_err(|_| next.store(count, Ordering::Relaxed))?;
                work(index);
            }
            Ok(())
        };
        let helpers = if useful > 1 { useful.min(self.threads()) - 1 } else { 0 };
        if helpers == 0 {
            return lead();
        }
        let busy = AtomicUsize::new(helpers);
        pool(helpers)?.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    std::iter::from_fn(claim).for_each(work);
                    busy.fetch_sub(1, Ordering::Relaxed);
                });
            }
            let result = lead();
            // The last pieces end within microseconds, far sooner than a sleeping thread wakes.
            for _ in 0..4000 {
                if busy.load(Ordering::Relaxed) == 0 {
                    break;
                }
                std::hint::spin_loop();
            }
            result
        })
    }

    /// The results of `work` on each index, in order.
    pub fn map<T: Send>(self, count: usize, cost: f64, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let results = Mutex::new(Vec::with_capacity(count));
        self.for_each(count, cost, &|index| {
            let result = work(index);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
        })?;
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Whether a task of this cost should have the threads to itself.
    pub fn is_long(self, cost: f64) -> bool {
        self.duration(cost) > LONG_TASK
    }

    /// Runs tasks with these costs: short ones side by side, and long ones in turn on all threads.
    pub fn tasks<T: Send>(self, costs: &[f64], task: impl Fn(Context, usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let (total, kernels) = (costs.iter().sum::<f64>().max(1.0), self.kernels);
        let mut results = Vec::with_capacity(costs.len());
        let mut done = 0.0;
        for group in costs.chunk_by(|&a, &b| !self.is_long(a) && !self.is_long(b)) {
            let (first, cost) = (results.len(), group.iter().sum::<f64>());
            let context = self.part(done / total, (done + cost) / total);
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
