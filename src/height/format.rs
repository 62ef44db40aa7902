//! Writes wide numbers in decimal.

use super::Height;
use hardyz_kernels::Wide;
use num_bigint::BigUint;
use std::fmt;

/// The digits that 192 bits give back unchanged, even after a few sums.
const SIGNIFICANT: i32 = 55;
/// The most decimal places that [`rounded`] gives.
const SHORT: u32 = 18;

/// |value|, rounded to at most `SHORT` places: its whole part, and the digits after the point.
fn rounded(value: Wide, places: u32) -> (u128, u64) {
    let (size, unit) = (value.abs(), 10u64.pow(places));
    let fraction = ((size.to_turns().0 >> 64) * u128::from(unit) + (1 << 63)) >> 64;
    (size.floor() as u128 + fraction / u128::from(unit), fraction as u64 % unit)
}

fn fixed(negative: bool, (whole, fraction): (u128, u64), places: u32) -> String {
    let sign = if negative && (whole, fraction) != (0, 0) { "-" } else { "" };
    match places as usize {
        0 => format!("{sign}{whole}"),
        width => format!("{sign}{whole}.{fraction:0width$}"),
    }
}

/// The value, with as many decimal places as every number within the error rounds to alike.
/// Where not even the units are certain, it is written with its error.
pub fn right_digits(value: Wide, error: f64) -> String {
    let margin = Wide::from(error + 1e-19);
    let (low, high) = (value - margin, value + margin);
    let most = (-(2.0 * error).log10()).floor().clamp(0.0, f64::from(SHORT)) as u32;
    for places in (0..=most).rev() {
        let digits = rounded(low, places);
        if digits == rounded(high, places) && (low.is_negative() == high.is_negative() || digits == (0, 0)) {
            return fixed(value.is_negative(), digits, places);
        }
    }
    let places = (1.0 - error.log10().floor()).clamp(1.0, f64::from(SHORT)) as u32;
    let shown = fixed(value.is_negative(), rounded(value, places), places);
    format!("{shown} ± {:.*}", places as usize, error + 0.1f64.powi(places as i32))
}

/// |value|·10^places, rounded, in decimal.
fn long_digits(value: Wide, places: u32) -> String {
    let (digits, exponent) = value.to_digits();
    let mantissa = digits.iter().rev().fold(BigUint::ZERO, |sum, &digit| (sum << 64u8) + digit);
    // Heights are below 2^120, so the exponent is negative.
    let doubled = (mantissa * BigUint::from(10u8).pow(places)) << 1u8 >> exponent.unsigned_abs();
    ((doubled + 1u8) >> 1u8).to_string()
}

/// In plain decimal: exactly, up to 55 significant digits.
impl fmt::Display for Height {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let negative = self.value.is_negative();
        let text = match self.places.map(u32::from) {
            _ if self.value.is_zero() => "0".into(),
            Some(places @ ..=SHORT) => fixed(negative, rounded(self.value, places), places),
            known => {
                let decade = (f64::from(self.value.to_digits().1 + 192) * std::f64::consts::LOG10_2).floor() as i32;
                let places = known.unwrap_or(u32::MAX).min((SIGNIFICANT - decade) as u32) as usize;
                let digits = format!("{:0>1$}", long_digits(self.value, places as u32), places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                let sign = if negative && digits.contains(|c| c != '0') { "-" } else { "" };
                format!("{sign}{whole}.{fraction}")
            }
        };
        let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        // A precision would make `pad` cut digits off.
        if f.precision().is_some() { f.write_str(text) } else { f.pad(text) }
    }
}
