//! Fixed-point numbers, in which pieces add up.

use crate::{Error, Result};
use std::ops::{Add, AddAssign};

/// A number in units of 2^-96, below 2^31 in size. Additions are exact, so their order does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fixed(pub i128);

const TWO_TO_32: f64 = (1u64 << 32) as f64;
const TWO_TO_63: f64 = (1u64 << 63) as f64;
/// What one piece may add at most. No |Z| that anyone has seen reaches 2^15, so anything larger is
/// a fault, and this leaves room to add 128 such pieces without overflow.
const GREATEST: f64 = (1u64 << 24) as f64;

impl Fixed {
    pub const ZERO: Self = Self(0);

    /// `value`, cut off below 2^-95.
    ///
    /// # Errors
    /// If it is a NaN, infinite or absurdly large. A failure must never turn into a number.
    #[inline]
    pub fn new(value: f64) -> Result<Self> {
        if value.abs() < GREATEST {
            // Two conversions to 64 bits are single instructions, and one to 128 bits is a call.
            let scaled = value * TWO_TO_32;
            let high = scaled as i64;
            let low = ((scaled - high as f64) * TWO_TO_63) as i64;
            Ok(Self((i128::from(high) << 64) + (i128::from(low) << 1)))
        } else {
            Err(not_a_sum(value))
        }
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / (1u128 << 96) as f64
    }
}

#[cold]
fn not_a_sum(value: f64) -> Error {
    Error::doubt(format!("a piece of the sum came to {value:e}, which is a fault in hardyz or in this machine"))
}

impl Add for Fixed {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl AddAssign for Fixed {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Adds each number to the one at its place in `total`.
#[inline]
pub(super) fn add_each(total: &mut [Fixed], numbers: &[Fixed]) {
    total[..numbers.len()].iter_mut().zip(numbers).for_each(|(sum, &number)| *sum += number);
}

/// Where a piece puts its results. On several threads each call takes a lock, so a piece should
/// make few of them.
pub(crate) struct Adder<'a>(pub(super) &'a mut dyn FnMut(usize, &[Fixed]));

impl Adder<'_> {
    /// Adds to a total that is one real number.
    #[inline]
    pub fn add(&mut self, value: f64) -> Result<()> {
        self.add_at(0, &[Fixed::new(value)?]);
        Ok(())
    }

    /// Adds these numbers to those of the total from `place` on.
    #[inline]
    pub fn add_at(&mut self, place: usize, numbers: &[Fixed]) {
        (self.0)(place, numbers);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn doubles_convert_exactly_and_failures_do_not_convert() {
        for value in [0.0, 1.0, 0.1, 16874.200635532, 3e-13, 2f64.powi(-95), GREATEST.next_down()] {
            for value in [value, -value] {
                assert_eq!(Fixed::new(value).unwrap().0, (value * 2f64.powi(96)) as i128);
                assert_eq!(Fixed::new(value).unwrap().to_f64(), value);
            }
        }
        for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, GREATEST, -1e300] {
            assert_eq!(Fixed::new(value).unwrap_err().kind(), ErrorKind::Doubt);
        }
    }
}
