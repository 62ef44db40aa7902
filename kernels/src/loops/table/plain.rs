//! The table loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::TableRun;
use crate::arithmetic::{CompensatedSum, Wide};
use crate::terms::{Output, deliver};

pub fn run(run: &TableRun, mut output: Output) -> f64 {
    let (columns, cycles) = (run.columns, Wide::from(run.height.0) + Wide::from(run.height.1));
    let (mut sum, mut first) = (CompensatedSum::default(), run.first);
    for stretch in run.stretches {
        let term = |row: usize| {
            let log = Wide::from(columns.log_high[row]) + Wide::from(columns.log_low[row]);
            let phase = (cycles * log - Wide::from(stretch.phase)).to_turns();
            stretch.scale * columns.amplitude[row] * phase.cos()
        };
        deliver((first..stretch.end).map(term), output.take(), &mut sum);
        first = stretch.end;
    }
    sum.total()
}
