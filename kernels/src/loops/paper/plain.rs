//! The paper's two loops, written plainly. They take the same inputs, and a test holds them equal.

use super::PaperRun;
use crate::arithmetic::CompensatedSum;
use crate::terms::{Output, deliver};
use std::f64::consts::TAU;

pub fn rs(run: &PaperRun, output: Output) -> f64 {
    each_term(run, 1.0, output, |n| (n.ln(), n))
}

pub fn alpha(run: &PaperRun, output: Output) -> f64 {
    each_term(run, 2.0, output, |alpha| {
        let rho = alpha * run.inverse_fold;
        let b = (rho * rho - 1.0).sqrt();
        (b * (b - rho) + (b + rho).ln(), b)
    })
}

/// The terms `scale`·cos 2π(`cycles`·f + `phase`)/√g, where `formula` gives f and g at an index.
fn each_term(run: &PaperRun, step: f64, output: Output, formula: impl Fn(f64) -> (f64, f64)) -> f64 {
    let term = |(f, g): (f64, f64)| run.scale * (TAU * (run.cycles * f + run.phase).fract()).cos() / g.sqrt();
    let mut sum = CompensatedSum::default();
    deliver((0..run.count).map(|i| term(formula(run.first + i as f64 * step))), output, &mut sum);
    sum.total()
}
