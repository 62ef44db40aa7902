//! Z over an interval: samples at twice the Nyquist rate, and band-limited interpolation.

use super::grid::{Grid, GridJob, Strategy};
use super::nodes::Nodes;
use super::theta::theta_slope;
use crate::methods::Point;
use crate::run::{Context, Fixed, Job};
use crate::{Result, Value};
use hardyz_kernels::internal::polynomial;
use hardyz_kernels::{MIN_HEIGHT, Wide};
use rustfft::FftPlanner;
use std::f64::consts::{FRAC_PI_2, PI};

/// Samples on each side of a cell that its interpolation reads. It is then good to exp(−π·TAPS/2).
pub const TAPS: usize = 20;
/// Coefficients of the polynomial that stands for Z on a cell.
pub const COEFFICIENTS: usize = 14;
/// What interpolation and rounding may add, relative to the largest sample nearby.
const RELATIVE_ERROR: f64 = 6e-14;

/// Z on a cell between two samples, as a polynomial on [−1, 1].
pub type Cell = [f64; COEFFICIENTS];

/// For each pair of samples either side of a cell, what their sum gives to the even coefficients
/// and their difference to the odd ones. The kernel is a sinc under the taper exp(β(√(1−x²) − 1)).
fn filter() -> [Cell; TAPS] {
    let nodes = Nodes::new(COEFFICIENTS);
    std::array::from_fn(|tap| {
        let kernel = |&place: &f64| {
            let x = tap as f64 + 0.5 - 0.5 * place;
            let sine = (FRAC_PI_2 * place).cos() * if tap % 2 == 0 { 1.0 } else { -1.0 };
            let square = (x / TAPS as f64).powi(2);
            sine / (PI * x) * (-FRAC_PI_2 * TAPS as f64 * square / (1.0 + (1.0 - square).sqrt())).exp()
        };
        let values: Vec<f64> = nodes.places.iter().map(kernel).collect();
        // Through the Chebyshev series, each of whose polynomials follows from the two before.
        let (mut cell, mut chebyshev, mut before) = ([0.0; COEFFICIENTS], [0.0; COEFFICIENTS], [0.0; COEFFICIENTS]);
        (chebyshev[0], before[1]) = (1.0, 1.0);
        for order in 0..COEFFICIENTS {
            let angle =
                |node: usize| PI * (order * (2 * node + 1) % (4 * COEFFICIENTS)) as f64 / (2 * COEFFICIENTS) as f64;
            let sum: f64 = values.iter().enumerate().map(|(node, value)| value * angle(node).cos()).sum();
            let weight = sum * if order == 0 { 1.0 } else { 2.0 } / COEFFICIENTS as f64;
            cell.iter_mut().zip(chebyshev).for_each(|(c, t)| *c += weight * t);
            let next = std::array::from_fn(|k| if k > 0 { 2.0 * chebyshev[k - 1] } else { 0.0 } - before[k]);
            (chebyshev, before) = (next, chebyshev);
        }
        cell
    })
}

/// Z over an interval that starts at 9 or above.
pub struct Samples {
    pub origin: Wide,
    pub step: f64,
    /// Cell i runs from `values[TAPS + i]`, at `origin` + i·`step`, to the next value.
    values: Vec<f64>,
    error: f64,
    filter: [Cell; TAPS],
}

impl Samples {
    /// The distance between samples for an interval that ends at `to`.
    pub fn step(to: f64) -> f64 {
        // Z has branch points at ±i/2, which the taps must keep away from.
        let step = (FRAC_PI_2 / theta_slope(to + 20.0)).min(if to < 2e4 { 0.25 } else { 0.4 });
        // With few bits, its multiples are exact.
        (step * 4096.0).floor() / 4096.0
    }

    /// The samples that an interval of this length needs.
    pub fn count(length: f64, step: f64) -> usize {
        (length / step) as usize + 2 * TAPS + 2
    }

    pub fn new(context: Context, origin: Wide, length: f64) -> Result<Self> {
        let step = Self::step(origin.to_f64() + length).min(if origin.to_f64() < 100.0 { 0.25 } else { 1.0 });
        let count = Self::count(length, step);
        let strategy = Strategy::new(origin.to_f64(), step, count);
        let (mut values, mut error) = (Vec::with_capacity(count), 0.0f64);
        let mut planner = FftPlanner::new();
        while values.len() < count {
            let done = values.len();
            let t = origin + Wide::from((done as f64 - TAPS as f64) * step);
            let terms = Point::new(t).terms;
            if t.to_f64() < MIN_HEIGHT {
                let value = Value::fastest(t, Context::alone(context.kernels))?;
                values.push(value.z);
                error = error.max(2.0 * value.error);
                continue;
            }
            // A window ends where the RS sum gains a term. Equal windows need the fewest nodes.
            let gain = Wide::from(u128::from(terms.last() + 1).pow(2)) * Wide::TAU;
            let room = (((gain - t).to_f64() / step * (1.0 - 1e-15)).ceil() as usize).clamp(1, count - done);
            let length = room.div_ceil(room.div_ceil(strategy.length));
            let context = context.within(done as f64 / count as f64, (done + length) as f64 / count as f64);
            context.report(0.0)?;
            let job = GridJob::new(strategy, Grid { first: t, step, count: length });
            let mut total = vec![Fixed::ZERO; job.width()];
            job.run(context, &mut total)?;
            error = error.max(job.read_off(&total, &mut planner, &mut values));
        }
        Ok(Self { origin, step, values, error, filter: filter() })
    }

    pub fn cells(&self) -> usize {
        self.values.len() - 2 * TAPS - 1
    }

    /// Z where a cell starts.
    pub fn value(&self, cell: usize) -> f64 {
        self.values[TAPS + cell]
    }

    pub fn cell(&self, cell: usize) -> Cell {
        let (left, right) = self.values[cell + 1..][..2 * TAPS].split_at(TAPS);
        let mut coefficients = [0.0; COEFFICIENTS];
        for ((left, right), weights) in left.iter().zip(right.iter().rev()).zip(self.filter.iter().rev()) {
            let pair = [right + left, right - left];
            for k in 0..COEFFICIENTS {
                coefficients[k] += weights[k] * pair[k % 2];
            }
        }
        coefficients
    }

    /// An estimate of the error of Z on a cell.
    pub fn error(&self, cell: usize) -> f64 {
        let nearby = &self.values[cell + TAPS / 2..][..TAPS + 2];
        let size = nearby.iter().fold(0.0, |size, value| if value.abs() > size { value.abs() } else { size });
        self.error + RELATIVE_ERROR * size
    }

    /// Z and its error, at a height in the interval.
    pub fn at(&self, t: Wide) -> (f64, f64) {
        let (high, low) = (t - self.origin).to_pair();
        let cell = ((high / self.step) as usize).min(self.cells());
        let place = 2.0 * ((high - cell as f64 * self.step) + low) / self.step - 1.0;
        (polynomial(&self.cell(cell), place), self.error(cell))
    }
}
