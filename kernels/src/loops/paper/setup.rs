//! The constants of the paper's two loops at one height, in plain doubles like the loops themselves.

use super::PaperRun;
use crate::arithmetic::elementary::ln;
use std::f64::consts::TAU;

/// What is left of a number of turns, below 2^63, once the whole ones are taken out.
fn fraction(turns: f64) -> f64 {
    turns - turns as i64 as f64
}

/// `count` RS terms from n = `first`. By (63), θ = (t/2)·ln(t/2π) − t/2 − π/8.
pub fn rs(t: f64, first: u64, count: usize) -> PaperRun {
    let cycles = t / TAU;
    let theta = fraction(0.5 * cycles * (ln(cycles) - 1.0)) - 1.0 / 16.0;
    PaperRun { first: first as f64, count, cycles, phase: -theta, inverse_fold: 0.0, scale: 2.0 }
}

/// `count` α terms from an odd α = `first` above a. In (72), y = t + π/8 and c = (8π/t)^¼ = √(8/a).
pub fn alpha(t: f64, first: u64, count: usize) -> PaperRun {
    let cycles = t / TAU;
    let (phase, inverse_fold) = (fraction(cycles) + 1.0 / 16.0, 0.25 / cycles.sqrt());
    PaperRun { first: first as f64, count, cycles, phase, inverse_fold, scale: (8.0 * inverse_fold).sqrt() }
}
