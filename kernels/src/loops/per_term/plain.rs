//! The per-term loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::DualRun;
use crate::arithmetic::CompensatedSum;
use crate::special::weber;
use crate::terms::{Output, deliver};

pub fn run(run: &DualRun, output: Output) -> f64 {
    let (series, [value, slope, curve]) = (run.series, run.carrier);
    let term = |i: u128| {
        let x = run.first + i as f64 * series.step;
        let epsilon = (x + series.offset) * run.epsilon_scale;
        let (correction, amplitude) =
            weber(run.inverse_height, 1.0 + epsilon, (epsilon * (2.0 + epsilon)).sqrt().recip());
        let psi = series.plain_phase(x) + correction;
        let kappa = value + slope * i + curve * (i * i.saturating_sub(1) / 2);
        run.scale * amplitude * if run.both_sides { 2.0 * kappa.cos() * psi.cos() } else { (psi + kappa).cos() }
    };
    let mut sum = CompensatedSum::default();
    deliver((0..run.count as u128).map(term), output, &mut sum);
    sum.total()
}
