//! Measures Ω, the cost of an α term over that of an RS term, and what the hybrid saves.
//!
//! Two timings alternate on one thread, and the median of their ratios is taken, so that a noisy
//! machine affects both alike.
//!
//! ```no_run
//! use hardyz::{Evaluator, omega};
//!
//! for row in omega::measure(&Evaluator::new()?, &omega::Options::default())? {
//!     println!("{} {}: Ω = {:.2}", row.backend, row.loops, row.omega);
//! }
//! # Ok::<(), hardyz::Error>(())
//! ```

mod loops;
mod pair;
mod race;

pub use self::loops::Loops;
use self::pair::Pair;
use crate::run::Context;
use crate::{Backend, Error, Evaluator, Height, Kernels, Result};
use std::time::Duration;

/// The least height, where the α terms up to pc = 2 are about fifty.
const LEAST_HEIGHT: f64 = 1e6;
/// The most seconds that may be asked for.
const MAX_SECONDS: f64 = 3600.0;

/// What to measure.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options {
    height: Height,
    seconds: f64,
    backend: Option<Backend>,
    sweep: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { height: Height::from(10u64.pow(16)), seconds: 9.0, backend: None, sweep: false }
    }
}

impl Options {
    /// The height, from 1e6 up; 1e16 by default. A pair of loops that does not run there takes
    /// another, which its row names: see [`Loops`].
    pub fn height(self, height: Height) -> Self {
        Self { height, ..self }
    }

    /// About how long to take in all, up to 3600 seconds. The default is 9.
    pub fn seconds(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// Whether to measure at each power of ten from 1e6 up to the height, each pair of loops wherever it runs.
    pub fn sweep(self, sweep: bool) -> Self {
        Self { sweep, ..self }
    }

    /// Only this backend. The scalar one has only the paper's loops.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }
}

/// What one pair of loops costs on one backend.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The backend.
    pub backend: Backend,
    /// The loops.
    pub loops: Loops,
    /// Where they were timed.
    pub height: Height,
    /// ns for each term of the whole RS sum, set-up included.
    pub rs_ns: f64,
    /// ns for each α term up to pc = 2, set-up included.
    pub alpha_ns: f64,
    /// Ω.
    pub omega: f64,
    /// A 95% confidence interval for that median.
    pub omega_interval: (f64, f64),
    /// The best cut pc = 1 + 1/Ω, by (68).
    pub cut: f64,
    /// The share of the RS sum's time that (69) says the hybrid saves.
    pub predicted_saving: f64,
    /// The share that the whole hybrid, with that cut, did save.
    pub measured_saving: f64,
    /// The decimal places of that hybrid which rounding leaves right: −log₁₀ of its error. For the
    /// paper's loops the error is measured, against the same terms in the exact loops. For the
    /// others it is the value's error estimate.
    pub digits: f64,
}

/// Measures each pair of loops on each backend that this CPU runs. The evaluator gives the
/// progress callback.
///
/// # Errors
/// If an option is beyond its limit, the two sums disagree, or the call is cancelled.
pub fn measure(evaluator: &Evaluator, options: &Options) -> Result<Vec<Measurement>> {
    evaluator.runner.call(|context| measure_all(context, options))
}

/// Each backend, pair of loops and height that the options ask for, in the order of the rows.
fn pairs(options: &Options) -> Result<Vec<Pair>> {
    let mut pairs = Vec::new();
    for backend in options.backend.map_or_else(|| Backend::available().collect(), |backend| vec![backend]) {
        let kernels = Kernels::new(backend)?;
        for &loops in if backend == Backend::Scalar { &[Loops::Paper] } else { Loops::ALL } {
            let heights: Vec<_> = match options.sweep {
                true => loops.decades().filter(|&height| height <= options.height).collect(),
                false => loops.height_for(options.height).into_iter().collect(),
            };
            pairs.extend(heights.into_iter().map(|height| Pair { kernels, loops, height }));
        }
    }
    Ok(pairs)
}

fn measure_all(context: Context, options: &Options) -> Result<Vec<Measurement>> {
    if options.height.to_f64() < LEAST_HEIGHT {
        return Err(Error::range(format!("Ω is measured at heights from {LEAST_HEIGHT:e}, not {}", options.height)));
    } else if !(0.0..=MAX_SECONDS).contains(&options.seconds) {
        return Err(Error::range(format!("the time must be from 0 to {MAX_SECONDS} seconds, not {}", options.seconds)));
    }
    let pairs = pairs(options)?;
    // A round of the block loops is long, so they get more of the time.
    let weight = |pair: &Pair| if pair.loops == Loops::Block { 4.0 } else { 1.0 };
    let (total, mut done) = (pairs.iter().map(weight).sum::<f64>(), 0.0);
    let row = |pair: &Pair| {
        let share = weight(pair) / total;
        let context = context.within(done, done + share);
        done += share;
        pair.measure(context, Duration::from_secs_f64(options.seconds * share))
    };
    pairs.iter().map(row).collect()
}
