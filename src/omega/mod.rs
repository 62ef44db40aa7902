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

mod plain;

use crate::methods::hybrid::Hybrid;
use crate::methods::riemann_siegel::Rs;
use crate::methods::{Formula, OMEGAS, Point, Recipe, Tuning, ValueJob, paper as published};
use crate::run::Context;
use crate::{AlphaTerms, Backend, Error, Evaluator, Height, Kernels, Result, RsTerms, Value, paper};
use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A pair of loops, one for each kind of term, of the same accuracy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loops {
    /// The paper's algorithm in plain scalar `f64`, at its own low accuracy.
    Paper,
    /// The table loop, and identity (72) at each term.
    PerTerm,
    /// The block loop for both, anchored by (72) for the α terms.
    Block,
}

impl Loops {
    /// The name in the command's output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::PerTerm => "per-term",
            Self::Block => "block",
        }
    }

    /// The nearest height at which these loops run, and a timing is quick.
    fn height(self, wanted: Height) -> Height {
        let (least, most) = if self == Self::Block { (13, 17) } else { (6, 11) };
        wanted.clamp(Height::from(10u64.pow(least)), Height::from(10u64.pow(most)))
    }
}

impl fmt::Display for Loops {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What to measure.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options {
    height: Height,
    seconds: f64,
    backend: Option<Backend>,
}

impl Default for Options {
    fn default() -> Self {
        Self { height: Height::from(10u64.pow(16)), seconds: 9.0, backend: None }
    }
}

impl Options {
    /// The height, from 1e6 up; 1e16 by default. The block loops take the nearest from 1e13 to
    /// 1e17, and the others the nearest up to 1e11.
    pub fn height(self, height: Height) -> Self {
        Self { height, ..self }
    }

    /// About how long to take in all, up to 3600 seconds. The default is 9.
    pub fn seconds(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// Only this backend. The paper's loops count as the scalar one.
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
}

struct Race {
    /// Each one's median time in ns.
    times: [f64; 2],
    /// The second's time over the first's, in each round, sorted.
    ratios: Vec<f64>,
    answers: [f64; 2],
}

fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2].midpoint(sorted[(sorted.len() - 1) / 2])
}

fn race(context: Context, time: Duration, runners: [&dyn Fn() -> Result<f64>; 2]) -> Result<Race> {
    let (start, answers) = (Instant::now(), [runners[0]()?, runners[1]()?]);
    let mut times = [Vec::new(), Vec::new()];
    while times[0].len() < 5 || start.elapsed() < time && times[0].len() < 100_000 {
        context.report((start.elapsed().as_secs_f64() / time.as_secs_f64()).min(1.0))?;
        let first = times[0].len() % 2;
        for which in [first, 1 - first] {
            let clock = Instant::now();
            black_box(runners[which]()?);
            times[which].push((clock.elapsed().as_secs_f64() * 1e9).max(1.0));
        }
    }
    let mut ratios: Vec<_> = times[1].iter().zip(&times[0]).map(|(second, first)| second / first).collect();
    times.iter_mut().chain([&mut ratios]).for_each(|list| list.sort_by(f64::total_cmp));
    Ok(Race { times: times.map(|list| median(&list)), ratios, answers })
}

fn measure_pair(
    context: Context,
    kernels: Kernels,
    loops: Loops,
    height: Height,
    time: Duration,
) -> Result<Measurement> {
    let (t, terms) = (height.to_f64(), RsTerms::new(height)?);
    let alphas = |omega: f64| published::transition_zone(&terms, 1.0).end..published::cuts(&terms, omega).1 + 1;
    let (last, range) = (terms.last(), alphas(1.0));
    let alpha_terms = AlphaTerms::beside(&terms);
    let alpha_terms = if loops == Loops::Block { alpha_terms } else { alpha_terms.without_blocks() };
    let plain = loops == Loops::Paper;
    let rs = || Ok(if plain { plain::rs_sum(black_box(t), last) } else { terms.sum(kernels, 1..last + 1)? });
    let alpha = || {
        Ok(if plain {
            plain::alpha_sum(black_box(t), range.clone())
        } else {
            alpha_terms.sum(kernels, range.clone())?
        })
    };
    let single = race(context.within(0.0, 0.5), time / 2, [&rs, &alpha])?;
    let count = (range.end - range.start).div_ceil(2) as f64;
    let per_term = last as f64 / count;
    let omega = median(&single.ratios) * per_term;

    let cut = omega.clamp(*OMEGAS.start(), *OMEGAS.end());
    let point = Point::new(height.to_wide());
    let whole = |recipe: Recipe| Ok(Value::compute(&ValueJob { point, recipe }, Context::alone(kernels))?.z);
    let mut hybrid = Hybrid::choose(&point, Tuning { omega: Some(cut) });
    hybrid.without_blocks = loops != Loops::Block;
    let (last_n, range) = (published::cuts(&terms, cut).0, alphas(cut));
    let whole_rs = || if plain { rs() } else { whole(Rs {}.into()) };
    let whole_hybrid = || match plain {
        true => Ok(plain::rs_sum(black_box(t), last_n) + plain::alpha_sum(black_box(t), range.clone())),
        false => whole(hybrid.into()),
    };
    let both = race(context.within(0.5, 1.0), time / 2, [&whole_rs, &whole_hybrid])?;
    let [by_rs, by_hybrid] = both.answers;
    if (by_rs - by_hybrid).abs() > if plain { paper::proved_bound(t) } else { 2e-12 * by_rs.abs().max(1.0) } {
        return Err(Error::doubt(format!("the {loops} loops disagree at t = {height}: {by_rs} and {by_hybrid}")));
    }
    // The ranks between which the true median lies, 19 times in 20.
    let rounds = single.ratios.len();
    let rank = (0.5 * rounds as f64 - 0.98 * (rounds as f64).sqrt()) as usize;
    Ok(Measurement {
        backend: kernels.backend(),
        loops,
        height,
        rs_ns: single.times[0] / last as f64,
        alpha_ns: single.times[0] / last as f64 * omega,
        omega,
        omega_interval: (single.ratios[rank] * per_term, single.ratios[rounds - 1 - rank] * per_term),
        cut: 1.0 + omega.recip(),
        predicted_saving: 1.0 - paper::cost(omega),
        measured_saving: 1.0 - median(&both.ratios),
    })
}

/// Measures each pair of loops on each backend that this CPU runs. The evaluator gives the
/// progress callback.
///
/// # Errors
/// If an option is beyond its limit, the two sums disagree, or the call is cancelled.
pub fn measure(evaluator: &Evaluator, options: &Options) -> Result<Vec<Measurement>> {
    evaluator.runner.call(|context| measure_all(context, options))
}

fn measure_all(context: Context, options: &Options) -> Result<Vec<Measurement>> {
    if options.height.to_f64() < 1e6 {
        return Err(Error::range(format!("Ω is measured at heights from 1e6, not {}", options.height)));
    } else if !(0.0..=3600.0).contains(&options.seconds) {
        return Err(Error::range(format!("the time must be from 0 to 3600 seconds, not {}", options.seconds)));
    }
    let backends = options.backend.map_or_else(|| Backend::available().collect(), |backend| vec![backend]);
    let pairs =
        |backend| if backend == Backend::Scalar { &[Loops::Paper][..] } else { &[Loops::PerTerm, Loops::Block] };
    let rows: Vec<_> = backends.into_iter().flat_map(|b| pairs(b).iter().map(move |&loops| (b, loops))).collect();
    // A round of the block loops is long, so they get more of the time.
    let weight = |loops: Loops| if loops == Loops::Block { 4.0 } else { 1.0 };
    let total = rows.iter().map(|&(_, loops)| weight(loops)).sum::<f64>();
    let mut done = 0.0;
    let row = |(backend, loops): (Backend, Loops)| {
        let share = weight(loops) / total;
        let context = context.within(done, done + share);
        done += share;
        let time = Duration::from_secs_f64(options.seconds * share);
        measure_pair(context, Kernels::new(backend)?, loops, loops.height(options.height), time)
    };
    rows.into_iter().map(row).collect()
}
