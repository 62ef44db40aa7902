//! Reads a height from text, in exact rational arithmetic. The grammar is
//!
//! ```text
//! sum     = [sign] product [sign product]
//! product = power [("*" | "/") power]
//! power   = number ["^" exponent]
//! number  = digits ["." digits] ["e" exponent]
//! ```

use super::{Height, plain_decimal};
use crate::error::{Error, Result, quoted};
use hardyz_kernels::Wide;
use num_bigint::{BigInt, BigUint, Sign};
use std::str::FromStr;

// These three limits keep the big integers small, so that no text takes long to read.
const MAX_LENGTH: usize = 10_000;
const MAX_EXPONENT: u32 = 2000;
const MAX_POWER_BITS: u64 = 40_000;
const FORMS: &str = "write it like 1000.5, 1e12, 10^12, 2^40 or 1e20+0.25";

/// The reason why some text is no height.
type Parsed<T> = std::result::Result<T, String>;

/// top/bottom, not in lowest terms.
struct Rational {
    top: BigInt,
    bottom: BigInt,
    /// The decimal places that it needs at most, where they end.
    places: Option<u32>,
}

impl Rational {
    fn whole(top: impl Into<BigInt>) -> Self {
        Self { top: top.into(), bottom: BigInt::from(1), places: Some(0) }
    }

    fn times(self, other: Self) -> Self {
        let places = self.places.zip(other.places).map(|(a, b)| a + b);
        Self { top: self.top * other.top, bottom: self.bottom * other.bottom, places }
    }

    fn power(self, exponent: i32) -> Parsed<Self> {
        let times = exponent.unsigned_abs();
        if self.top.bits().max(self.bottom.bits()) * u64::from(times) > MAX_POWER_BITS {
            return Err("the power is far too large or too small; |t| must be at most 1e36".into());
        }
        let (top, bottom) = (self.top.pow(times), self.bottom.pow(times));
        if exponent >= 0 {
            return Ok(Self { top, bottom, places: self.places.map(|places| places * times) });
        }
        if top.sign() == Sign::NoSign {
            return Err("it divides by zero".into());
        }
        let ends = self.places == Some(0) && [2, 5, 10].map(BigInt::from).contains(&self.top) && bottom.bits() == 1;
        Ok(Self { top: bottom, bottom: top, places: ends.then_some(times) })
    }

    fn plus(self, other: Self) -> Self {
        let places = self.places.zip(other.places).map(|(a, b)| a.max(b));
        Self { top: self.top * &other.bottom + other.top * &self.bottom, bottom: self.bottom * other.bottom, places }
    }

    /// To the nearest 192 bits. The quotient is taken to a bit or two more, which decide the rounding.
    fn rounded(&self) -> Wide {
        let (top, bottom) = (self.top.magnitude(), self.bottom.magnitude());
        let shift = 193 + bottom.bits() as i64 - top.bits() as i64;
        let quotient: BigUint = if shift >= 0 { (top << shift) / bottom } else { top / (bottom << -shift) };
        let excess = quotient.bits().saturating_sub(192);
        let mut mantissa = (&quotient + (BigUint::from(1u8) << excess >> 1u8)) >> excess;
        let carried = u64::from(mantissa.bits() > 192);
        mantissa >>= carried;
        let mut digits = [0; 3];
        digits.iter_mut().zip(mantissa.iter_u64_digits()).for_each(|(place, digit)| *place = digit);
        let size = Wide::from_digits(digits).scaled(((excess + carried) as i64 - shift) as i32);
        if self.top.sign() == Sign::Minus { -size } else { size }
    }
}

/// The text that is still to be read.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    /// Takes the first of these that comes next.
    fn eat(&mut self, tokens: &[&str]) -> bool {
        let rest = tokens.iter().find_map(|token| self.0.strip_prefix(token));
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    /// The same, with any space around it.
    fn operator(&mut self, tokens: &[&str]) -> bool {
        let mut ahead = Parser(self.0.trim_start());
        let found = ahead.eat(tokens);
        if found {
            self.0 = ahead.0.trim_start();
        }
        found
    }

    /// A sign, as whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        if self.operator(&["-", "−", "–"]) { Some(true) } else { self.operator(&["+"]).then_some(false) }
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    fn unexpected(&self) -> String {
        match self.0.trim_start().chars().next() {
            Some(found) => format!("unexpected {found:?}; {FORMS}"),
            None => format!("it ends too soon; {FORMS}"),
        }
    }

    fn exponent(&mut self) -> Parsed<i32> {
        let negative = self.sign() == Some(true);
        let digits = self.take(|c| c.is_ascii_digit());
        match digits.parse::<u32>() {
            Ok(size @ ..=MAX_EXPONENT) => Ok(if negative { -(size as i32) } else { size as i32 }),
            _ if digits.is_empty() => Err(self.unexpected()),
            _ => Err(format!("the exponent is beyond ±{MAX_EXPONENT}; |t| must be at most 1e36")),
        }
    }

    fn number(&mut self) -> Parsed<Rational> {
        let is_digit = |c: char| c.is_ascii_digit() || c == '_';
        let is_group_mark = |c: char| matches!(c, ',' | '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}');
        let whole = self.take(|c| is_digit(c) || is_group_mark(c));
        let point = self.eat(&["."]);
        let fraction = self.take(is_digit);
        if whole.contains(is_group_mark) {
            let groups: Vec<_> = whole.split(is_group_mark).collect();
            let grouped = (1..=3).contains(&groups[0].len())
                && !whole.starts_with('0')
                && groups[1..].iter().all(|group| group.len() == 3);
            if !grouped {
                return Err("its digits are not grouped in threes; for a decimal comma write a point".into());
            } else if groups.len() == 2 && whole.contains(',') && !point {
                return Err(format!("the comma is ambiguous; write {} or {}", groups.concat(), groups.join(".")));
            }
        }
        let digits: Vec<u8> = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit).collect();
        let top = BigInt::parse_bytes(&digits, 10).ok_or_else(|| self.unexpected())?;
        let places = fraction.bytes().filter(u8::is_ascii_digit).count() as u32;
        let mut number = Rational { top, bottom: BigInt::from(10).pow(places), places: Some(places) };
        // Mathematica marks a number's precision, as in 1.5`20., and PARI puts a space before its E.
        if self.eat(&["``", "`"]) {
            self.take(|c| c.is_ascii_digit() || c == '.');
        }
        if self.eat(&["e", "E", "d", "D", "*^"]) || point && self.eat(&[" E"]) {
            number = number.times(Rational::whole(10).power(self.exponent()?)?);
        }
        Ok(number)
    }

    fn power(&mut self) -> Parsed<Rational> {
        let base = self.number()?;
        if self.operator(&["^", "**"]) { base.power(self.exponent()?) } else { Ok(base) }
    }

    fn product(&mut self, negative: bool) -> Parsed<Rational> {
        let mut product = self.power()?;
        if self.operator(&["*", "×", "·"]) {
            product = product.times(self.power()?);
        } else if self.operator(&["/"]) {
            product = product.times(self.power()?.power(-1)?);
        }
        Ok(if negative { Rational { top: -product.top, ..product } } else { product })
    }

    /// At most two terms, so that a date is not taken for a difference.
    fn sum(&mut self) -> Parsed<Rational> {
        let negative = self.sign() == Some(true);
        let mut sum = self.product(negative)?;
        if let Some(negative) = self.sign() {
            sum = sum.plus(self.product(negative)?);
        }
        if self.0.is_empty() { Ok(sum) } else { Err(self.unexpected()) }
    }
}

/// Reads `1000.5`, `1e12`, `1.5D+12`, `10^12`, `10**12`, `3*10^8`, `2^40`, `1/3`, `1e20+0.25`,
/// `1_000_000` or `1,000,000.5`, with or without a sign.
impl FromStr for Height {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Self> {
        plain_decimal(text).map_or_else(|| Self::from_any_form(text), Ok)
    }
}

impl Height {
    fn from_any_form(text: &str) -> Result<Self> {
        let trimmed = text.trim();
        let word = trimmed.trim_start_matches(['+', '-', '−']);
        let parsed = if trimmed.is_empty() {
            Err("it is empty".into())
        } else if trimmed.len() > MAX_LENGTH {
            Err(format!("it is longer than {MAX_LENGTH} characters"))
        } else if ["nan", "inf", "infinity", "∞"].iter().any(|name| word.eq_ignore_ascii_case(name)) {
            Err("a height must be a finite number".into())
        } else {
            Parser(trimmed).sum()
        };
        let number =
            parsed.map_err(|reason| Error::input(format!("cannot read {} as a number: {reason}", quoted(text))))?;
        Self::checked(number.rounded(), number.places.and_then(|places| places.try_into().ok()))
    }
}

/// The two terms, if the text is a sum or a difference such as `0.5+453`.
pub fn summands(text: &str) -> Option<(Height, Height)> {
    let signs = text.match_indices(['+', '-', '−', '–']).filter(|_| text.len() <= MAX_LENGTH);
    // The sign between the terms comes after at most a leading sign and those of four exponents.
    signs.take(6).find_map(|(place, _)| text[..place].parse().ok().zip(text[place..].parse().ok()))
}

/// A whole number, written in any way that a height may be, as whichever integer type is wanted.
///
/// # Errors
/// If it is not whole, or the type cannot hold it.
pub fn parse_index<T: TryFrom<i128>>(text: &str) -> Result<T> {
    let whole = text.parse().or_else(|_| {
        let number = text.parse::<Height>()?.to_wide();
        let whole = Some(number.floor()).filter(|&whole| Wide::from(whole) == number);
        whole.ok_or_else(|| Error::input(format!("{} is not a whole number", quoted(text))))
    })?;
    T::try_from(whole)
        .map_err(|_| Error::range(format!("{whole} is too {}", if whole < 0 { "small" } else { "large" })))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_quick_way_gives_the_bits_of_the_general_parser() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
        let mut quick = 0;
        for case in 0..30_000 {
            // Runs of nines and zeros make the long division carry.
            let alphabet = ["0123456789", "09", "99999999990", "0000000015"][case % 4].as_bytes();
            let mut digits = |most: usize| -> String {
                let count = random.random_range(0..=most);
                (0..count).map(|_| char::from(alphabet[random.random_range(0..alphabet.len())])).collect()
            };
            let (whole, fraction) = (digits(22), digits(29));
            let exponent = if case % 3 == 0 { format!("e{}", random.random_range(-30..40)) } else { String::new() };
            let text = format!("{}{whole}.{fraction}{exponent}", ["", "-", "+"][case % 7 % 3]);
            if let Some(height) = plain_decimal(&text) {
                let general = Height::from_any_form(&text).unwrap();
                assert_eq!((height, height.to_string()), (general, general.to_string()), "{text}");
                quick += 1;
            }
        }
        assert!(quick > 15_000);
        for text in ["", ".", "-", "e5", "1e", "1e+", "1.2.3", "1e5x", "1e37", "2e36"] {
            assert_eq!(plain_decimal(text), None, "{text}");
        }
    }
}
