//! What every call into the library runs with.

use super::progress::ProgressCallback;
use super::{Context, Watch};
use crate::Kernels;
use hardyz_kernels::internal::{in_default_mode, in_host_mode};
use std::sync::Arc;

pub(crate) type WarningCallback = dyn Fn(&str) + Send + Sync;

/// The loops, the threads and the host's callbacks.
#[derive(Clone)]
pub(crate) struct Runner {
    pub kernels: Kernels,
    /// 0 for all cores.
    pub threads: usize,
    pub progress: Option<Arc<ProgressCallback>>,
    pub warnings: Option<Arc<WarningCallback>>,
}

impl Runner {
    /// Runs one call from the host, in the default floating-point mode whatever mode the host has set.
    #[inline]
    pub fn call<T>(&self, work: impl FnOnce(Context) -> T) -> T {
        self.resume(&self.watch(), work)
    }

    /// The progress of a call that an iterator spreads over several steps.
    pub fn watch(&self) -> Watch<'_> {
        Watch::new(self.progress.as_deref())
    }

    /// [`Runner::call`] for one of those steps.
    #[inline]
    pub fn resume<'a, T>(&self, watch: &'a Watch<'a>, work: impl FnOnce(Context) -> T) -> T {
        in_default_mode(|| work(self.context(watch)))
    }

    /// The context of a call, for code that already runs in the default mode.
    #[inline]
    pub fn context<'a>(&self, watch: &'a Watch<'a>) -> Context<'a> {
        Context::new(self.kernels, self.threads, Some(watch))
    }

    /// Tells the host of something that does not stop the work.
    pub fn warn(&self, message: &str) {
        if let Some(callback) = &self.warnings {
            in_host_mode(|| callback(message));
        }
    }
}
