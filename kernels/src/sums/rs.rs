//! Sums of Riemann–Siegel terms, and which loop takes which of them.

use super::LoopList;
use crate::arithmetic::{CompensatedSum, in_default_mode};
use crate::dispatch::Kernels;
use crate::error::Error;
use crate::loops::block::rs_curve::Progression;
use crate::loops::table::log_table::{LogTable, Pages, SHORT_PAGE};
use crate::loops::table::members::Members;
use crate::loops::table::{self, Stretch};
use crate::loops::{Vectors, block};
use crate::reference;
use crate::terms::{Output, RsTerms, deliver, part_of};
use std::f64::consts::TAU;
use std::ops::Range;

/// ln n and 1/√n for every n below 32·4096.
pub(super) static TABLE: LogTable<4128, SHORT_PAGE, 32> = LogTable::new(Members::All, &PAGES);
static PAGES: Pages<4128, SHORT_PAGE, 32> = Pages::new();

/// Two doubles hold a phase well enough up to this height.
pub const TABLE_HEIGHT: f64 = 2e16;
/// From this height a sum is so long that the table leaves the cache, and blocks take over sooner.
const SHORT_TABLE_FROM: f64 = 1e13;
/// Where they then take over. The table's rows up to here fill 1.2 MB, about the size of a
/// server core's second-level cache.
const SHORT_TABLE_END: u64 = 12 * 4096;
const _: () = assert!(SHORT_TABLE_END <= TABLE.end() && SHORT_TABLE_FROM < TABLE_HEIGHT);
/// The greatest n, which leaves room for a block's anchor beyond it.
const LAST_INDEX: u64 = 1 << 62;

/// What computes a range of RS terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RsLoop {
    /// The scalar reference, which is all that the scalar backend runs.
    Reference,
    /// The table loop.
    Table,
    /// Scalar code, for terms beyond the table whose phase is too rough for a block.
    Fallback,
    /// The block loop.
    Block,
}

impl RsTerms {
    /// The sum of the terms with n in the range.
    ///
    /// # Errors
    /// If the range runs backwards, starts at 0 or passes 2^62.
    pub fn sum(&self, kernels: Kernels, range: Range<u64>) -> Result<f64, Error> {
        self.run(kernels, range, None)
    }

    /// Fills `terms` with the terms from n = `first` on.
    ///
    /// # Errors
    /// If `first` is 0 or the terms pass 2^62.
    pub fn fill(&self, kernels: Kernels, first: u64, terms: &mut [f64]) -> Result<(), Error> {
        self.run(kernels, first..first.saturating_add(terms.len() as u64), Some(terms)).map(drop)
    }

    /// The loops that [`sum`](Self::sum) and [`fill`](Self::fill) run for a range of n.
    #[doc(hidden)]
    pub fn loops(&self, kernels: Kernels, range: Range<u64>) -> LoopList<RsLoop> {
        let list = LoopList::starting_at(range.start);
        if kernels.vectors.is_none() || range.is_empty() {
            return list.until(range.end, RsLoop::Reference);
        }
        let table_end = self.table_end().clamp(range.start, range.end);
        let blocks_start =
            block::setup::start(&Progression::all(self), table_end..range.end, block::setup::FEWEST_STEPS);
        list.until(table_end, RsLoop::Table).until(blocks_start, RsLoop::Fallback).until(range.end, RsLoop::Block)
    }

    fn run(&self, kernels: Kernels, range: Range<u64>, output: Output) -> Result<f64, Error> {
        if range.start == 0 || range.start > range.end || range.end > LAST_INDEX {
            return Err(Error::Range("n must run upwards, from 1 to at most 2^62"));
        }
        Ok(in_default_mode(|| {
            self.loops(kernels, range).run(output, |range, kind, output, sum| match (kind, kernels.vectors) {
                (RsLoop::Reference, _) | (_, None) => deliver(reference::rs(self, range), output, sum),
                (RsLoop::Table, Some(vectors)) => self.run_table(vectors, range, output, sum),
                (RsLoop::Fallback, _) => deliver(range.map(|n| self.term(n)), output, sum),
                (RsLoop::Block, Some(vectors)) => {
                    sum.add(block::setup::run(vectors, &Progression::all(self), range, output))
                }
            })
        }))
    }

    fn run_table(&self, vectors: Vectors, range: Range<u64>, mut output: Output, sum: &mut CompensatedSum) {
        TABLE.visit(vectors, range.clone(), |rows| {
            let Range { start, end } = rows.range;
            let stretch = Stretch { end: rows.row(end), phase: self.phase.fraction(), scale: 2.0 };
            let output = part_of(&mut output, start - range.start, end - start);
            sum.add(table::setup::run(vectors, self, &rows, &[stretch], output));
        });
    }

    /// The n where the loop or its shape changes, each with the steps of a block that starts there.
    /// The first is where the table ends.
    #[doc(hidden)]
    pub fn boundaries(&self) -> Vec<(u64, u64)> {
        let table_end = self.table_end();
        let shapes = block::setup::boundaries(&Progression::all(self), table_end..self.last().max(table_end) * 2);
        [vec![(table_end, 0)], shapes].concat()
    }

    /// The first n that the table does not give.
    fn table_end(&self) -> u64 {
        match self.cycles_pair.0 * TAU {
            ..SHORT_TABLE_FROM => TABLE.end(),
            _ if self.has_table() => SHORT_TABLE_END,
            _ => 1,
        }
    }

    /// Whether the table loop is precise enough at this height.
    pub(crate) fn has_table(&self) -> bool {
        self.cycles_pair.0 <= TABLE_HEIGHT / TAU
    }
}
