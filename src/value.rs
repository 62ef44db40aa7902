//! Results, each with its error estimate.
//!
//! The estimates are tested against FLINT and the scalar reference. They are not proved bounds.

use crate::height::right_digits;
use crate::methods::{Point, ValueJob};
use crate::run::{Context, Fixed, Job};
use crate::{Algorithm, Backend, Height, Result};
use hardyz_kernels::Wide;
use hardyz_kernels::internal::theta_turns;
use std::fmt;

/// A value of Z. It displays with only the digits that are right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// Z(t).
    pub z: f64,
    /// An estimate of the absolute error, made to be never below it.
    pub error: f64,
    /// How it was computed.
    pub algorithm: Algorithm,
    /// The loops that computed it.
    pub backend: Backend,
}

impl Value {
    /// Runs a job.
    #[inline]
    pub(crate) fn compute(job: &ValueJob, context: Context) -> Result<Self> {
        let mut total = [Fixed::ZERO];
        job.run(context, &mut total)?;
        Self::from_total(job, total[0], context.kernels.backend())
    }

    /// Z(t) by the fastest accurate method.
    pub(crate) fn fastest(t: Wide, context: Context) -> Result<Self> {
        Self::compute(&ValueJob::fastest(Point::new(t)), context)
    }

    /// The value that the total of all a job's sums gives.
    #[inline]
    pub(crate) fn from_total(job: &ValueJob, total: Fixed, backend: Backend) -> Result<Self> {
        let z = total.to_f64();
        Ok(Self { z, error: job.error(z)?, algorithm: job.recipe.algorithm(), backend })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&right_digits(Wide::from(self.z), self.error))
    }
}

/// A value of the Riemann–Siegel θ, in radians. It displays with only the digits that are right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theta {
    turns: Wide,
    error: f64,
}

impl Height {
    /// The Riemann–Siegel θ at this height.
    pub fn theta(self) -> Theta {
        Theta::at(self.to_wide())
    }
}

impl Theta {
    pub(crate) fn at(t: Wide) -> Self {
        let size = t.to_f64().abs();
        let error = if size < 12.0 { 1e-14 * size.min(1.0) + 4e-15 * size } else { (5e-15 / size).max(1e-17) };
        Self { turns: theta_turns(t), error }
    }

    /// θ(t) to all its bits.
    pub fn to_wide(self) -> Wide {
        self.turns * Wide::TAU
    }

    /// The nearest double. At great heights that is not enough for a phase: see [`Theta::reduced`].
    pub fn to_f64(self) -> f64 {
        self.to_wide().to_f64()
    }

    /// θ(t) modulo 2π, from −π to π.
    pub fn reduced(self) -> f64 {
        self.turns.to_turns().radians()
    }

    /// An estimate of the absolute error, before any rounding to a double.
    pub fn error(self) -> f64 {
        self.error
    }

    /// θ(t) in decimal, with two more places than are certain: within [`Theta::error`] of the truth.
    pub fn to_decimal(self) -> String {
        right_digits(self.to_wide(), 1e-3 * self.error)
    }
}

impl fmt::Display for Theta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&right_digits(self.to_wide(), self.error))
    }
}

/// A value of ζ(½ + it). It displays with only the digits that are right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Zeta {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
    /// An estimate of the modulus of the error.
    pub error: f64,
}

impl Zeta {
    /// Z·exp(−iθ), from both at one height.
    pub fn new(value: Value, theta: Theta) -> Self {
        let (sine, cosine) = theta.reduced().sin_cos();
        Self { re: value.z * cosine, im: -value.z * sine, error: value.error + value.z.abs() * (theta.error + 1e-15) }
    }
}

impl fmt::Display for Zeta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im] = [self.re, self.im.abs()].map(|part| right_digits(Wide::from(part), self.error));
        let im = if im.contains(' ') { format!("({im})") } else { im };
        write!(f, "{re} {} {im}i", if self.im < -self.error { '-' } else { '+' })
    }
}
