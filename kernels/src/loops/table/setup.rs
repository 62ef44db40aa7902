//! Runs the table loop over the rows of one page.

use super::log_table::Rows;
use super::{Stretch, TableRun};
use crate::loops::Vectors;
use crate::terms::{Output, RsTerms};

/// The sum over stretches that start at the first of these rows, or with an output the terms themselves.
#[inline]
pub fn run(vectors: Vectors, terms: &RsTerms, rows: &Rows, stretches: &[Stretch], output: Output) -> f64 {
    let first = rows.row(rows.range.start);
    vectors.table(&TableRun { height: terms.cycles_pair, columns: rows.columns, first, stretches }, output)
}
