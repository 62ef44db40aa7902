//! Times two computations in turn, so that a noisy machine affects both alike.

use crate::Result;
use crate::run::Context;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The fewest rounds, however little time there is, and the most, however much.
const ROUNDS: (usize, usize) = (5, 100_000);
/// A shorter computation is repeated until it takes this many ns, since reading the clock takes about 30.
const SHORTEST_TIMING: f64 = 20_000.0;
/// Half the width of a 95% interval, in standard deviations of the count of rounds below the median.
/// That count has a deviation of √rounds/2.
const DEVIATIONS: f64 = 1.96;

/// What the rounds gave.
pub struct Race {
    /// The first computation's median time, in ns.
    pub first_ns: f64,
    /// The second's time over the first's, in each round, sorted.
    ratios: Vec<f64>,
    /// What each computed.
    pub answers: [f64; 2],
}

fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2].midpoint(sorted[(sorted.len() - 1) / 2])
}

/// The ns that one of this many runs takes.
fn timing(runner: &dyn Fn() -> Result<f64>, repeats: u32) -> Result<f64> {
    let clock = Instant::now();
    for _ in 0..repeats {
        black_box(runner()?);
    }
    Ok((clock.elapsed().as_secs_f64() * 1e9).max(1.0) / f64::from(repeats))
}

impl Race {
    /// Runs rounds for about this long. The two take turns at going first.
    pub fn run(context: Context, time: Duration, runners: [&dyn Fn() -> Result<f64>; 2]) -> Result<Self> {
        // The first runs also fill any table that the loops need.
        let (start, answers) = (Instant::now(), [runners[0]()?, runners[1]()?]);
        let repeats = (SHORTEST_TIMING / timing(runners[1], 1)?).clamp(1.0, 1000.0) as u32;
        let mut times = [Vec::new(), Vec::new()];
        while times[0].len() < ROUNDS.0 || start.elapsed() < time && times[0].len() < ROUNDS.1 {
            context.report((start.elapsed().as_secs_f64() / time.as_secs_f64()).min(1.0))?;
            let first = times[0].len() % 2;
            for which in [first, 1 - first] {
                times[which].push(timing(runners[which], repeats)?);
            }
        }
        let [mut firsts, seconds] = times;
        let mut ratios: Vec<_> = seconds.iter().zip(&firsts).map(|(second, first)| second / first).collect();
        firsts.sort_by(f64::total_cmp);
        ratios.sort_by(f64::total_cmp);
        Ok(Self { first_ns: median(&firsts), ratios, answers })
    }

    /// The median of the second's time over the first's.
    pub fn ratio(&self) -> f64 {
        median(&self.ratios)
    }

    /// The two ratios between which the true median lies, 19 times in 20.
    pub fn interval(&self) -> (f64, f64) {
        let rounds = self.ratios.len();
        let rank = (0.5 * (rounds as f64 - DEVIATIONS * (rounds as f64).sqrt())) as usize;
        (self.ratios[rank], self.ratios[rounds - 1 - rank])
    }
}
