//! The wave loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::WaveRun;
use crate::arithmetic::{Turns, Wide, polynomial};
use crate::loops::cosine::SQUARE_SCALE;

pub fn run(run: &WaveRun, [phases, amplitudes]: [&mut [f64]; 2]) {
    let super::Coefficients { exact, phase, amplitude } = run.coefficients;
    for place in 0..run.count {
        let i = (run.first + place as u64) as f64;
        let sum = |rising: &[f64], falling: &[f64]| polynomial(rising, i) + polynomial(falling, 1.0 / i) / i;
        let factor = Wide::from(polynomial(exact, i)) + Wide::from(sum(&phase.rising, &phase.falling));
        phases[place] = ((Wide::from(i).sqrt() * factor).to_turns() - Turns::EIGHTH).fraction();
        amplitudes[place] = sum(&amplitude.rising, &amplitude.falling) / i.sqrt().sqrt();
    }
}

pub fn real_parts(count: usize, [phases, amplitudes]: [&[f64]; 2], output: &mut [f64]) {
    for place in 0..count {
        output[place] = amplitudes[place] * Wide::from(phases[place]).to_turns().cos() / SQUARE_SCALE;
    }
}
