//! The power loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::{PowerRun, Powers};
use crate::arithmetic::Wide;

pub fn run(run: &PowerRun, [real, imaginary]: &mut Powers) {
    let (columns, cycles) = (run.columns, Wide::from(run.height.0) + Wide::from(run.height.1));
    for (place, row) in (run.first..run.first + run.count).enumerate() {
        let log = Wide::from(columns.log_high[row]) + Wide::from(columns.log_low[row]);
        let (sine, cosine) = (cycles * log).to_turns().sin_cos();
        real[place] = columns.amplitude[row] * cosine;
        imaginary[place] = -columns.amplitude[row] * sine;
    }
}
