//! A binary floating-point number with a 192-bit mantissa.

use super::constants::{INVERSE_TAU, TAU};
use super::{Limbs, Turns, in_default_mode, power_of_two};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// ±mantissa·2^exponent, with the mantissa in [½, 1) or zero.
///
/// Operations truncate, to within a few units of the last bit. A phase at t = 1e36 has 124 bits
/// before the point, which leaves more than 60 after it. There is no NaN or infinity: a division
/// by zero gives a meaningless number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wide {
    pub(super) mantissa: Limbs,
    pub(super) exponent: i32,
    negative: bool,
}

impl Wide {
    /// 0. Its exponent is below every other, so that it orders and aligns like any small number.
    pub const ZERO: Self = Self::normal(false, Limbs::ZERO, i32::MIN / 4);
    /// 1.
    pub const ONE: Self = Self::normal(false, Limbs::new(1 << 127, 0), 1);
    /// 2π.
    pub const TAU: Self = TAU;
    /// 1/2π.
    pub const INVERSE_TAU: Self = INVERSE_TAU;

    #[inline(always)]
    pub(crate) const fn normal(negative: bool, mantissa: Limbs, exponent: i32) -> Self {
        Self { mantissa, exponent, negative }
    }

    #[inline(always)]
    pub(super) fn normalised(negative: bool, fraction: Limbs, exponent: i32) -> Self {
        match fraction.leading_zeros() {
            192 => Self::ZERO,
            zeros => Self::normal(negative, fraction.shifted_left(zeros), exponent - zeros as i32),
        }
    }

    /// The integer with these 64-bit digits, the lowest first.
    #[doc(hidden)]
    #[inline(always)]
    pub fn from_digits(digits: [u64; 3]) -> Self {
        let high = u128::from(digits[2]) << 64 | u128::from(digits[1]);
        Self::normalised(false, Limbs::new(high, digits[0]), 192)
    }

    /// The digits and the exponent e for which |self| = `from_digits(digits)`·2^e.
    #[doc(hidden)]
    #[inline(always)]
    pub fn to_digits(self) -> ([u64; 3], i32) {
        let Limbs { high, low } = self.mantissa;
        let exponent = if self.is_zero() { 0 } else { self.exponent - 192 };
        ([low, high as u64, (high >> 64) as u64], exponent)
    }

    /// Whether this is 0.
    #[inline(always)]
    #[doc(hidden)]
    pub fn is_zero(self) -> bool {
        self.mantissa.top() == 0
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// |self|.
    #[inline]
    pub fn abs(self) -> Self {
        Self { negative: false, ..self }
    }

    /// self·2^exponent.
    #[inline(always)]
    #[doc(hidden)]
    pub fn scaled(self, exponent: i32) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + exponent, ..self } }
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        if !(f64::MIN_EXP..f64::MAX_EXP).contains(&self.exponent) {
            return if self.is_zero() { 0.0 } else { self.to_extreme_f64() };
        }
        // Rounding in integers does not depend on the floating-point mode. A tie goes to the even
        // number. The mantissa's leading bit, and any carry out of it, add to the exponent's field.
        let (top, more) = (self.mantissa.top(), self.mantissa.high as u64 | self.mantissa.low != 0);
        let round_up = top >> 10 & u64::from(more | (top & (1 << 11 | 0x3ff) != 0));
        let size = (((self.exponent - f64::MIN_EXP) as u64) << 52) + (top >> 11) + round_up;
        f64::from_bits(u64::from(self.negative) << 63 | size)
    }

    /// The same for a number that may be subnormal, or may overflow.
    #[cold]
    fn to_extreme_f64(self) -> f64 {
        let sticky = self.mantissa.high as u64 | self.mantissa.low != 0;
        let top = (self.mantissa.top() >> 1 | self.mantissa.top() & 1 | u64::from(sticky)) as i64;
        let signed = if self.negative { -top } else { top };
        let exponent = (self.exponent - 63).clamp(-2000, 2000);
        in_default_mode(|| signed as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2))
    }

    /// The nearest `f64`, and the nearest to what that leaves.
    #[inline]
    pub fn to_pair(self) -> (f64, f64) {
        let high = self.to_f64();
        (high, (self - Self::from(high)).to_f64())
    }

    /// This many turns, modulo 1.
    #[doc(hidden)]
    #[inline]
    pub fn to_turns(self) -> Turns {
        self.split_turns().0
    }

    /// The same, and the turns that it is too coarse to hold.
    #[inline]
    pub(crate) fn split_turns(self) -> (Turns, f64) {
        let fraction = match self.exponent {
            0.. => self.mantissa.shifted_left(self.exponent as u32),
            _ => self.mantissa.shifted_right(self.exponent.unsigned_abs()),
        };
        let (turns, rest) = (Turns(fraction.high), (fraction.low >> 1) as i64 as f64 * power_of_two(-191));
        if self.negative { (-turns, -rest) } else { (turns, rest) }
    }

    /// ⌊self⌋, for |self| < 2^127. It saturates beyond.
    #[inline]
    #[doc(hidden)]
    pub fn floor(self) -> i128 {
        let whole = match self.exponent {
            ..=0 => 0,
            1..128 => (self.mantissa.high >> (128 - self.exponent)) as i128,
            _ => i128::MAX,
        };
        if !self.negative {
            return whole;
        }
        let exact = self.exponent > 0 && self.mantissa.shifted_left(self.exponent as u32) == Limbs::ZERO;
        -whole - i128::from(!exact)
    }

    /// self/divisor, for a divisor above 0.
    #[inline]
    #[doc(hidden)]
    pub fn over(self, divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let divisor = u128::from(divisor << shift);
        // Halving first keeps each digit of the quotient within 64 bits.
        let half = self.mantissa.shifted_right(1);
        let next = |rest: u128, digit: u64| rest << 64 | u128::from(digit);
        let first = half.high / divisor;
        let rest = next(half.high - first * divisor, half.low);
        let second = rest / divisor;
        let third = next(rest - second * divisor, self.mantissa.low << 63) / divisor;
        let quotient = Limbs::new(first << 64 | second, third as u64);
        Self::normalised(self.negative, quotient, self.exponent + shift as i32 - 63)
    }

    /// 1/self, for self ≠ 0.
    #[inline]
    #[doc(hidden)]
    pub fn recip(self) -> Self {
        let unit = self.scaled(-self.exponent);
        let mut inverse = Self::from(in_default_mode(|| 1.0 / unit.to_f64()));
        for _ in 0..2 {
            inverse = inverse + inverse * (Self::ONE - unit * inverse);
        }
        inverse.scaled(-self.exponent)
    }

    /// 1/√self, for self > 0.
    #[inline]
    #[doc(hidden)]
    pub fn inverse_sqrt(self) -> Self {
        let times = |a: Limbs, b: Limbs| a.product(b).0;
        // self = x·4^half with x in [¼, 1), and `root` is just below 1/(2√x).
        let half = (self.exponent + 1) >> 1;
        let x = self.mantissa.shifted_right((2 * half - self.exponent) as u32);
        let rough = (power_of_two(93) / ((x.top() >> 2) as i64 as f64).sqrt()) as i64;
        let root = u128::from((rough as u64).wrapping_sub(1 << 12).wrapping_mul(2));
        // With 4x·root² = 1 − e, where e < 2^-48, three terms of the series of 1/√(1 − e) finish.
        let (quarter, guard) = x.product(Limbs::new(root * root, 0));
        let e = Limbs::ZERO.wrapping_sub(quarter.shifted_left(2).wrapping_add(Limbs::new(0, guard >> 62)));
        let tail = Limbs::new((3 << 125) + (e.high >> 4) * 5, 0);
        let series = e.shifted_right(1).wrapping_add(times(times(e, e), tail));
        let root = Limbs::new(root << 64, 0);
        let (sum, carry) = root.overflowing_add(times(root, series));
        if carry { Self::ONE.scaled(1 - half) } else { Self::normalised(false, sum, 1 - half) }
    }

    /// √self, for self > 0.
    #[inline]
    #[doc(hidden)]
    pub fn sqrt(self) -> Self {
        self * self.inverse_sqrt()
    }
}

impl From<u64> for Wide {
    #[inline(always)]
    fn from(value: u64) -> Self {
        if value == 0 {
            return Self::ZERO;
        }
        let zeros = value.leading_zeros();
        Self::normal(false, Limbs::new(u128::from(value << zeros) << 64, 0), 64 - zeros as i32)
    }
}

impl From<u128> for Wide {
    #[inline]
    fn from(value: u128) -> Self {
        Self::normalised(false, Limbs::new(value, 0), 128)
    }
}

impl From<i128> for Wide {
    #[inline]
    fn from(value: i128) -> Self {
        Self::normalised(value < 0, Limbs::new(value.unsigned_abs(), 0), 128)
    }
}

/// Exact. An infinity or a NaN becomes a number beyond the range of `f64`.
impl From<f64> for Wide {
    #[inline(always)]
    fn from(value: f64) -> Self {
        let bits = value.to_bits();
        let biased = (bits >> 52 & 0x7ff) as i32;
        let fraction = |top: u64| Limbs::new(u128::from(top) << 64, 0);
        if biased == 0 {
            return Self::normalised(value.is_sign_negative(), fraction(bits << 12), -1022);
        }
        Self::normal(value.is_sign_negative(), fraction(bits << 11 | 1 << 63), biased - 1022)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { negative: !self.negative && !self.is_zero(), ..self }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let swap = (self.exponent, self.mantissa) < (other.exponent, other.mantissa);
        let (large, small) = if swap { (other, self) } else { (self, other) };
        let aligned = small.mantissa.shifted_right((large.exponent - small.exponent) as u32);
        if large.negative != small.negative {
            let difference = large.mantissa.wrapping_sub(aligned);
            return Self::normalised(large.negative, difference, large.exponent);
        }
        let (mut sum, carry) = large.mantissa.overflowing_add(aligned);
        if carry {
            sum = sum.shifted_right(1);
            sum.high |= 1 << 127;
        }
        Self::normal(large.negative, sum, large.exponent + i32::from(carry))
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (Limbs { high, low }, guard) = self.mantissa.product(other.mantissa);
        if high == 0 {
            return Self::ZERO;
        }
        // The product lies in [¼, 1). Double it, without a branch, where it is below ½.
        let short = (high >> 127) as u64 ^ 1;
        let mask = short.wrapping_neg();
        let high = high + (high & (mask as i64 as u128)) + u128::from(low >> 63 & short);
        let low = low.wrapping_add(low & mask) + (guard >> 63 & short);
        let exponent = self.exponent + other.exponent - short as i32;
        Self::normal(self.negative != other.negative, Limbs::new(high, low), exponent)
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Self {
        self * other.recip()
    }
}

impl Ord for Wide {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = (self.exponent, self.mantissa).cmp(&(other.exponent, other.mantissa));
        let by_sign = other.negative.cmp(&self.negative);
        by_sign.then(if self.negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
