//! Runs the table loop over the rows of one page.

use super::log_table::Rows;
use super::{Stretch, TableRun};
use crate::arithmetic::Complex;
use crate::arithmetic::elementary::atan2;
use crate::loops::Vectors;
use crate::terms::{Output, RsTerms};
use std::f64::consts::TAU;
use wide::f64x2;

/// The sum over stretches that start at the first of these rows, or with an output the terms themselves.
#[inline]
pub fn run(vectors: Vectors, terms: &RsTerms, rows: &Rows, stretches: &[Stretch], output: Output) -> f64 {
    let first = rows.row(rows.range.start);
    vectors.table(&TableRun { height: terms.cycles_pair, columns: rows.columns, first, stretches }, output)
}

/// The sum over these rows, for stretches that run over several pages. Each ends just before the n
/// at its place in `ends`, and the last reaches at least to the end of the rows.
#[inline]
pub fn run_up_to(vectors: Vectors, terms: &RsTerms, rows: &Rows, stretches: &mut [Stretch], ends: &[u64]) -> f64 {
    let from = ends.partition_point(|&end| end <= rows.range.start);
    let to = ends.partition_point(|&end| end < rows.range.end);
    for index in from..=to {
        stretches[index].end = rows.row(ends[index]);
    }
    run(vectors, terms, rows, &stretches[from..=to], None)
}

/// Two stretches whose RS terms are multiplied by these factors. Their ends are still to be set.
#[inline]
pub fn with_factors(terms: &RsTerms, [a, b]: [Complex; 2]) -> [Stretch; 2] {
    let (real, imaginary) = (f64x2::from_array([a.0, b.0]), f64x2::from_array([a.1, b.1]));
    let phases = (atan2(imaginary, real) / TAU + terms.phase.fraction()).to_array();
    let scales = (2.0 * (real * real + imaginary * imaginary).sqrt()).to_array();
    [0, 1].map(|lane| Stretch { end: 0, phase: phases[lane], scale: scales[lane] })
}
