//! The Riemann–Siegel terms, and which loop runs which of them.

use crate::backend::Vectors;
use crate::blocks::{self, Anchor, Curve};
use crate::constants::precise::RECIPROCALS;
use crate::log_table::{LogTable, Rows};
use crate::loops::block::Shape;
use crate::loops::table::{Stretch, TableRun};
use crate::loops::{Output, part_of};
use crate::precise::{CompensatedSum, INVERSES, Turns, Wide};
use crate::theta::theta_turns;
use crate::{Error, Kernels, check_height, reference};
use std::ops::Range;

static TABLE: LogTable<4128, 32> = LogTable::new();

/// Two doubles hold a phase well enough up to this height.
pub const TABLE_HEIGHT: f64 = 2e16;
/// From this height a sum is so long that the table leaves the cache, and blocks take over sooner.
const SHORT_TABLE_FROM: f64 = 1e13;
const SHORT_TABLE_END: u64 = 12 * 4096;
const LAST_INDEX: u64 = 1 << 62;

/// The terms 2·cos(θ(t) − t·ln n)/√n at one height.
///
/// ```
/// use hardyz_kernels::{Kernels, RsTerms};
///
/// let terms = RsTerms::new(1e12)?;
/// let main_sum = terms.sum(Kernels::best(), 1..terms.last() + 1)?;
/// assert!((main_sum - 4.3088333548).abs() < 2e-3); // Z(t) also has a small remainder.
/// # Ok::<(), hardyz_kernels::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RsTerms {
    /// t/2π.
    pub(crate) cycles: Wide,
    pub(crate) cycles_pair: (f64, f64),
    pub(crate) phase: Turns,
}

impl RsTerms {
    /// The terms at this height.
    ///
    /// # Errors
    /// If the height is outside [`MIN_HEIGHT`](crate::MIN_HEIGHT) to [`MAX_HEIGHT`](crate::MAX_HEIGHT).
    pub fn new(height: impl Into<Wide>) -> Result<Self, Error> {
        let height = check_height(height.into())?;
        Ok(Self::with_phase(height, theta_turns(height).to_turns()))
    }

    /// The terms at any height from 0 to the greatest, with this in place of θ.
    #[doc(hidden)]
    pub fn with_phase(height: Wide, phase: Turns) -> Self {
        let cycles = height * Wide::INVERSE_TAU;
        Self { cycles, cycles_pair: cycles.to_pair(), phase }
    }

    /// The same terms with this added to θ.
    #[doc(hidden)]
    pub fn shifted(&self, by: Turns) -> Self {
        Self { phase: self.phase + by, ..*self }
    }

    /// t/2π.
    #[doc(hidden)]
    pub fn cycles(&self) -> Wide {
        self.cycles
    }

    /// θ(t) − t·ln n.
    #[doc(hidden)]
    pub fn phase_at(&self, n: Wide) -> Turns {
        if n == Wide::ONE { self.phase } else { self.phase - (self.cycles * n.ln()).to_turns() }
    }

    /// ⌊√(t/2π)⌋, the last n of the Riemann–Siegel sum.
    pub fn last(&self) -> u64 {
        match self.cycles.floor() {
            // A double's root of such a number cannot round up to an integer.
            whole @ ..0x10_0000_0000_0000 => (whole as i64 as f64).sqrt() as u64,
            whole => whole.isqrt() as u64,
        }
    }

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

    fn run(&self, kernels: Kernels, range: Range<u64>, mut output: Output) -> Result<f64, Error> {
        if range.start == 0 || range.start > range.end || range.end > LAST_INDEX {
            return Err(Error::Range("n must run upwards, from 1 to at most 2^62"));
        }
        let Some(vectors) = kernels.vectors else {
            return Ok(reference::rs(self, range, 1, output));
        };
        let table_end = self.table_end().clamp(range.start, range.end);
        let blocks_start = blocks::start(self, table_end..range.end, 8);
        let mut sum = CompensatedSum::default();
        TABLE.visit(range.start..table_end, &[], |rows| {
            let Range { start, end } = rows.span;
            let stretch = Stretch { end: rows.row(end), phase: self.phase.fraction(), scale: 2.0 };
            sum.add(self.table_run(vectors, &rows, &[stretch], part_of(&mut output, start - range.start, end - start)));
        });
        for n in table_end..blocks_start {
            let term = self.term(n);
            match &mut output {
                Some(terms) => terms[(n - range.start) as usize] = term,
                None => sum.add(term),
            }
        }
        let output = part_of(&mut output, blocks_start - range.start, range.end - blocks_start);
        sum.add(blocks::run(vectors, self, blocks_start..range.end, output));
        Ok(sum.total())
    }

    /// The n where the loop or its shape changes, each with the steps of a block that starts there.
    /// The first is where the table ends.
    #[doc(hidden)]
    pub fn seams(&self) -> Vec<(u64, u64)> {
        let table_end = self.table_end();
        [vec![(table_end, 0)], blocks::seams(self, table_end..self.last().max(table_end) * 2)].concat()
    }

    /// One term, in scalar code.
    #[doc(hidden)]
    pub fn term(&self, n: u64) -> f64 {
        2.0 * self.phase_at(Wide::from(n)).cos() / (n as f64).sqrt()
    }

    /// The first n that the table does not give.
    fn table_end(&self) -> u64 {
        match self.cycles_pair.0 * std::f64::consts::TAU {
            ..SHORT_TABLE_FROM => TABLE.end(),
            _ if self.has_table() => SHORT_TABLE_END,
            _ => 1,
        }
    }

    pub(crate) fn has_table(&self) -> bool {
        self.cycles_pair.0 <= TABLE_HEIGHT / std::f64::consts::TAU
    }

    #[inline]
    pub(crate) fn table_run(&self, vectors: Vectors, rows: &Rows, stretches: &[Stretch], output: Output) -> f64 {
        let first = rows.row(rows.span.start);
        vectors.table(&TableRun { height: self.cycles_pair, columns: rows.columns, first, stretches }, output)
    }
}

impl Curve for RsTerms {
    fn distance(&self, n: u64) -> f64 {
        n as f64
    }

    fn phase_bound(&self, _: u64, order: usize) -> f64 {
        self.cycles_pair.0 / order as f64
    }

    fn amplitude_exponent(&self, _: u64) -> f64 {
        0.5
    }

    fn anchor(&self, n: u64, shape: &Shape, anchor: &mut Anchor) {
        anchor.turns[0] = self.phase_at(Wide::from(n));
        let ratio = -Wide::ONE.over(n);
        let mut power = self.cycles;
        for (k, &reciprocal) in (1usize..).zip(&RECIPROCALS[..shape.phase.chunk]) {
            power = power * ratio;
            let coefficient = if k.is_power_of_two() { power.scaled(-(k.ilog2() as i32)) } else { power * reciprocal };
            (anchor.turns[k], anchor.phase[k]) = coefficient.split_turns();
        }
        let (mut power, ratio) = (power.to_f64(), ratio.to_f64());
        for (coefficient, inverse) in
            anchor.phase[..=shape.phase.block].iter_mut().zip(&INVERSES).skip(shape.phase.chunk + 1)
        {
            power *= ratio;
            *coefficient = power * inverse;
        }
        let mut amplitude = 2.0 / (n as f64).sqrt();
        for (coefficient, inverse) in anchor.amplitude[..=shape.amplitude.block].iter_mut().zip(&INVERSES[1..]) {
            *coefficient = amplitude;
            amplitude *= ratio * (1.0 - 0.5 * inverse);
        }
    }
}
