//! Progress reports, and cancelling.

use crate::{Error, ErrorKind, Result};
use hardyz_kernels::internal::in_host_mode;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// The time between reports. It keeps a progress bar smooth, and the callback's cost out of sight.
const INTERVAL: Duration = Duration::from_millis(50);

/// How far a call has got.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The fraction of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// The time since the call began.
    pub elapsed: Duration,
    /// An estimate of the time left, once there is one.
    pub remaining: Option<Duration>,
}

pub(crate) type ProgressCallback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// Passes one call's progress to the callback, now and then. It stays on the calling thread.
pub(crate) struct Watch<'a> {
    callback: Option<&'a ProgressCallback>,
    /// The time and the fraction at the first report. A resumed run does not start from 0.
    first: Cell<Option<(Instant, f64)>>,
    /// When the next report is due, from that time.
    next: Cell<Duration>,
}

impl<'a> Watch<'a> {
    pub fn new(callback: Option<&'a ProgressCallback>) -> Self {
        Self { callback, first: Cell::new(None), next: Cell::new(INTERVAL) }
    }

    pub fn report(&self, fraction: f64) -> Result<()> {
        let Some(callback) = self.callback else { return Ok(()) };
        let Some((start, start_fraction)) = self.first.get() else {
            self.first.set(Some((Instant::now(), fraction)));
            return Ok(());
        };
        let elapsed = start.elapsed();
        if elapsed < self.next.get() {
            return Ok(());
        }
        let fraction = fraction.clamp(0.0, 1.0);
        let seconds = elapsed.as_secs_f64() * (1.0 - fraction) / (fraction - start_fraction);
        let progress = Progress { fraction, elapsed, remaining: Duration::try_from_secs_f64(seconds).ok() };
        let answer = in_host_mode(|| callback(progress));
        self.next.set(start.elapsed() + INTERVAL);
        match answer {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::new(ErrorKind::Cancelled, "cancelled")),
        }
    }
}
