//! The threads that help a call.

use crate::{Error, ErrorKind, Result};
use hardyz_kernels::internal::in_default_mode;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// How often the calling thread looks for the helpers to end before it sleeps. That is some tens
/// of microseconds: the last pieces end sooner than a sleeping thread would wake.
const SPINS: u32 = 4000;

/// All cores, asked of the system once.
pub(super) fn cores() -> usize {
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

/// Runs `lead` on this thread and `help` on each of `helpers` others, and waits for them all.
pub(super) fn with_helpers(helpers: usize, help: &(dyn Fn() + Sync), lead: &dyn Fn()) -> Result<()> {
    let busy = AtomicUsize::new(helpers);
    pool(helpers)?.in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| {
                // A new thread may inherit the floating-point mode of the host's thread.
                in_default_mode(help);
                busy.fetch_sub(1, Ordering::Relaxed);
            });
        }
        lead();
        (0..SPINS).take_while(|_| busy.load(Ordering::Relaxed) > 0).for_each(|_| std::hint::spin_loop());
    });
    Ok(())
}
