//! The quick way to read a plain decimal, such as `17143.803905` or `-1.5e12`.
//!
//! Files hold millions of these. The general parser in `parse.rs` reads them too, and gives the same
//! bits, but its big integers allocate.

use super::Height;
use super::format::POWERS_OF_TEN;
use hardyz_kernels::Wide;

/// The most digits that always fit a `u64`. Twice as many fit a `u128`.
const WORD_DIGITS: usize = 19;
/// The most decimal places for which 5^places fits a `u64`.
const MAX_PLACES: u32 = 27;

/// Reads a run of digits onto the end of `number`, and gives what follows. Too many digits wrap.
#[inline(always)]
fn take_digits<'a>(mut bytes: &'a [u8], number: &mut u64) -> &'a [u8] {
    while let [digit @ b'0'..=b'9', rest @ ..] = bytes {
        *number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        bytes = rest;
    }
    bytes
}

/// Whether the bytes start with a minus, and what follows any sign.
#[inline(always)]
fn take_sign(bytes: &[u8]) -> (bool, &[u8]) {
    match bytes {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, bytes),
    }
}

/// The height that the text spells, if it is a plain decimal of up to 38 digits and 27 places that
/// is well within the limit. `None` leaves it to the general parser.
#[inline]
pub fn plain_decimal(text: &str) -> Option<Height> {
    let (negative, body) = take_sign(text.as_bytes());
    let mut short = 0;
    let after_whole = take_digits(body, &mut short);
    let (after_point, rest) = match after_whole {
        [b'.', after_point @ ..] => (after_point, take_digits(after_point, &mut short)),
        _ => (after_whole, after_whole),
    };
    let (whole, fraction) = (&body[..body.len() - after_whole.len()], &after_point[..after_point.len() - rest.len()]);
    let mut digits = match whole.len() + fraction.len() {
        1..=WORD_DIGITS => u128::from(short),
        count if count == 0 || count > 2 * WORD_DIGITS => return None,
        _ => whole.iter().chain(fraction).fold(0, |number, digit| 10 * number + u128::from(digit - b'0')),
    };
    let mut places = fraction.len() as i64;
    if let [mark, exponent @ ..] = rest {
        let ((below_one, exponent), mut size) = (take_sign(exponent), 0);
        let is_exponent = matches!(mark, b'e' | b'E') && (1..=3).contains(&exponent.len());
        if !is_exponent || !take_digits(exponent, &mut size).is_empty() {
            return None;
        }
        places += if below_one { size as i64 } else { -(size as i64) };
    }
    if places < 0 {
        digits = digits.checked_mul(u128::from(*POWERS_OF_TEN.get(-places as usize)?))?;
    }
    let size = match places.max(0) as u32 {
        places if places > MAX_PLACES => return None,
        places if places == 0 || digits == 0 => Wide::from(digits),
        places => quotient(digits, 5u64.pow(places)).scaled(-(places as i32)),
    };
    let height = Height::computed(if negative { -size } else { size }, places.max(0) as u16);
    height.is_well_within_limit().then_some(height)
}

/// dividend/divisor, rounded to the nearest 192 bits. Neither may be 0.
///
/// It is long division in base 2^64, with both numbers first shifted so that their ratio lies in
/// [½, 1). The three digits of the quotient are then the mantissa.
#[inline]
fn quotient(dividend: u128, divisor: u64) -> Wide {
    let mut exponent = divisor.leading_zeros() as i32 - dividend.leading_zeros() as i32 - 128;
    let (dividend, divisor) = (dividend << dividend.leading_zeros(), u128::from(divisor << divisor.leading_zeros()));
    // The ratio is in (½, 2) so far. Where it is 1 or more, the dividend moves down by one bit.
    let halve = u32::from(dividend >> 64 >= divisor);
    exponent += halve as i32;
    let (mut remainder, low) = (dividend >> (64 + halve), dividend >> halve);
    let brought_down = [low as u64, (dividend as u64 & u64::from(halve)) << 63, 0];
    let [top, middle, bottom] = brought_down.map(|next| {
        let partial = remainder << 64 | u128::from(next);
        let digit = (partial / divisor) as u64;
        remainder = partial - u128::from(digit) * divisor;
        digit
    });
    // Rounding up cannot carry: a last digit of 2^64 − 1 would need a divisor above 2^64.
    Wide::from_digits([bottom + u64::from(2 * remainder >= divisor), middle, top]).scaled(exponent)
}
