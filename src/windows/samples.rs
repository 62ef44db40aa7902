//! Z over an interval: samples at twice the Nyquist rate, and band-limited interpolation.
//!
//! A *cell* is the interval between two neighbouring samples. On each, Z is a polynomial whose
//! coefficients are fixed sums of the samples nearby. The kernels' cell loop has the formula.

use super::grid::{Grid, GridJob, Strategy};
use super::theta::theta_slope;
use crate::methods::Point;
use crate::run::{Context, Fixed, Job};
use crate::{Result, Value};
use hardyz_kernels::internal::window::{CELL_SET, Cell, SetSamples, TAPS, cell_polynomial};
use hardyz_kernels::{MIN_HEIGHT, Wide};
use std::f64::consts::FRAC_PI_2;
use wide::f64x2;

/// What interpolation and rounding may add, relative to the largest sample nearby. The filter's own
/// bound is exp(−π·TAPS/2) = 2.3e-14.
const RELATIVE_ERROR: f64 = 6e-14;
/// The samples that count as nearby. Those further off have too little weight in a cell.
const NEARBY: usize = TAPS + 2;
/// A step is a multiple of 2^-`STEP_BITS`, so that its multiples are exact in a double.
const STEP_BITS: u32 = 12;
/// A distance from the origin is held in fixed point, with this many bits after the point.
const DISTANCE_BITS: u32 = 96;
/// Z has branch points at ±i/2, so it is not quite band-limited, and least of all near them. The step is
/// therefore at most `LOW_STEP` in an interval that starts below `LOW_START` or ends below `LOW_END`, and
/// at most `LONGEST_STEP` in any. With these, low zeros and values agree with FLINT's within their estimates.
const LOW_STEP: f64 = 0.25;
const LOW_START: f64 = 100.0;
const LOW_END: f64 = 2e4;
const LONGEST_STEP: f64 = 0.4;
/// How far beyond an interval its samples may lie, with room to spare.
const OVERHANG: f64 = 20.0;
const _: () = assert!((TAPS + 2) as f64 * LONGEST_STEP < OVERHANG && NEARBY.is_multiple_of(2));
/// Shortens a distance by more than its rounding, so that no sample crosses to a longer RS sum.
const JUST_BELOW_ONE: f64 = 1.0 - 1e-15;
/// The error of a sample that is a single value, over that value's own. Interpolation adds up several.
const SINGLE_ERROR_FACTOR: f64 = 2.0;

/// Z over an interval that starts at 9 or above.
pub struct Samples {
    origin: Wide,
    pub step: f64,
    cells: usize,
    /// Cell i runs from `values[TAPS + i]`, at `origin` + i·`step`, to the next value. Zeros follow the
    /// last sample, so that every set of cells is whole.
    values: Vec<f64>,
    /// Of each sample.
    error: f64,
}

impl Samples {
    /// The distance between samples for an interval that ends at `to`. Z's highest frequency is θ′.
    pub fn step(to: f64) -> f64 {
        let step = (FRAC_PI_2 / theta_slope(to + OVERHANG)).min(if to < LOW_END { LOW_STEP } else { LONGEST_STEP });
        let units = f64::from(1 << STEP_BITS);
        f64::from((step * units) as u32) / units
    }

    /// The samples that an interval of this length needs.
    pub fn count(length: f64, step: f64) -> usize {
        (length / step) as usize + 2 * TAPS + 2
    }

    /// Computes the samples for the interval of this length from `origin`, in as many windows as that takes.
    pub fn new(context: Context, origin: Wide, length: f64) -> Result<Self> {
        let start = origin.to_f64();
        let step = Self::step(start + length).min(if start < LOW_START { LOW_STEP } else { LONGEST_STEP });
        let count = Self::count(length, step);
        let strategy = Strategy::new(start, step, count);
        let (mut values, mut error, mut fft) = (Vec::with_capacity(count + CELL_SET), 0.0f64, None);
        while values.len() < count {
            let done = values.len();
            let t = origin + Wide::from((done as f64 - TAPS as f64) * step);
            if t.to_f64() < MIN_HEIGHT {
                let value = Value::fastest(t, Context::alone(context.kernels))?;
                values.push(value.z);
                error = error.max(SINGLE_ERROR_FACTOR * value.error);
                continue;
            }
            // A window ends where the RS sum gains a term. Equal windows need the fewest nodes.
            let gain = Wide::from(u128::from(Point::new(t).terms.last() + 1).pow(2)) * Wide::TAU;
            let room = (((gain - t).to_f64() / step * JUST_BELOW_ONE).ceil() as usize).clamp(1, count - done);
            let length = room.div_ceil(room.div_ceil(strategy.length));
            let context = context.within(done as f64 / count as f64, (done + length) as f64 / count as f64);
            context.report(0.0)?;
            let job = GridJob::new(strategy, Grid { first: t, step, count: length });
            let mut total = vec![Fixed::ZERO; job.width()];
            job.run(context, &mut total)?;
            error = error.max(job.read_off(context.kernels, &total, &mut fft, &mut values));
        }
        values.resize(count + CELL_SET, 0.0);
        Ok(Self { origin, step, cells: count - 2 * TAPS - 1, values, error })
    }

    /// The cells that cover the interval.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// Z where a cell starts.
    pub fn value(&self, cell: usize) -> f64 {
        self.values[TAPS + cell]
    }

    /// The samples that the cells from this one on are made from.
    fn starting_with<const COUNT: usize>(&self, cell: usize) -> &[f64; COUNT] {
        self.values[cell + 1..].first_chunk().expect("zeros follow the last sample")
    }

    /// What the cell loop reads, for the set that starts with this cell.
    pub fn set(&self, cell: usize) -> &SetSamples {
        self.starting_with(cell)
    }

    /// An estimate of the error of Z on a cell.
    #[inline]
    pub fn error(&self, cell: usize) -> f64 {
        let pairs = self.values[cell + TAPS / 2..][..NEARBY].as_chunks().0.iter().map(|&pair| f64x2::from_array(pair));
        let [even, odd] = pairs.fold(f64x2::ZERO, |size, pair| size.fast_max(pair.abs())).to_array();
        self.error + RELATIVE_ERROR * if even > odd { even } else { odd }
    }

    /// The distance from the origin to the start of a cell, with [`DISTANCE_BITS`] bits after the point.
    #[inline]
    fn distance_to(&self, cell: usize) -> u128 {
        u128::from(cell as u64 * u64::from(self.step_units())) << (DISTANCE_BITS - STEP_BITS)
    }

    #[inline]
    fn step_units(&self) -> u32 {
        (self.step * f64::from(1 << STEP_BITS)) as u32
    }

    /// The height at `offset` beyond the start of a cell. It takes one wide addition.
    #[inline]
    pub fn height(&self, cell: usize, offset: f64) -> Wide {
        let offset = i128::from((offset * (1u64 << 63) as f64) as i64) << (DISTANCE_BITS - 63);
        self.origin + Wide::from(self.distance_to(cell).saturating_add_signed(offset)).scaled(-(DISTANCE_BITS as i32))
    }

    /// The cell of a height in the interval, and its place there from −1 to 1.
    #[inline]
    fn locate(&self, t: Wide) -> (usize, f64) {
        // A fraction of a turn has 128 bits, so this is the distance in fixed point.
        let distance = (t - self.origin).scaled(DISTANCE_BITS as i32 - 128).to_turns().0;
        let cell = ((distance >> (DISTANCE_BITS - STEP_BITS)) as u64 / u64::from(self.step_units())) as usize;
        let offset = ((distance - self.distance_to(cell)) >> (DISTANCE_BITS - 63)) as i64 as f64 / (1u64 << 63) as f64;
        (cell, 2.0 * offset / self.step - 1.0)
    }

    /// Something to read values off the samples with.
    pub fn reader(&self) -> Reader<'_> {
        Reader { samples: self, cell: None, polynomial: Cell::default(), error: 0.0 }
    }
}

/// Interpolates Z. It keeps the last cell's polynomial, so it is fastest for heights in order.
pub struct Reader<'a> {
    samples: &'a Samples,
    cell: Option<usize>,
    polynomial: Cell,
    error: f64,
}

impl Reader<'_> {
    /// Z and its error, at a height in the interval.
    #[inline]
    pub fn at(&mut self, t: Wide) -> (f64, f64) {
        let (cell, x) = self.samples.locate(t);
        if self.cell.replace(cell) != Some(cell) {
            (self.polynomial, self.error) =
                (cell_polynomial(self.samples.starting_with(cell)), self.samples.error(cell));
        }
        // The even and the odd powers go through Horner's rule side by side.
        let pairs = self.polynomial.as_chunks().0.iter().map(|&pair| f64x2::from_array(pair));
        let [even, odd] = pairs.rfold(f64x2::ZERO, |sum, pair| sum * (x * x) + pair).to_array();
        (even + odd * x, self.error)
    }
}
