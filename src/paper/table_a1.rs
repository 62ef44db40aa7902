//! Table AI: Z from the α series alone, by Euler–Maclaurin summation, (A67) to (A74).

use super::transition::{INTEGRAL_REACH, h_factor, transition_a65, transition_integral};
use crate::methods::constants::BERNOULLI;
use crate::methods::paper::odd_floor;
use crate::run::Context;
use crate::{AlphaTerms, Error, Evaluator, Height, IntoHeight, Result, Value, Wide};
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

/// The α in a piece of work.
const PIECE: u64 = 1 << 20;

/// How the term of the α nearest to a is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FirstTerm {
    /// Like the others, by (A64).
    Series,
    /// By numerical integration: † in the table.
    Integral,
    /// By (A65): * in the table.
    A65,
}

impl FirstTerm {
    /// The name in the command's output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Series => "A64",
            Self::Integral => "integral",
            Self::A65 => "A65",
        }
    }
}

/// The paper's rows: t, the first term, N_α/t, and its columns.
const PUBLISHED: [(&str, FirstTerm, f64, [f64; 6]); 11] = [
    ("1000", FirstTerm::Integral, 0.35, [0.26431, 7.6192e-2, 1.6683e-2, -7.3434e-3, 0.98950, 0.99779]),
    ("1100", FirstTerm::Series, 0.35, [-0.49547, -9.0923e-2, 2.7258e-4, 8.9646e-3, -1.63245, -1.26328]),
    ("1100", FirstTerm::Integral, 0.35, [-0.36698, -9.0923e-2, 2.7258e-4, 8.9646e-3, -1.26902, -1.26328]),
    ("1103.091720", FirstTerm::A65, 0.35, [0.48238, 4.0577e-2, 2.2932e-2, -3.8899e-3, 1.54950, 1.56826]),
    ("17143.803905", FirstTerm::Integral, 0.5, [5.922e-3, -3.7111e-3, -3.7595e-3, 1.9388e-3, 1.104e-3, 2.153e-3]),
    ("100000", FirstTerm::Series, 0.35, [2.0833, -8.0095e-3, 1.6124e-3, 7.4604e-4, 5.87656, 5.87959]),
    ("100148.083310", FirstTerm::A65, 0.35, [2.7636, -1.0028e-2, 1.0334e-3, 9.3406e-4, 7.79120, 7.79053]),
    ("2000000", FirstTerm::Series, 0.35, [-0.80451, 1.1829e-3, -5.0804e-4, -1.1014e-4, -2.27389, -2.27469]),
    ("1e7", FirstTerm::Series, 0.35, [5.07396, 1.8778e-5, 2.6721e-4, -1.7484e-6, 14.35212, 14.35255]),
    ("388858886.002", FirstTerm::Series, 0.5, [6.0029e-5, -1.5892e-6, -3.5820e-5, 8.2975e-7, 6.6326e-5, -2.2183e-7]),
    ("1e9", FirstTerm::Series, 0.35, [-1.14258, 3.8502e-5, -2.4686e-5, -3.5946e-6, -3.23166, -3.23130]),
];

/// The columns of Table AI.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableA1Figures {
    /// The sum of f (A69) up to N_α.
    pub main_sum: f64,
    /// The Bernoulli sum (A72) to 60 terms, with the sign that the table shows.
    pub bernoulli: f64,
    /// f(pc(K))/2.
    pub half_term: f64,
    /// I of (A74).
    pub integral: f64,
    /// The estimate (A73) of Z.
    pub z: f64,
    /// The true Z.
    pub actual: f64,
}

impl TableA1Figures {
    fn new([main_sum, bernoulli, half_term, integral, z, actual]: [f64; 6]) -> Self {
        Self { main_sum, bernoulli, half_term, integral, z, actual }
    }
}

/// A row of Table AI.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableA1Row {
    /// The height.
    pub t: Height,
    /// a = √(8t/π).
    pub a: f64,
    /// The α of the main sum.
    pub alphas: RangeInclusive<u64>,
    /// How the term nearest to a was found.
    pub first_term: FirstTerm,
    /// Our figures.
    pub ours: TableA1Figures,
    /// The paper's, if it has this row.
    pub published: Option<TableA1Figures>,
}

fn row(context: Context, t: Height, actual: Value, first_term: FirstTerm, reach: f64) -> Result<TableA1Row> {
    let (size, terms) = (t.to_f64(), AlphaTerms::new(t)?);
    let (fold, last) = (terms.fold(), odd_floor(Wide::from(t.to_f64() * reach + 1e-6)) + 2);
    // The term below a, if it is not too small to count, and the one above. Then the series.
    let nearest = odd_floor(fold + Wide::ONE);
    let above = if first_term == FirstTerm::A65 { nearest } else { odd_floor(fold) + 2 };
    let depth = (fold - Wide::from(above - 2)).to_f64() * size.cbrt().sqrt();
    let below = if depth < INTEGRAL_REACH { transition_integral(t, above - 2)? } else { 0.0 };
    let first = match first_term {
        FirstTerm::Series => terms.as_published().sum(context.kernels, above..above + 1)?,
        FirstTerm::Integral => transition_integral(t, above)?,
        FirstTerm::A65 => transition_a65(t, above)?,
    };
    let (start, kernels) = (above + 2, context.kernels);
    let pieces = context.map((last + 1 - start).div_ceil(PIECE) as usize, 0.3 * last as f64, |piece| {
        let from = start + piece as u64 * PIECE;
        Ok(terms.as_published().sum(kernels, from..(from + PIECE).min(last + 1))?)
    })?;
    let main_sum = (below + first + pieces.iter().sum::<f64>()) / 8f64.sqrt();

    // pc and the phase at K = N_α + 2.
    let rho = Wide::from(last + 2) / fold;
    let root = rho + (rho * rho - Wide::ONE).sqrt();
    let pc = root * root;
    let phase = t.to_wide().scaled(-1) * (pc.ln() + pc.recip() + Wide::ONE) * Wide::INVERSE_TAU;
    let (sine, cosine) = (phase.to_turns().radians() + PI / 8.0).sin_cos();
    let (pc, a) = (pc.to_f64(), fold.to_f64());
    let half_term = 0.5 * cosine / (((last + 2) as f64).powi(2) - a * a).powf(0.25);
    let integral = -sine / (PI.powf(0.25) * (pc - 1.0).sqrt()) * (pc / (2.0 * size)).powf(0.75);
    let series: f64 = (1..).zip(BERNOULLI).map(|(j, ratio)| (TAU * size / pc).powi(j) * ratio.abs()).sum();
    let bernoulli = -integral * series;
    let z = h_factor(size) * 8f64.sqrt() * (main_sum + bernoulli + half_term + integral);
    let ours = TableA1Figures::new([main_sum, bernoulli, half_term, integral, z, actual.z]);
    Ok(TableA1Row { t, a, alphas: above - 2..=last, first_term, ours, published: None })
}

/// Every row of Table AI.
///
/// # Errors
/// If the call is cancelled.
pub fn table_a1(evaluator: &Evaluator) -> Result<Vec<TableA1Row>> {
    evaluator.runner.call(published_rows)
}

fn published_rows(context: Context) -> Result<Vec<TableA1Row>> {
    let rows = PUBLISHED.iter().enumerate().map(|(place, &(t, first_term, reach, columns))| {
        let fraction = |place: usize| place as f64 / PUBLISHED.len() as f64;
        let (context, t) = (context.within(fraction(place), fraction(place + 1)), t.parse::<Height>()?);
        let ours = row(context, t, Value::fastest(t.to_wide(), context.within(0.0, 0.0))?, first_term, reach)?;
        Ok(TableA1Row { published: Some(TableA1Figures::new(columns)), ..ours })
    });
    rows.collect()
}

/// A row like those of Table AI, at a height from 1000 to 1e12. It sums 0.175·t terms.
///
/// # Errors
/// If the height is outside that range, or the call is cancelled.
pub fn table_a1_at(evaluator: &Evaluator, t: impl IntoHeight) -> Result<TableA1Row> {
    let t = t.into_height()?;
    evaluator.runner.call(|context| row_at(context, t))
}

fn row_at(context: Context, t: Height) -> Result<TableA1Row> {
    if !(1e3..=1e12).contains(&t.to_f64()) {
        return Err(Error::range(format!("Table AI takes heights from 1000 to 1e12, not {t}")));
    }
    let fold = AlphaTerms::new(t)?.fold();
    let near = (Wide::from(odd_floor(fold) + 2) - fold).to_f64() * t.to_f64().cbrt().sqrt() < 1.0;
    let actual = Value::fastest(t.to_wide(), context.within(0.0, 0.0))?;
    row(context, t, actual, if near { FirstTerm::Integral } else { FirstTerm::Series }, 0.35)
}
