//! Table I: the error of the α sum against the RS terms that it replaces, at Gram points.

use super::practical_bound;
use crate::methods::paper::{self as published, TRANSITION_WIDTH};
use crate::run::Context;
use crate::zeros::gram;
use crate::{AlphaTerms, Error, Evaluator, Height, IntoHeight, Kernels, Result, RsTerms, Wide};
use hardyz_kernels::internal::theta_tail;
use std::f64::consts::TAU;

/// The Gram points in a row of the table.
const POINTS: u64 = 1_000_000;
/// The Gram points in a piece of work.
const PIECE: u64 = 250;

type Columns = (f64, f64, f64, Option<i128>);

/// The paper's figures, from 1e6 to 1e12, plain and then bold. The index in its plain row for 1e12
/// is misprinted, and is left out.
const PUBLISHED: [[Columns; 2]; 7] = [
    [(3.72e-2, -0.263, 1.318e-1, Some(1757119)), (3.54e-2, -0.267, 1.044e-1, Some(1834822))],
    [(2.20e-2, -0.261, 7.347e-2, Some(21585534)), (2.09e-2, -0.266, 5.873e-2, Some(22099951))],
    [(1.25e-2, -0.260, 4.158e-2, Some(248610706)), (1.18e-2, -0.263, 3.244e-2, Some(248485478))],
    [(7.01e-3, -0.259, 2.313e-2, Some(2846691368)), (6.66e-3, -0.261, 1.703e-2, Some(2847140443))],
    [(3.76e-3, -0.257, 1.216e-2, Some(32130991688)), (3.52e-3, -0.260, 9.997e-3, Some(32131011467))],
    [(2.26e-3, -0.254, 6.687e-3, Some(357949027704)), (2.13e-3, -0.256, 6.709e-3, Some(357949027219))],
    [(1.62e-3, -0.243, 3.341e-3, None), (1.21e-3, -0.259, 2.377e-3, Some(3945951434899))],
];

/// How the two cuts are made whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// Each is rounded down, as in (70): the table's plain rows.
    Plain,
    /// L is the nearest odd number, and N is matched to it: the bold rows.
    Nearest,
}

impl Rounding {
    /// The name in the command's output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Nearest => "nearest",
        }
    }
}

/// The columns of Table I.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table1Figures {
    /// The mean of |error|.
    pub mean_error: f64,
    /// The mean of s, where |error| = t^s.
    pub exponent: f64,
    /// The greatest |error|.
    pub max_error: f64,
    /// The index of the Gram point that has it.
    pub max_index: Option<i128>,
}

/// The errors over a run of 250 Gram points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorBin {
    /// Where the run starts.
    pub t: f64,
    /// The mean of |error|.
    pub mean_error: f64,
    /// The greatest |error|.
    pub max_error: f64,
}

/// A row of Table I.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table1Row {
    /// The row has the first million Gram points above this.
    pub height: Height,
    /// How the cuts are made.
    pub rounding: Rounding,
    /// Our figures.
    pub ours: Table1Figures,
    /// The paper's, if it has this row.
    pub published: Option<Table1Figures>,
    /// The points where |error| exceeds (64π/t)^¼.
    pub above_bound: u64,
    /// The errors along the row.
    pub bins: Vec<ErrorBin>,
}

/// The error at one point, for each way of rounding.
fn errors(kernels: Kernels, t: Wide, index: i128) -> Result<[f64; 2]> {
    // θ is index·π, and the phase of (63) is θ without its terms in 1/t.
    let phase = Wide::from(index).scaled(-1) - Wide::from(theta_tail(t.to_f64()) / TAU);
    let terms = RsTerms::with_phase(t, phase.to_turns());
    let alpha_terms = AlphaTerms::beside(&terms).as_published();
    // 3√(t/π) and √(t/4π).
    let root = terms.cycles().scaled(1).sqrt();
    let plain = (root.scaled(-1).floor() as u64, published::odd_floor(root * Wide::from(3.0)));
    let last_alpha = published::odd_floor(root * Wide::from(3.0) + Wide::ONE);
    let even = Wide::from(last_alpha + 1);
    let last_n = (even - (even * even - terms.cycles().scaled(4)).sqrt()).scaled(-2).floor() as u64;

    let first = published::transition_zone(&terms, TRANSITION_WIDTH).end;
    let alphas =
        published::transition_terms(kernels, &terms, plain.1)? + alpha_terms.sum(kernels, first..plain.1 + 1)?;
    let error = alphas - terms.sum(kernels, plain.0 + 1..terms.last() + 1)?;
    let more_alphas = if last_alpha > plain.1 { alpha_terms.sum(kernels, last_alpha..last_alpha + 1)? } else { 0.0 };
    let between = terms.sum(kernels, last_n.min(plain.0) + 1..last_n.max(plain.0) + 1)?;
    Ok([error, error + more_alphas + if last_n > plain.0 { between } else { -between }].map(f64::abs))
}

#[derive(Clone, Copy, Default)]
struct Tally {
    errors: f64,
    exponents: f64,
    worst: (f64, i128),
    above_bound: u64,
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            errors: self.errors + other.errors,
            exponents: self.exponents + other.exponents,
            worst: if other.worst.0 > self.worst.0 { other.worst } else { self.worst },
            above_bound: self.above_bound + other.above_bound,
        }
    }
}

/// Both rows of Table I for a height from 1e4 to 1e14. The time grows like its square root.
///
/// # Errors
/// If the height is outside that range, or the call is cancelled.
pub fn table_1(evaluator: &Evaluator, height: impl IntoHeight) -> Result<[Table1Row; 2]> {
    let height = height.into_height()?;
    evaluator.runner.call(|context| rows(context, height))
}

fn rows(context: Context, height: Height) -> Result<[Table1Row; 2]> {
    if !(1e4..=1e14).contains(&height.to_f64()) {
        return Err(Error::range(format!("Table I takes heights from 1e4 to 1e14, not {height}")));
    }
    let (first, kernels) = (gram::index_below(height.to_wide()) + 1, context.kernels);
    let pieces = context.map((POINTS / PIECE) as usize, 1e9, |piece| {
        let start = first + piece as i128 * i128::from(PIECE);
        let mut tallies = [Tally::default(); 2];
        for (index, t) in (start..).zip(gram::gram_points(start, PIECE)?) {
            let (bound, log) = (practical_bound(t.to_f64(), 1.0), t.to_f64().ln());
            for (tally, errors) in tallies.iter_mut().zip(errors(kernels, t.to_wide(), index)?) {
                let (exponents, above_bound) = (errors.max(1e-300).ln() / log, u64::from(errors > bound));
                *tally = tally.plus(Tally { errors, exponents, worst: (errors, index), above_bound });
            }
        }
        Ok((gram::rough(start), tallies))
    })?;
    let published = (6..).zip(PUBLISHED).find(|&(power, _)| height == Height::from(10u64.pow(power)));
    Ok([Rounding::Plain, Rounding::Nearest].map(|rounding| {
        let column = rounding as usize;
        let total = pieces.iter().fold(Tally::default(), |total, (_, tallies)| total.plus(tallies[column]));
        let bin = |&(t, tallies): &(f64, [Tally; 2])| ErrorBin {
            t,
            mean_error: tallies[column].errors / PIECE as f64,
            max_error: tallies[column].worst.0,
        };
        let figures =
            |(mean_error, exponent, max_error, max_index)| Table1Figures { mean_error, exponent, max_error, max_index };
        let points = POINTS as f64;
        Table1Row {
            height,
            rounding,
            ours: figures((total.errors / points, total.exponents / points, total.worst.0, Some(total.worst.1))),
            published: published.map(|(_, rows)| figures(rows[column])),
            above_bound: total.above_bound,
            bins: pieces.iter().map(bin).collect(),
        }
    }))
}
