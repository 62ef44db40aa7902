//! The matrices that move a polynomial between the block loop's forms. They are built at compile time.
//!
//! The loop holds a polynomial as *levels*. The fast ones are forward differences. The slow ones
//! are differences, over whole periods, of the last of those.
//!
//! Between chunks it is held in a basis that is cheap to move on, and to turn into levels:
//! - The lowest orders are plain differences, since their rounding does no harm.
//! - Next come the chunk's Chebyshev polynomials, each scaled to one unit of its level. To cut
//!   these short is to take the nearest polynomial of lower degree.
//! - Each of the rest grows by the one below it from a chunk to the next, so one addition moves it.

use super::shape::{DIFFERENCES, Degrees, GROUP, ORDERS};

type Row = [f64; ORDERS];
pub type Matrix = [Row; ORDERS];

/// The orders whose basis polynomials are binomials.
const PLAIN_ORDERS: usize = 3;

/// A `for` loop that a `const fn` may use.
macro_rules! each {
    ($index:ident in $from:expr, $to:expr => $body:expr) => {{
        let mut $index = $from;
        while $index < $to {
            $body;
            $index += 1;
        }
    }};
}

/// Row k holds the forward differences of the polynomial that one unit of level k gives, leaving
/// aside the part that repeats every period. Those of a chunk's levels are exact.
const fn responses(degrees: Degrees) -> Matrix {
    // Each slow level divides by ((1 + y)^period − 1)/y, where y lowers the order by one.
    let mut divisor = [degrees.period as f64; ORDERS];
    each!(n in 1, ORDERS => divisor[n] = divisor[n - 1] * (degrees.period as f64 - n as f64) / (n + 1) as f64);
    let (mut rows, mut series) = ([[0.0; ORDERS]; ORDERS], [0.0; ORDERS]);
    series[0] = 1.0;
    each!(k in 0, ORDERS => {
        if k > degrees.fast {
            each!(n in 0, ORDERS => {
                each!(back in 1, n + 1 => series[n] -= divisor[back] * series[n - back]);
                series[n] /= divisor[0];
            });
        }
        each!(j in 0, k + 1 => rows[k][j] = series[k - j]);
    });
    rows
}

/// The same at a block's first term, which is a group before the end of a period.
pub const fn first_responses(degrees: Degrees) -> Matrix {
    let mut rows = responses(degrees);
    each!(_step in GROUP, degrees.period => each!(k in 0, ORDERS => each!(j in 0, k => rows[k][j] += rows[k][j + 1])));
    rows
}

/// A sum of monic Chebyshev polynomials on −`half` to `half`, times their variable plus `offset`.
const fn times(row: &Row, half: f64, offset: f64) -> Row {
    let mut product = [0.0; ORDERS];
    each!(k in 0, ORDERS - 1 => {
        product[k + 1] += row[k];
        product[k] += offset * row[k];
        if k > 0 {
            product[k - 1] += coupling(k, half) * row[k];
        }
    });
    product
}

/// β in p(k+1) = u·p(k) − β·p(k−1), for those polynomials.
const fn coupling(k: usize, half: f64) -> f64 {
    half * half * if k == 1 { 0.5 } else { 0.25 }
}

/// `row` − `factor`·`other`.
const fn less(mut row: Row, factor: f64, other: &Row) -> Row {
    each!(k in 0, ORDERS => row[k] -= factor * other[k]);
    row
}

/// The sum of the rows with these weights. Most are 0, and to skip those spares the compiler seconds.
const fn combine(weights: &Row, rows: &Matrix) -> Row {
    let mut sum = [0.0; ORDERS];
    each!(k in 0, ORDERS => if weights[k] != 0.0 { sum = less(sum, -weights[k], &rows[k]) });
    sum
}

/// The weights with which the rows add up to `sum`. Row k has degree k − `lowered`.
const fn solve(mut sum: Row, rows: &Matrix, lowered: usize) -> Row {
    let mut weights = [0.0; ORDERS];
    each!(down in 1, ORDERS + 1 - lowered => {
        let k = ORDERS - down;
        if sum[k - lowered] != 0.0 {
            weights[k] = sum[k - lowered] / rows[k][k - lowered];
            sum = less(sum, weights[k], &rows[k]);
        }
    });
    weights
}

/// Row k of each matrix is one polynomial in the basis.
pub struct Basis {
    /// C(i, k), where i counts steps from the block's start, for the first chunk.
    pub differences: Matrix,
    /// What one unit of level k gives.
    pub levels: Matrix,
    /// Basis polynomial k of the chunk before.
    pub jump: Matrix,
}

impl Basis {
    /// The first chunk starts at step `first`. With `from_end`, the levels are those of a walk back
    /// from a chunk's last step.
    pub const fn new(degrees: Degrees, chunk: usize, first: usize, from_end: bool) -> Self {
        const ZERO: Matrix = [[0.0; ORDERS]; ORDERS];
        let (half, responses) = (0.5 * (chunk - 1) as f64, responses(degrees));
        let stride = if from_end { -(chunk as f64) } else { chunk as f64 };
        // All is monic until the end, which keeps the entries near the diagonal exact.
        let (mut falling, mut growth) = (ZERO, ZERO);
        falling[0][0] = 1.0;
        each!(k in 0, ORDERS - 1 => {
            falling[k + 1] = times(&falling[k], half, half - k as f64);
            growth[k + 1] = less(times(&growth[k], half, stride), coupling(k, half), &growth[k.saturating_sub(1)]);
            growth[k + 1][k] += stride;
        });
        let (mut monic, mut sizes) = (ZERO, [0.0; ORDERS]);
        each!(k in 0, ORDERS => {
            (monic[k][k], sizes[k]) = (1.0, DIFFERENCES[k][k] as f64 / responses[k][k]);
            if k < PLAIN_ORDERS {
                monic[k] = falling[k];
            } else if k > degrees.chebyshev {
                monic[k] = solve(less(ZERO[0], -(k as f64) * stride, &monic[k - 1]), &growth, 1);
                sizes[k] = sizes[k - 1] * k as f64 * stride;
            }
        });
        let mut basis = Self { differences: ZERO, levels: ZERO, jump: ZERO };
        let (mut binomials, mut onwards) = (ZERO, falling[0]);
        each!(k in 0, degrees.block + 1 => {
            let mut turned = onwards;
            each!(j in 0, ORDERS => if from_end && j % 2 == 1 { turned[j] = -turned[j] });
            onwards = times(&onwards, half, half + first as f64 - k as f64);
            let (given, own) = (solve(turned, &monic, 0), solve(falling[k], &monic, 0));
            let moved = solve(combine(&monic[k], &growth), &monic, 0);
            each!(j in 0, k + 1 => {
                basis.differences[k][j] = given[j] * sizes[j] / DIFFERENCES[k][k] as f64;
                binomials[k][j] = own[j] * sizes[j] / DIFFERENCES[k][k] as f64;
                basis.jump[k][j] = moved[j] * sizes[j] / sizes[k];
            });
            basis.jump[k][k] = 1.0;
            basis.levels[k] = combine(&responses[k], &binomials);
        });
        basis
    }
}

/// Each level's moment of `value`, −`value`, … over a chunk, which has an even length.
pub const fn alternating_moments(degrees: Degrees, chunk: usize, value: f64) -> Row {
    let mut sums = [0.0; ORDERS];
    each!(step in 0, chunk => {
        let top = degrees.stepping(step);
        each!(down in 0, top => sums[top - down] += sums[top - down - 1]);
        sums[0] += if step % 2 == 0 { 1.0 } else { -1.0 };
    });
    less([0.0; ORDERS], -value, &sums)
}
